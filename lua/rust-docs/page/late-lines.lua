-- A type's page gets its lines on how to get one after it is drawn. They push neither the cursor nor its text aside.
local host = require("rust-docs.host")

local M = {}

---A page that is only passed through costs no work, and no crate's index.
local DELAY_MS = 40

---The cursor as the host counts it, which is without the late lines.
---@param page RustDocsPage
---@return { target: string, line: integer, column: integer }
function M.cursor_of(page)
  local line, late = vim.fn.line("."), page.late
  if late and line > late.after then
    line = math.max(late.after, line - late.count)
  end
  return { target = page.name, line = line, column = vim.fn.col(".") - 1 }
end

---@param row integer of the current window, that its cursor is to be on again
local function scroll_back_to(row)
  local rows, was_smooth = vim.fn.winline() - row, vim.wo.smoothscroll
  if rows > 0 then
    -- Only so does CTRL-E count the rows of a wrapped line.
    vim.wo[0][0].smoothscroll = true
    vim.cmd("normal! " .. rows .. "\5")
    vim.wo[0][0].smoothscroll = was_smooth or vim.fn.winsaveview().skipcol > 0
  end
end

---@param buffer integer
---@param page RustDocsPage
---@param insert fun(reply: RustDocsPageReply)
local function fetch(buffer, page, insert)
  local params = { target = page.name, folder = require("rust-docs.origin").of(buffer).folder }
  host.request("makers", params, function(_, reply)
    local is_current = require("rust-docs.page.buffer").pages[buffer] == page
    if not (is_current and reply and reply.page.late) then
      return
    elseif #reply.page.lines - reply.page.late.count ~= vim.api.nvim_buf_line_count(buffer) then
      -- The docs were built again meanwhile.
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

---Asks for the lines once the page has been drawn and is still in view, and has `insert` put them in.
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
