-- Shows what the index knows at once, and the item's docs once the cursor rests on its row.
local host = require("rust-docs.host")

local M = {}

---Longer than a key takes to repeat, so scrolling through a list fetches nothing.
local REST_MS = 150

local cancel_latest = function() end

---@param row RustDocsRow
---@return string[]
local function outline_of(row)
  local lines = { "# " .. (row.path or row.text), "" }
  if row.signature then
    vim.list_extend(lines, { "```rust", row.signature, "```", "" })
  end
  return vim.list_extend(lines, { row.summary })
end

---@param buffer integer
---@param lines string[]
local function write(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    require("rust-docs.page.view").set_reading_options(window)
  end
end

function M.cancel()
  cancel_latest()
end

---@param feed RustDocsFeed
---@param row RustDocsRow
---@param buffer integer
function M.show(feed, row, buffer)
  vim.bo[buffer].modeline = false
  write(buffer, outline_of(row))
  if vim.bo[buffer].syntax ~= "rustdocs" then
    require("rust-docs.page.view").highlight(buffer)
  end
  cancel_latest()
  local is_cancelled = false
  cancel_latest = function()
    is_cancelled = true
  end
  vim.defer_fn(function()
    if is_cancelled or #vim.fn.win_findbuf(buffer) == 0 then
      return
    end
    cancel_latest = host.request("preview", { url = row.value, folder = feed.origin.folder }, function(failure, lines)
      if not vim.api.nvim_buf_is_loaded(buffer) then
        return
      elseif failure then
        lines = vim.list_extend(outline_of(row), { "", "> " .. failure.error })
      elseif row.value:find("#") then
        lines = vim.list_extend({ outline_of(row)[1], "" }, lines)
      end
      write(buffer, lines)
      vim.cmd.redraw()
    end)
  end, REST_MS)
end

return M
