-- Fills page buffers, and knows which page each one holds.
local decorations = require("rust-docs.page.decorations")
local folds = require("rust-docs.page.folds")
local margin = require("rust-docs.page.margin")
local places = require("rust-docs.page.places")
local view = require("rust-docs.page.view")

local M = {}

---Its `lines` are dropped once they are in the buffer.
---@class RustDocsPage: RustDocsWirePage
---@field name string
---@field revision string
---@field is_opening? boolean the rest is still to come
---@field is_awaited? boolean the rest has been asked for, and has not failed
---@field awaits_makers? boolean its late lines have not been asked for yet
---@field is_checked? boolean it came with the answer to whether it is stale
---@field is_stale? boolean its code has changed since it was built
---@field staleness? string what the reader has been told of that
---@field noted_line? integer the heading of the place that the history has last been told of
---@field target_line integer
---@field used_at number
---@field folds table<integer, integer> for each line that starts a fold, its place in `headings`
---@field folded_in table<integer, "start"|"overview"> by window
---@field line_before_overview? integer

---Hidden pages beyond this many are unloaded and unlisted. They load again when visited.
local MOST_LOADED = 30

local group = vim.api.nvim_create_augroup("rust-docs.pages", {})

---@type table<integer, RustDocsPage>
M.pages = {}

---@return string[]
function M.revisions()
  return vim.tbl_map(function(page)
    return page.revision
  end, vim.tbl_values(M.pages))
end

---@param buffer integer
---@return boolean
function M.is_page(buffer)
  return vim.startswith(vim.api.nvim_buf_get_name(buffer), "rust-docs://")
end

---A buffer opened as `rust-docs://Vec` keeps that name, and is found by the page's own too.
---@param name string
---@return integer?
function M.find(name)
  local found
  for buffer, page in pairs(M.pages) do
    if page.name == name and (not found or vim.api.nvim_buf_get_name(buffer) == name) then
      found = buffer
    end
  end
  return found
end

