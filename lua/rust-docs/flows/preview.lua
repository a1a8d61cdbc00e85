-- Previews the doc comment at the cursor in a window beside the code, and marks the file's broken doc links.
local buffers = require("rust-docs.page.buffer")
local content = require("rust-docs.page.content")
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local origins = require("rust-docs.origin")

local M = {}

---How long typing must pause before the page is redrawn, and before the file's links are checked.
local DRAW_MS, CHECK_MS = 10, 300
---How soon to ask again while the host is still fetching a crate's docs.
local RETRY_MS = 1000

local namespace = vim.api.nvim_create_namespace("rust-docs.preview")

---@class RustDocsPreview
---@field window integer
---@field buffer? integer
---@field group integer
---@field timers table<"draw"|"check", uv.uv_timer_t>
---@field is_drawing? boolean
---@field is_outdated? boolean
---@field drawn? table what the buffer was last filled with
---@field checked? string the number and the changedtick of the buffer that was last checked
---@field last_error? string

---@type RustDocsPreview?
local current

---@param preview RustDocsPreview
---@return boolean
local function is_in_code(preview)
  return current == preview and vim.bo.filetype == "rust" and vim.api.nvim_get_current_win() ~= preview.window
end

---@param preview RustDocsPreview
---@param name "draw"|"check"
---@param ms integer
---@param work fun(preview: RustDocsPreview)
local function after(preview, name, ms, work)
  if current == preview then
    preview.timers[name]:start(
      ms,
      0,
      vim.schedule_wrap(function()
        return is_in_code(preview) and work(preview)
      end)
    )
  end
end

---@param preview RustDocsPreview
---@param failure RustDocsFailure
local function report_once(preview, failure)
  if current == preview and failure.error ~= preview.last_error then
    preview.last_error = failure.error
    host.report(failure)
  end
end

---@param preview RustDocsPreview
---@param reply RustDocsPageReply
---@param origin RustDocsOrigin
local function show(preview, reply, origin)
  local page, buffer, old = assert(reply.page), buffers.add(reply.name), preview.buffer
  local drawn = { reply.name, page.title, page.lines, page.urls }
  local is_shown = vim.api.nvim_win_get_buf(preview.window) == buffer
  if is_shown and vim.deep_equal(drawn, preview.drawn) then
    return
  end
  local is_same_item = is_shown and preview.drawn and preview.drawn[2] == page.title
  preview.buffer, preview.drawn, vim.b[buffer].rust_docs_origin = buffer, drawn, origin
  if vim.api.nvim_buf_is_loaded(buffer) then
    content.fill(buffer, reply)
  else
    content.fetched[buffer] = reply
  end
  vim.api.nvim_win_call(preview.window, function()
    if not is_shown then
      vim.cmd.buffer({ count = buffer, mods = { keepjumps = true, keepalt = true, hide = true } })
    end
    if not is_same_item then
      vim.fn.winrestview({ lnum = 1, topline = 1, col = 0 })
    end
  end)
  if old and old ~= buffer then
    pcall(vim.api.nvim_buf_delete, old, { force = true })
  end
end

---Sends one request at a time, because the host cannot cancel a parse once it has begun.
---@param preview RustDocsPreview
local function draw(preview)
  preview.is_outdated = preview.is_drawing
  if preview.is_drawing then
    return
  end
  preview.is_drawing = true
  local origin, params = origins.of(), require("rust-docs.flows.cursor").code_at_cursor()
  params.folder = origin.folder
  host.request("docPreview", params, function(failure, answer)
    preview.is_drawing = false
    if failure then
      report_once(preview, failure)
    elseif current == preview then
      show(preview, answer.shown, origin)
    end
    if preview.is_outdated or answer and answer.isPartial then
      after(preview, "draw", preview.is_outdated and 0 or RETRY_MS, draw)
    end
  end)
end

---@param preview RustDocsPreview
local function check(preview)
  local buffer = vim.api.nvim_get_current_buf()
  local tick = vim.b[buffer].changedtick
  if preview.checked == buffer .. " " .. tick then
    return
  end
  local code = require("rust-docs.flows.cursor").code_at_cursor()
  host.request(
    "brokenLinks",
    { lines = code.lines, file = code.file, folder = origins.of().folder },
    function(failure, answer)
      if failure then
        report_once(preview, failure)
      elseif not answer.problems then
        after(preview, "check", RETRY_MS, check)
      elseif current == preview and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick then
        preview.checked = buffer .. " " .. tick
        local diagnostics = vim.tbl_map(function(problem)
          return {
            lnum = problem.line - 1,
            col = problem.column - 1,
            message = problem.message,
            severity = vim.diagnostic.severity.WARN,
            source = "rust-docs",
          }
        end, answer.problems)
        vim.diagnostic.set(namespace, buffer, diagnostics)
      end
    end
  )
end

local function stop()
  local preview = current
  if not preview then
    return
  end
  current = nil
  vim.api.nvim_del_augroup_by_id(preview.group)
  for _, timer in pairs(preview.timers) do
    timer:close()
  end
  vim.diagnostic.reset(namespace)
  vim.schedule(function()
    if preview.buffer and not current then
      pcall(vim.api.nvim_buf_delete, preview.buffer, { force = true })
    end
  end)
end

local function start()
  local code_window = vim.api.nvim_get_current_win()
  local command = vim.fn.winwidth(0) >= 120 and "rightbelow vnew" or "rightbelow new"
  if not require("rust-docs.split").make("the preview", "keepalt " .. command) then
    return
  end
  vim.bo.bufhidden, vim.bo.buflisted, vim.bo.buftype, vim.w.rust_docs_closes_with_page = "wipe", false, "nofile", true
  ---@type RustDocsPreview
  local preview = {
    window = vim.api.nvim_get_current_win(),
    group = vim.api.nvim_create_augroup("rust-docs.preview", {}),
    timers = { draw = assert(vim.uv.new_timer()), check = assert(vim.uv.new_timer()) },
  }
  current = preview
  vim.api.nvim_set_current_win(code_window)
  local function follow()
    after(preview, "draw", DRAW_MS, draw)
    after(preview, "check", CHECK_MS, check)
  end
  local events = { "BufEnter", "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI", "TextChangedP" }
  vim.api.nvim_create_autocmd(events, { group = preview.group, callback = follow })
  vim.api.nvim_create_autocmd(
    "WinClosed",
    { group = preview.group, pattern = tostring(preview.window), callback = stop }
  )
  follow()
end

function M.toggle()
  if current then
    local window = current.window
    stop()
    pcall(vim.api.nvim_win_close, window, false)
  elseif vim.bo.filetype == "rust" then
    start()
  else
    message.error("the preview is of a doc comment; run :RustDocs preview in a Rust file")
  end
end

return M
