-- Wraps prose at `text_width` in a wider window. Neovim wraps only at a window's edge, so each row is padded to that
-- edge with virtual spaces. The text stays as it is for searching and yanking.
local config = require("rust-docs.config")
local batches = require("rust-docs.page.batches")

local M = {}

local namespace = vim.api.nvim_create_namespace("rust-docs.margin")

---Matches the prefix that a line's wrapped rows are indented by: spaces, and the marker of a quote, a list item or a
---footnote. In a module's list of items, it matches up to the column of summaries.
M.LINE_PREFIX = [=[^- \S\+ \{2,}\|^\s*\%(>\s*\)*\%(\%([-*]\|\d\+\.\|\[\^[^]]*\]:\) \)\=]=]
local line_prefix = vim.regex(M.LINE_PREFIX)

---For each buffer, the window width that it is padded for, or 0 for none. Padding again makes a new table, which tells
---the batches of the old padding to stop.
---@type table<integer, { width: integer, is_scheduled?: boolean }>
local padded = {}

---Extmarks belong to a buffer, so this is 0 unless all of the buffer's windows have the same width and wrap options.
---@param buffer integer
---@return integer
local function width_to_pad_for(buffer)
  local width
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    if vim.api.nvim_win_get_buf(window) == buffer then
      local options, info = vim.wo[window], vim.fn.getwininfo(window)[1]
      local wraps_our_way = options.wrap and options.linebreak and options.breakindent and options.showbreak == "NONE"
      local own = wraps_our_way and info.width - info.textoff or 0
      width = (width == nil or width == own) and own or 0
    end
  end
  return width or 0
end

---@param buffer integer
---@param row integer from 0
---@param column integer
---@param count integer
local function pad(buffer, row, column, count)
  local spaces = { virt_text = { { (" "):rep(count) } }, virt_text_pos = "inline", hl_mode = "combine" }
  vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, spaces)
end

---@param buffer integer
---@param row integer from 0
---@param text string
---@param width integer
local function pad_line(buffer, row, text, width)
  local width_of = text:find("[\128-\255]") and vim.api.nvim_strwidth or string.len
  local prefix = text:sub(1, select(2, line_prefix:match_str(text)))
  local indent = width_of(prefix)
  local used = indent
  for start, word, gap in text:sub(#prefix + 1):gmatch("()(%S+)( *)") do
    local size = width_of(word)
    if used > indent and used + size > config.options.text_width then
      -- If 'linebreak' would wrap this word anyway, pad before the space. Padding after it would land on the next row.
      local before = used + size + #gap < width - 1 and 0 or 1
      pad(buffer, row, #prefix + start - 1 - before, width - used)
      used = indent
    end
    used = used + size + #gap
    if used >= width then
      return
    end
  end
end

---Moves the note after a signature, with its version and source link, to the next row if it would be split in two.
---@param buffer integer
---@param row integer from 0
---@param text string
---@param width integer
---@param limit integer
---@return boolean is_settled
local function pad_before_note(buffer, row, text, width, limit)
  local signature = text:match("^#+ `.*` ()· ")
  local used = signature and vim.api.nvim_strwidth(text:sub(1, signature - 1))
  if not used or used > limit or vim.api.nvim_strwidth(text) <= limit then
    return false
  end
  pad(buffer, row, signature - 2, width - used)
  return true
end

---@param lines string[]
---@param limit integer
---@return integer[] # the numbers of the lines that may need wrapping, leaving out code and tables
local function long_prose(lines, limit)
  local long, fence = {}, nil
  for line, text in ipairs(lines) do
    if fence then
      fence = text:match("^[ >]*(`+)$") ~= fence and fence or nil
    else
      fence = text:match("^[ >%d.-]*(```+)[%w_+-]+$")
      if #text > limit and not text:find("^[ >]*|") and not text:find("\t") then
        table.insert(long, line)
      end
    end
  end
  return long
end

---@param buffer integer
---@return boolean
function M.is_padded(buffer)
  return padded[buffer] ~= nil and padded[buffer].width > 0
end

---@param buffer integer
function M.clear(buffer)
  padded[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---Pads a page for the width of its windows. From then on, it is padded again whenever that width changes.
---@param buffer integer
---@param line? integer the line to start near, so that what is on screen is padded first
function M.fit(buffer, line)
  local padding = { width = width_to_pad_for(buffer) }
  if padded[buffer] and padded[buffer].width == padding.width then
    padded[buffer].is_scheduled = false
    return
  end
  M.clear(buffer)
  padded[buffer] = padding
  if padding.width == 0 then
    return
  end
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  local is_wide = padding.width > (config.options.text_width or math.huge) + 2
  local limit = is_wide and config.options.text_width or padding.width
  local long, first = long_prose(lines, limit), 1
  line = line or vim.fn.line("w0", vim.fn.bufwinid(buffer))
  while first < #long and long[first] < line - 50 do
    first = first + 1
  end
  local function is_wanted()
    return padded[buffer] == padding
  end
  batches.run(
    { count = #long, first = first, first_size = 100, later_size = 500, is_wanted = is_wanted },
    function(number)
      local row, text = long[number] - 1, lines[long[number]]
      if not pad_before_note(buffer, row, text, padding.width, limit) and is_wide then
        pad_line(buffer, row, text, padding.width)
      end
    end
  )
end

-- Check the width after each redraw. No autocommand reports every change of it, such as a sign column that appears, and
-- the width of a 'statuscolumn' is known only once it is drawn.
vim.api.nvim_set_decoration_provider(namespace, {
  on_end = function()
    for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
      local buffer = vim.api.nvim_win_get_buf(window)
      local padding = padded[buffer]
      if padding and not padding.is_scheduled and padding.width ~= width_to_pad_for(buffer) then
        padding.is_scheduled = true
        vim.schedule(function()
          if padded[buffer] == padding then
            M.fit(buffer)
            -- Neovim leaves the old padding on the screen otherwise.
            vim.cmd.redraw({ bang = true })
          end
        end)
      end
    end
  end,
})

return M
