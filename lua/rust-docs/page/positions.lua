-- Remembers each window's view of a page after the window has left it. Neovim remembers the cursor too, but moves it to
-- the last line when the buffer is filled again.
local M = {}

---@param buffer integer
---@return table<string, { view?: table, is_outdated?: boolean }> # by window
local function positions_in(buffer)
  return vim.b[buffer].rust_docs_positions or {}
end

---@param buffer integer the current buffer, which is being left
function M.save(buffer)
  local positions = vim.tbl_extend("force", positions_in(buffer), {
    [tostring(vim.api.nvim_get_current_win())] = { view = vim.fn.winsaveview() },
  })
  for window in pairs(positions) do
    positions[window] = vim.api.nvim_win_is_valid(assert(tonumber(window))) and positions[window] or nil
  end
  vim.b[buffer].rust_docs_positions = positions
end

---@param buffer integer
---@return integer? # the line that the current window was on when it left the buffer
function M.line_in(buffer)
  local position = positions_in(buffer)[tostring(vim.api.nvim_get_current_win())]
  return position and position.view and position.view.lnum
end

---@param buffer integer a buffer that has just been filled
function M.mark_outdated(buffer)
  local positions = positions_in(buffer)
  for window, position in pairs(positions) do
    position.is_outdated = position.view and not vim.list_contains(vim.fn.win_findbuf(buffer), tonumber(window))
  end
  vim.b[buffer].rust_docs_positions = positions
end

---@param buffer integer a buffer that is being opened at a given line
function M.forget(buffer)
  vim.b[buffer].rust_docs_positions = vim.tbl_extend("force", positions_in(buffer), {
    [tostring(vim.api.nvim_get_current_win())] = { is_outdated = false },
  })
end

---Restores the view if Neovim has put the cursor on the last line. Neovim places the cursor after BufWinEnter, so the
---check is scheduled.
---@param buffer integer the buffer that is coming into the current window
function M.restore(buffer)
  local window = vim.api.nvim_get_current_win()
  local position = positions_in(buffer)[tostring(window)]
  if position and position.is_outdated then
    vim.schedule(function()
      if vim.api.nvim_get_current_win() == window and vim.api.nvim_get_current_buf() == buffer then
        if math.max(vim.fn.line("."), vim.fn.foldclosedend(".")) == vim.fn.line("$") then
          vim.fn.winrestview(position.view)
          vim.cmd("normal! zv")
        end
      end
    end)
  end
end

return M
