-- Maps the actions of a page to their keys.
local buffers = require("rust-docs.page.buffer")
local config = require("rust-docs.config")

local M = {}

---@class RustDocsPageAction
---@field option? string its name in `keymaps`
---@field keys? string a fixed key, for an action that has no `option`
---@field description string
---@field run fun(page: RustDocsPage)
---@field modes? string[]
---@field applies? fun(page?: RustDocsPage): boolean the key is mapped only where this is true
---@field is_useful? fun(page: RustDocsPage): boolean `g?` lists the key only where this is true
---@field works_without_page? boolean it also works in a buffer that failed to load

---@type RustDocsPageAction[]
local actions = {}

---Actions open pages, and pages map the actions' keys. `flows/` passes the actions in, so that `page/` need not require
---it.
---@param all RustDocsPageAction[]
function M.register(all)
  actions = all
end

---Markdown's ftplugin maps these too.
local ALSO_MAPPED_BY_MARKDOWN = { "section_next", "section_prev", "outline" }

---An action loses its default key if the user has assigned that key to another action.
---@param action RustDocsPageAction
---@return string|false
local function keys_of(action)
  local chosen, defaults = config.options.keymaps, config.defaults.keymaps
  local keys = action.keys or chosen[action.option]
  if keys and (action.keys or keys == defaults[action.option]) then
    for _, other in ipairs(actions) do
      local own = chosen[other.option]
      if own and own ~= defaults[other.option] and vim.keycode(own) == vim.keycode(keys) then
        return false
      end
    end
  end
  return keys
end

---The keys that are useful in the current buffer and window.
---@return { keys: string, description: string }[]
function M.current()
  local page, list = buffers.pages[vim.api.nvim_get_current_buf()], {}
  for _, action in ipairs(actions) do
    local is_useful = page and (not action.is_useful or action.is_useful(page)) or action.works_without_page
    if keys_of(action) and is_useful and (not action.applies or action.applies(page)) then
      table.insert(list, { keys = keys_of(action), description = action.description })
    end
  end
  return list
end

---@param buffer integer
---@param action RustDocsPageAction
---@param keys string
local function map(buffer, action, keys)
  vim.keymap.set(action.modes or "n", keys, function()
    local page = buffers.pages[buffer]
    if action.works_without_page then
      action.run(page)
    elseif page and (not page.is_partial or require("rust-docs.page.partial").wait(buffer)) then
      action.run(buffers.pages[buffer])
    elseif page then
      require("rust-docs.message").info(page.is_rest_pending and "the page is still loading" or "reload the page first")
    end
  end, { buffer = buffer, nowait = true, desc = action.description })
end

---Maps or unmaps the keys that only some pages or windows have. A mapping belongs to a buffer, so this runs each time
---the buffer is entered.
---@param buffer integer
function M.attach_conditional(buffer)
  for _, action in ipairs(actions) do
    local keys = action.applies and keys_of(action)
    if keys and action.applies(buffers.pages[buffer]) then
      map(buffer, action, keys)
    elseif keys and vim.fn.maparg(keys, "n", false, true).desc == action.description then
      pcall(vim.keymap.del, action.modes or "n", keys, { buffer = buffer })
    end
  end
end

---@param buffer integer
function M.attach(buffer)
  for _, option in ipairs(ALSO_MAPPED_BY_MARKDOWN) do
    if not config.options.keymaps[option] then
      pcall(vim.keymap.del, "n", config.defaults.keymaps[option], { buffer = buffer })
    end
  end
  for _, action in ipairs(actions) do
    local keys = keys_of(action)
    if keys and (not action.applies or action.applies(buffers.pages[buffer])) then
      map(buffer, action, keys)
    end
  end
end

return M
