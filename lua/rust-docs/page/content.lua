-- Writes pages into their buffers, and keeps them up to date.
local buffers = require("rust-docs.page.buffer")
local decorations = require("rust-docs.page.decorations")
local folds = require("rust-docs.page.folds")
local keys = require("rust-docs.page.keys")
local margin = require("rust-docs.page.margin")
local positions = require("rust-docs.page.positions")
local view = require("rust-docs.page.view")

local M = {}

---Hidden pages beyond this many are unloaded and unlisted. They load again when visited.
local MAX_HIDDEN_PAGES = 30

local group = vim.api.nvim_create_augroup("rust-docs.pages", {})

---Pages that were fetched for a buffer that is not loaded yet. Its BufReadCmd takes the page from here.
---@type table<integer, RustDocsPageReply>
M.fetched = {}

---@param buffer integer
function M.prepare(buffer)
  local options = vim.bo[buffer]
  options.modeline = false
  options.swapfile = false
  options.undolevels = -1
  -- Not "nofile", because sessions and markview.nvim skip such buffers.
  options.buftype = "nowrite"
  options.bufhidden = "hide"
end

---@param buffer integer
---@param lines string[]
local function write(buffer, lines)
  local options = vim.bo[buffer]
  options.modifiable, options.readonly = true, false
  decorations.set(buffer, nil)
  margin.clear(buffer)
  -- This runs under :lockmarks, or writing would shift the jumps and quickfix entries that point into the buffer.
  M.write_now = function()
    local page = buffers.pages[buffer]
    if page and not page.is_partial then
      -- Overwrite the lines in place. Replacing them all would lose the cursor of each window that has left the page.
      vim.api.nvim_buf_set_lines(buffer, #lines, -1, false, {})
      vim.fn.setbufline(buffer, 1, lines)
    else
      vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
    end
  end
  vim.cmd("lockmarks lua require('rust-docs.page.content').write_now()")
  M.write_now = nil
  positions.mark_outdated(buffer)
  options.modified, options.modifiable, options.readonly = false, false, true
end

---Runs `change`, then restores each window's view, because writing can move a cursor to the last line.
---@param buffer integer
---@param shift integer how many lines `change` adds above the old ones
---@param change fun()
local function keeping_views(buffer, shift, change)
  local views = {}
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    views[window] = vim.api.nvim_win_call(window, vim.fn.winsaveview)
  end
  change()
  for window, kept in pairs(views) do
    kept.lnum, kept.topline, kept.topfill = kept.lnum + shift, kept.topline + shift, 0
    pcall(vim.api.nvim_win_call, window, function()
      vim.fn.winrestview(kept)
      vim.cmd("normal! zv")
    end)
  end
end

---Writes text that is not a page, such as an error message.
---@param buffer integer
---@param lines string[]
function M.set_lines(buffer, lines)
  keeping_views(buffer, 0, function()
    write(buffer, lines)
  end)
end

local function unload_oldest()
  local hidden = vim.tbl_filter(function(buffer)
    return #vim.fn.win_findbuf(buffer) == 0
  end, vim.tbl_keys(buffers.pages))
  table.sort(hidden, function(a, b)
    return buffers.pages[a].used_at > buffers.pages[b].used_at
  end)
  for position = MAX_HIDDEN_PAGES + 1, #hidden do
    require("rust-docs.page.listing").unlist_if_hidden(hidden[position])
    pcall(vim.cmd.bunload, hidden[position])
  end
end

---@param buffer integer
local function watch_staleness(buffer)
  require("rust-docs.page.staleness").watch(buffer, buffers.pages[buffer], function(reply)
    M.fill(buffer, reply)
  end)
end

---Inserts the "How to get one" lines. Neovim moves the cursors, marks, jumps and folds that are below them.
---@param buffer integer
---@param reply RustDocsPageReply the same page as in the buffer, with the late lines added
local function insert_late_lines(buffer, reply)
  local page, old, options = assert(reply.page), buffers.pages[buffer], vim.bo[buffer]
  ---@cast page RustDocsPage
  local late = assert(page.late)
  page.name, page.revision, page.requested_line, page.used_at = old.name, reply.revision, reply.line, old.used_at
  vim.b[buffer].rust_docs_folds = folds.compute_levels(page)
  page.folded_in, buffers.pages[buffer] = old.folded_in, page
  page.is_stale, page.staleness = old.is_stale, old.staleness
  watch_staleness(buffer)
  options.modifiable, options.readonly = true, false
  local lines = vim.list_slice(page.lines, late.after + 1, late.after + late.count)
  vim.api.nvim_buf_set_lines(buffer, late.after, late.after, true, lines)
  options.modified, options.modifiable, options.readonly, page.lines = false, false, true, nil
  decorations.set(buffer, page)
end

---@param buffer integer
local function fetch_late_lines(buffer)
  if buffers.pages[buffer].needs_late_lines then
    require("rust-docs.page.late-lines").fetch_soon(buffer, buffers.pages[buffer], function(reply)
      insert_late_lines(buffer, reply)
    end)
  end
end

---@param buffer integer
local function watch(buffer)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buffer, callback = callback })
  end
  on("BufUnload", function()
    -- Unloading keeps a buffer's extmarks and variables, so clear them here.
    buffers.pages[buffer], vim.b[buffer].rust_docs_folds = nil, nil
    vim.b[buffer].rust_docs_is_reread = #vim.fn.win_findbuf(buffer) > 0 or nil
    decorations.set(buffer, nil)
    margin.clear(buffer)
    vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  end)
  on("BufWinEnter", function()
    local page, window = buffers.pages[buffer], vim.api.nvim_get_current_win()
    page.used_at = vim.uv.hrtime()
    view.set_up_window(window, page)
    margin.fit(buffer)
    require("rust-docs.page.listing").on_return(buffer)
    positions.restore(buffer)
    fetch_late_lines(buffer)
  end)
  on("CursorMoved", function()
    decorations.follow_cursor(buffer)
    view.restore_scrolloff()
  end)
  on("CmdlineLeave", require("rust-docs.page.phrase-search").allow_for_markup)
  on("BufLeave", function()
    require("rust-docs.page.history").record(buffers.pages[buffer])
    positions.save(buffer)
  end)
  on("BufEnter", function()
    keys.attach_conditional(buffer)
  end)
  -- A renderer plugin may start Treesitter later, which turns off the syntax that highlights Rust.
  on(
    "Syntax",
    vim.schedule_wrap(function()
      if buffers.pages[buffer] and vim.b[buffer].ts_highlight and vim.bo[buffer].syntax == "" then
        view.highlight(buffer)
      end
    end)
  )
