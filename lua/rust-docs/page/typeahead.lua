-- Passes a page the keys that were held while it loaded. Keys from a mapping or a macro always run. Typed keys may have
-- been meant for a picker, so they run only if they are all motions, which cannot change a user's file.
local config = require("rust-docs.config")

local M = {}

local MOTIONS = "j k G gg { } n N zz zt <Down> <Up> <C-d> <C-u> <C-f> <C-b> <C-e> <C-y> <PageDown> <PageUp>"
local ACTIONS = "go_to_doc parent link_next link_prev section_next section_prev chapter_next chapter_prev overview"

---@param typed string
---@return boolean
local function only_move(typed)
  local known = vim.split(MOTIONS, " ")
  for option in ACTIONS:gmatch("%S+") do
    known[#known + 1] = config.options.keymaps[option] or nil
  end
  known = vim.tbl_map(vim.keycode, known)
  while typed ~= "" do
    local command = typed:match("^[/?][^%c]*\r") or typed:match("^[/?][^%c]*$") or typed:match("^%d+")
    command = command or vim.iter(known):find(function(keys)
      return vim.startswith(typed, keys)
    end)
    if not command then
      return false
    end
    typed = typed:sub(#command + 1)
  end
  return true
end

---Call this when a page or a source file has just come into the current window.
function M.run()
  local buffer = vim.api.nvim_get_current_buf()
  local commands = require("rust-docs.waiting.keys").take_commands(function(typed)
    return require("rust-docs.page.buffer").is_page(buffer) and only_move(typed)
  end)
  if commands ~= "" then
    require("rust-docs.page.partial").wait(buffer)
    vim.api.nvim_feedkeys(commands, "i", false)
  end
end

return M
