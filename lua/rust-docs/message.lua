local M = {}

local GROUPS = { [vim.log.levels.ERROR] = "ErrorMsg", [vim.log.levels.WARN] = "WarningMsg" }

local SHOWN_MS = 5000
local shown_count = 0
local is_waiting = false

---The end of a wait clears the message line, so a message that comes during a wait is shown again after it.
---@param value boolean
function M.set_waiting(value)
  is_waiting = value
end

---For what the message line has no room for.
---@param line? string
local function show_in_corner(line)
  local progress, number = require("rust-docs.progress"), shown_count + 1
  shown_count = number
  progress.show("message", { line and (line:gsub("^rust%-docs: ", "")) })
  vim.defer_fn(function()
    if shown_count == number then
      progress.show("message", {})
    end
  end, SHOWN_MS)
end

---@param line string
---@return string fitting
---@return boolean is_cut
local function fitted(line)
  local max_width = vim.v.echospace - 1
  for _, text in ipairs({ line, (line:gsub("^rust%-docs: ", "")) }) do
    if vim.fn.strdisplaywidth(text) <= max_width then
      return text, false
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

---Neovim's own vim.notify would stop for a key after a long line. :messages has all of it.
---@param line string
---@param level integer
function M.echo(line, level)
  local cmdheight, shortmess = vim.o.cmdheight, vim.o.shortmess
  if cmdheight == 0 then
    vim.o.cmdheight = 1
  end
  local fitting, is_cut = fitted(line)
  local chunks = { { fitting, GROUPS[level] } }
  -- A second line under an earlier message would stop for a key too.
  vim.cmd.redraw()
  vim.opt.shortmess:append("T")
  vim.cmd.echohl(GROUPS[level] or "None")
  vim.cmd.echomsg(vim.fn.string(line))
  vim.cmd.echohl("None")
  vim.o.shortmess = shortmess
  -- Within another command, such as a wait's, :echomsg does not shorten it.
  if fitting ~= line then
    vim.cmd.redraw()
    vim.api.nvim_echo(chunks, false, {})
  end
  if cmdheight == 0 then
    vim.o.cmdheight = 0
  end
  show_in_corner((cmdheight == 0 or is_cut) and line or nil)
  repeat_after_wait(chunks)
  if level == vim.log.levels.ERROR then
    vim.v.errmsg = line
  end
end

---@param text string
---@param level integer
local function notify(text, level)
  local line = "rust-docs: " .. text:gsub("%c+", " ")
  -- Scheduled, so that an error is a message to the user and never an exception for a caller.
  vim.schedule(function()
    if #vim.api.nvim_list_uis() == 0 then
      return vim.notify(line, level)
    end
    -- A notification plugin shows the line in its own way, and prints nothing. Neovim's own vim.notify prints it, which
    -- may bring a hit-enter prompt. So what is printed is caught, and the line is echoed in a form that fits.
    local printed = vim.fn.execute(("silent! lua vim.notify(%q, %d)"):format(line, level), "")
    if printed:find("%S") then
      M.echo(line, level)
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

---For a user's or another plugin's, which a page sets off.
---@param problem unknown
function M.autocommand_failed(problem)
  M.warn("an autocommand failed: " .. tostring(problem):gsub("%s*stack traceback:.*", ""):gsub("^.*Vim%b():", ""))
end

---@param text string
function M.info(text)
  notify(text, vim.log.levels.INFO)
end

return M
