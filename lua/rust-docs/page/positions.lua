-- Neovim remembers where each window left a buffer, but filling the buffer anew moves those lines to its end.
local M = {}

---@param buffer integer
---@return table<string, { view?: table, is_outdated?: boolean }> # by window
local function positions_in(buffer)
  return vim.b[buffer].rust_docs_positions or {}
end

---@param buffer integer the current one, which is being left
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
---@return integer? # where the current window left it
function M.line_in(buffer)
  local position = positions_in(buffer)[tostring(vim.api.nvim_get_current_win())]
  return position and position.view and position.view.lnum
end

---@param buffer integer that has just been filled
function M.mark_outdated(buffer)
  local positions = positions_in(buffer)
  for window, position in pairs(positions) do
    position.is_outdated = position.view and not vim.list_contains(vim.fn.win_findbuf(buffer), tonumber(window))
  end
  vim.b[buffer].rust_docs_positions = positions
end

---@param buffer integer that is opened at a line of its own
function M.forget(buffer)
  vim.b[buffer].rust_docs_positions = vim.tbl_extend("force", positions_in(buffer), {
    [tostring(vim.api.nvim_get_current_win())] = { is_outdated = false },
  })
end

---Neovim places the cursor after BufWinEnter, and a jump's own line wins, so this looks afterwards.
---@param buffer integer that is coming into the current window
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
