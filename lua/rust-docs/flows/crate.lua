-- Opens a crate's own pages, such as its overview and its features.
local buffers = require("rust-docs.page.buffer")
local navigate = require("rust-docs.flows.navigate")

local M = {}

---The host works out which crate is meant from the buffer's name, or in a Cargo.toml from the cursor's row.
---@param words string[] the command's arguments
---@return table params
function M.params_for(words)
  local buffer = vim.api.nvim_get_current_buf()
  local page = buffers.pages[buffer]
  local params = { words = words, buffer = page and page.name or vim.api.nvim_buf_get_name(buffer) }
  if vim.fs.basename(params.buffer) == "Cargo.toml" then
    params.lines, params.row = vim.api.nvim_buf_get_lines(buffer, 0, -1, false), vim.fn.line(".") - 1
  end
  return params
end

---@param words string[] a crate and one of its pages, such as "features"; both are optional
---@param show_options RustDocsShowOptions
function M.open(words, show_options)
  navigate.open("crate", M.params_for(words), show_options)
end

return M
