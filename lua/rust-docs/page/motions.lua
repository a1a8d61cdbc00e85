-- Moves the cursor by heading and by link, skipping those inside closed folds.
local links = require("rust-docs.page.links")

local M = {}

---@param line integer
---@return integer # the first line of the closed fold that hides this line, or else the line itself
local function shown_line(line)
  local closed_at = vim.fn.foldclosed(line)
  return closed_at > 0 and closed_at or line
end

---@param step 1|-1
---@return fun(page: RustDocsPage)
function M.by_heading(step)
  return function(page)
    local line, left = shown_line(vim.fn.line(".")), vim.v.count1
    local destination
    for at = step > 0 and 1 or #page.headings, step > 0 and #page.headings or 1, step do
      local heading = page.headings[at]
      if left > 0 and (heading.line - line) * step > 0 and not heading.isInner then
        if shown_line(heading.line) == heading.line then
          destination, left = heading.line, left - 1
        end
      end
    end
    if destination then
      vim.cmd("normal! " .. destination .. "G0")
    end
  end
end

---@param step 1|-1
---@return fun(page: RustDocsPage)
function M.by_link(step)
  return function(page)
    local line, column = unpack(vim.api.nvim_win_get_cursor(0))
    local number, left = links.first_from(page, line, column), vim.v.count1
    local link, destination = links.numbered(page, number), nil
    if step < 0 and not link then
      number = number - 1
      link = links.numbered(page, number)
    end
    while link and left > 0 do
      local is_beyond = (link.line == line and link.start - column or link.line - line) * step > 0
      if is_beyond and vim.fn.foldclosed(link.line) < 0 then
        destination, left = link, left - 1
      end
      number = number + step
      link = links.numbered(page, number)
    end
    if destination then
      vim.fn.cursor(destination.line, destination.start + 1)
    else
      require("rust-docs.message").info(("there is no link %s"):format(step > 0 and "below" or "above"))
    end
  end
end

return M