---As bufadd(). With 'fileignorecase' that takes `XK_A` for `XK_a`, so the later page has the letter that tells them
---apart percent-encoded, which names the same page.
---@param name string of a page or a file
---@return integer
function M.add(name)
  local buffer = vim.fn.bufadd(name)
  local site, path = name:match("^(rust%-docs://[^/]+/)(.+)$")
  local taken = vim.api.nvim_buf_get_name(buffer)
  if not site or taken == name then
    return buffer
  end
  local letters, others = vim.fn.split(path, [[\zs]]), vim.fn.split(taken:sub(#site + 1), [[\zs]])
  for at, letter in ipairs(letters) do
    local is_in_escape = letters[at - 1] == "%" or letters[at - 2] == "%"
    if letter ~= others[at] and not is_in_escape then
      letters[at] = letter:gsub(".", function(byte)
        return ("%%%02X"):format(byte:byte())
      end)
      return M.add(site .. table.concat(letters))
    end
  end
  return buffer
end

---@param buffer integer
function M.prepare(buffer)
  local options = vim.bo[buffer]
  options.modeline = false
  options.swapfile = false
  options.undolevels = -1
  -- Not "nofile", which sessions and markview.nvim pass over.
  options.buftype = "nowrite"
  options.bufhidden = "hide"
  options.tagfunc = "v:lua.require'rust-docs.page.tags'.find"
end

---@param buffer integer
---@param lines string[]
local function write(buffer, lines)
  local options = vim.bo[buffer]
  options.modifiable, options.readonly = true, false
  decorations.set(buffer, nil)
  margin.clear(buffer)
  -- Without :lockmarks, filling would shift the jumps and quickfix entries that lead here.
  M.write_now = function()
    local page = M.pages[buffer]
    if page and not page.is_opening then
      -- Line by line, since replacing them all would lose the place of each window that has left the page.
      vim.api.nvim_buf_set_lines(buffer, #lines, -1, false, {})
      vim.fn.setbufline(buffer, 1, lines)
    else
      vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
    end
  end
  vim.cmd("lockmarks lua require('rust-docs.page.buffer').write_now()")
  M.write_now = nil
  places.displace(buffer)
  options.modified, options.modifiable, options.readonly = false, false, true
end

---Writing may carry a cursor to the last line, which Neovim then takes for where the reader wants to be.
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

---For text that is not a page.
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
  end, vim.tbl_keys(M.pages))
  table.sort(hidden, function(a, b)
    return M.pages[a].used_at > M.pages[b].used_at
  end)
  for position = MOST_LOADED + 1, #hidden do
    require("rust-docs.page.listing").leave(hidden[position])
    pcall(vim.cmd.bunload, hidden[position])
  end
end

---@param buffer integer
local function watch_staleness(buffer)
  require("rust-docs.page.staleness").watch(buffer, M.pages[buffer], function(reply)
    M.fill(buffer, reply)
  end)
end

---Neovim itself moves the cursors, marks, jumps and folds that are below the new lines.
---@param buffer integer
---@param reply RustDocsPageReply the page that the buffer has, with its late lines
local function insert_late_lines(buffer, reply)
  local page, old, options = assert(reply.page), M.pages[buffer], vim.bo[buffer]
  ---@cast page RustDocsPage
  local late = assert(page.late)
  page.name, page.revision, page.target_line, page.used_at = old.name, reply.revision, reply.line, old.used_at
  vim.b[buffer].rust_docs_folds = folds.measure(page)
  page.folded_in, M.pages[buffer] = old.folded_in, page
  page.is_stale, page.staleness = old.is_stale, old.staleness
  watch_staleness(buffer)
  options.modifiable, options.readonly = true, false
  local lines = vim.list_slice(page.lines, late.after + 1, late.after + late.count)
  vim.api.nvim_buf_set_lines(buffer, late.after, late.after, true, lines)
  options.modified, options.modifiable, options.readonly, page.lines = false, false, true, nil
  decorations.set(buffer, page)
end

---@param buffer integer
local function complete_soon(buffer)
  if M.pages[buffer].awaits_makers then
    require("rust-docs.page.late-lines").fetch_soon(buffer, M.pages[buffer], function(reply)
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
    -- Marks and variables outlast a buffer's text.
    M.pages[buffer], vim.b[buffer].rust_docs_folds = nil, nil
    vim.b[buffer].rust_docs_is_reread = #vim.fn.win_findbuf(buffer) > 0 or nil
    decorations.set(buffer, nil)
    margin.clear(buffer)
    vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  end)
  on("BufWinEnter", function()
    local page, window = M.pages[buffer], vim.api.nvim_get_current_win()
    page.used_at = vim.uv.hrtime()
    view.set_up_window(window, page)
    margin.fit(buffer)
    require("rust-docs.page.listing").on_return(buffer)
    places.restore(buffer)
    complete_soon(buffer)
  end)
  on("CursorMoved", function()
    decorations.follow_cursor(buffer)
    view.ease_scrolloff()
  end)
  on("CmdlineLeave", require("rust-docs.page.phrases").allow_for_markup)
  on("BufLeave", function()
    require("rust-docs.page.history").note(M.pages[buffer])
    places.note(buffer)
  end)
  on("BufEnter", function()
    require("rust-docs.page.keys").attach_conditional(buffer)
  end)
  -- A renderer plugin may start Treesitter later, which turns off the syntax that highlights Rust.
  on(
    "Syntax",
    vim.schedule_wrap(function()
      if M.pages[buffer] and vim.b[buffer].ts_highlight and vim.bo[buffer].syntax == "" then
        view.highlight(buffer)
      end
    end)
  )
end

---Puts a page into a buffer, in place of nothing, of its own opening, or of an older rendering.
---@param buffer integer
---@param reply RustDocsPageReply
function M.fill(buffer, reply)
  local page, old = assert(reply.page), M.pages[buffer]
  ---@cast page RustDocsPage
  page.name, page.revision, page.is_opening = reply.name, reply.revision, reply.isOpening
  page.target_line, page.used_at, page.awaits_makers = reply.line, vim.uv.hrtime(), reply.awaitsMakers
  M.prepare(buffer)
  vim.b[buffer].rust_docs_folds = folds.measure(page)
  vim.b[buffer].rust_docs_url = page.url
  keeping_views(buffer, old and old.is_opening and reply.line - old.target_line or 0, function()
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      -- Or the folds would be worked out twice.
      vim.wo[window][0].foldmethod = "manual"
    end
    write(buffer, page.lines)
    page.lines, M.pages[buffer] = nil, page
    decorations.set(buffer, page)
    if not old then
      watch(buffer)
      view.dress(buffer)
      require("rust-docs.page.keys").attach(buffer)
    elseif page.lacksFeatures ~= old.lacksFeatures then
      vim.api.nvim_buf_call(buffer, function()
        require("rust-docs.page.keys").attach_conditional(buffer)
      end)
    end
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      view.set_up_window(window, page)
    end
  end)
  margin.fit(buffer, reply.line)
  vim.schedule(unload_oldest)
  if page.draft then
    require("rust-docs.page.drafts").follow(buffer, page)
  end
  complete_soon(buffer)
  watch_staleness(buffer)
  if not page.is_opening then
    vim.api.nvim_buf_call(buffer, function()
      local data = { buf = buffer, url = page.url, title = page.title }
      vim.api.nvim_exec_autocmds("User", { pattern = "RustDocsPage", modeline = false, data = data })
    end)
  end
end

return M
