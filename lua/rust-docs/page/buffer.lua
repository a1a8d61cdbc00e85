-- Fills page buffers, and knows which page each one holds.
local M = {}

---Its `lines` are dropped once they are in the buffer.
---@class RustDocsPage: RustDocsWirePage
---@field name string
---@field revision string
---@field used_at number

---Hidden pages beyond this many are unloaded. They stay listed, and load again when visited.
local MOST_LOADED = 30
local LINKS_PER_STEP = 3000

local namespace = vim.api.nvim_create_namespace("rust-docs.links")
local group = vim.api.nvim_create_augroup("rust-docs.pages", {})

---@type table<integer, RustDocsPage>
M.pages = {}

---@return string[]
function M.revisions()
  return vim.tbl_map(function(page)
    return page.revision
  end, vim.tbl_values(M.pages))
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

---@param buffer integer
function M.prepare(buffer)
  local options = vim.bo[buffer]
  options.modeline = false
  options.swapfile = false
  options.undolevels = -1
  -- Not "nofile", which sessions and markview.nvim pass over.
  options.buftype = "nowrite"
  options.bufhidden = "hide"
  options.buflisted = true
  options.tagfunc = "v:lua.require'rust-docs.page.tags'.find"
end

---@param buffer integer
---@param lines string[]
function M.set_lines(buffer, lines)
  local options = vim.bo[buffer]
  options.modifiable, options.readonly = true, false
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  -- Without :lockmarks, filling would shift the jumps and quickfix entries that lead here.
  M.write_now = function()
    vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  end
  vim.cmd("lockmarks lua require('rust-docs.page.buffer').write_now()")
  M.write_now = nil
  options.modified, options.modifiable, options.readonly = false, false, true
end

---Marks links in steps from `first` on and round to it, so that a page with 50,000 of them does not stall.
---@param buffer integer
---@param page RustDocsPage
---@param first integer
---@param done integer
local function mark_links(buffer, page, first, done)
  local links, count = page.links, #page.links / 4
  local step_end = math.min(count, done + LINKS_PER_STEP)
  for number = done, step_end - 1 do
    local at = (first + number) % count * 4
    local look = { end_col = links[at + 3], hl_group = "RustDocsLink", hl_mode = "combine", strict = false }
    vim.api.nvim_buf_set_extmark(buffer, namespace, links[at + 1] - 1, links[at + 2], look)
  end
  if step_end < count then
    vim.defer_fn(function()
      if M.pages[buffer] == page then
        mark_links(buffer, page, first, step_end)
      end
    end, 5)
  end
end

---@param page RustDocsPage
---@param line integer
---@return integer # how many links come before that line
local function links_before(page, line)
  local count = 0
  while (page.links[count * 4 + 1] or line) < line do
    count = count + 1
  end
  return count
end

---The link under the cursor, or else the next one on its line.
---@param page RustDocsPage
---@param line integer
---@param column integer
---@return string? url
---@return boolean is_under_cursor
function M.link_at(page, line, column)
  for at = links_before(page, line) * 4, #page.links - 4, 4 do
    if page.links[at + 1] > line then
      break
    elseif column < page.links[at + 3] then
      return page.urls[page.links[at + 4]], column >= page.links[at + 2]
    end
  end
  return nil, false
end

local function unload_oldest()
  local hidden = vim.tbl_filter(function(buffer)
    return #vim.fn.win_findbuf(buffer) == 0
  end, vim.tbl_keys(M.pages))
  table.sort(hidden, function(a, b)
    return M.pages[a].used_at > M.pages[b].used_at
  end)
  for position = MOST_LOADED + 1, #hidden do
    pcall(vim.cmd.bunload, hidden[position])
  end
end

---@param buffer integer
---@param reply RustDocsPageReply
function M.fill(buffer, reply)
  local page = assert(reply.page)
  local view = require("rust-docs.page.view")
  page.name, page.revision, page.used_at = reply.name, reply.revision, vim.uv.hrtime()
  M.prepare(buffer)
  vim.b[buffer].rust_docs_folds = view.fold_levels(page.headings, #page.lines)
  vim.b[buffer].rust_docs_url = page.url
  M.set_lines(buffer, page.lines)
  page.lines = nil
  M.pages[buffer] = page

  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd("BufUnload", {
    group = group,
    buffer = buffer,
    callback = function()
      -- Marks and variables outlast a buffer's text.
      M.pages[buffer], vim.b[buffer].rust_docs_folds = nil, nil
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
      vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
    end,
  })
  vim.api.nvim_create_autocmd("BufWinEnter", {
    group = group,
    buffer = buffer,
    callback = function()
      page.used_at = vim.uv.hrtime()
      view.restore_window(vim.api.nvim_get_current_win())
    end,
  })

  view.dress(buffer)
  -- A renderer plugin may start Treesitter later, which turns off the syntax that highlights Rust.
  vim.api.nvim_create_autocmd("Syntax", {
    group = group,
    buffer = buffer,
    callback = vim.schedule_wrap(function()
      if M.pages[buffer] and vim.b[buffer].ts_highlight and vim.bo[buffer].syntax == "" then
        view.highlight(buffer)
      end
    end),
  })
  require("rust-docs.page.keys").attach(buffer)
  mark_links(buffer, page, links_before(page, reply.line - 50), 0)
  vim.schedule(unload_oldest)
  vim.api.nvim_buf_call(buffer, function()
    local data = { buf = buffer, url = page.url, title = page.title }
    vim.api.nvim_exec_autocmds("User", { pattern = "RustDocsPage", modeline = false, data = data })
  end)
end

return M
