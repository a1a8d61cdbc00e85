local M = {}

local GROUPS = { [vim.log.levels.ERROR] = "ErrorMsg", [vim.log.levels.WARN] = "WarningMsg" }

local PREFIX = "rust-docs: "
local SHOWN_MS = 5000
local shown_count = 0
local is_waiting = false

---`waiting/` calls this. Ending a wait clears the message line, so a message shown during a wait is shown again after
---it.
---@param value boolean
function M.set_waiting(value)
  is_waiting = value
end

---Shows a message that does not fit the message line in the progress window, for a few seconds.
---@param text? string
local function show_in_corner(text)
  local progress, number = require("rust-docs.progress"), shown_count + 1
  shown_count = number
  progress.show("message", { text })
  vim.defer_fn(function()
    if shown_count == number then
      progress.show("message", {})
    end
  end, SHOWN_MS)
end

---@param line string
---@param text string the line without its prefix
---@return string fitting
---@return boolean is_cut
local function fitted(line, text)
  local max_width = vim.v.echospace - 1
  for _, each in ipairs({ line, text }) do
    if vim.fn.strdisplaywidth(each) <= max_width then
      return each, false
    end
  end
  return vim.fn.matchstr(line, ([[^.*\%%<%dv]]):format(math.max(2, max_width + 1))) .. "…", true
end

---@param chunks table
local function repeat_after_wait(chunks)
  local group = vim.api.nvim_create_augroup("rust-docs.message", {})
  if is_waiting and vim.o.cmdheight > 0 then
    vim.api.nvim_create_autocmd("SafeState", {
      group = group,
      once = true,
      callback = vim.schedule_wrap(function()
        if vim.fn.mode() == "n" then
          vim.cmd.redraw()
          vim.api.nvim_echo(chunks, false, {})
        end
      end),
    })
  end
end

---Shows a line with no hit-enter prompt, shortened if need be. :messages keeps the whole line.
---@param text string
---@param level integer
---@param prefix? string left out where only the text fits
function M.echo(text, level, prefix)
  local line = (prefix or "") .. text
  local cmdheight, shortmess = vim.o.cmdheight, vim.o.shortmess
  if cmdheight == 0 then
    vim.o.cmdheight = 1
  end
  local fitting, is_cut = fitted(line, text)
  local chunks = { { fitting, GROUPS[level] } }
  -- Clear any earlier message, because a second line under it would cause a hit-enter prompt.
  vim.cmd.redraw()
  vim.opt.shortmess:append("T")
  vim.cmd.echohl(GROUPS[level] or "None")
  vim.cmd.echomsg(vim.fn.string(line))
  vim.cmd.echohl("None")
  vim.o.shortmess = shortmess
  -- :echomsg does not shorten a message while another command is running, as one is during a wait.
  if fitting ~= line then
    vim.cmd.redraw()
    vim.api.nvim_echo(chunks, false, {})
  end
  if cmdheight == 0 then
    vim.o.cmdheight = 0
  end
  show_in_corner((cmdheight == 0 or is_cut) and text or nil)
  repeat_after_wait(chunks)
  if level == vim.log.levels.ERROR then
    vim.v.errmsg = line
  end
end

---@param text string
---@param level integer
local function notify(text, level)
  text = text:gsub("%c+", " ")
  local line = PREFIX .. text
  -- Scheduled, so that an error message is shown to the user and is never thrown at the caller.
  vim.schedule(function()
    if #vim.api.nvim_list_uis() == 0 then
      return vim.notify(line, level)
    end
    -- A notification plugin shows the line in its own way and prints nothing. Neovim's own vim.notify prints it, and a
    -- long line then causes a hit-enter prompt. So catch what is printed, and echo a form that fits instead.
    local printed = vim.fn.execute(("silent! lua vim.notify(%q, %d)"):format(line, level), "")
    if printed:find("%S") then
      M.echo(text, level, PREFIX)
    end
  end)
end

---@param text string
function M.error(text)
  notify(text, vim.log.levels.ERROR)
end

---@param text string
function M.warn(text)
  notify(text, vim.log.levels.WARN)
end

---Reports an error in an autocommand of the user's, or of another plugin, that opening a page triggered.
---@param problem unknown
function M.autocommand_failed(problem)
  M.warn("an autocommand failed: " .. tostring(problem):gsub("%s*stack traceback:.*", ""):gsub("^.*Vim%b():", ""))
end

---@param text string
function M.info(text)
  notify(text, vim.log.levels.INFO)
end

return M