end

---Writes a page into a buffer that is empty, or that holds the page's first screen or an older rendering.
---@param buffer integer
---@param reply RustDocsPageReply
function M.fill(buffer, reply)
  local page, old = assert(reply.page), buffers.pages[buffer]
  ---@cast page RustDocsPage
  page.name, page.revision, page.is_partial = reply.name, reply.revision, reply.isPartial
  page.requested_line, page.used_at, page.needs_late_lines = reply.line, vim.uv.hrtime(), reply.awaitsMakers
  M.prepare(buffer)
  vim.b[buffer].rust_docs_folds = folds.compute_levels(page)
  vim.b[buffer].rust_docs_url = page.url
  keeping_views(buffer, old and old.is_partial and reply.line - old.requested_line or 0, function()
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      -- With 'foldmethod' at "expr", the folds would be computed twice: now, and when the window is set up.
      vim.wo[window][0].foldmethod = "manual"
    end
    write(buffer, page.lines)
    page.lines, buffers.pages[buffer] = nil, page
    decorations.set(buffer, page)
    if not old then
      watch(buffer)
      view.set_up_buffer(buffer)
      keys.attach(buffer)
    elseif page.lacksFeatures ~= old.lacksFeatures then
      vim.api.nvim_buf_call(buffer, function()
        keys.attach_conditional(buffer)
      end)
    end
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      view.set_up_window(window, page)
    end
  end)
  margin.fit(buffer, reply.line)
  vim.schedule(unload_oldest)
  if page.draft then
    require("rust-docs.page.drafts").follow(buffer, page, function(next_draft)
      M.fill(buffer, next_draft)
    end)
  end
  fetch_late_lines(buffer)
  watch_staleness(buffer)
  if not page.is_partial then
    vim.api.nvim_buf_call(buffer, function()
      local data = { buf = buffer, url = page.url, title = page.title }
      vim.api.nvim_exec_autocmds("User", { pattern = "RustDocsPage", modeline = false, data = data })
    end)
  end
end

return M
