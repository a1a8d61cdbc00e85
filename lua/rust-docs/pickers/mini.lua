local bindings = require("rust-docs.pickers.bindings")
local pick = require("mini.pick")
local preview = require("rust-docs.pickers.preview")

---mini.pick's default keys that we also use. If any other action is on one of our keys, the user put it there.
local SHARED =
  { scroll_up = "<C-b>", choose_in_split = "<C-s>", choose_in_vsplit = "<C-v>", choose_in_tabpage = "<C-t>" }
---An action of mini.pick can only be run by a key, so scrolling up is moved to a key that no keyboard has.
local SCROLL_UP = "<F36>"

---@param items? { row: RustDocsRow }[]
---@return RustDocsRow[]
local function rows_of(items)
  return vim.tbl_map(function(item)
    return item.row
  end, items or {})
end

---@return string
local function typed()
  return table.concat(pick.get_picker_query() or {})
end

---@param callback fun()
local function on_stop(callback)
  vim.api.nvim_create_autocmd("User", { pattern = "MiniPickStop", once = true, callback = callback })
end

---mini.pick shows the list and the preview in the same window, one at a time.
---@return boolean
local function can_scroll_up()
  local state = pick.get_picker_state()
  if vim.api.nvim_win_get_buf(state.windows.main) == state.buffers.main then
    return (pick.get_picker_matches().current_ind or 1) > 1
  end
  return preview.can_scroll_up(state.windows.main)
end

---Replaces mini.pick's mapping of a key with our binding, unless the user made that mapping.
---@param mappings table
---@param binding RustDocsBinding
---@param run fun()
local function map(mappings, binding, run)
  local configured = vim.tbl_extend("force", pick.config.mappings, (vim.b.minipick_config or {}).mappings or {})
  local func = run
  for name, mapping in pairs(configured) do
    local keys = type(mapping) == "table" and mapping.char or mapping
    if vim.keycode(keys) == vim.keycode(binding.keys) then
      if vim.keycode(SHARED[name] or "") ~= vim.keycode(keys) and bindings.is_taken_by_user(binding, { keys }) then
        return
      elseif name == "scroll_up" then
        mappings.scroll_up = SCROLL_UP
        func = function()
          if can_scroll_up() then
            return vim.api.nvim_feedkeys(vim.keycode(SCROLL_UP), "in", false)
          end
          run()
        end
      else
        mappings[name] = type(mapping) == "table" and { char = "", func = mapping.func } or ""
      end
    end
  end
  mappings["rust_docs_" .. binding.description:gsub("%W", "_")] = { char = binding.keys, func = func }
end

---@param feed RustDocsFeed
---@return table mappings
---@return table<string, fun()> by_keys
local function mappings_of(feed)
  local mappings, by_keys = {}, {}
  for _, binding in ipairs(feed:bindings()) do
    by_keys[binding.keys] = function()
      local matches = pick.get_picker_matches() or {}
      binding.run({ typed = typed(), row = matches.current and matches.current.row, marked = rows_of(matches.marked) })
    end
    if binding.keys ~= "<CR>" then
      map(mappings, binding, by_keys[binding.keys])
    end
  end
  -- mini.pick's own `choose` does nothing before there are rows, which would lose an Enter typed ahead.
  mappings.choose = ""
  mappings.rust_docs_open = { char = pick.config.mappings.choose, func = by_keys["<CR>"] }
  return mappings, by_keys
end

---@param rows RustDocsRow[]
---@param keeps_place? boolean
local function set_rows(rows, keeps_place)
  local before = keeps_place and pick.get_picker_matches() or {}
  local items, index_of = {}, {}
  for index, row in ipairs(rows) do
    items[index], index_of[row.value] = { text = row.text, row = row, index = index }, index_of[row.value] or index
  end
  pick.set_picker_items(items, { do_match = false })
  local current = before.current and before.current_ind > 1 and { before.current } or {}
  for kind, kept in pairs({ current = current, marked = before.marked }) do
    local indexes = vim
      .iter(kept)
      :map(function(item)
        return index_of[item.row.value]
      end)
      :totable()
    if #indexes > 0 then
      pick.set_picker_match_inds(indexes, kind)
    end
  end
end

---@type RustDocsAdapter
return {
  open = function(feed)
    if not rawget(_G, "MiniPick") then
      pick.setup()
    end
    local mappings, by_keys = mappings_of(feed)
    local is_active = false
    ---Resuming a picker does not call `open` again, so this runs whenever the list is drawn.
    local function activate()
      if not is_active then
        is_active = true
        on_stop(function()
          is_active = false
          feed:close()
        end)
        feed:reopen()
      end
    end
    feed.close_picker = function(on_closed)
      if not is_active then
        return on_closed()
      end
      on_stop(on_closed)
      pick.stop()
    end
    feed.on_update = function(has_new_rows, is_same_query)
      if is_active then
        -- Setting options switches from the preview back to the list, so do it only when the title has changed.
        if pick.get_picker_opts().source.name ~= feed:heading() then
          pick.set_picker_opts({ source = { name = feed:heading() } })
        end
        if has_new_rows then
          set_rows(feed.rows, is_same_query)
        end
      end
    end
    pick.start({
      source = {
        name = feed:heading(),
        -- mini.pick calls this once the picker exists and before it reads a key, which is when the query must be set.
        items = function()
          pick.set_picker_query(vim.fn.split(feed.spec.query or "", [[\zs]]))
          set_rows(feed.rows)
        end,
        match = function(_, shown)
          feed:ask(typed())
          return shown
        end,
        show = function(buffer, shown)
          activate()
          require("rust-docs.pickers.draw").rows(buffer, rows_of(shown))
          feed:scrolled_to(#shown > 0 and shown[#shown].index or 0)
        end,
        preview = function(buffer, item)
          if feed.spec.has_pages then
            preview.show(feed, item.row, buffer)
            feed:scrolled_to(item.index)
          else
            vim.api.nvim_buf_set_lines(buffer, 0, -1, false, { item.text })
          end
        end,
        choose = by_keys["<CR>"],
        choose_marked = by_keys["<C-q>"] or by_keys["<CR>"],
      },
      mappings = mappings,
      options = { use_cache = false },
    })
  end,
}
