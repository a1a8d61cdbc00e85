-- Highlights what a page's tables know and its text does not: links, notes and members' headings.
local links = require("rust-docs.page.links")
local steps = require("rust-docs.page.steps")

local M = {}

local namespace = vim.api.nvim_create_namespace("rust-docs.links")

---@param buffer integer
function M.clear(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---@param buffer integer
---@param page RustDocsPage
---@param line integer where the reader is, which is marked first
---@param is_wanted fun(): boolean
function M.draw(buffer, page, line, is_wanted)
  local function mark(row, column, look)
    look.strict = false
    vim.api.nvim_buf_set_extmark(buffer, namespace, row - 1, column, look)
  end
  local function each(count, line_of, work)
    local first = 1
    while first < count and line_of(first) < line - 50 do
      first = first + 1
    end
    steps.run({ count = count, first = first, at_once = 400, per_step = 2000, is_wanted = is_wanted }, work)
  end

  each(#page.links / 4, function(number)
    return page.links[number * 4 - 3]
  end, function(number)
    local link = assert(links.numbered(page, number))
    mark(link.line, link.start, { end_col = link.stop, hl_group = "RustDocsLink", priority = 110 })
  end)
  each(#page.notes / 2, function(number)
    return page.notes[number * 2 - 1]
  end, function(number)
    local row, start = page.notes[number * 2 - 1], page.notes[number * 2]
    mark(row, start, { end_row = row, end_col = 0, hl_group = "RustDocsAside", priority = 120 })
  end)
end

return M
