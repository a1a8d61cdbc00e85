-- Lets `/` find a phrase as it appears on screen, even with concealed Markdown marks between its words.
local M = {}

local MARKS = [=[[`*\\]*]=]

---@param pattern string
---@return integer
local function count(pattern)
  return vim.fn.searchcount({ pattern = pattern, maxcount = 0, timeout = 100 }).total or 0
end

---Rewrites a plain-text search to allow Markdown marks between its words, if that finds more matches.
function M.allow_for_markup()
  local typed = vim.fn.getcmdline()
  if vim.v.event.abort or not vim.fn.getcmdtype():find("[/?]") or typed:find("[\\/?*~^$%[%]]") or not vim.o.magic then
    return
  end
  local tokens = vim.fn.split(typed, [[\(\w\@<=\w\@!\|\W\@<=\)\zs]])
  local gaps = vim.fn["repeat"]({ MARKS }, #tokens)
  local function widened()
    local pattern = ""
    for at, token in ipairs(tokens) do
      pattern = pattern .. (at > 1 and gaps[at] or "") .. token:gsub("'", "['’]"):gsub('"', '["“”]')
    end
    return pattern
  end
  local most = #tokens > 1 and count(widened()) or 0
  if most == 0 or most <= count(typed) then
    return
  end
  -- The user sees the pattern, and it stays in the history, so allow marks only in the gaps that need them.
  for at = 2, #tokens do
    gaps[at] = ""
    gaps[at] = count(widened()) < most and MARKS or ""
  end
  vim.fn.histadd("search", typed)
  vim.fn.setcmdline(widened())
end

return M
