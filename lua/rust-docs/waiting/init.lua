-- A wait holds the keys that are typed while a command waits for its next step, such as a picker, so that none of them
-- runs as a command in the user's buffer.
--
-- Moving the focus to a prompt would not be enough, because Neovim changes mode only after the pending typeahead has
-- run. So a wait puts a command in front of the typeahead, and that command reads every key until the step is done.
-- Timers and the host's answers are still handled meanwhile.
local keys = require("rust-docs.waiting.keys")
local message = require("rust-docs.message")
local reader = require("rust-docs.waiting.reader")
local window = require("rust-docs.waiting.window")

local M = {}

local READ = vim.keycode("<Cmd>lua require('rust-docs.waiting').read()<CR>")
local WAKE, ESCAPE, INTERRUPT = reader.WAKE, reader.ESCAPE, reader.INTERRUPT
local TICK_MS = 100
---A wait that ends sooner than this shows no window, unless a key is typed.
local SHOW_AFTER_MS = 200
---Keys that come less than this far apart count as one burst of typing.
local BURST_MS = 500

---@class RustDocsWait
---@field label string
---@field cancel? fun()
---@field since integer
---@field action? fun() the next step, once it is ready to run
---@field is_discarding? boolean there is no next step, but the user may still be typing for one
---@field ends_at_pause? boolean no picker was expected, so only the current burst of typing is discarded
---@field paused_in? integer the buffer that was current when the user paused the wait with `:`

---@type RustDocsWait?
local wait
local is_read_queued, is_reading = false, false
local timer = assert(vim.uv.new_timer())
local group = vim.api.nvim_create_augroup("rust-docs.waiting", {})

local function queue_read()
  if not is_read_queued and not is_reading then
    is_read_queued = true
    vim.api.nvim_feedkeys(READ, "in", false)
  end
end

local function wake()
  if is_reading then
    is_reading = false
    vim.api.nvim_feedkeys(WAKE, "in", false)
  end
end

local function stop()
  wait = nil
  message.set_waiting(false)
  timer:stop()
  vim.api.nvim_clear_autocmds({ group = group })
  window.hide()
  wake()
end

local function tick()
  if not wait or wait.paused_in then
    return
  end
  local age = vim.uv.now() - wait.since
  local protects_buffer = vim.bo.modifiable and keys.has_typed()
  local is_quiet = math.min(age, keys.quiet_ms()) >= BURST_MS
  if wait.is_discarding and is_quiet and (wait.ends_at_pause or not protects_buffer) then
    M.cancel()
  elseif protects_buffer or not wait.is_discarding and (age >= SHOW_AFTER_MS or keys.has_typed()) then
    -- No window can be opened from the command-line window.
    pcall(window.show, wait.label, keys.shown(), wait.is_discarding and "Esc closes" or "Esc cancels")
  end
end

---Lets the user run a command, such as `:RustDocs cancel`. No query starts with a colon.
local function pause()
  assert(wait).paused_in = vim.api.nvim_get_current_buf()
  window.hide()
  vim.api.nvim_create_autocmd("CmdlineLeave", { group = group, pattern = ":", once = true, callback = queue_read })
  vim.api.nvim_feedkeys(":", "int", false)
end

---@param may_block boolean
---@return string? key
---@return boolean is_scripted
local function next_key(may_block)
  is_reading = may_block
  local key, is_scripted = reader.next_key(may_block)
  is_reading = false
  if key == READ then
    is_read_queued, key = false, WAKE
  end
  return key, is_scripted
end

---@param action fun()
local function run_next_step(action)
  stop()
  require("rust-docs.log").guard(action)
  if wait or keys.is_empty() then
    return
  elseif keys.has_typed() and keys.quiet_ms() < BURST_MS then
    M.discard_typing()
    assert(wait).ends_at_pause = true
  else
    keys.take()
  end
end

