-- The window that shows a wait's label and keys. It never gets the focus, so it triggers none of the user's
-- autocommands.
local M = {}

local WIDTH = 60

---@type integer?
local window

function M.hide()
  if window then
    pcall(vim.api.nvim_win_close, window, true)
    window = nil
  end
end

---@param title string
---@param typed string
---@param hint string
function M.show(title, typed, hint)
  local width = math.max(1, math.min(WIDTH, vim.o.columns - 2))
  local placement = {
    relative = "editor",
    row = math.floor(vim.o.lines / 3),
    col = math.floor((vim.o.columns - width - 2) / 2),
    width = width,
    height = 1,
    border = "rounded",
    title = (" %s "):format(title:gsub("%c", " ")),
    footer = (" %s "):format(hint),
    footer_pos = "right",
  }
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_set_config(window, placement)
  else
    local buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = "wipe"
    local appearance = { style = "minimal", focusable = false, noautocmd = true, zindex = 190 }
    window = vim.api.nvim_open_win(buffer, false, vim.tbl_extend("error", placement, appearance))
  end
  local fitting = vim.fn.strcharpart(typed, math.max(0, vim.fn.strchars(typed) - width + 3))
  vim.api.nvim_buf_set_lines(vim.api.nvim_win_get_buf(window), 0, -1, false, { "> " .. fitting })
  vim.cmd.redraw()
end

return M
