-- Shows a Rust file: the real one, or a copy that the host recovered from rustdoc's source view.
local config = require("rust-docs.config")
local windows = require("rust-docs.page.window")

local M = {}

local group = vim.api.nvim_create_augroup("rust-docs.copies", {})

---Goes back to the page that the copy replaced, if any.
local function close_copy()
  local copy, page = vim.api.nvim_get_current_buf(), vim.w.rust_docs_before_copy
  vim.w.rust_docs_before_copy = nil
  if not (page and vim.api.nvim_buf_is_valid(page)) then
    return windows.close()
  end
  vim.cmd.buffer(page)
  if #vim.fn.win_findbuf(copy) == 0 then
    vim.cmd.bdelete(copy)
  end
end

---Returns the buffer for a location. A recovered copy is read-only, and closes with the same key as a page.
---@param location { file: string, isRecovered?: boolean }
---@param origin RustDocsOrigin
---@return integer
function M.buffer_for(location, origin)
  local buffer = vim.fn.bufadd(location.file)
  if not location.isRecovered then
    return buffer
  end
  vim.bo[buffer].modeline, vim.bo[buffer].swapfile = false, false
  local function protect()
    vim.bo[buffer].modifiable, vim.bo[buffer].readonly = false, true
    vim.b[buffer].rust_docs_origin, vim.b[buffer].rust_docs_is_copy = origin, true
    if config.options.keymaps.close then
      local options = { buffer = buffer, nowait = true, desc = "Close the copy" }
      vim.keymap.set("n", config.options.keymaps.close, close_copy, options)
    end
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "BufWinEnter", "BufEnter" }, { group = group, buffer = buffer, callback = protect })
  return buffer
end

---@param location RustDocsInFile
---@param show_options RustDocsShowOptions
---@return boolean is_shown
function M.show(location, show_options)
  local window, before = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  local buffer = M.buffer_for(location, show_options.origin)
  local was_listed = vim.bo[buffer].buflisted
  vim.bo[buffer].buflisted = true
  if not windows.show(buffer, show_options) then
    vim.bo[buffer].buflisted = was_listed
    return false
  end
  local replaces_page = window == vim.api.nvim_get_current_win() and require("rust-docs.page.buffer").is_page(before)
  vim.w.rust_docs_before_copy = replaces_page and before or nil
  vim.fn.cursor(location.line, 1)
  vim.cmd("normal! ^zvzz")
  return true
end

return M
