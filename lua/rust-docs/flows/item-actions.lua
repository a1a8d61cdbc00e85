-- The actions on an item that pages and pickers share.
local host = require("rust-docs.host")
local message = require("rust-docs.message")

local M = {}

---@class RustDocsItem
---@field address string a URL, or a page buffer's name
---@field line? integer the cursor's line in that buffer
---@field origin RustDocsOrigin

---@param item RustDocsItem
---@param more? table
---@return table
local function params_of(item, more)
  return vim.tbl_extend("error", { address = item.address, line = item.line, folder = item.origin.folder }, more or {})
end

---@param register string
---@param text string
---@param kind "v"|"V"
local function yank(register, text, kind)
  vim.fn.setreg(register, text, kind)
  vim.fn.setreg('"', text, kind)
end

---@param item RustDocsItem
function M.yank_path(item)
  local register = vim.v.register
  host.call("path", params_of(item), function(path)
    yank(register, path, "v")
    message.info("yanked " .. path)
  end)
end

---@param item RustDocsItem
function M.yank_example(item)
  local register = vim.v.register
  host.call("example", params_of(item), function(code)
    yank(register, code, "V")
    message.info(("yanked the example (%d lines)"):format(#vim.split(code, "\n")))
  end)
end

---@param item RustDocsItem
function M.add_use(item)
  local buffer = require("rust-docs.origin").rust_buffer(item.origin)
  if not buffer then
    return message.error("there is no Rust buffer to add a use line to; open the docs from one")
  end
  local tick = vim.b[buffer].changedtick
  local file = { file = vim.api.nvim_buf_get_name(buffer), lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, false) }
  host.call("useLine", params_of(item, file), function(edit)
    if not vim.api.nvim_buf_is_loaded(buffer) then
      return
    elseif vim.b[buffer].changedtick ~= tick then
      return M.add_use(item)
    elseif #edit.lines > 0 then
      vim.api.nvim_buf_set_lines(buffer, edit.after, edit.after + edit.replaced, false, edit.lines)
    end
    if not edit.lacking then
      return message.info(edit.message)
    end
    message.warn(edit.message)
    require("rust-docs.flows.cargo").offer_cargo(
      { buffer = edit.lacking.overview },
      edit.lacking.folder,
      edit.lacking.name .. " is not a dependency"
    )
  end)
end

---@param item RustDocsItem
---@param link? string a URL to open instead of the item's page
function M.open_browser(item, link)
  local browse = require("rust-docs.page.open").browse
  if link then
    host.call("webAddressOfLink", { url = link }, browse)
  else
    host.call("webAddress", params_of(item), browse)
  end
end

return M
