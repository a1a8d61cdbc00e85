-- Keeps followed links from filling the buffer list: only the page that the user has arrived at stays listed.
local M = {}

---@param buffer integer a page that the user has left by a link or a jump
function M.unlist_if_hidden(buffer)
  if require("rust-docs.page.buffer").is_page(buffer) and #vim.fn.win_findbuf(buffer) == 0 then
    vim.bo[buffer].buflisted, vim.b[buffer].rust_docs_was_unlisted = false, true
  end
end

---@param buffer integer a page that the user has opened
function M.list(buffer)
  vim.bo[buffer].buflisted, vim.b[buffer].rust_docs_was_unlisted = true, nil
end

---When an unlisted page comes back, as by CTRL-O, it is listed again and the page that it replaces is unlisted.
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
