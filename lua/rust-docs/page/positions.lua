-- Neovim remembers where each window left a buffer, but filling the buffer anew moves those lines to its end.
local M = {}

---@param buffer integer
---@return table<string, { view?: table, is_displaced?: boolean }> # by window
local function places_in(buffer)
  return vim.b[buffer].rust_docs_places or {}
end

---@param buffer integer the current one, which is being left
function M.note(buffer)
  local places = vim.tbl_extend("force", places_in(buffer), {
    [tostring(vim.api.nvim_get_current_win())] = { view = vim.fn.winsaveview() },
  })
  for window in pairs(places) do
    places[window] = vim.api.nvim_win_is_valid(assert(tonumber(window))) and places[window] or nil
  end
  vim.b[buffer].rust_docs_places = places
end

---@param buffer integer
---@return integer? # where the current window left it
function M.line_in(buffer)
  local place = places_in(buffer)[tostring(vim.api.nvim_get_current_win())]
  return place and place.view and place.view.lnum
end

---@param buffer integer that has just been filled
function M.displace(buffer)
  local places = places_in(buffer)
  for window, place in pairs(places) do
    place.is_displaced = place.view and not vim.list_contains(vim.fn.win_findbuf(buffer), tonumber(window))
  end
  vim.b[buffer].rust_docs_places = places
end

---@param buffer integer that is opened at a line of its own
function M.forget(buffer)
  vim.b[buffer].rust_docs_places = vim.tbl_extend("force", places_in(buffer), {
    [tostring(vim.api.nvim_get_current_win())] = { is_displaced = false },
  })
end

---Neovim places the cursor after BufWinEnter, and a jump's own line wins, so this looks afterwards.
---@param buffer integer that is coming into the current window
function M.restore(buffer)
  local window = vim.api.nvim_get_current_win()
  local place = places_in(buffer)[tostring(window)]
  if place and place.is_displaced then
    vim.schedule(function()
      if vim.api.nvim_get_current_win() == window and vim.api.nvim_get_current_buf() == buffer then
        if math.max(vim.fn.line("."), vim.fn.foldclosedend(".")) == vim.fn.line("$") then
          vim.fn.winrestview(place.view)
          vim.cmd("normal! zv")
        end
      end
    end)
  end
end

return M
