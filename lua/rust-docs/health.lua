local bundle = require("rust-docs.bundle")
local config = require("rust-docs.config")

local M = {}

local HOST_TIMEOUT_MS = 10000

local function check_options()
  vim.health.start("rust-docs: options")
  vim.iter(config.problems):each(vim.health.error)
  if #config.problems == 0 then
    vim.health.ok("the options are valid")
  end
  local picker, problem = require("rust-docs.pickers").resolve(config.options.picker)
  if problem then
    vim.health.warn(problem)
  else
    vim.health.ok("picker: " .. picker)
  end
end

---@return boolean is_usable
local function check_host()
  vim.health.start("rust-docs: host")
  local problem, version = bundle.check_node(config.options.node)
  if problem then
    vim.health.error(problem)
    return false
  end
  vim.health.ok("Node " .. version)
  if bundle.is_current() then
    vim.health.ok("the host is built")
    return true
  elseif not vim.uv.fs_access(bundle.root, "W") then
    vim.health.error(
      ("the host is not built, and %s is read-only; run `npm run build` when packaging"):format(bundle.root)
    )
  elseif vim.fn.executable("npm") == 0 then
    vim.health.error("the host is not built, and npm was not found; install npm")
  else
    vim.health.warn("the host is not built yet, or is out of date; :RustDocs builds it, and logs to " .. bundle.log)
  end
  return false
end

local function check_docs()
  vim.health.start("rust-docs: documentation")
  local failure, findings = require("rust-docs.host").wait("health", { folder = vim.fn.getcwd() }, HOST_TIMEOUT_MS)
  for _, finding in ipairs(failure and { { level = "error", text = failure.error } } or findings) do
    vim.health[finding.level](finding.text)
  end
end

local function check_log()
  vim.health.start("rust-docs: log")
  local path = require("rust-docs.log").path()
  local stat = vim.uv.fs_stat(path)
  local state = stat and "last written " .. os.date("%Y-%m-%d %H:%M", stat.mtime.sec) or "nothing has been logged"
  vim.health.info(("%s (%s)"):format(path, state))
  vim.health.info(
    vim.env.RUST_DOCS_LOG == "debug" and "requests and timings are logged too"
      or "only unexpected errors are logged; RUST_DOCS_LOG=debug adds requests and timings"
  )
end

function M.check()
  check_options()
  if check_host() then
    check_docs()
  end
  check_log()
end

return M
