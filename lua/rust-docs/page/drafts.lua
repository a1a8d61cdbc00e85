-- A draft is a page that the host is still working on. This replaces it each time that the host has a newer one.
local buffers = require("rust-docs.page.buffer")
local headings = require("rust-docs.page.headings")
local host = require("rust-docs.host")

local M = {}

---@param page RustDocsPage
---@param line integer
---@return string? # the name of the heading on that line, such as a dependency's
local function row_at(page, line)
  local heading = table.remove(headings.around(page, line))
  return heading and heading.line == line and heading.name or nil
end

---A heading may be elsewhere in the new draft, so a cursor that is on one moves with it.
---@param buffer integer
---@param reply RustDocsPageReply
---@param fill fun(reply: RustDocsPageReply)
local function redraw(buffer, reply, fill)
  local rows = {}
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    rows[window] = row_at(buffers.pages[buffer], vim.fn.line(".", window))
  end
  fill(reply)
  for window, name in pairs(rows) do
    local heading = vim.iter(buffers.pages[buffer].headings):find(function(each)
      return each.name == name
    end)
    if heading then
      vim.api.nvim_win_set_cursor(window, { heading.line, vim.api.nvim_win_get_cursor(window)[2] })
    end
  end
end

---@param buffer integer
---@param page RustDocsPage the draft that has just been written into the buffer
---@param fill fun(reply: RustDocsPageReply) writes the next draft into the buffer
function M.follow(buffer, page, fill)
  local params = { draft = page.draft, folder = require("rust-docs.origin").of(buffer).folder }
  host.call("nextDraft", params, function(reply)
    if buffers.pages[buffer] == page then
      redraw(buffer, reply, fill)
    end
  end)
end

return M
