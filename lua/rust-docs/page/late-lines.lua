-- The "How to get one" section of a type's page needs the crate's index, so it is inserted after the page is drawn.
-- These are the page's "late lines". The cursor stays on the same text and screen row when they arrive.
local host = require("rust-docs.host")

local M = {}

---Wait before asking, so that a page that the user only passes through does not make the host index its crate.
local DELAY_MS = 40

---The cursor's position for a request. The host counts lines without the late lines.
---@param page RustDocsPage
---@return { address: string, line: integer, column: integer }
function M.cursor_of(page)
  local line, late = vim.fn.line("."), page.late
  if late and line > late.after then
    line = math.max(late.after, line - late.count)
  end
  return { address = page.name, line = line, column = vim.fn.col(".") - 1 }
end

---@param row integer the row of the current window that the cursor should be on
local function scroll_back_to(row)
  local rows, was_smooth = vim.fn.winline() - row, vim.wo.smoothscroll
  if rows > 0 then
    -- With 'smoothscroll', CTRL-E scrolls by screen rows and not by whole wrapped lines.
    vim.wo[0][0].smoothscroll = true
    vim.cmd("normal! " .. rows .. "\5")
    vim.wo[0][0].smoothscroll = was_smooth or vim.fn.winsaveview().skipcol > 0
  end
end

---@param buffer integer
---@param page RustDocsPage
---@param insert fun(reply: RustDocsPageReply)
local function fetch(buffer, page, insert)
  local params = { address = page.name, folder = require("rust-docs.origin").of(buffer).folder }
  host.request("makers", params, function(_, reply)
    local is_current = require("rust-docs.page.buffer").pages[buffer] == page
    if not (is_current and reply and reply.page.late) then
      return
    elseif #reply.page.lines - reply.page.late.count ~= vim.api.nvim_buf_line_count(buffer) then
      -- The docs were rebuilt meanwhile, so the lines belong to another version of the page.
      return
    end
    local rows = {}
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      rows[window] = vim.api.nvim_win_call(window, vim.fn.winline)
    end
    insert(reply)
    for window, row in pairs(rows) do
      vim.api.nvim_win_call(window, function()
        scroll_back_to(row)
      end)
    end
  end)
end

---After a short delay, requests the late lines if the page is still on screen, and passes the reply to `insert`.
---@param buffer integer
---@param page RustDocsPage
---@param insert fun(reply: RustDocsPageReply)
function M.fetch_soon(buffer, page, insert)
  vim.defer_fn(function()
    if page.needs_late_lines and #vim.fn.win_findbuf(buffer) > 0 then
      page.needs_late_lines = false
      fetch(buffer, page, insert)
    end
  end, DELAY_MS)
end

return M
