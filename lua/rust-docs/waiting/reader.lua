-- Reads one key, whether it is typed, pasted, or waiting in a mapping or a macro.
local keys = require("rust-docs.waiting.keys")

local M = {}

M.ESCAPE, M.INTERRUPT = "\27", "\3"
---A key that no keyboard has. Feeding it ends a blocking read.
M.WAKE = vim.keycode("<F37>")

local COMMAND = vim.keycode("<Cmd>")
local namespace = vim.api.nvim_create_namespace("rust-docs.waiting")

local is_reading = false
---@type function?
local paste_hook

---A paste does not arrive as keys, and Neovim has no event for it. The only hook is to wrap vim.paste, as `:help
---vim.paste()` shows. The wrapper stays, and passes on any paste that comes while no key is being read.
local function hook_paste()
  if vim.paste == paste_hook then
    return
  end
  local overridden = vim.paste
  paste_hook = function(lines, phase)
    if not is_reading then
      return overridden(lines, phase)
    end
    vim.tbl_map(keys.add, vim.fn.split((table.concat(lines, " "):gsub("%c", " ")), [[\zs]]))
    return true
  end
  vim.paste = paste_hook
end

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
---@return string? key empty if none is pending; nil at the end of a `:normal`, inside which no more keys can be read
---@return boolean is_scripted whether it came from a mapping, a macro or a script
function M.next_key(may_block)
  local had_keys = vim.fn.state("m") ~= ""
  hook_paste()
  local seen, is_scripted = "", false
  vim.on_key(function(key, typed)
    seen, is_scripted = key, typed == ""
  end, namespace)
  local was_reading = is_reading
  is_reading = true
  local succeeded, key = pcall(vim.fn.getcharstr, unpack(may_block and {} or { 0 }))
  is_reading = was_reading
  vim.on_key(nil, namespace)
  if not succeeded and key:find("Keyboard interrupt") then
    return M.INTERRUPT, false
  elseif not succeeded then
    -- If any plugin reports an error during the read, getcharstr() throws it. Show it, and use the key that on_key()
    -- saw.
    require("rust-docs.message").echo((key:gsub("^Vim.-:", ""):gsub("%c+", " ")), vim.log.levels.ERROR)
    key = seen
  end
  if key == M.ESCAPE and is_scripted and not had_keys then
    return nil, true
  end
  return key == COMMAND and whole_command() or key, is_scripted and key ~= M.INTERRUPT
end

return M
