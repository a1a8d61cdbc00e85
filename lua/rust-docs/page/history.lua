-- Records in the host's history where a page was opened, and which member the cursor was in when it was left.
local config = require("rust-docs.config")
local headings = require("rust-docs.page.headings")
local host = require("rust-docs.host")

local M = {}

---@param page? RustDocsPage the page in the current window
---@param is_new_visit? boolean
function M.record(page, is_new_visit)
  if not (page and config.options.history) or page.is_partial then
    return
  end
  local member = vim.iter(headings.around(page, vim.fn.line("."))):rev():find(function(heading)
    return heading.kind == "member" or is_new_visit and not heading.isInner
  end)
  if is_new_visit or member and member.line ~= page.recorded_line then
    page.recorded_line = member and member.line
    local cursor = require("rust-docs.page.late-lines").cursor_of(page)
    local params = { address = cursor.address, line = cursor.line, folder = require("rust-docs.origin").of().folder }
    host.request("visit", params, function() end)
  end
end

---@param buffer integer a page that has just been opened
function M.record_opened(buffer)
  local window = vim.fn.bufwinid(buffer)
  if window > 0 then
    vim.api.nvim_win_call(buffer == vim.api.nvim_get_current_buf() and 0 or window, function()
      M.record(require("rust-docs.page.buffer").pages[buffer], true)
    end)
  end
end

return M
