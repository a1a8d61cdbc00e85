-- The keys of a page buffer. Each action carries its description, which `g?` lists.
local buffers = require("rust-docs.page.buffer")
local config = require("rust-docs.config")
local items = require("rust-docs.item-actions")
local message = require("rust-docs.message")
local open = require("rust-docs.page.open")

local M = {}

---@param page RustDocsPage
---@return RustDocsItem
local function item_at_cursor(page)
  return { target = page.name, line = vim.fn.line("."), origin = require("rust-docs.origin").of() }
end

---@param page RustDocsPage
local function follow(page)
  local url = buffers.link_at(page, unpack(vim.api.nvim_win_get_cursor(0)))
  if url then
    open.request("followLink", { url = url }, { mode = "current", tag = vim.fn.expand("<cword>") })
  else
    message.info("there is no link under the cursor")
  end
end

---@param step 1|-1
---@return fun(page: RustDocsPage)
local function move_by_heading(step)
  return function(page)
    local line, left = vim.fn.line("."), vim.v.count1
    local target
    for at = step > 0 and 1 or #page.headings, step > 0 and #page.headings or 1, step do
      if left > 0 and (page.headings[at].line - line) * step > 0 then
        target, left = page.headings[at].line, left - 1
      end
    end
    if target then
      vim.cmd("normal! " .. target .. "G0zv")
    end
  end
end

---@param which "next"|"previous"
---@return fun(page: RustDocsPage)
local function turn_to(which)
  return function(page)
    if page[which] then
      open.target(page[which], { mode = "current" })
    else
      message.info(("there is no %s chapter"):format(which))
    end
  end
end

---@param page RustDocsPage
local function show_outline(page)
  local buffer, line = vim.api.nvim_get_current_buf(), vim.fn.line(".")
  local entries, current = {}, 1
  for _, heading in ipairs(page.headings) do
    -- Deeper ones are the "Examples" and "Panics" of each member.
    if heading.level <= 3 then
      table.insert(
        entries,
        { bufnr = buffer, lnum = heading.line, text = ("  "):rep(heading.level - 1) .. heading.text }
      )
      current = heading.line <= line and #entries or current
    end
  end
  vim.fn.setloclist(0, {}, " ", {
    title = "Table of contents",
    items = entries,
    idx = current,
    quickfixtextfunc = function(range)
      return vim.tbl_map(function(entry)
        return entry.text
      end, vim.list_slice(entries, range.start_idx, range.end_idx))
    end,
  })
  vim.cmd.lopen()
  vim.cmd.syntax("clear")
end

---@param action fun(item: RustDocsItem)
---@return fun(page: RustDocsPage)
local function on_item(action)
  return function(page)
    action(item_at_cursor(page))
  end
end

---@param page RustDocsPage
local function open_browser(page)
  local url, is_under_cursor = buffers.link_at(page, unpack(vim.api.nvim_win_get_cursor(0)))
  items.open_browser(item_at_cursor(page), is_under_cursor and url or nil)
end

---@class RustDocsPageAction
---@field option? string its name in `keymaps`
---@field keys? string for one that is not configurable
---@field description string
---@field run fun(page: RustDocsPage)
---@field modes? string[]
---@field needs_no_page? boolean it also works in a buffer that failed to load

local MOTION = { "n", "x", "o" }

---@type RustDocsPageAction[]
local ACTIONS = {
  { option = "go_to_doc", description = "Follow the link", run = follow },
  { keys = "<C-]>", description = "Follow the link; <C-o> and <C-t> come back", run = follow },
  { option = "section_next", description = "Next heading", run = move_by_heading(1), modes = MOTION },
  { option = "section_prev", description = "Previous heading", run = move_by_heading(-1), modes = MOTION },
  { option = "chapter_next", description = "Next chapter of a book", run = turn_to("next") },
  { option = "chapter_prev", description = "Previous chapter of a book", run = turn_to("previous") },
  { option = "outline", description = "Outline of the page", run = show_outline },
  { option = "open_browser", description = "Open the link, or this place, in the browser", run = open_browser },
  { option = "go_to_source", description = "Go to the source", run = on_item(items.go_to_source) },
  { option = "add_use", description = "Add the use line to your code", run = on_item(items.add_use) },
  { option = "yank_path", description = "Yank the path", run = on_item(items.yank_path) },
  {
    option = "yank_example",
    description = "Yank the example, with its hidden lines",
    run = on_item(items.yank_example),
  },
  { option = "reload", description = "Reload the page", run = open.reload, needs_no_page = true },
  {
    option = "close",
    description = "Close the page",
    run = require("rust-docs.page.window").close,
    needs_no_page = true,
  },
}

---@param action RustDocsPageAction
---@return string|false
local function keys_of(action)
  return action.keys or config.options.keymaps[action.option]
end

local function show_help()
  local lines = {}
  for _, action in ipairs(ACTIONS) do
    if keys_of(action) then
      table.insert(lines, (" %-6s %s "):format(keys_of(action), action.description))
    end
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = "wipe", false
  local width = math.min(vim.o.columns - 2, math.max(unpack(vim.tbl_map(vim.fn.strdisplaywidth, lines))))
  local window = vim.api.nvim_open_win(buffer, true, {
    relative = "editor",
    row = math.max(0, (vim.o.lines - #lines) / 2 - 2),
    col = (vim.o.columns - width) / 2 - 1,
    width = width,
    height = #lines,
    style = "minimal",
    border = "rounded",
    title = " Keys on a page ",
  })
  vim.fn.matchadd("RustDocsMatch", [[^ \S\+]])
  local function close()
    pcall(vim.api.nvim_win_close, window, true)
  end
  for _, keys in ipairs({ "q", "<Esc>", config.options.keymaps.help }) do
    vim.keymap.set("n", keys, close, { buffer = buffer, nowait = true })
  end
  vim.api.nvim_create_autocmd("WinLeave", { buffer = buffer, once = true, callback = vim.schedule_wrap(close) })
end

table.insert(ACTIONS, { option = "help", description = "List these keys", run = show_help, needs_no_page = true })

---@param buffer integer
function M.attach(buffer)
  for _, action in ipairs(ACTIONS) do
    local keys = keys_of(action)
    if keys then
      vim.keymap.set(action.modes or "n", keys, function()
        if buffers.pages[buffer] or action.needs_no_page then
          action.run(buffers.pages[buffer])
        end
      end, { buffer = buffer, nowait = true, desc = action.description })
    elseif vim.list_contains({ "section_next", "section_prev", "outline" }, action.option) then
      -- Markdown's ftplugin maps the same keys.
      pcall(vim.keymap.del, "n", config.defaults.keymaps[action.option], { buffer = buffer })
    end
  end
end

return M
