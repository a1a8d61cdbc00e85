-- Finds a page's links by position. `page.links` has four numbers per link, in reading order: its line, its start and
-- end columns, and its index in `page.urls`.
local bisect = require("rust-docs.page.bisect")

local M = {}

---@class RustDocsLink
---@field line integer
---@field start integer
---@field stop integer
---@field url string

---@param page RustDocsWirePage
---@param number integer from 1
---@return RustDocsLink?
function M.numbered(page, number)
  local line, start, stop, url = unpack(page.links, number * 4 - 3, number * 4)
  return line and { line = line, start = start, stop = stop, url = page.urls[url] } or nil
end

---@param page RustDocsWirePage
---@param line integer
---@param column integer
---@return integer # the number of the first link that ends after that position
function M.first_from(page, line, column)
  return bisect(#page.links / 4, function(number)
    local own_line, stop = page.links[number * 4 - 3], page.links[number * 4 - 1]
    return own_line < line or (own_line == line and stop <= column)
  end)
end

---The link under the cursor, or else the next one on its line.
---@param page RustDocsWirePage
---@return string? url
---@return boolean is_under_cursor
function M.at_cursor(page)
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  local link = M.numbered(page, M.first_from(page, line, column))
  if link and link.line == line then
    return link.url, column >= link.start
  end
  return nil, false
end

---@param page RustDocsWirePage
---@param url string
---@return RustDocsLink? # the last link to that URL, because a module's list of items comes after its prose
function M.leading_to(page, url)
  for number = #page.links / 4, 1, -1 do
    if page.urls[page.links[number * 4]] == url then
      return M.numbered(page, number)
    end
  end
end

return M
