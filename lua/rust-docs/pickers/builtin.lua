-- The built-in picker, which needs no plugin: a prompt, a list and a preview.
local layout = require("rust-docs.pickers.builtin-layout")
local preview = require("rust-docs.pickers.preview")

---@class RustDocsBuiltinPicker
---@field feed RustDocsFeed
---@field buffers table<RustDocsPane, integer>
---@field windows table<RustDocsPane, integer?>
---@field cursor integer
---@field marked RustDocsRow[]
---@field came_from integer
---@field is_closed? boolean
local Picker = {}
Picker.__index = Picker

local namespace = vim.api.nvim_create_namespace("rust-docs.picker")
local group = vim.api.nvim_create_augroup("rust-docs.picker", {})

---@type RustDocsBuiltinPicker?
local current

---@return string
function Picker:typed()
  return table.concat(vim.api.nvim_buf_get_lines(self.buffers.prompt, 0, -1, false), " ")
end

---@param row RustDocsRow
---@return integer?
function Picker:mark_of(row)
  for at, marked in ipairs(self.marked) do
    if marked.value == row.value then
      return at
    end
  end
end

---@param width integer
---@return string
function Picker:hints(width)
  local hints = ""
  for _, binding in ipairs(self.feed:bindings()) do
    local keys = binding.keys:gsub("^<C%-(.)>$", "^%1"):gsub("^<(.+)>$", "%1")
    local longer = ("%s %s %s "):format(hints, keys, binding.description)
    hints = binding.keys ~= "<CR>" and #longer <= width and longer or hints
  end
  return hints
end

function Picker:place()
  local panes = layout.place(self.feed.spec.has_pages == true)
  local lowest = panes.preview and panes.preview.col == panes.list.col and panes.preview or panes.list
  -- Shorten a long title at its end, because Neovim would cut off its start.
  local heading, max_width = self.feed:heading(), panes.prompt.width - 2
  heading = vim.fn.strdisplaywidth(heading) > max_width and vim.fn.strcharpart(heading, 0, max_width - 1) .. "…"
    or heading
  panes.prompt.title = " " .. heading .. " "
  local hints = self:hints(lowest.width)
  lowest.footer = hints ~= "" and { { hints, "RustDocsSummary" } } or nil
  for _, name in ipairs({ "preview", "list", "prompt" }) do
    local pane, window = panes[name], self.windows[name]
    if pane and window then
      vim.api.nvim_win_set_config(window, pane)
    elseif pane then
      local appearance = { style = "minimal", focusable = name == "prompt" }
      window = vim.api.nvim_open_win(self.buffers[name], name == "prompt", vim.tbl_extend("error", pane, appearance))
      self.windows[name] = window
      local options = vim.wo[window][0]
      options.wrap, options.scrolloff, options.foldenable = false, 0, false
      options.signcolumn = name == "preview" and "no" or "yes:1"
      options.winhighlight = "CursorLine:RustDocsSelection,SignColumn:NormalFloat,FloatBorder:NormalFloat"
    elseif window then
      vim.api.nvim_win_close(window, true)
      self.windows[name] = nil
    end
  end
end

