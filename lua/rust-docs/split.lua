-- Opens split windows, which can fail on a small screen.
local M = {}

---Runs a command that splits. "Not enough room" becomes a message; any other error, such as an autocommand's, is
---rethrown.
---@param what string the window's content, for the message
---@param command string|table as for vim.cmd()
---@return boolean is_made
function M.make(what, command)
  local succeeded, problem = pcall(function()
    vim.cmd(command)
  end)
  if not succeeded and not tostring(problem):find("E36:") then
    error(problem, 0)
  elseif not succeeded then
    require("rust-docs.message").error(("there is no room for %s; close or enlarge a window"):format(what))
  end
  return succeeded
end

---@return boolean is_made
function M.quickfix()
  return M.make("the quickfix list", "botright copen")
end

return M
