-- Adds the editor's own errors to the host's log. src/io/log/log.ts has the same file name, size and format.
local config = require("rust-docs.config")
local message = require("rust-docs.message")

local M = {}

local MAX_FILE_BYTES = 256 * 1024
local MAX_ENTRY_BYTES = 8000

---@return string
function M.path()
  local folder = config.options.cache_dir or vim.env.RUST_DOCS_CACHE_DIR
  if not folder or folder == "" then
    folder = vim.fs.joinpath(vim.fn.stdpath("cache") --[[@as string]], "rust-docs")
  end
  return vim.fn.fnamemodify(folder .. "/rust-docs.log", ":p")
end

---@param text string
---@return string
local function without_credentials(text)
  for name, value in pairs(vim.fn.environ()) do
    local upper = name:upper()
    local is_secret = upper:find("TOKEN") or upper:find("SECRET") or upper:find("PASSWORD") or upper:find("API_?KEY")
    local login = (upper:find("PROXY") or upper:find("URL")) and value:gsub("^[%w+]+://", ""):match("^(.*)@")
    local secret = is_secret and value or login and login:gsub("^[^:]*:", "")
    if secret and #secret >= 4 then
      text = text:gsub(vim.pesc(secret), "***")
    end
  end
  -- In a page's name, as in rust-docs://serde@1.0.0, the `@` precedes a version.
  text = text:gsub("([%w-]+)://[^%s/]*@", function(scheme)
    return scheme ~= "rust-docs" and scheme .. "://***@" or nil
  end)
  return (text:gsub("(Basic )[%w+/=]+", "%1***"):gsub("(Bearer )%S+", "%1***"))
end

---Never fails. Returns the words that tell the user where the entry is.
---@param text string
---@return string
function M.write(text)
  local path = M.path()
  local is_written = pcall(function()
    vim.fn.mkdir(vim.fs.dirname(path), "p")
    local stat = vim.uv.fs_stat(path)
    if stat and stat.size >= MAX_FILE_BYTES then
      assert(vim.uv.fs_rename(path, path .. ".old"))
    end
    local head = ("%s ERROR nvim[%d] Neovim %s"):format(
      os.date("!%Y-%m-%dT%H:%M:%SZ"),
      vim.uv.os_getpid(),
      vim.version()
    )
    local entry = ("%s\n%s\n"):format(head, without_credentials(text):sub(1, MAX_ENTRY_BYTES))
    local file = assert(vim.uv.fs_open(path, "a", tonumber("600", 8)))
    local written = vim.uv.fs_write(file, entry)
    vim.uv.fs_close(file)
    assert(written)
  end)
  return (is_written and "logged in " or "which cannot be logged in ") .. path
end

---Calls `action`. If that throws, it logs the traceback and shows the error as one line.
---@param action fun()
---@param failure? string what to say in front of the error
function M.guard(action, failure)
  local traceback = ""
  local succeeded, problem = xpcall(action, function(thrown)
    traceback = debug.traceback(tostring(thrown), 2)
    return tostring(thrown)
  end)
  if succeeded then
    return
  end
  local where = M.write(traceback)
  -- An Ex command's error, such as E37 for an unsaved buffer, is about the user's situation and is shown as it is.
  local from_command = not failure and problem:match("^.-Vim%b():(.*)")
  if from_command then
    message.error(from_command)
  elseif failure then
    message.error(("%s: %s, %s"):format(failure, problem, where))
  else
    message.error(("unexpected error (%s), %s; please report it"):format(without_credentials(problem), where))
  end
end

return M
