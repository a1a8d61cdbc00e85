local actions = require("telescope.actions")
local action_set = require("telescope.actions.set")
local action_state = require("telescope.actions.state")
local bindings = require("rust-docs.pickers.bindings")
local preview = require("rust-docs.pickers.preview")

---@param entry { row: RustDocsRow }
---@param picker table
---@return string text
---@return table highlights
local function display(entry, picker)
  local window = picker and picker.layout and picker.layout.results.winid
  local is_shown = window and vim.api.nvim_win_is_valid(window)
  local width = is_shown and vim.api.nvim_win_get_width(window) - vim.fn.strdisplaywidth(picker.selection_caret) - 1
  local row = require("rust-docs.pickers.draw").fit(entry.row, width or vim.o.columns)
  local highlights = vim.tbl_map(function(mark)
    return { { mark[1], mark[2] }, "RustDocs" .. mark[3] }
  end, row.marks)
  return row.text, highlights
end

---Telescope lets the user scroll through 250 rows, and has no public way to raise that limit while a picker is open.
---@param picker table
---@param count integer
local function raise_row_limit(picker, count)
  if count > picker.max_results then
    picker.max_results = count
    vim.api.nvim_buf_set_lines(picker.layout.results.bufnr, 0, -1, false, vim.fn["repeat"]({ "" }, count))
  end
end

---The finder answers at once with the rows that the feed has. When newer rows arrive, the picker is refreshed.
---@param feed RustDocsFeed
---@return table
local function finder_of(feed)
  -- Telescope recognises a marked entry by its table, so a row keeps the same table from one query to the next.
  local entries = setmetatable({}, { __mode = "v" })
  return setmetatable({ close = function() end }, {
    __call = function(_, prompt, add, finish)
      feed:ask(prompt)
      for index, row in ipairs(feed.rows) do
        local key = row.value .. (row.path or "")
        local entry = entries[key] or { value = row.value, ordinal = row.text, display = display }
        entries[key], entry.row, entry.index = entry, row, index
        add(entry)
      end
      finish()
    end,
  })
end

---@param feed RustDocsFeed
---@return table
local function previewer_of(feed)
  return require("telescope.previewers").new_buffer_previewer({
    title = "Docs",
    define_preview = function(self, entry)
      local buffer, window = self.state.bufnr, self.state.winid
      preview.show(feed, entry.row, buffer)
      -- Telescope puts the buffer in its window a moment later, and turns 'wrap' off as it does.
      vim.schedule(function()
        if vim.api.nvim_win_is_valid(window) then
          require("rust-docs.page.view").set_reading_options(window)
        end
      end)
    end,
  })
end

---@param mode "i"|"n"
---@return string[]
local function users_keys(mode)
  local keys, values = {}, require("telescope.config").values
  for _, mappings in ipairs({ values.mappings or {}, values.default_mappings or {} }) do
    for each, action in pairs(mappings[mode] or {}) do
      keys[#keys + 1] = action and each or nil
    end
  end
  return keys
end

---Telescope's own get_current_line() lags behind keys that are typed in one burst.
---@param prompt integer the prompt's buffer
---@return string
local function typed_in(prompt)
  local line = vim.api.nvim_buf_call(prompt, vim.api.nvim_get_current_line)
  return line:sub(#vim.fn.prompt_getprompt(prompt) + 1)
end

---@param feed RustDocsFeed
---@param prompt integer
---@param map function
local function attach_mappings(feed, prompt, map)
  local picker = action_state.get_current_picker(prompt)
  local function state()
    local entry = #feed.rows > 0 and action_state.get_selected_entry()
    local marked = vim.tbl_map(function(each)
      return each.row
    end, picker:get_multi_selection())
    return { typed = typed_in(prompt), row = entry and entry.row or nil, marked = marked }
  end
  local by_keys = {}
  for _, binding in ipairs(feed:bindings()) do
    by_keys[binding.keys] = function()
      binding.run(state())
    end
    for _, mode in ipairs({ "i", "n" }) do
      if binding.keys ~= "<CR>" and not bindings.is_taken_by_user(binding, users_keys(mode)) then
        map(mode, binding.keys, by_keys[binding.keys], { desc = "rust-docs: " .. binding.description })
      end
    end
  end
  -- Also replace Telescope's own actions, so that any keys that the user has mapped to them work.
  action_set.select:replace(function(_, kind)
    local keys = ({ horizontal = "<C-s>", vertical = "<C-v>", tab = "<C-t>" })[kind]
    return (by_keys[keys] or by_keys["<CR>"])()
  end)
  for _, name in ipairs({ "send_to_qflist", "send_selected_to_qflist", "smart_send_to_qflist" }) do
    actions[name]:replace(by_keys["<C-q>"] or function() end)
  end

  local function position()
    return picker:get_index(picker:get_selection_row())
  end
  action_set.shift_selection:enhance({
    post = function()
      feed:scrolled_to(position())
    end,
  })

  ---The value of the row that was selected when more rows arrived, to select it again.
  ---@type string?
  local kept
  picker:register_completion_callback(function()
    for index, row in ipairs(kept and feed.rows or {}) do
      if row.value == kept then
        picker:set_selection(picker:get_row(index))
        break
      end
    end
    kept = nil
  end)
  feed.close_picker = function(on_closed)
    if vim.api.nvim_buf_is_valid(prompt) then
      actions.close(prompt)
    end
    on_closed()
  end
  feed.on_update = function(has_new_rows, is_same_query)
    if vim.api.nvim_buf_is_valid(prompt) then
      pcall(picker.layout.prompt.border.change_title, picker.layout.prompt.border, feed:heading())
      if has_new_rows then
        local selected = is_same_query and picker:get_selection()
        kept = selected and position() > 1 and selected.value or nil
        raise_row_limit(picker, #feed.rows)
        picker:refresh()
      end
    end
  end
  feed:reopen()
  vim.api.nvim_create_autocmd("BufUnload", {
    buffer = prompt,
    once = true,
    callback = function()
      feed:close()
    end,
  })
  return true
end

---@type RustDocsAdapter
return {
  open = function(feed, options)
    -- Telescope gives an extension its options only when it loads it, and the user may not have loaded ours.
    require("telescope").load_extension("rust_docs")
    local extension = require("rust-docs.config").telescope_options
    local theme = options.theme or extension.theme
    options = vim.tbl_extend("force", extension, options, { default_text = feed.spec.query, file_ignore_patterns = {} })
    if type(theme) == "string" and require("telescope.themes")["get_" .. theme] then
      options = require("telescope.themes")["get_" .. theme](options)
    end
    require("telescope.pickers")
      .new(options, {
        prompt_title = feed:heading(),
        finder = finder_of(feed),
        sorter = require("telescope.sorters").empty(),
        previewer = feed.spec.has_pages and previewer_of(feed) or nil,
        attach_mappings = function(prompt, map)
          return attach_mappings(feed, prompt, map)
        end,
      })
      :find()
  end,
}
