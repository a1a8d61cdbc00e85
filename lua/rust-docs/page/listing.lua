-- Keeps a trail of followed links to one entry in the buffer list: the page that the reader is on.
local M = {}

---@param buffer integer a page that was left by a link, or by a jump back along links
function M.unlist_if_hidden(buffer)
  if require("rust-docs.page.buffer").is_page(buffer) and #vim.fn.win_findbuf(buffer) == 0 then
    vim.bo[buffer].buflisted, vim.b[buffer].rust_docs_was_unlisted = false, true
  end
end

---@param buffer integer a page that is asked for by name
function M.list(buffer)
  vim.bo[buffer].buflisted, vim.b[buffer].rust_docs_was_unlisted = true, nil
end

---A page that comes back, as by CTRL-O, takes the entry of the one that it replaces.
---@param buffer integer
function M.on_return(buffer)
  if vim.b[buffer].rust_docs_was_unlisted then
    M.list(buffer)
    local replaced = vim.fn.bufnr("#")
    if replaced > 0 then
      M.unlist_if_hidden(replaced)
    end
  end
end

return M
