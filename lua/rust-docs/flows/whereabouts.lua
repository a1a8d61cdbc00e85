---What tells the host which crate is at hand: the buffer's name, and in a Cargo.toml its text and the cursor's row.
---@param words string[] what the user wrote
---@return table params
return function(words)
  local buffer = vim.api.nvim_get_current_buf()
  local page = require("rust-docs.page.buffer").pages[buffer]
  local params = { words = words, buffer = page and page.name or vim.api.nvim_buf_get_name(buffer) }
  if vim.fs.basename(params.buffer) == "Cargo.toml" then
    params.lines, params.row = vim.api.nvim_buf_get_lines(buffer, 0, -1, false), vim.fn.line(".") - 1
  end
  return params
end
