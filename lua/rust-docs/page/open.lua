-- Asks the host for a page, and shows the answer where it was asked for.
local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local progress = require("rust-docs.progress")
local windows = require("rust-docs.page.window")

local M = {}

---@class RustDocsOpening: RustDocsPlacement
---@field origin? RustDocsOrigin
---@field tag? string pushed on the tag stack, so that CTRL-T comes back

---Only the latest request may change what the user sees.
local cancel_latest = function() end

---@param url string
function M.browse(url)
  -- The address is from untrusted text, and on Windows it passes through cmd.exe.
  local safe = url:gsub('[%s"^|<>`]', function(char)
    return ("%%%02X"):format(char:byte())
  end)
  local _, problem = vim.ui.open(safe)
  if problem then
    message.error(("no browser could be started for %s"):format(safe))
  end
end

---@param location RustDocsInFile
---@param opening RustDocsOpening
local function show_file(location, opening)
  local buffer = vim.fn.bufadd(location.file)
  if location.isRecovered then
    vim.bo[buffer].modeline, vim.bo[buffer].swapfile = false, false
    vim.b[buffer].rust_docs_origin = opening.origin
  end
  vim.bo[buffer].buflisted = true
  windows.show(buffer, opening)
  if location.isRecovered then
    vim.bo[buffer].modifiable, vim.bo[buffer].readonly = false, true
  end
  vim.fn.cursor(location.line, 1)
  vim.cmd("normal! ^zvzz")
end

---@param reply RustDocsPageReply
---@param opening RustDocsOpening
local function show_page(reply, opening)
  local buffer = buffers.find(reply.name) or vim.fn.bufadd(reply.name)
  local fetched = require("rust-docs.page.read").fetched
  vim.b[buffer].rust_docs_origin = opening.origin
  if reply.page and vim.api.nvim_buf_is_loaded(buffer) then
    buffers.fill(buffer, reply)
  elseif reply.page then
    fetched[buffer] = reply
  end
  vim.bo[buffer].buflisted = true
  local succeeded, problem = pcall(windows.show, buffer, opening)
  fetched[buffer] = nil
  if not succeeded then
    error(problem, 0)
  elseif buffers.pages[buffer] then
    require("rust-docs.page.view").reveal(0, buffers.pages[buffer], reply.line)
  end
end

---@param reply RustDocsSearch|RustDocsChoice
---@param opening RustDocsOpening
local function pick_from(reply, opening)
  local items, flow = require("rust-docs.flows.items"), { origin = opening.origin, smods = opening.smods }
  if reply.type == "choice" then
    items.choose(reply, flow)
  else
    flow.query = reply.query
    items.pick_once(reply.source, flow)
  end
end

---@param method RustDocsRequest one that answers with a RustDocsDestination
---@param params table
---@param opening RustDocsOpening
function M.request(method, params, opening)
  opening.origin = opening.origin or require("rust-docs.origin").of()
  local window, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
  local from = { buffer, unpack(vim.fn.getpos("."), 2) }
  params = vim.tbl_extend("error", params, { folder = opening.origin.folder, revisions = buffers.revisions() })
  cancel_latest()
  progress.show("page", { "loading the page…" })
  cancel_latest = host.request(method, params, function(failure, reply)
    progress.show("page", {})
    if failure then
      return require("rust-docs.offer").report(failure, opening.origin)
    elseif reply.type == "browser" then
      return M.browse(reply.url)
    elseif not vim.api.nvim_win_is_valid(window) or vim.api.nvim_win_get_buf(window) ~= buffer then
      -- The user has moved on.
      return
    elseif reply.type == "search" or reply.type == "choice" then
      return pick_from(reply, opening)
    end
    vim.api.nvim_set_current_win(window)
    if reply.type == "page" then
      show_page(reply, opening)
    else
      show_file(reply, opening)
    end
    if opening.tag then
      vim.fn.settagstack(0, { items = { { tagname = opening.tag, from = from } } }, "t")
    end
  end)
end

---@param target string a path, an error code or an address
---@param opening RustDocsOpening
function M.target(target, opening)
  M.request("open", { target = target }, opening)
end

---Drops the page that is being fetched, if any.
function M.cancel()
  cancel_latest()
  progress.show("page", {})
end

---Fetches the current page afresh. If that fails, the old text stays.
function M.reload()
  local buffer = vim.api.nvim_get_current_buf()
  local page = buffers.pages[buffer]
  local target = page and page.name or vim.api.nvim_buf_get_name(buffer)
  local folder = require("rust-docs.origin").of().folder
  host.call("open", { target = target, folder = folder, isFresh = true }, function(reply)
    if reply.type == "page" and vim.api.nvim_buf_is_loaded(buffer) then
      local views = {}
      for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
        views[window] = vim.api.nvim_win_call(window, vim.fn.winsaveview)
      end
      buffers.fill(buffer, reply)
      for window, view in pairs(views) do
        vim.api.nvim_win_call(window, function()
          vim.fn.winrestview(view)
        end)
      end
    end
  end)
end

return M
