-- Handles BufReadCmd, which loads every page buffer: for our commands, `:edit rust-docs://…`, sessions, quickfix
-- entries and tags.
local buffers = require("rust-docs.page.buffer")
local content = require("rust-docs.page.content")
local host = require("rust-docs.host")
local keys = require("rust-docs.page.keys")
local progress = require("rust-docs.progress")
local tags = require("rust-docs.page.tags")
local view = require("rust-docs.page.view")

local M = {}

-- Every page buffer is loaded through this module, so the actions are registered before any page needs them.
keys.register(require("rust-docs.flows.page-actions"))

---How long BufReadCmd waits for the page. A jump loses its line number if the text comes after BufReadCmd has returned.
local TIMEOUT_MS = 3000
---If the page takes longer, the buffer gets this many blank lines, so that a session or a jump can still go to its
---line.
local PLACEHOLDER_LINES = 30000

---@param buffer integer
---@return string? # the pattern of the quickfix entry that led here
local function quickfix_pattern(buffer)
  local entry = vim.fn.getqflist({ idx = vim.fn.getqflist({ idx = 0 }).idx, items = 0 }).items[1]
  return entry and entry.bufnr == buffer and entry.pattern ~= "" and entry.pattern or nil
end

---@param buffer integer
---@param reply RustDocsPageReply
---@param is_late boolean
local function fill(buffer, reply, is_late)
  -- A name such as `rust-docs://Vec::push` puts the cursor on that member, but only on the first visit.
  local is_first_visit = vim.b[buffer].rust_docs_url == nil
  content.fill(buffer, reply)
  local pattern = is_late and quickfix_pattern(buffer)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    if pattern then
      view.reveal(window, math.max(1, vim.fn.match(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), pattern) + 1))
    elseif reply.line > 1 and is_first_visit and vim.api.nvim_win_get_cursor(window)[1] == 1 then
      view.reveal(window, reply.line)
    end
  end
  if is_first_visit and not vim.g.SessionLoad then
    vim.schedule(function()
      require("rust-docs.page.history").record_opened(buffer)
    end)
  end
end

---@param buffer integer a buffer whose name may mean several items
---@param choice RustDocsChoice
---@param origin RustDocsOrigin
local function offer_choice(buffer, choice, origin)
  content.set_lines(
    buffer,
    { "This name may mean several items.", "", "Use :edit to choose one, or press q to close." }
  )
  keys.attach(buffer)
  vim.bo[buffer].bufhidden = "wipe"
  local resume = require("rust-docs.waiting").begin(choice.title)
  vim.schedule(function()
    resume(function()
      if vim.api.nvim_get_current_buf() == buffer then
        require("rust-docs.flows.navigate").choose(choice, { origin = origin })
      end
    end)
  end)
end

---Neovim places the cursor after BufReadCmd has returned, and may leave it inside a closed fold.
---@param buffer integer
local function open_folds_once_placed(buffer)
  -- Only the windows that show the page now. Typed keys may bring it into another before the callback runs, and that
  -- window's cursor has yet to be restored.
  local windows = vim.fn.win_findbuf(buffer)
  vim.schedule(function()
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      if vim.list_contains(windows, window) then
        vim.fn.win_execute(window, "normal! zv")
      end
    end
  end)
end

---The line to put the cursor back on when a page is loaded again. Call this before filling the buffer: Neovim 0.12
---shifts the line that it remembers by the lines that are added, even under :lockmarks. After `:edit` on a page that is
---on screen, Neovim restores the cursor itself.
---@param buffer integer
---@return integer
local function remembered_line(buffer)
  local is_reread = vim.b[buffer].rust_docs_is_reread
  vim.b[buffer].rust_docs_is_reread = nil
  local other = vim.iter(vim.api.nvim_list_bufs()):find(function(each)
    return each ~= buffer
  end)
  if is_reread or not other then
    return 1
  end
  -- For the current buffer, getbufinfo() gives the cursor's line, so it is called from another buffer.
  return require("rust-docs.page.positions").line_in(buffer)
    or vim.api.nvim_buf_call(other, function()
      return vim.fn.getbufinfo(buffer)[1].lnum
    end)
end

---Loading a session sets 'foldlevel', which opens every fold, and a session saves no folds for this 'buftype'.
---@param buffer integer
local function fold_again_after_session(buffer)
  vim.api.nvim_create_autocmd("SessionLoadPost", {
    once = true,
    callback = vim.schedule_wrap(function()
      local page = buffers.pages[buffer]
      for _, window in ipairs(page and vim.fn.win_findbuf(buffer) or {}) do
        page.folded_in[window] = nil
        view.set_up_window(window, page)
      end
    end),
  })
end

---@param buffer integer
function M.read(buffer)
  content.prepare(buffer)
  vim.bo[buffer].tagfunc = tags.TAGFUNC
  local fetched, line = content.fetched[buffer], remembered_line(buffer)
  content.fetched[buffer] = nil
  if fetched then
    return content.fill(buffer, fetched)
  end

  if vim.g.SessionLoad then
    fold_again_after_session(buffer)
  end
  local name = vim.api.nvim_buf_get_name(buffer)
  local alternate = vim.fn.bufnr("#")
  local origin = vim.b[buffer].rust_docs_origin or require("rust-docs.origin").of(alternate > 0 and alternate or buffer)
  vim.b[buffer].rust_docs_origin = origin
  if tags.offered and tags.offered.name == name then
    return offer_choice(buffer, tags.offered.choice, origin)
  end
  ---@type { failure?: RustDocsFailure, reply?: RustDocsDestination }
  local answer
  local is_late = false
  local function finish()
    if not vim.api.nvim_buf_is_loaded(buffer) or (is_late and buffers.pages[buffer]) then
      return
    elseif answer.reply and answer.reply.type == "page" then
      return fill(buffer, answer.reply --[[@as RustDocsPageReply]], is_late)
    end
    if answer.reply and answer.reply.type == "choice" then
      return offer_choice(buffer, answer.reply --[[@as RustDocsChoice]], origin)
    end
    local failure = answer.failure or { error = name .. " is not a page" }
    content.set_lines(buffer, { failure.error, "", "Press R to try again, or q to close." })
    keys.attach(buffer)
    host.report(failure)
  end
  host.request("open", { query = name, folder = origin.folder }, function(failure, reply)
    answer = { failure = failure, reply = reply }
    if is_late then
      progress.show(name, {})
      finish()
    end
  end)
  vim.wait(TIMEOUT_MS, function()
    return answer ~= nil
  end, 2)
  if answer then
    finish()
    open_folds_once_placed(buffer)
  elseif vim.api.nvim_buf_is_loaded(buffer) then
    is_late = true
    content.set_lines(buffer, vim.list_extend({ "Loading…" }, vim.fn["repeat"]({ "" }, PLACEHOLDER_LINES)))
    progress.show(name, { "loading the page…" })
  end
  if line > 1 and vim.api.nvim_get_current_buf() == buffer then
    vim.fn.cursor(line, 1)
  end
end

return M
