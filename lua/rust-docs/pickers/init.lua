-- Opens a picker with whichever plugin is configured. The host ranks and formats the rows; the plugin only draws them.
local M = {}

---@class RustDocsPickerKey
---@field keys string|false
---@field description string
---@field run fun(row?: RustDocsRow, typed: string) called once the picker is closed
---@field needs_row? boolean

---What one picker shows and does, whichever plugin draws it.
---@class RustDocsPickerSpec
---@field title string
---@field query? string
---@field method? RustDocsRequest the request that turns a query into rows
---@field params? table
---@field rows? RustDocsRow[] a fixed list that typing filters, instead of `method`
---@field debounce_ms? integer
---@field has_pages? boolean its rows are pages: they have a preview, and can go to the quickfix list
---@field choose fun(row: RustDocsRow, mode?: RustDocsOpenMode)
---@field keys? RustDocsPickerKey[]
---@field stays_open_on_failure? boolean the next query may succeed, so a failure leaves the picker open

---A flow is the steps of one command, such as source picker, item picker and page. Each step passes this to the next.
---@class RustDocsFlow: RustDocsShowOptions
---@field origin RustDocsOrigin
---@field query? string
---@field is_fresh? boolean
---@field picker? RustDocsPickerName overrides the `picker` option
---@field picker_options? table options for that picker's plugin

---@class RustDocsAdapter
---@field open fun(feed: RustDocsFeed, options: table) opens the picker, which must be ready for the next key

---When the keys typed ahead act on a row: how long to wait for the rows, and then for the picker to draw them.
local ROWS_TIMEOUT_MS, DRAWING_MS = 2000, 150

---In the order that "auto" tries them. Snacks and mini.nvim are often installed for their other modules.
local PLUGINS = {
  { name = "telescope", module = "telescope.pickers" },
  {
    name = "snacks",
    module = "snacks",
    is_in_use = function()
      return require("snacks").config.picker.enabled
    end,
  },
  { name = "fzf-lua", module = "fzf-lua" },
  {
    name = "mini",
    module = "mini.pick",
    is_in_use = function()
      return rawget(_G, "MiniPick") ~= nil
    end,
  },
}

---@param wanted RustDocsPickerName
---@return RustDocsPickerName name
---@return string? problem
function M.resolve(wanted)
  local installed_but_unused
  for _, plugin in ipairs(PLUGINS) do
    if (wanted == plugin.name or wanted == "auto") and pcall(require, plugin.module) then
      local checked, is_in_use = pcall(plugin.is_in_use or function()
        return true
      end)
      if wanted == plugin.name or (checked and is_in_use) then
        return plugin.name
      end
      installed_but_unused = installed_but_unused or plugin.name
    end
  end
  if wanted == "auto" or wanted == "builtin" then
    return installed_but_unused or "builtin"
  end
  return "builtin", ('picker = "%s", but that plugin is not installed; using the built-in picker'):format(wanted)
end

---An <Esc> that comes before the rows was typed ahead, so it cancels the picker. In Telescope and Snacks it would only
---end Insert mode.
---@param feed RustDocsFeed
local function cancel_on_early_escape(feed)
  local prompt = vim.api.nvim_get_current_buf()
  if vim.bo.buftype ~= "prompt" or vim.fn.maparg("<Esc>", "i", false, true).buffer == 1 then
    return
  end
  vim.keymap.set("i", "<Esc>", function()
    -- End Insert mode before closing, or ending it would move the cursor in the user's buffer.
    vim.api.nvim_create_autocmd("InsertLeave", {
      buffer = prompt,
      once = true,
      nested = true,
      callback = function()
        feed:dismiss(function() end)
      end,
    })
    vim.cmd.stopinsert()
  end, { buffer = prompt })
  local function release_once_drawn()
    local has_rows = feed.answered ~= nil
    vim.defer_fn(function()
      if has_rows or feed.is_closed then
        pcall(vim.keymap.del, "i", "<Esc>", { buffer = prompt })
      else
        release_once_drawn()
      end
    end, DRAWING_MS)
  end
  release_once_drawn()
end

---@param spec RustDocsPickerSpec
---@param flow RustDocsFlow
function M.open(spec, flow)
  local waiting = require("rust-docs.waiting")
  local text, keys, has_typed = waiting.take_for_picker(function()
    M.open(spec, flow)
  end)
  if not text then
    return
  elseif vim.fn.getcmdwintype() ~= "" then
    return require("rust-docs.message").error("a picker cannot open from the command-line window")
  end
  local name, problem = M.resolve(flow.picker or require("rust-docs.config").options.picker)
  if problem then
    require("rust-docs.message").warn(problem)
  end
  spec.query = text ~= "" and (spec.query or "") .. text or spec.query
  require("rust-docs.highlights").define()
  local feed = require("rust-docs.pickers.feed").new(spec, flow.origin)
  -- Send the query first, so that the host starts while the picker is being drawn.
  feed:ask(spec.query or "")
  local needs_rows = keys:find("^[^\r]") ~= nil
  if needs_rows then
    vim.wait(ROWS_TIMEOUT_MS, function()
      return feed.answered ~= nil
    end, 5)
  end
  if feed.status == "failed" and not spec.stays_open_on_failure then
    return
  end
  local adapter, came_from = require("rust-docs.pickers." .. name), vim.api.nvim_get_current_win()
  -- Insert the held keys in front of any that have been typed since.
  vim.api.nvim_feedkeys(keys, has_typed and "it" or "i", false)
  require("rust-docs.log").guard(function()
    adapter.open(feed, flow.picker_options or {})
  end, ("the %s picker failed"):format(name))
  if feed.is_closed then
    return
  elseif vim.api.nvim_get_current_win() == came_from then
    feed:close()
    return waiting.discard_typing()
  elseif needs_rows then
    vim.wait(DRAWING_MS)
  end
  cancel_on_early_escape(feed)
end

return M
