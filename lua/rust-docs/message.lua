local M = {}

local GROUPS = { [vim.log.levels.ERROR] = "ErrorMsg", [vim.log.levels.WARN] = "WarningMsg" }

local READING_MS = 5000
local shown_count = 0

---For a screen with no message line.
---@param line string
local function show_in_corner(line)
  local progress, own = require("rust-docs.progress"), shown_count + 1
  shown_count = own
  progress.show("message", { (line:gsub("^rust%-docs: ", "")) })
  vim.defer_fn(function()
    if shown_count == own then
      progress.show("message", {})
    end
  end, READING_MS)
end

---Unlike Neovim's own vim.notify, :echomsg shortens a long line instead of stopping for a key. :messages has all of it.
---@param line string
---@param level integer
function M.echo(line, level)
  local shortmess, cmdheight = vim.o.shortmess, vim.o.cmdheight
  if cmdheight == 0 then
    vim.o.cmdheight = 1
  end
  vim.opt.shortmess:append("T")
  -- A second line under an earlier message would stop for a key too.
  vim.cmd.redraw()
  vim.cmd.echohl(GROUPS[level] or "None")
  vim.cmd.echomsg(vim.fn.string(line))
  vim.cmd.echohl("None")
  vim.o.shortmess = shortmess
  if cmdheight == 0 then
    vim.o.cmdheight = 0
    show_in_corner(line)
  end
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
    -- Neovim's own is in a built-in module, which from 0.12 on may have no name.
    local file = debug.getinfo(vim.notify, "S").source
    local is_plain = file == "?" or file:find("^@?vim[/.]") or file:find("/lua/vim/_")
    if is_plain and #vim.api.nvim_list_uis() > 0 then
      M.echo(line, level)
    else
      vim.notify(line, level)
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
