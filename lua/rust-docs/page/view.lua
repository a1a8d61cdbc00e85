-- How a page looks: its window's options, its folds and its syntax.
local M = {}

local FOLDEXPR = "get(get(b:, 'rust_docs_folds', []), v:lnum - 1, 0)"

local READING_OPTIONS = {
  wrap = true,
  linebreak = true,
  breakindent = true,
  list = false,
  spell = false,
  colorcolumn = "",
  conceallevel = 2,
  concealcursor = "nc",
}

---By its command, since it loads its modules only once a Markdown buffer shows.
---@return boolean
local function has_markview()
  return vim.fn.exists(":Markview") == 2
end

---@return boolean
local function has_renderer()
  return has_markview() or vim.fn.exists(":RenderMarkdown") == 2
end

---One value of 'foldexpr' for each line. A fold's depth is that of its heading among those above it.
---@param headings RustDocsHeading[]
---@param line_count integer
---@return (string|integer)[]
function M.fold_levels(headings, line_count)
  local levels, open, next_heading = {}, {}, 1
  for line = 1, line_count do
    local heading = headings[next_heading]
    if heading and heading.line == line then
      while #open > 0 and open[#open] >= heading.level do
        table.remove(open)
      end
      table.insert(open, heading.level)
      levels[line] = ">" .. #open
      next_heading = next_heading + 1
    else
      levels[line] = #open
    end
  end
  return levels
end

---Set as with :setlocal, so that none outlasts the buffer's stay in the window.
---@param window integer
function M.set_reading_options(window)
  for name, value in pairs(READING_OPTIONS) do
    vim.wo[window][0][name] = value
  end
end

---Settles what a renderer plugin and our own options would fight over.
---@param window integer
local function suit_renderers(window)
  if not has_renderer() then
    return
  end
  local options = vim.wo[window][0]
  if has_markview() then
    -- It indents wrapped lines itself, at the places where they would break without these.
    options.linebreak, options.breakindent = false, false
  end
  -- Treesitter paints a fence in one colour, over the syntax that highlights Rust.
  if not options.winhighlight:find("@markup.raw.block", 1, true) then
    options.winhighlight = (options.winhighlight .. ",@markup.raw.block.markdown:None"):gsub("^,", "")
  end
end

---@param window integer
local function set_folds(window)
  local options = vim.wo[window][0]
  options.foldlevel = 99
  options.foldtext = ""
  options.foldexpr = FOLDEXPR
  options.foldmethod = "expr"
end

---For a window that has not shown a page before.
---@param window integer
function M.restore_window(window)
  if vim.wo[window].foldexpr ~= FOLDEXPR then
    M.set_reading_options(window)
    set_folds(window)
  end
  suit_renderers(window)
  -- 'foldlevelstart' applies each time a buffer is edited.
  vim.wo[window][0].foldlevel = 99
end

---Highlights Markdown with Rust in it, with no parser needed.
---@param buffer integer
function M.highlight(buffer)
  require("rust-docs.highlights").define()
  vim.bo[buffer].syntax = "rustdocs"
end

---@param buffer integer
local function set_filetype(buffer)
  -- Markdown's own syntax file loads those of HTML, CSS and JavaScript, only to be replaced by ours.
  local ignored, start_treesitter = vim.o.eventignore, vim.treesitter.start
  vim.opt.eventignore:append("Syntax")
  -- The ftplugin starts Treesitter, with no way to opt out, and that parses all of a long page before a line shows.
  -- Only the renderer plugins need it.
  vim.treesitter.start = function(...)
    if has_renderer() then
      start_treesitter(...)
    end
  end
  local succeeded, problem = pcall(vim.api.nvim_set_option_value, "filetype", "markdown", { buf = buffer })
  vim.o.eventignore, vim.treesitter.start = ignored, start_treesitter
  if not succeeded then
    require("rust-docs.message").warn("a FileType handler for markdown failed: " .. tostring(problem))
  end
end

---@param buffer integer
function M.dress(buffer)
  local windows = vim.fn.win_findbuf(buffer)
  vim.iter(windows):each(M.set_reading_options)
  set_filetype(buffer)
  M.highlight(buffer)
  for _, window in ipairs(windows) do
    -- A user's prose settings win, but for spelling, which would flag most of a page.
    vim.wo[window][0].spell = false
    set_folds(window)
    suit_renderers(window)
  end
end

---Puts the cursor on a line, and its heading at the top of the window.
---@param window integer
---@param page RustDocsPage
---@param line integer
function M.reveal(window, page, line)
  local top = line
  for _, heading in ipairs(page.headings) do
    if heading.line <= line and line - heading.line <= 3 then
      top = heading.line
    end
  end
  vim.api.nvim_win_call(window, function()
    vim.fn.winrestview({ lnum = line, col = 0, curswant = 0, topline = top, leftcol = 0, skipcol = 0 })
    vim.cmd("normal! zv")
  end)
end

return M
