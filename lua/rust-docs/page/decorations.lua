-- Decorates each line of a page as Neovim draws it, from tables that the host sent. The buffer's text stays Markdown.
local bisect = require("rust-docs.page.bisect")
local config = require("rust-docs.config")
local links = require("rust-docs.page.links")
local margin = require("rust-docs.page.margin")

local M = {}

local namespace = vim.api.nvim_create_namespace("rust-docs.decorations")

---These are keyed by the letters in a page's `roles` and `tones`, which src/host/page-looks.ts defines.
local HEADINGS = { t = "Heading", s = "Heading", h = "Heading", i = "Subheading", I = "Aside", m = "Signature" }
local EXAMPLES = { e = "ExampleFailing", w = "ExamplePanicking" }
local BARS =
  { d = "DiagnosticError", u = "DiagnosticWarn", f = "DiagnosticHint", w = "DiagnosticWarn", e = "DiagnosticError" }
local PRIORITY = { plain = 104, line = 105, note = 108, band = 109, link = 110, span = 115 }

---@type table<integer, RustDocsWirePage>
local pages = {}

---The window that is being drawn.
---@class RustDocsCanvas
---@field buffer integer
---@field page RustDocsWirePage
---@field width integer the columns that the window has for text
---@field prose_width integer the column at which prose wraps
---@field is_undecorated boolean `decorate` is off, or a renderer plugin draws the Markdown
---@field signature? integer the first line of the signature of the member that the cursor is in
local canvas

---Whether markview.nvim or render-markdown.nvim is installed. This checks for their commands, because they load their
---modules only once a Markdown buffer is shown.
---@return boolean
function M.has_renderer()
  return vim.fn.exists(":Markview") == 2 or vim.fn.exists(":RenderMarkdown") == 2
end

---@param line integer
---@return string
local function role_of(line)
  return line > 0 and canvas.page.roles:sub(line, line) or ""
end

---@param line integer
---@param start integer
---@param extmark table
local function mark(line, start, extmark)
  extmark.ephemeral, extmark.strict = true, false
  vim.api.nvim_buf_set_extmark(canvas.buffer, namespace, line - 1, start, extmark)
end

---@param line integer
---@param start integer
---@param stop integer
---@param group string without the prefix `RustDocs`
---@param priority integer
local function paint(line, start, stop, group, priority)
  mark(line, start, { end_col = stop, hl_group = "RustDocs" .. group, priority = priority })
end

---@param line integer
---@param column integer counted from the window's left edge
---@param text string
---@param group string|string[]
local function overlay(line, column, text, group)
  mark(line, 0, { virt_text = { { text, group } }, virt_text_win_col = column })
end

---@param count integer
---@param line_of fun(number: integer): integer
---@param line integer
---@return integer # the number of the first entry on this line or a later one, in a list that is sorted by line
local function first_from(count, line_of, line)
  return bisect(count, function(number)
    return line_of(number) < line
  end)
end

---Gives a line a background that is as wide as the prose.
---@param line integer
---@param group string
---@param fits boolean whether the text ends within that width; if not, the background fills the window
local function draw_band(line, group, fits)
  mark(
    line,
    0,
    { end_row = line, end_col = 0, hl_group = "RustDocs" .. group, hl_eol = true, priority = PRIORITY.band }
  )
  if fits and canvas.prose_width < canvas.width then
    local blank = { { (" "):rep(canvas.width - canvas.prose_width) } }
    mark(line, 0, { virt_text = blank, virt_text_win_col = canvas.prose_width, virt_text_repeat_linebreak = true })
  end
end

