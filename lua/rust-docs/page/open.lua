-- Requests a page from the host, and shows it from the window where the user asked for it.
local buffers = require("rust-docs.page.buffer")
local content = require("rust-docs.page.content")
local host = require("rust-docs.host")
local listing = require("rust-docs.page.listing")
local message = require("rust-docs.message")
local progress = require("rust-docs.progress")
local waiting = require("rust-docs.waiting")
local windows = require("rust-docs.page.window")

local M = {}

---@class RustDocsShowOptions: RustDocsPlacement
---@field origin? RustDocsOrigin
---@field tag? string pushed on the tag stack, so that CTRL-T comes back
---@field is_link? boolean the user followed a link, so the page that is replaced leaves the buffer list
---@field at_link? string the cursor goes to the link with this URL, if the page has one

local LOADING = "loading the page…"

---Only the latest request may change what the user sees.
local cancel_latest = function() end

---@param url string
function M.browse(url)
  -- The URL comes from untrusted docs, and the program that opens it may be a shell script.
  local safe = url:gsub('[%s"^|<>`]', function(char)
    return ("%%%02X"):format(char:byte())
  end)
  -- Neovim's own opener on Windows is cmd.exe, which would run whatever follows an "&".
  local options = vim.fn.has("win32") == 1 and { cmd = { "rundll32", "url.dll,FileProtocolHandler" } } or nil
  local started, _, problem = pcall(vim.ui.open, safe, options)
  if not started or problem then
    message.error(("no browser could be started for %s"):format(safe))
  end
end

---@param reply RustDocsPageReply
---@param show_options RustDocsShowOptions
---@return boolean is_shown
local function show_page(reply, show_options)
  local buffer, left = buffers.find(reply.name) or buffers.add(reply.name), vim.api.nvim_get_current_buf()
  vim.b[buffer].rust_docs_origin = show_options.origin
  if reply.page and vim.api.nvim_buf_is_loaded(buffer) then
    content.fill(buffer, reply)
  elseif reply.page then
    content.fetched[buffer] = reply
  end
  listing.list(buffer)
  require("rust-docs.page.positions").forget(buffer)
  local succeeded, outcome = pcall(windows.show, buffer, show_options)
  content.fetched[buffer] = nil
  if not succeeded and vim.api.nvim_get_current_buf() == buffer and buffers.pages[buffer] then
    message.autocommand_failed(outcome)
  elseif not succeeded then
    error(outcome, 0)
  elseif not outcome then
    listing.unlist_if_hidden(buffer)
    return false
  end
  if show_options.is_link and vim.api.nvim_buf_is_valid(left) then
    listing.unlist_if_hidden(left)
  end
  local page = buffers.pages[buffer]
  local link = page and show_options.at_link and require("rust-docs.page.links").leading_to(page, show_options.at_link)
  if link then
    require("rust-docs.page.view").reveal(0, link.line, link.start)
    vim.cmd("normal! zz")
  elseif page then
    require("rust-docs.page.view").reveal(0, reply.line)
  end
  if page and reply.isPartial then
    require("rust-docs.page.partial").fetch_rest(buffer, function(whole)
      content.fill(buffer, whole)
      require("rust-docs.page.history").record_opened(buffer)
    end)
  elseif page then
    require("rust-docs.page.history").record_opened(buffer)
  end
  return true
end

---Following a link never opens a picker, so the user's keys need not be held while the page loads.
---@param method RustDocsRequest
---@param params table
---@param callback RustDocsCallback
---@return fun() cancel
local function request_in_background(method, params, callback)
  progress.show("page", { LOADING })
  local cancel = host.request(method, params, function(failure, reply)
    progress.show("page", {})
    callback(failure, reply)
  end)
  return function()
    cancel()
    progress.show("page", {})
  end
end

---@param method RustDocsRequest one that answers with a RustDocsDestination
---@param params table
---@param show_options RustDocsShowOptions
---@param on_failure fun(failure: RustDocsFailure)
---@param on_candidates fun(reply: RustDocsSearch|RustDocsChoice) for an answer that the user must pick from
function M.request(method, params, show_options, on_failure, on_candidates)
  local window, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  local from = { buffer, unpack(vim.fn.getpos("."), 2) }
  local function on_answer(failure, reply)
    if failure then
      return on_failure(failure)
    elseif reply.type == "browser" then
      return M.browse(reply.url)
    elseif not vim.api.nvim_win_is_valid(window) or vim.api.nvim_win_get_buf(window) ~= buffer then
      -- The user has closed the window, or opened another buffer in it.
      return
    elseif reply.type == "search" or reply.type == "choice" then
      return on_candidates(reply)
    elseif reply.isPartial and buffers.find(reply.name) then
      -- The buffer already has an older rendering of the whole page, so do not replace that with only a first screen.
      cancel_latest = waiting.request(LOADING, "wholePage", { revision = reply.revision }, on_answer)
      return
    end
    vim.api.nvim_set_current_win(window)
    vim.cmd.stopinsert()
    local show = reply.type == "page" and show_page or require("rust-docs.page.code-file").show
    if not show(reply, show_options) then
      return
    end
    local is_new_float = require("rust-docs.page.float").is_current() and vim.api.nvim_get_current_win() ~= window
    if show_options.tag and not is_new_float then
      vim.fn.settagstack(0, { items = { { tagname = show_options.tag, from = from } } }, "t")
    end
    require("rust-docs.page.typeahead").run()
  end
  local shown =
    { folder = show_options.origin.folder, revisions = buffers.revisions(), takesPartial = not show_options.at_link }
  cancel_latest()
  params = vim.tbl_extend("error", params, shown)
  local has_typeahead = vim.fn.state("m") ~= ""
  if method == "followLink" and not has_typeahead then
    cancel_latest = request_in_background(method, params, on_answer)
  else
    cancel_latest = waiting.request(LOADING, method, params, on_answer)
  end
end

---Cancels the page that is being fetched, if any.
function M.cancel()
  cancel_latest()
end

---Fetches the current page afresh. If that fails, the old text stays.
function M.reload()
  local buffer = vim.api.nvim_get_current_buf()
  local page = buffers.pages[buffer]
  local name = page and page.name or vim.api.nvim_buf_get_name(buffer)
  local folder = require("rust-docs.origin").of().folder
  host.call("open", { query = name, folder = folder, isFresh = true }, function(reply)
    if reply.type == "page" and vim.api.nvim_buf_is_loaded(buffer) then
      content.fill(buffer, reply)
    end
  end)
end

return M
