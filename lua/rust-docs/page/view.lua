-- How a page looks: its window's options and its syntax.
local config = require("rust-docs.config")
local decorations = require("rust-docs.page.decorations")
local folds = require("rust-docs.page.folds")
local margin = require("rust-docs.page.margin")
local winbar = require("rust-docs.page.winbar")

local M = {}

local READING_OPTIONS = {
  wrap = true,
  linebreak = true,
  breakindent = true,
  breakindentopt = "list:-1",
  showbreak = "NONE",
  number = false,
  relativenumber = false,
  list = false,
  spell = false,
  colorcolumn = "",
  conceallevel = 2,
  concealcursor = "nc",
}

---Checks for the command, because markview.nvim loads its modules only once a Markdown buffer is shown.
---@return boolean
local function has_markview()
  return vim.fn.exists(":Markview") == 2
end

---The options are set as with :setlocal, so they end when the buffer leaves the window.
---@param window integer
function M.set_reading_options(window)
  for name, value in pairs(READING_OPTIONS) do
    vim.wo[window][0][name] = value
  end
end

---@param window integer
---@param group string
---@param replacement string
local function replace_highlight(window, group, replacement)
  local options = vim.wo[window][0]
  if not ("," .. options.winhighlight):find("," .. group .. ":", 1, true) then
    options.winhighlight = (("%s,%s:%s"):format(options.winhighlight, group, replacement):gsub("^,", ""))
  end
end

---Adjusts the options that would conflict with a Markdown renderer plugin.
---@param window integer
local function adapt_to_renderers(window)
  if has_markview() then
    -- markview.nvim indents wrapped lines itself, and expects them to break as they do without these options.
    vim.wo[window][0].linebreak, vim.wo[window][0].breakindent = false, false
  end
  if decorations.has_renderer() then
    -- Treesitter paints a whole code block in one colour, which would cover Rust's syntax highlighting.
    replace_highlight(window, "@markup.raw.block.markdown", "None")
  end
end

---Runs each time a page comes into a window.
---@param window integer
---@param page RustDocsPage
function M.set_up_window(window, page)
  local options = vim.wo[window][0]
  if options.foldexpr ~= folds.EXPRESSION then
    M.set_reading_options(window)
  end
  if config.options.winbar then
    -- This fails in a window that is one line high.
    pcall(vim.api.nvim_set_option_value, "winbar", winbar.FORMAT, { win = window, scope = "local" })
  elseif options.winbar == winbar.FORMAT then
    options.winbar = ""
  end
  replace_highlight(window, "Folded", "RustDocsFolded")
  adapt_to_renderers(window)
  folds.set_up(window, page)
end

---Highlights Markdown with Rust in it, with no parser needed.
---@param buffer integer
function M.highlight(buffer)
  require("rust-docs.highlights").define()
  vim.bo[buffer].formatlistpat = margin.LINE_PREFIX
  vim.bo[buffer].syntax = "rustdocs"
end

---@param buffer integer
local function set_filetype(buffer)
  -- Skip Markdown's syntax file. It loads those of HTML, CSS and JavaScript, and ours replaces it anyway.
  local ignored = vim.o.eventignore
  vim.opt.eventignore:append("Syntax")
  -- Use a command, so that pcall() catches an error in a FileType handler and the page still opens.
  local succeeded, problem = unpack(vim.api.nvim_buf_call(buffer, function()
    return { pcall(vim.cmd.setlocal, "filetype=markdown") }
  end))
  -- The ftplugin starts Treesitter, which would parse all of a long page at the next redraw. Only renderers need it.
  if vim.b[buffer].ts_highlight and not decorations.has_renderer() then
    vim.treesitter.stop(buffer)
  end
  vim.o.eventignore = ignored
  if not succeeded then
    require("rust-docs.message").autocommand_failed(problem)
  end
end

---@param buffer integer
function M.set_up_buffer(buffer)
  local windows = vim.fn.win_findbuf(buffer)
  vim.iter(windows):each(M.set_reading_options)
  set_filetype(buffer)
  M.highlight(buffer)
  for _, window in ipairs(windows) do
    -- The user's Markdown settings win, except for 'spell', which would flag most of a page, and 'foldexpr'.
    vim.wo[window][0].spell = false
    vim.wo[window][0].foldexpr = folds.EXPRESSION
  end
end

---How many lines stay in view above a line that is not a heading, such as a call in an example.
local LINES_ABOVE = 3

---Puts the cursor on a line, at the top of the window, and opens the folds around it.
---@param window integer
---@param line integer
---@param column? integer
function M.reveal(window, line, column)
  vim.api.nvim_win_call(window, function()
    local saved_earlier = vim.w.rust_docs_saved_scrolloff
      and vim.w.rust_docs_saved_scrolloff.buffer == vim.fn.bufnr()
      and vim.w.rust_docs_saved_scrolloff.scrolloff
    local scrolloff = saved_earlier or vim.api.nvim_get_option_value("scrolloff", { scope = "local" })
    vim.wo[0][0].scrolloff = 0
    vim.fn.winrestview({ lnum = line, col = column or 0, curswant = column or 0, leftcol = 0, skipcol = 0 })
    vim.cmd("normal! zvzt")
    if not vim.fn.getline("."):find("^[#*]") then
      vim.fn.winrestview({ topline = math.max(1, line - LINES_ABOVE) })
    end
    vim.w.rust_docs_saved_scrolloff = { buffer = vim.fn.bufnr(), scrolloff = scrolloff }
  end)
end

---reveal() sets 'scrolloff' to 0, so that a member can be at the very top of the window. This raises it back, step by
---step, as the cursor moves down.
function M.restore_scrolloff()
  local saved = vim.w.rust_docs_saved_scrolloff
  if not saved or saved.buffer ~= vim.fn.bufnr() then
    return
  end
  local wanted = saved.scrolloff >= 0 and saved.scrolloff or vim.go.scrolloff
  local rows_above = vim.fn.winline() - 1
  if rows_above >= math.min(wanted, math.floor((vim.fn.winheight(0) - 1) / 2)) then
    vim.wo[0][0].scrolloff, vim.w.rust_docs_saved_scrolloff = saved.scrolloff, nil
  elseif rows_above > vim.wo.scrolloff then
    vim.wo[0][0].scrolloff = rows_above
  end
end

return M
