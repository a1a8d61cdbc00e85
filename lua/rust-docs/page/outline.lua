-- Shows a page's outline in the location list, and updates it when the window moves to another page.
local buffers = require("rust-docs.page.buffer")

local M = {}

local TITLE = "Table of contents"
local WIDTH = 32
---If the page would be left narrower than this, the outline goes under it and not beside it.
local MIN_PAGE_WIDTH = 44

---The outline lists sections, the description's headings, impls, and the names of the item's own members.
---@param buffer integer
---@param page RustDocsPage
---@return { bufnr: integer, lnum: integer, text: string }[]
local function entries_of(buffer, page)
  local entries, around, skip_to = {}, {}, 0
  for _, heading in ipairs(page.headings) do
    while #around > 0 and around[#around].level >= heading.level do
      table.remove(around)
    end
    if heading.line > skip_to and not heading.isInner then
      local text = heading.name and (heading.text:find("%f[%w]fn ") and "fn " or "") .. heading.name or heading.text
      table.insert(entries, { bufnr = buffer, lnum = heading.line, text = ("  "):rep(#around) .. text })
      table.insert(around, heading)
      skip_to = heading.startsFolded and heading.last or 0
    end
  end
  return entries
end

---@param range { winid: integer, id: integer, start_idx: integer, end_idx: integer }
---@return string[]
local function texts_of(range)
  local items = vim.fn.getloclist(range.winid, { id = range.id, items = 0 }).items
  return vim.tbl_map(function(item)
    return item.text
  end, vim.list_slice(items, range.start_idx, range.end_idx))
end

---@return { context: unknown, winid: integer }? # the current window's location list, if that is an outline
local function current_outline()
  local list = vim.fn.getloclist(0, { context = 0, winid = 0 })
  return vim.bo.buftype ~= "quickfix" and type(list.context) == "table" and list.context.rust_docs and list or nil
end

---@param entries { lnum: integer }[]
---@return integer # the index of the entry whose section the cursor is in
local function entry_at_cursor(entries)
  local current = 1
  for position, entry in ipairs(entries) do
    current = entry.lnum <= vim.fn.line(".") and position or current
  end
  return current
end

---@param page? RustDocsPage if nil, the list is emptied
local function set_list(page)
  local entries = page and entries_of(vim.api.nvim_get_current_buf(), page) or {}
  vim.fn.setloclist(0, {}, current_outline() and "r" or " ", {
    title = TITLE,
    context = { rust_docs = page and page.revision or "" },
    items = entries,
    idx = entry_at_cursor(entries),
    quickfixtextfunc = texts_of,
  })
end

local function highlight_list()
  local list = current_outline()
  if list and list.winid ~= 0 then
    vim.api.nvim_win_call(list.winid, function()
      vim.cmd([[syntax clear | syntax match RustDocsHeading /^\S.*/]])
    end)
  end
end

function M.close()
  if current_outline() then
    vim.cmd.lclose()
  end
end

local function follow_window()
  local list, page = current_outline(), buffers.pages[vim.api.nvim_get_current_buf()]
  if list and list.context.rust_docs ~= (page and page.revision or "") then
    set_list(page)
    highlight_list()
    if not page then
      M.close()
    end
  end
end

local function follow_cursor()
  local list, buffer = current_outline(), vim.api.nvim_get_current_buf()
  if list and list.winid ~= 0 and buffers.pages[buffer] then
    local current = entry_at_cursor(entries_of(buffer, buffers.pages[buffer]))
    if current ~= vim.fn.getloclist(0, { idx = 0 }).idx then
      vim.fn.setloclist(0, {}, "a", { idx = current })
      pcall(vim.api.nvim_win_set_cursor, list.winid, { current, 0 })
    end
  end
end

local LIST_OPTIONS = {
  wrap = false,
  number = false,
  relativenumber = false,
  signcolumn = "no",
  winfixwidth = true,
  statusline = " " .. TITLE,
}

---@param page RustDocsPage
function M.show(page)
  local float = require("rust-docs.page.float")
  if float.is_current() and not float.to_split() then
    return
  end
  local group, follow_soon = vim.api.nvim_create_augroup("rust-docs.outline", {}), vim.schedule_wrap(follow_window)
  vim.api.nvim_create_autocmd("BufEnter", { group = group, callback = follow_soon })
  vim.api.nvim_create_autocmd("User", { group = group, pattern = "RustDocsPage", callback = follow_soon })
  vim.api.nvim_create_autocmd("CursorMoved", { group = group, callback = follow_cursor })
  local window = vim.api.nvim_get_current_win()
  set_list(page)
  local width = math.min(WIDTH, math.floor(vim.fn.winwidth(0) * 0.35))
  local command = assert(current_outline()).winid ~= 0 and "lopen"
    or vim.fn.winwidth(0) - width >= MIN_PAGE_WIDTH and "rightbelow vertical lopen " .. width
    or "lopen " .. math.max(1, math.floor(vim.fn.winheight(0) * 0.45))
  if not require("rust-docs.split").make("the outline", command) then
    return
  end
  for name, value in pairs(LIST_OPTIONS) do
    vim.wo[0][0][name] = value
  end
  vim.wo[0][0].winfixheight = not command:find("vertical")
  vim.api.nvim_win_call(window, highlight_list)
end

return M
