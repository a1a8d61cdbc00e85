-- Builds the host's bundle. It requires no other module, as build.lua loads it before the plugin is on 'runtimepath'.
local M = {}

M.root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")
M.log = vim.fs.joinpath(vim.fn.stdpath("log") --[[@as string]], "rust-docs-build.log")

---@param path string relative to the plugin's root
---@return number?
local function modified_at(path)
  local stat = vim.uv.fs_stat(vim.fs.joinpath(M.root, path))
  return stat and stat.mtime.sec + stat.mtime.nsec / 1e9
end

---A bundle in a read-only folder counts as current, since it could not be replaced anyway.
---@return boolean
function M.is_current()
  local built_at = modified_at("dist/rust-docs.js")
  if not built_at or not vim.uv.fs_access(vim.fs.joinpath(M.root, "dist"), "W") then
    return built_at ~= nil
  end
  local inputs = { "package.json", "package-lock.json", "scripts/build.mjs", "scripts/bundle.mjs" }
  for name in vim.fs.dir(vim.fs.joinpath(M.root, "src"), { depth = 8 }) do
    table.insert(inputs, "src/" .. name)
  end
  return not vim.iter(inputs):any(function(path)
    return (modified_at(path) or 0) > built_at
  end)
end

---Blocks on `node --version`, so call it only after a failure or in the health check.
---@param node string
---@return string? problem
---@return string? version
function M.check_node(node)
  if vim.fn.executable(node) == 0 then
    return ("`%s` was not found; install Node 20.18 or later, or set `node` in setup()"):format(node)
  end
  local started, process = pcall(vim.system, { node, "--version" }, { text = true })
  local output = started and process:wait(3000)
  local version = output and (output.stdout or ""):match("^v(%d+%.%d+%.%d+)")
  if not version then
    return ("`%s` does not run as Node; install Node 20.18 or later"):format(node)
  elseif vim.version.lt(version, "20.18.0") then
    return ("Node %s is too old; install Node 20.18 or later"):format(version)
  elseif not vim.version.lt(version, "21.0.0") and vim.version.lt(version, "22.2.0") then
    -- Node 21.0 to 22.1 lack zlib.crc32.
    return ("Node %s is too old; install Node 22.2 or later"):format(version)
  end
  return nil, version
end

---@param output string[]
local function write_log(output)
  pcall(function()
    vim.fn.mkdir(vim.fs.dirname(M.log), "p")
    vim.fn.writefile(output, M.log)
  end)
end

---@param node string
---@param on_progress fun(line: string)
---@param on_done fun(problem?: string)
function M.build(node, on_progress, on_done)
  local output = {}
  local function collect(_, lines)
    for _, line in ipairs(lines) do
      if line:find("%S") then
        table.insert(output, line)
        on_progress(line)
      end
    end
  end
  local started = vim.fn.executable(node) == 1
    and pcall(vim.fn.jobstart, { node, vim.fs.joinpath(M.root, "scripts", "build.mjs") }, {
      stdin = "null",
      on_stdout = collect,
      on_stderr = collect,
      on_exit = function(_, status)
        write_log(output)
        if status == 0 and modified_at("dist/rust-docs.js") then
          return on_done()
        end
        local cause = output[#output] or ("exit status " .. status)
        on_done(M.check_node(node) or ("the build failed: %s (log: %s)"):format(cause, M.log))
      end,
    })
  if not started then
    on_done(M.check_node(node) or ("`%s` could not be started"):format(node))
  end
end

return M
