local pick = require("mini.pick")
local preview = require("rust-docs.pickers.preview")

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

---@type RustDocsAdapter
return {
  open = function(feed)
    if not _G.MiniPick then
      pick.setup()
    end
    ---mini.pick blocks until it closes, so what a key does has to wait until then.
    ---@type fun()?
    local pending
    local mappings, by_keys = {}, {}
    for _, binding in ipairs(feed:bindings()) do
      by_keys[binding.keys] = function()
        local matches = pick.get_picker_matches() or {}
        local state =
          { typed = typed(), row = matches.current and matches.current.row, marked = rows_of(matches.marked) }
        pending = function()
          binding.run(state)
        end
        return true
      end
      for name, keys in pairs(binding.keys ~= "<CR>" and pick.config.mappings or {}) do
        if vim.keycode(type(keys) == "table" and keys.char or keys) == vim.keycode(binding.keys) then
          mappings[name] = type(keys) == "table" and { char = "", func = keys.func } or ""
        end
      end
      if binding.keys ~= "<CR>" then
        mappings["rust_docs_" .. binding.description:gsub("%W", "_")] =
          { char = binding.keys, func = by_keys[binding.keys] }
      end
    end
    -- mini.pick's own `choose` does nothing before there are rows, which would lose an Enter typed ahead.
    mappings.choose = ""
    mappings.rust_docs_open = { char = pick.config.mappings.choose, func = by_keys["<CR>"] }

    local function items()
      return vim.tbl_map(function(row)
        return { text = row.text, row = row }
      end, feed.rows)
    end
    feed.close_picker = function()
      if pick.is_picker_active() and not pending then
        pick.stop()
      end
    end
    feed.on_update = function(has_new_rows)
      if pick.is_picker_active() then
        -- Setting options leaves the preview.
        if pick.get_picker_opts().source.name ~= feed:heading() then
          pick.set_picker_opts({ source = { name = feed:heading() } })
        end
        if has_new_rows then
          pick.set_picker_items(items(), { do_match = false })
        end
      end
    end
    if feed.spec.query then
      vim.schedule(function()
        pick.set_picker_query(vim.fn.split(feed.spec.query, [[\zs]]))
      end)
    end
    pick.start({
      source = {
        name = feed:heading(),
        items = items(),
        match = function(_, shown)
          feed:ask(typed())
          return shown
        end,
        show = function(buffer, shown)
          require("rust-docs.pickers.draw").rows(buffer, rows_of(shown))
        end,
        preview = function(buffer, item)
          if feed.spec.has_pages then
            preview.show(feed, item.row, buffer)
          else
            vim.api.nvim_buf_set_lines(buffer, 0, -1, false, { item.text })
          end
        end,
        choose = function()
          by_keys["<CR>"]()
        end,
        choose_marked = function()
          (by_keys["<C-q>"] or by_keys["<CR>"])()
        end,
      },
      mappings = mappings,
      options = { use_cache = false },
    })
    feed:close()
    if pending then
      pending()
    end
  end,
}
