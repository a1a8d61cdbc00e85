-- Picks an item, and puts an intra-doc link to it at the cursor.
local navigate = require("rust-docs.flows.navigate")
local message = require("rust-docs.message")

local M = {}

---@param flow RustDocsFlow
function M.insert(flow)
  if vim.bo.filetype ~= "rust" or not vim.bo.modifiable then
    return message.error("a doc link goes into Rust code; run :RustDocs doc-link in a file that you can change")
  end
  local buffer, window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()
  local params, tick = require("rust-docs.flows.cursor").code_at_cursor(), vim.b.changedtick
  -- In Normal mode the link goes after the cursor, as with `p`.
  local under = vim.fn.mode() == "i" and "" or vim.fn.matchstr(vim.fn.getline("."), ".", params.column)
  local row, column = params.row, params.column + #under
  local function put(failure, link)
    if failure then
      return require("rust-docs.host").report(failure)
    elseif not vim.api.nvim_buf_is_loaded(buffer) or vim.b[buffer].changedtick ~= tick then
      return message.error(("the text has changed meanwhile; the link is %s"):format(link))
    end
    vim.api.nvim_buf_set_text(buffer, row, column, row, column, { link })
    if vim.api.nvim_win_is_valid(window) and vim.api.nvim_win_get_buf(window) == buffer then
      vim.api.nvim_win_set_cursor(window, { row + 1, column + #link - 1 })
    end
  end
  local function choose(picked)
    local link_params = vim.tbl_extend("error", params, { address = picked.value, folder = flow.origin.folder })
    require("rust-docs.waiting").request("finding the shortest link…", "docLink", link_params, put)
  end
  local source = vim.fs.root(flow.origin.folder, "Cargo.toml") and "project" or "std"
  local wanted = { source = source, files = navigate.open_files(flow.origin) }
  require("rust-docs.pickers").open(
    { title = "Link to", method = "items", params = wanted, has_pages = true, choose = choose },
    flow
  )
end

return M
