-- Takes the keys whenever a flow is between two steps, so that none runs as a command in the user's buffer.
--
-- Moving the focus would leave a gap, since a mode changes only after the keys that are waiting already. So a wait
-- puts one command in front of those, and that command reads every key until the step is done. Events keep flowing.
local keys = require("rust-docs.waiting.keys")
local message = require("rust-docs.message")
local reader = require("rust-docs.waiting.reader")
local window = require("rust-docs.waiting.window")

local M = {}

local READ = vim.keycode("<Cmd>lua require('rust-docs.waiting').read()<CR>")
local WAKE, ESCAPE, INTERRUPT = reader.WAKE, reader.ESCAPE, reader.INTERRUPT
local TICK_MS = 100
---A wait that ends sooner shows nothing, unless a key is typed.
local SHOW_AFTER_MS = 200
---Keys that are closer together are one burst of typing.
local BURST_MS = 500

---@class RustDocsWait
---@field label string
---@field cancel? fun()
---@field since integer
---@field action? fun() what comes next, once it is known
---@field is_discarding? boolean nothing comes next, but the user may not have noticed
---@field ends_at_pause? boolean no prompt was due, so only the rest of a burst of typing is taken
---@field paused_in? integer the buffer from which the user went to the command line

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
  local succeeded, problem = pcall(action)
  if not succeeded then
    message.error((tostring(problem):gsub("^.-Vim%b():", "")))
  end
  if wait or keys.is_empty() then
    return
  elseif keys.has_typed() and keys.quiet_ms() < BURST_MS then
    M.discard_typing()
    assert(wait).ends_at_pause = true
  else
    keys.take()
  end
end

---Reads keys until the wait is over. Only the command that a wait puts in front of the typed keys calls this.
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

---Takes the keys from now on, in place of any wait before it. The current window and buffer stay as they are.
---If the next step opens a picker or begins another wait, that gets the keys; otherwise they are dropped,
---but for those that a page takes.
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
  -- An error throws away the keys that are waiting, the command among them.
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

---As `host.request`, but the keys are taken until `callback` has run.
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

---For a flow that ends where the user expected a prompt: what is being typed still goes nowhere.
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

---Ends any wait, and gives a picker that is about to open all the keys that have been typed so far.
---@param again? fun() for a picker that is asked for within `:normal`, which would end its Insert mode
---@return string? text nil if they cancel the flow, or it is put off
---@return string rest the keys from the first one that is no letter
---@return boolean has_typed not all of them are from a mapping, a macro or a script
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
  -- From a mapping or a macro, it was held with the other keys.
  if rest:find(ESCAPE, 1, true) then
    return nil, "", false
  end
  return text, rest, has_typed
end

return M
