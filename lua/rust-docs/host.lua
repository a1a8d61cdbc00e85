-- Starts the Node host and sends it requests. When the host stops, every request that is still pending fails.
local bundle = require("rust-docs.bundle")
local config = require("rust-docs.config")
local log = require("rust-docs.log")
local message = require("rust-docs.message")
local progress = require("rust-docs.progress")

local M = {}

local EXPLAINED_STATUS = 70 -- as in src/host/main.ts
local KEPT_STDERR_BYTES = 6000

---@class RustDocsFailure
---@field error string one line for the user
---@field kind? string
---@field offer? { source: string, cause: string } a source to offer instead, and the error without its advice

---@alias RustDocsCallback fun(failure?: RustDocsFailure, result?: unknown)

---@type integer?
local channel
local is_building = false
local last_id = 0
---@type table<integer, RustDocsCallback>
local callbacks = {}
---Requests that wait for the host to be built and started.
---@type { id: integer, method: string, params: table }[]
local unsent = {}
---True while the host has background work, such as indexing.
local is_working = false
---Each is called when an index arrives, or with a failure when the host stops.
---@type table<fun(failure?: RustDocsFailure), true>
M.watchers = {}

---@param id integer
---@param failure? RustDocsFailure
---@param result? unknown
local function run_callback(id, failure, result)
  local callback = callbacks[id]
  callbacks[id] = nil
  if callback then
    -- Neovim does not show an error that is thrown inside a notification.
    log.guard(function()
      callback(failure, result)
    end)
  end
end

---@param failure RustDocsFailure
local function fail_all(failure)
  local watchers = vim.tbl_keys(M.watchers)
  if is_working and not next(callbacks) and #watchers == 0 then
    M.report(failure)
  end
  unsent, is_working = {}, false
  progress.show("host", {})
  for _, id in ipairs(vim.tbl_keys(callbacks)) do
    run_callback(id, failure)
  end
  for _, watcher in ipairs(watchers) do
    if M.watchers[watcher] then
      watcher(failure)
    end
  end
end

local function flush()
  for _, request in ipairs(unsent) do
    if callbacks[request.id] then
      -- If the host has just died, its exit handler is about to fail the request.
      pcall(vim.rpcnotify, channel, "request", request.id, request.method, request.params)
    end
  end
  unsent = {}
end

---Logs the stderr of a host that has exited, and returns the failure for its pending requests.
---@param node string
---@param status integer
---@param stderr string
---@return RustDocsFailure
local function failure_of_exit(node, status, stderr)
  local lines = vim.split(vim.trim(stderr), "%s*\n", { trimempty = true })
  local where = #lines > 0 and log.write(("the host exited with status %d:\n%s"):format(status, vim.trim(stderr)))
  local cause = (status == 1 or status == EXPLAINED_STATUS) and lines[#lines] or nil
  -- A host that stops on purpose writes one line, which names the log if that has more.
  local has_explained = cause and (#lines == 1 or status == EXPLAINED_STATUS)
  local note = where and not has_explained and ", " .. where or ""
  local stopped = ("the host stopped (%s)%s; try again, and it restarts"):format(cause or ("status " .. status), note)
  return { error = next(callbacks) and (bundle.check_node(node) or cause and cause .. note) or stopped }
end

local function spawn()
  local node = config.options.node
  local entry = vim.fs.joinpath(bundle.root, "rplugin", "node", "rust-docs.js")
  local stderr = ""
  local started, job = pcall(vim.fn.jobstart, { node, entry, vim.json.encode(config.host_settings()) }, {
    rpc = true,
    on_stderr = function(_, lines)
      stderr = (stderr .. table.concat(lines, "\n")):sub(-KEPT_STDERR_BYTES)
    end,
    on_exit = function(exited, status)
      if exited == channel and vim.v.exiting == vim.NIL then
        channel = nil
        fail_all(failure_of_exit(node, status, stderr))
      end
    end,
  })
  if started and job > 0 then
    channel = job
    flush()
  else
    local problem = bundle.check_node(node) or "the host could not be started; see :checkhealth rust-docs"
    vim.schedule(function()
      fail_all({ error = problem })
    end)
  end
end

local function start()
  if bundle.is_current() then
    return spawn()
  end
  is_building = true
  progress.show("build", { "building the host…" })
  bundle.build(
    config.options.node,
    function(line)
      progress.show("build", { "building the host: " .. line })
    end,
    vim.schedule_wrap(function(problem)
      is_building = false
      progress.show("build", {})
      if problem then
        fail_all({ error = problem })
      else
        spawn()
      end
    end)
  )
end

---Sends a request. `callback` runs exactly once, after this has returned, unless the request is cancelled first.
---@param method RustDocsRequest
---@param params table
---@param callback RustDocsCallback
---@return fun() cancel
function M.request(method, params, callback)
  last_id = last_id + 1
  local id = last_id
  callbacks[id] = callback
  table.insert(unsent, { id = id, method = method, params = params })
  if channel then
    flush()
  elseif not is_building then
    start()
  end
  return function()
    if callbacks[id] and channel then
      pcall(vim.rpcnotify, channel, "cancel", id)
    end
    callbacks[id] = nil
  end
end

---@param failure RustDocsFailure
function M.report(failure)
  if failure.kind == "nothing" then
    message.info(failure.error)
  elseif failure.kind ~= "cancelled" then
    message.error(failure.error)
  end
end

---As `request`, but a failure is shown as a message.
---@param method RustDocsRequest
---@param params table
---@param on_result fun(result: unknown)
---@return fun() cancel
function M.call(method, params, on_result)
  return M.request(method, params, function(failure, result)
    if failure then
      M.report(failure)
    else
      on_result(result)
    end
  end)
end

---Blocks until the answer comes, for callers such as completion and 'tagfunc' that must return it. Events are still
---handled meanwhile, and CTRL-C gives up.
---@param method RustDocsRequest
---@param params table
---@param timeout_ms integer
---@return RustDocsFailure? failure
---@return unknown result
function M.wait(method, params, timeout_ms)
  local answer
  local cancel = M.request(method, params, function(failure, result)
    answer = { failure = failure, result = result }
  end)
  vim.wait(timeout_ms, function()
    return answer ~= nil
  end, 2)
  cancel()
  answer = answer or { failure = { error = "the host is still busy; try again in a moment", kind = "timeout" } }
  return answer.failure, answer.result
end

---The host calls this with each answer and event.
---@param json string
function M.receive(json)
  local received = vim.json.decode(json, { luanil = { object = true } })
  -- A notification can arrive in the middle of another command, where windows must not change.
  vim.schedule(function()
    if received.id then
      run_callback(received.id, received.error and received or nil, received.result)
    elseif received.event == "progress" then
      is_working = channel ~= nil and #received.lines > 0
      progress.show("host", is_working and received.lines or {})
    elseif received.event == "notice" then
      message.warn(received.message)
    else
      for watcher in pairs(M.watchers) do
        log.guard(watcher)
      end
    end
  end)
end

---@return boolean
function M.is_running()
  return channel ~= nil
end

---Stops the host. The next request starts a new one, with the settings as they are then.
function M.stop()
  if channel then
    vim.fn.jobstop(channel)
    channel = nil
    fail_all({ error = "cancelled", kind = "cancelled" })
  end
end

return M
