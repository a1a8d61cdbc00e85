-- Reads one key, whether it is typed, pasted, or waiting in a mapping or a macro.
local keys = require("rust-docs.waiting.keys")

local M = {}

M.ESCAPE, M.INTERRUPT = "\27", "\3"
---No keyboard has this key.
M.WAKE = vim.keycode("<F37>")

local COMMAND = vim.keycode("<Cmd>")
local namespace = vim.api.nvim_create_namespace("rust-docs.waiting")

---@return string
local function whole_command()
  local command = COMMAND
  repeat
    local key = vim.fn.getcharstr(0)
    command = command .. key
  until key == "\r" or key == "" or key == M.ESCAPE
  return command
end

---@param may_block boolean
---@return string? key empty if there is none; nil at the end of a `:normal`, within which no more can be read
---@return boolean is_scripted it was not typed
function M.next_key(may_block)
  local paste, had_keys = vim.paste, vim.fn.state("m") ~= ""
  ---A terminal's paste does not come as keys.
  ---@diagnostic disable-next-line: duplicate-set-field
  vim.paste = function(lines)
    vim.tbl_map(keys.add, vim.fn.split((table.concat(lines, " "):gsub("%c", " ")), [[\zs]]))
    return true
  end
  local seen, is_scripted = "", false
  vim.on_key(function(key, typed)
    seen, is_scripted = key, typed == ""
  end, namespace)
  local succeeded, key = pcall(vim.fn.getcharstr, unpack(may_block and {} or { 0 }))
  vim.paste = paste
  vim.on_key(nil, namespace)
  if not succeeded and key:find("Keyboard interrupt") then
    return M.INTERRUPT, false
  elseif not succeeded then
    -- An error that anyone reports meanwhile comes out here, in place of the key.
    require("rust-docs.message").echo((key:gsub("^Vim.-:", ""):gsub("%c+", " ")), vim.log.levels.ERROR)
    key = seen
  end
  if key == M.ESCAPE and is_scripted and not had_keys then
    return nil, true
  end
  return key == COMMAND and whole_command() or key, is_scripted and key ~= M.INTERRUPT
end

return M