---Reads keys until the wait is over. It is public only so that the READ command can call it.
function M.read()
  is_read_queued = false
  if wait and wait.paused_in then
    if wait.paused_in ~= vim.api.nvim_get_current_buf() then
      return M.cancel()
    end
    wait.paused_in = nil
  end
  while wait do
    local key, is_scripted = next_key(wait.action == nil)
    if not wait or not (key or wait.action) then
      return
    elseif wait.action and (key or "") == "" then
      return run_next_step(wait.action)
    elseif is_scripted and key ~= WAKE then
      keys.add(key --[[@as string]], true)
    elseif key == ESCAPE or key == INTERRUPT or (key == "\r" and wait.is_discarding and keys.has_typed()) then
      return M.cancel()
    elseif key == ":" and keys.is_empty() then
      pause()
      return wait.is_discarding and M.cancel()
    elseif key ~= WAKE and key ~= "" then
      keys.add(key --[[@as string]])
      tick()
    end
  end
end

---Starts holding keys, and replaces any earlier wait. The current window and buffer do not change. If the next step
---opens a picker or begins another wait, that gets the keys. A page takes those that page/typeahead.lua allows. Any
---others are dropped.
---@param label string what is being waited for
---@param cancel? fun() called if the user cancels, or another wait begins
---@return fun(action: fun()) resume runs the next step, unless the wait was cancelled
function M.begin(label, cancel)
  local before, own = wait, { label = label, cancel = cancel, since = vim.uv.now() }
  wait = own
  message.set_waiting(true)
  if before and before.is_discarding then
    keys.take()
  elseif before and before.cancel then
    before.cancel()
  end
  timer:start(TICK_MS, TICK_MS, vim.schedule_wrap(tick))
  vim.api.nvim_clear_autocmds({ group = group })
  -- An error makes Neovim discard the typeahead, including our READ command, so queue it again.
  vim.api.nvim_create_autocmd("SafeState", {
    group = group,
    callback = function()
      if vim.fn.mode() ~= "c" then
        is_read_queued = false
        queue_read()
      end
    end,
  })
  queue_read()
  return function(action)
    if wait ~= own or own.action then
      return
    end
    own.action = action
    if is_reading then
      wake()
    elseif not own.paused_in then
      M.read()
    end
  end
end

---Like `host.request`, but holds the keys until `callback` has run.
---@param label string
---@param method RustDocsRequest
---@param params table
---@param callback RustDocsCallback
---@return fun() cancel
function M.request(label, method, params, callback)
  local resume
  local cancel = require("rust-docs.host").request(method, params, function(failure, result)
    resume(function()
      callback(failure, result)
    end)
  end)
  resume = M.begin(label, cancel)
  return function()
    if wait and wait.cancel == cancel then
      M.cancel()
    end
  end
end

---Discards what the user goes on typing. For a command that ends with no picker when the user expected one.
function M.discard_typing()
  M.begin("rust-docs: these keys went nowhere")
  assert(wait).is_discarding = true
end

---@return boolean
function M.is_waiting()
  return wait ~= nil
end

---Ends the wait, and drops its keys.
function M.cancel()
  local cancel = wait and wait.cancel
  stop()
  keys.take()
  if cancel then
    cancel()
  end
end

---Ends any wait, and returns the keys that were typed so far, for a picker that is about to open.
---Inside `:normal` the picker has to open later, because the end of that command would end its Insert mode.
---@param again? fun() opens the picker later
---@return string? text the text typed first; nil if the keys cancel the picker, or if `again` will be called
---@return string rest the remaining keys, from the first one that is not text
---@return boolean has_typed whether any key was typed by the user, and not by a mapping, a macro or a script
function M.take_for_picker(again)
  if wait then
    M.cancel()
  end
  while true do
    local key, is_scripted = next_key(false)
    if not key and again then
      local resume = M.begin("rust-docs")
      vim.schedule(function()
        resume(again)
      end)
      return nil, "", false
    elseif not key or key == "" then
      break
    elseif key == ESCAPE or key == INTERRUPT then
      keys.take()
      return nil, "", false
    elseif key ~= WAKE then
      keys.add(key, is_scripted)
    end
  end
  local has_typed = keys.has_typed()
  local text, rest = keys.take()
  -- An <Esc> from a mapping or a macro was held with the other keys, and it cancels too.
  if rest:find(ESCAPE, 1, true) then
    return nil, "", false
  end
  return text, rest, has_typed
end

return M
