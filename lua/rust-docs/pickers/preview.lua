-- A picker's preview. It shows the row's signature and summary at once, and the item's docs once the selection stays.
local host = require("rust-docs.host")

local M = {}

---Longer than the interval of a held key, so scrolling through a list fetches nothing.
local DELAY_MS = 150

local cancel_latest = function() end

---@param row RustDocsRow
---@param failure? string
---@return RustDocsWirePage
local function placeholder_for(row, failure)
  local lines, roles = { "# " .. (row.path or row.text), "" }, "t "
  if row.signature then
    lines, roles = vim.list_extend(lines, { "```rust", row.signature, "```", "" }), roles .. "fcf "
  end
  vim.list_extend(lines, { row.summary or "", failure and "", failure and "> " .. failure })
  return { lines = lines, roles = roles .. "  q", tones = "", links = {}, notes = {}, spans = {}, headings = {} }
end

---@param buffer integer
---@param page RustDocsWirePage
local function write(buffer, page)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, page.lines)
  require("rust-docs.page.decorations").set(buffer, page)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    require("rust-docs.page.view").set_reading_options(window)
  end
end

---@param window? integer
---@return boolean
function M.can_scroll_up(window)
  local view = window and vim.api.nvim_win_is_valid(window) and vim.api.nvim_win_call(window, vim.fn.winsaveview)
  return view and (view.topline > 1 or view.skipcol > 0) or false
end

function M.cancel()
  cancel_latest()
end

---@param feed RustDocsFeed
---@param row RustDocsRow
---@param buffer integer
function M.show(feed, row, buffer)
  vim.bo[buffer].modeline = false
  write(buffer, placeholder_for(row))
  if vim.bo[buffer].syntax ~= "rustdocs" then
    require("rust-docs.page.view").highlight(buffer)
  end
  cancel_latest()
  local is_cancelled = false
  cancel_latest = function()
    is_cancelled = true
  end
  vim.defer_fn(function()
    if is_cancelled or row.isOffer or #vim.fn.win_findbuf(buffer) == 0 then
      return
    end
    local params = { url = row.value, title = row.value:find("#") and row.path or nil, folder = feed.origin.folder }
    cancel_latest = host.request("preview", params, function(failure, page)
      if not vim.api.nvim_buf_is_loaded(buffer) then
        return
      end
      write(buffer, failure and placeholder_for(row, failure.error) or page)
      vim.cmd.redraw()
    end)
  end, DELAY_MS)
end

return M
