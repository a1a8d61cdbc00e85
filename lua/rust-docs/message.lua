local M = {}

---@param text string
---@param level integer
local function notify(text, level)
  local line = "rust-docs: " .. text:gsub("%c+", " ")
  -- Scheduled, so that an error is a message to the user and never an exception for a caller.
  vim.schedule(function()
    local is_plain = debug.getinfo(vim.notify, "S").source:find("^@?vim[/.]") ~= nil
    if is_plain and level < vim.log.levels.ERROR and vim.fn.strdisplaywidth(line) > vim.v.echospace then
      -- Unlike vim.notify, :echomsg shortens a long line instead of stopping for a key. :messages has all of it.
      vim.cmd.echohl(level == vim.log.levels.WARN and "WarningMsg" or "None")
      vim.cmd("redraw | echomsg " .. vim.fn.string(line))
      vim.cmd.echohl("None")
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

---@param text string
function M.info(text)
  notify(text, vim.log.levels.INFO)
end

return M
