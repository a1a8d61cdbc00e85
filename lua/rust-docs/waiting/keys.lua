-- The keys that a wait is holding.
local M = {}

local BACKSPACE = vim.keycode("<BS>")

---@type string[]
local held = {}
---How many keys at the start of `held` came from a mapping, a macro or a script.
local scripted = 0
local typed_at = 0

---@param key string
---@return boolean
local function is_text(key)
  -- Neovim's special keys start with the byte 0x80.
  return key:find("^[%c\128]") == nil
end

---@param key string
---@param is_scripted? boolean
function M.add(key, is_scripted)
  if is_scripted and scripted == #held then
    scripted = scripted + 1
    return table.insert(held, key)
  elseif key == BACKSPACE and is_text(held[#held] or BACKSPACE) then
    table.remove(held)
    scripted = math.min(scripted, #held)
  elseif is_text(key) or not vim.regex([[Mouse\|Scroll\|Drag\|Release]]):match_str(vim.fn.keytrans(key)) then
    table.insert(held, key)
  end
  typed_at = vim.uv.now()
end

---@return boolean
function M.is_empty()
  return #held == 0
end

---@return boolean
function M.has_typed()
  return #held > scripted
end

---@return integer
function M.quiet_ms()
  return vim.uv.now() - typed_at
end

---@return string
function M.shown()
  return table.concat(vim.tbl_map(function(key)
    return is_text(key) and key or vim.fn.keytrans(key)
  end, held))
end

---Removes and returns all the held keys.
---@return string text the keys up to the first one that is not text, such as Enter
---@return string rest that key and all after it
function M.take()
  local keys, count = held, 0
  held, scripted = {}, 0
  while keys[count + 1] and is_text(keys[count + 1]) do
    count = count + 1
  end
  return table.concat(keys, "", 1, count), table.concat(keys, "", count + 1)
end

---Removes and returns the keys from a mapping, a macro or a script, and also the typed keys if `accepts` returns true.
---@param accepts fun(typed: string): boolean
---@return string
function M.take_commands(accepts)
  local count = accepts(table.concat(held, "", scripted + 1)) and #held or scripted
  local commands = table.concat(held, "", 1, count)
  held, scripted = vim.list_slice(held, count + 1), 0
  return commands
end

return M
