-- Finds a page's headings by position.
local M = {}

---The headings of the sections that contain a line, outermost first.
---@param page RustDocsPage
---@param line integer
---@return RustDocsHeading[]
function M.around(page, line)
  local around = {}
  for _, heading in ipairs(page.headings) do
    if heading.line > line then
      break
    end
    while #around > 0 and (around[#around].level >= heading.level or around[#around].last < heading.line) do
      table.remove(around)
    end
    table.insert(around, heading)
  end
  -- The blank line after a section still belongs to it.
  return vim.tbl_filter(function(heading)
    return line <= heading.last + 1
  end, around)
end

---@param page RustDocsPage
---@param heading RustDocsHeading
---@return boolean
function M.is_title(page, heading)
  return heading == page.headings[1] and heading.line == 1 and heading.level == 1
end

---@param heading RustDocsHeading
---@return string
function M.short_text(heading)
  return heading.kind == "member" and heading.text:gsub("^pub const ([fu]n)", "%1"):gsub("^pub ", "") or heading.text
end

return M
