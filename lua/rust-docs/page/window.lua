-- Chooses the window for a page or a source file, and closes or restores that window afterwards.
local config = require("rust-docs.config")
local float = require("rust-docs.page.float")
local is_page = require("rust-docs.page.buffer").is_page
local split = require("rust-docs.split")

local M = {}

---@class RustDocsPlacement
---@field mode? RustDocsOpenMode
---@field smods? table a command's modifiers, such as `:vertical`, or the `mode` that a Lua function was given

---@param window integer
---@return boolean
local function is_floating(window)
  return vim.api.nvim_win_get_config(window).relative ~= ""
end

---@param window integer
---@return boolean
local function can_show_page(window)
  local kind = vim.bo[vim.api.nvim_win_get_buf(window)].buftype
  return not (is_floating(window) or vim.wo[window].winfixbuf or kind == "quickfix" or kind == "prompt")
end

---@param placement RustDocsPlacement
---@return RustDocsOpenMode|table # a mode, or the modifiers of the :split to make
local function mode_for(placement)
  local smods = placement.smods or {}
  if (smods.tab or -1) >= 0 or smods.vertical or smods.horizontal or (smods.split or "") ~= "" then
    return { tab = smods.tab, vertical = smods.vertical, split = smods.split }
  end
  -- `open_mode` applies only when coming from code. From a page, the next page opens in the same window.
  local mode = placement.mode or smods.mode or (is_page(0) and "current" or config.options.open_mode)
  return ({ split = {}, vsplit = { vertical = true }, tab = { tab = vim.fn.tabpagenr() } })[mode] or mode
end

local function enter_usable_window()
  local windows = { vim.api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr("#")) }
  local usable = vim.iter(vim.list_extend(windows, vim.api.nvim_tabpage_list_wins(0))):find(function(window)
    return window ~= 0 and can_show_page(window)
  end)
  vim.api.nvim_set_current_win(usable or 0)
end

---Shows a buffer in the current window or a new one, and adds a jump so that CTRL-O returns. Only a page can float.
---@param buffer integer
---@param placement RustDocsPlacement
---@return boolean is_shown
function M.show(buffer, placement)
  local mode = mode_for(placement)
  if not (float.is_current() and is_page(buffer) and type(mode) == "string") then
    enter_usable_window()
    if mode == "float" and is_page(buffer) then
      float.open(buffer)
      return true
    elseif type(mode) == "table" or not can_show_page(0) then
      if not split.make("a split", { cmd = "split", mods = type(mode) == "table" and mode or {} }) then
        return false
      end
      vim.w.rust_docs_closes_with_page = true
    elseif not (is_page(0) or vim.b.rust_docs_is_copy) then
      vim.w.rust_docs_return_to = vim.api.nvim_get_current_buf()
    end
  end
  vim.cmd("normal! m'")
  if buffer ~= vim.api.nvim_get_current_buf() then
    vim.cmd.buffer({ count = buffer, mods = { keepjumps = true, hide = true } })
  end
  return true
end

---@param page_buffer integer
---@return integer?
local function buffer_to_return_to(page_buffer)
  local candidates = { vim.w.rust_docs_return_to or -1, vim.fn.bufnr("#") }
  for _, jump in ipairs(vim.fn.reverse(vim.fn.getjumplist()[1])) do
    table.insert(candidates, jump.bufnr)
  end
  return vim.iter(vim.list_extend(candidates, vim.api.nvim_list_bufs())):find(function(buffer)
    return buffer ~= page_buffer
      and vim.fn.buflisted(buffer) == 1
      and not (is_page(buffer) or vim.b[buffer].rust_docs_is_copy)
  end)
end

---Closes the page. A window that was opened for it closes too; any other goes back to its previous buffer.
function M.close()
  local buffer = vim.api.nvim_get_current_buf()
  if float.is_current() then
    return float.dismiss()
  end
  require("rust-docs.page.outline").close()
  if not (vim.w.rust_docs_closes_with_page and pcall(vim.api.nvim_win_close, 0, false)) then
    local previous = buffer_to_return_to(buffer)
    vim.w.rust_docs_closes_with_page = nil
    if previous then
      vim.cmd.buffer(previous)
    else
      vim.cmd.enew()
    end
  end
  if #vim.fn.win_findbuf(buffer) == 0 then
    vim.cmd.bdelete(buffer)
  end
end

return M
