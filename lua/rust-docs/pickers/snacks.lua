local bindings = require("rust-docs.pickers.bindings")
local draw = require("rust-docs.pickers.draw")
local preview = require("rust-docs.pickers.preview")

---Snacks's default for scrolling the preview up.
local SCROLL_UP = vim.keycode("<C-b>")

---@param window "input"|"list"
---@return string[]
local function users_keys(window)
  local keys, config = {}, require("snacks").config.picker or {}
  for _, scope in ipairs({ config, vim.tbl_get(config, "sources", "rust_docs") }) do
    for each, action in pairs(vim.tbl_get(scope, "win", window, "keys") or {}) do
      -- An entry of the form { key, action } names its key itself.
      keys[#keys + 1] = type(action) == "table" and action[2] and action[1] or action and tostring(each) or nil
    end
  end
  return keys
end

---@param feed RustDocsFeed
---@return table actions
---@return table windows the keys of the input window and of the list window
local function actions_of(feed)
  local actions, windows, by_keys = {}, { input = { keys = {} }, list = { keys = {} } }, {}
  for _, binding in ipairs(feed:bindings()) do
    local name = "rust_docs_" .. binding.description:gsub("%W", "_")
    actions[name] = function(picker, item)
      if vim.keycode(binding.keys) == SCROLL_UP and preview.can_scroll_up(picker.preview.win.win) then
        return picker:action("preview_scroll_up")
      end
      local marked = vim.tbl_map(function(each)
        return each.row
      end, picker:selected())
      binding.run({ typed = picker.input:get(), row = item and item.row, marked = marked })
    end
    by_keys[binding.keys] = actions[name]
    for window, options in pairs(windows) do
      if binding.keys ~= "<CR>" and not bindings.is_taken_by_user(binding, users_keys(window)) then
        options.keys[binding.keys] = { name, mode = { "i", "n" }, desc = binding.description }
      end
    end
  end
  -- Also replace Snacks's own actions, so that any keys that the user has mapped to them work.
  actions.confirm = function(picker, item, action)
    local same = ({ split = "<C-s>", vsplit = "<C-v>", tab = "<C-t>" })[action and action.cmd];
    (by_keys[same] or by_keys["<CR>"])(picker, item)
  end
  actions.qflist = by_keys["<C-q>"] or function() end
  return actions, windows
end

---The user's layout may be a name or a function. Resolve it first, so that hiding the preview keeps the rest of it.
---@param options table
local function hide_preview(options)
  options.layout = require("snacks.picker.config").layout(options)
  table.insert(options.layout.hidden, "preview")
  -- Neovim 0.10 would push a list that is too tall for the screen up under the prompt.
  local box = options.layout.layout
  box.min_height = box.min_height and math.min(box.min_height, vim.o.lines - 4)
end

---Connects a picker to the feed. Resuming makes a new picker from the same options, so this runs each time one is
---shown.
---@param feed RustDocsFeed
---@param picker table
local function attach(feed, picker)
  feed.close_picker = function(on_closed)
    picker:close()
    on_closed()
  end
  feed.on_update = function(has_new_rows, is_same_query)
    picker.title = feed:heading()
    picker:update_titles()
    if has_new_rows then
      if is_same_query then
        picker.list:set_target()
      end
      picker:find()
    end
  end
  feed:reopen()
end

---@type RustDocsAdapter
return {
  open = function(feed)
    local actions, windows = actions_of(feed)
    -- If one of our pickers is already open, Snacks would close it and not open the new one.
    for _, other in ipairs(require("snacks").picker.get({ source = "rust_docs" })) do
      other:close()
    end
    local picker = require("snacks").picker.pick({
      source = "rust_docs",
      title = feed:heading(),
      pattern = feed.spec.query,
      show_empty = true,
      show_delay = 0,
      config = not feed.spec.has_pages and hide_preview or nil,
      matcher = { sort = false, sort_empty = false },
      -- Snacks's `live` mode waits 200 ms after each key. Instead, send the pattern to the host and clear it, so that
      -- Snacks filters nothing out.
      filter = {
        transform = function(_, filter)
          feed:ask(filter.pattern)
          filter.pattern = ""
        end,
      },
      finder = function()
        return vim.tbl_map(function(row)
          return { text = row.value .. (row.path or ""), row = row }
        end, feed.rows)
      end,
      format = function(item, picker)
        -- Leave four columns for the mark of a selected row.
        return draw.chunks(item.row, vim.api.nvim_win_get_width(picker.list.win.win) - 4)
      end,
      on_change = function(picker)
        feed:scrolled_to(picker.list.cursor)
      end,
      on_show = function(picker)
        attach(feed, picker)
      end,
      preview = function(previewing)
        previewing.preview:reset()
        previewing.preview:minimal()
        previewing.preview:set_title("Docs")
        if feed.spec.has_pages then
          preview.show(feed, previewing.item.row, previewing.preview.win.buf)
        end
      end,
      actions = actions,
      win = windows,
      on_close = function()
        feed:close()
      end,
    })
    picker:show()
  end,
}