---Draws a line of a code example. A fence shows as an empty row with the example's background.
---@param line integer
---@param text string
local function draw_example(line, text)
  local group, width = EXAMPLES[canvas.page.tones:sub(line, line)] or "Example", vim.fn.strdisplaywidth(text)
  draw_band(line, group, width <= canvas.prose_width)
  if role_of(line) == "f" then
    local marks, language = text:match("^(.-)```+(.*)$")
    mark(line, #(marks or ""), { end_col = #text, conceal = "" })
    if language and language ~= "" and language ~= "rust" and language ~= "text" then
      overlay(line, canvas.prose_width - #language - 1, language, { "RustDocs" .. group, "RustDocsFence" })
    end
  elseif width > canvas.width and text:find("^ ") then
    -- The indent that 'breakindent' adds has no background, so paint over it.
    local indent = { { text:match("^ +"), "RustDocs" .. group } }
    mark(line, 0, { virt_text = indent, virt_text_win_col = 0, virt_text_repeat_linebreak = true })
  end
end

---@param line integer
---@return integer # the first line of the signature that this one is part of
local function start_of_signature(line)
  while role_of(line) == "w" do
    line = line - 1
  end
  return line
end

---@param line integer
---@param text string
local function draw_line(line, text)
  local role = role_of(line)
  if role == "c" or role == "f" then
    draw_example(line, text)
  elseif HEADINGS[role] or role == "w" then
    local first_role = role_of(start_of_signature(line))
    mark(line, 0, { end_col = #(text:match("^#+ ") or ""), conceal = "" })
    paint(line, 0, #text, "DefaultPlain", PRIORITY.plain)
    if role ~= "w" or first_role ~= "m" then
      paint(line, 0, #text, HEADINGS[first_role] or "Aside", PRIORITY.line)
    end
    if first_role == "m" then
      draw_band(
        line,
        "SignatureBand",
        margin.is_padded(canvas.buffer) or vim.fn.strdisplaywidth(text) <= canvas.prose_width
      )
    end
  elseif role == "r" or text == "" and role_of(line + 1) == "s" then
    overlay(line, 0, ("─"):rep(canvas.prose_width), "RustDocsRule")
  elseif role == "q" then
    overlay(line, #text:match("^ *"), "▌", BARS[canvas.page.tones:sub(line, line)] or "RustDocsQuote")
  elseif role == "b" or text:find("^ *%- ") then
    overlay(line, #text:match("^ *"), "•", "RustDocsFence")
  end
end

---Dims the note at the end of a line. A note with a member's version and source link is hidden unless the cursor is in
---that member. One that wraps is never hidden, because concealed text keeps its width and would leave a blank row.
---@param line integer
---@param text string
local function draw_note(line, text)
  local notes = canvas.page.notes
  local number = first_from(#notes / 3, function(each)
    return notes[each * 3 - 2]
  end, line)
  local own_line, start, is_version_note = unpack(notes, number * 3 - 2, number * 3)
  if own_line ~= line then
    return
  end
  local first = start_of_signature(line)
  local function rows(part)
    return math.floor(vim.fn.strdisplaywidth(part) / (canvas.prose_width + 1))
  end
  if
    is_version_note == 1
    and not canvas.is_undecorated
    and first ~= canvas.signature
    and rows(text) == rows(text:sub(1, start))
  then
    mark(line, start, { end_col = #text, conceal = "" })
  end
  paint(line, start, #text, "DefaultPlain", PRIORITY.note - 1)
  paint(line, start, #text, "Aside", is_version_note == 1 and PRIORITY.span or PRIORITY.note)
end

---@param line integer
local function draw_links(line)
  local page, is_in_code = canvas.page, role_of(line):find("[cmwbIt]") ~= nil
  for number = links.first_from(page, line, 0), #page.links / 4 do
    local own_line, start, stop, url = unpack(page.links, number * 4 - 3, number * 4)
    if own_line ~= line then
      break
    end
    local group = page.urlGroups[url]
    -- In a signature every type is a link and has its own colour, so it is not underlined.
    if group == "" or not is_in_code then
      paint(line, start, stop, "Link", PRIORITY.link)
    end
    if group ~= "" then
      paint(line, start, stop, group, PRIORITY.link + 1)
    end
  end
end

---@param line integer
local function draw_spans(line)
  local spans = canvas.page.spans
  local first = first_from(#spans, function(each)
    return spans[each][1]
  end, line)
  for number = first, #spans do
    local own_line, start, stop, group = unpack(spans[number])
    if own_line ~= line then
      break
    end
    paint(line, start, stop, group, PRIORITY.span)
  end
end

---@param page RustDocsWirePage
---@param line integer
---@return integer? # the line of the signature or impl that this one is under
local function signature_above(page, line)
  local heading = page.headings[first_from(#page.headings, function(each)
    return page.headings[each].line
  end, line + 1) - 1]
  return heading and heading.line
end

vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, window, buffer)
    local page = pages[buffer]
    if not page then
      return false
    end
    local info = vim.fn.getwininfo(window)[1]
    local width = info.width - info.textoff
    canvas = {
      buffer = buffer,
      page = page,
      width = width,
      prose_width = width > (config.options.text_width or width) + 2 and config.options.text_width or width,
      is_undecorated = not config.options.decorate or M.has_renderer(),
      signature = signature_above(page, vim.api.nvim_win_get_cursor(window)[1]),
    }
  end,
  on_line = function(_, _, buffer, row)
    local line, text = row + 1, vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
    if not canvas.is_undecorated then
      draw_line(line, text)
      draw_spans(line)
    end
    draw_note(line, text)
    draw_links(line)
  end,
})

---Moves an extmark to the signature of the member that the cursor is in. That makes Neovim redraw the old and the new
---signature, which hides one note and shows the other.
---@param buffer integer the current buffer
function M.follow_cursor(buffer)
  local page = pages[buffer]
  local first = page and signature_above(page, vim.fn.line(".")) or 1
  local last = page and page.roles:find("[^w]", first + 1) or first + 1
  if vim.api.nvim_buf_get_extmark_by_id(buffer, namespace, 1, {})[1] ~= first - 1 then
    vim.api.nvim_buf_set_extmark(
      buffer,
      namespace,
      first - 1,
      0,
      { id = 1, end_row = last - 1, hl_group = "RustDocsDefaultNone", strict = false }
    )
  end
end

---@param buffer integer
---@param page? RustDocsWirePage what the buffer holds from now on
function M.set(buffer, page)
  for each in pairs(pages) do
    pages[each] = vim.api.nvim_buf_is_loaded(each) and pages[each] or nil
  end
  pages[buffer] = page
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

return M