function Picker:draw_selection()
  local rows, list = self.feed.rows, self.buffers.list
  local row = rows[self.cursor]
  vim.api.nvim_buf_clear_namespace(list, namespace, 0, -1)
  for line, each in ipairs(#self.marked > 0 and rows or {}) do
    if self:mark_of(each) then
      vim.api.nvim_buf_set_extmark(list, namespace, line - 1, 0, { sign_text = "+", sign_hl_group = "RustDocsMarked" })
    end
  end
  vim.wo[self.windows.list][0].cursorline = row ~= nil
  vim.api.nvim_win_set_cursor(self.windows.list, { row and self.cursor or 1, 0 })
  if not row then
    preview.cancel()
    vim.api.nvim_buf_set_lines(self.buffers.preview, 0, -1, false, {})
    local is_final = self.feed.answered and self.feed.status == ""
    vim.api.nvim_buf_set_extmark(
      list,
      namespace,
      0,
      0,
      { virt_text = { { is_final and "No match" or "…", "RustDocsSummary" } } }
    )
  elseif self.windows.preview and self.previewed ~= row.value then
    preview.show(self.feed, row, self.buffers.preview)
    vim.api.nvim_win_set_cursor(self.windows.preview, { 1, 0 })
  end
  self.previewed = row and row.value
end

---@param has_new_rows boolean
function Picker:update(has_new_rows)
  self:place()
  if has_new_rows then
    -- When more of the index arrives, a row that the user has moved to stays selected.
    local kept = self.drawn_query == self.feed.answered and self.cursor > 1 and self.previewed
    self.cursor, self.drawn_query = 1, self.feed.answered
    for at, row in ipairs(self.feed.rows) do
      self.cursor = row.value == kept and at or self.cursor
    end
    require("rust-docs.pickers.draw").rows(self.buffers.list, self.feed.rows)
  end
  self:draw_selection()
end

---@param step integer
function Picker:move(step)
  local count = #self.feed.rows
  self.cursor = math.max(1, math.min(count, self.cursor + step))
  self:draw_selection()
  self.feed:scrolled_to(self.cursor)
end

---@param step integer
function Picker:toggle_mark(step)
  local row = self.feed.rows[self.cursor]
  if row and self.feed.spec.has_pages then
    if self:mark_of(row) then
      table.remove(self.marked, self:mark_of(row))
    else
      table.insert(self.marked, row)
    end
  end
  self:move(step)
end

---@param keys string
function Picker:scroll_preview(keys)
  if self.windows.preview then
    vim.fn.win_execute(self.windows.preview, "normal! " .. vim.keycode(keys))
  end
end

function Picker:close()
  if self.is_closed then
    return
  end
  self.is_closed, current = true, nil
  vim.api.nvim_clear_autocmds({ group = group })
  self.feed:close()
  preview.cancel()
  local has_focus = vim.api.nvim_get_current_win() == self.windows.prompt
  for _, window in pairs(self.windows) do
    pcall(vim.api.nvim_win_close, window, true)
  end
  for _, buffer in pairs(self.buffers) do
    pcall(vim.api.nvim_buf_delete, buffer, { force = true })
  end
  if has_focus and vim.api.nvim_win_is_valid(self.came_from) then
    vim.api.nvim_set_current_win(self.came_from)
  end
  if vim.fn.mode() == "i" then
    -- Leaving Insert mode moves the cursor left, and by now that is the cursor in the user's own buffer.
    local line, column = unpack(vim.api.nvim_win_get_cursor(0))
    vim.api.nvim_win_set_cursor(0, { line, column > 0 and column + 1 or 0 })
  end
  vim.cmd.stopinsert()
end

function Picker:map_keys()
  local function map(keys, action, ...)
    local arguments = { ... }
    vim.keymap.set({ "i", "n" }, keys, function()
      action(self, unpack(arguments))
    end, { buffer = self.buffers.prompt, nowait = true })
  end
  local steps = { ["<Down>"] = 1, ["<C-n>"] = 1, ["<C-j>"] = 1, ["<Up>"] = -1, ["<C-p>"] = -1, ["<C-k>"] = -1 }
  for keys, step in pairs(vim.tbl_extend("error", steps, { ["<PageDown>"] = 10, ["<PageUp>"] = -10 })) do
    map(keys, self.move, step)
  end
  map("<Tab>", self.toggle_mark, 1)
  map("<S-Tab>", self.toggle_mark, -1)
  map("<C-f>", self.scroll_preview, "<C-d>")
  map("<C-g>", self.scroll_preview, "<C-u>")
  map("<Esc>", self.close)
  map("<C-c>", self.close)
  for _, binding in ipairs(self.feed:bindings()) do
    map(binding.keys, function()
      binding.run({ typed = self:typed(), row = self.feed.rows[self.cursor], marked = self.marked })
    end)
  end
end

function Picker:watch()
  local function on(events, buffer, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end
  local close = vim.schedule_wrap(function()
    self:close()
  end)
  on({ "TextChangedI", "TextChanged", "TextChangedP" }, self.buffers.prompt, function()
    self.feed:ask(self:typed())
  end)
  on({ "WinLeave", "BufWipeout" }, self.buffers.prompt, close)
  on("VimResized", nil, function()
    self:place()
    require("rust-docs.pickers.draw").rows(self.buffers.list, self.feed.rows)
    self.previewed = nil
    self:draw_selection()
  end)
end

---A completion menu would cover the list, and a completion plugin's keys would replace the picker's.
---@param prompt integer the current buffer
local function disable_completion(prompt)
  vim.b[prompt].completion, vim.b[prompt].minicompletion_disable, vim.bo[prompt].complete = false, true, ""
  local function disable_cmp()
    -- blink.compat poses as nvim-cmp but lacks some of its functions, so this call may fail.
    pcall(function()
      package.loaded.cmp.setup.buffer({ enabled = false })
    end)
  end
  disable_cmp()
  -- A plugin manager may load nvim-cmp only on InsertEnter.
  vim.api.nvim_create_autocmd("InsertEnter", { buffer = prompt, callback = disable_cmp })
end

---@type RustDocsAdapter
return {
  open = function(feed)
    if current then
      current:close()
    end
    local self = setmetatable({ feed = feed, buffers = {}, windows = {}, cursor = 1, marked = {} }, Picker)
    current, self.came_from = self, vim.api.nvim_get_current_win()
    for _, name in ipairs({ "prompt", "list", "preview" }) do
      self.buffers[name] = vim.api.nvim_create_buf(false, true)
      vim.bo[self.buffers[name]].undolevels = -1
    end
    local prompt = self.buffers.prompt
    vim.api.nvim_buf_set_lines(prompt, 0, -1, false, { feed.spec.query or "" })
    vim.api.nvim_buf_set_extmark(
      prompt,
      namespace,
      0,
      0,
      { sign_text = ">", sign_hl_group = "RustDocsMarked", right_gravity = false }
    )
    vim.bo[prompt].textwidth = 0
    self:update(true)
    disable_completion(prompt)
    self:map_keys()
    -- Set after our keys are mapped, so that the user's mappings for this filetype win.
    vim.bo[prompt].filetype = "rust-docs-prompt"
    self:watch()
    local is_showing = function()
      return not self.is_closed
        and vim.iter(pairs(self.windows)):all(function(_, window)
          return vim.api.nvim_win_is_valid(window)
        end)
    end
    feed.on_update = function(has_new_rows)
      if is_showing() then
        self:update(has_new_rows)
      end
    end
    feed.close_picker = function(on_closed)
      self:close()
      on_closed()
    end
    vim.cmd("startinsert!")
  end,
}
