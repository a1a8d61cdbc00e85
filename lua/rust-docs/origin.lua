local M = {}

---The code that the user opened the docs from. Each page passes it on to the pages that are opened from it.
---@class RustDocsOrigin
---@field folder string decides the project and the toolchain
---@field rust_buffer? integer the buffer that `use` lines are added to

---@param buffer integer
---@return boolean
local function is_rust_source(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "rust" and vim.bo[buffer].modifiable
end

---@param buffer integer
---@return string?
local function file_of(buffer)
  local name = vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_name(buffer) or ""
  return name ~= "" and vim.bo[buffer].buftype == "" and not name:find("^[%w-]+://") and name or nil
end

---Patterns for the folders where Cargo and rustup keep the code of dependencies and of std.
local DEPENDENCY_FOLDERS = { "/registry/src/[^/]+%-%x+/", "/git/checkouts/[^/]+%-%x+/", "/lib/rustlib/src/rust/" }

---@param file string
---@return boolean
local function is_dependency(file)
  return vim.iter(DEPENDENCY_FOLDERS):any(function(pattern)
    return file:gsub("\\", "/"):find(pattern) ~= nil
  end)
end

---@return { bufnr: integer, name: string }[] # most recently used first
local function listed_buffers()
  local listed = vim.fn.getbufinfo({ buflisted = 1 })
  table.sort(listed, function(a, b)
    return a.lastused > b.lastused
  end)
  return listed
end

---The buffers in this window's jump list, then all listed buffers, each with the most recent first.
---@return integer[]
local function recent_buffers()
  local jumps, position = unpack(vim.fn.getjumplist())
  local recent = vim.list_extend(vim.fn.reverse(vim.list_slice(jumps, 1, position)), listed_buffers())
  return vim.tbl_map(function(entry)
    return entry.bufnr
  end, recent)
end

---A dependency's code is in no project of the user's, so take the project that the user was in most recently.
---@param file string
---@return RustDocsOrigin
local function origin_of_dependency(file)
  for _, buffer in ipairs(recent_buffers()) do
    local own = file_of(buffer)
    if own and not is_dependency(own) and vim.fs.root(own, "Cargo.toml") then
      return { folder = vim.fs.dirname(own), rust_buffer = is_rust_source(buffer) and buffer or nil }
    end
  end
  return { folder = vim.fs.root(vim.fn.getcwd(), "Cargo.toml") and vim.fn.getcwd() or vim.fs.dirname(file) }
end

---@param buffer? integer
---@return RustDocsOrigin
function M.of(buffer)
  buffer = buffer or vim.api.nvim_get_current_buf()
  if vim.b[buffer].rust_docs_origin then
    return vim.b[buffer].rust_docs_origin
  end
  local file = file_of(buffer)
  if file and is_dependency(file) then
    return origin_of_dependency(file)
  end
  return {
    folder = file and vim.fs.dirname(file) or vim.fn.getcwd(),
    rust_buffer = is_rust_source(buffer) and buffer or nil,
  }
end

---The Rust buffer that the user came from, or else the one used last.
---@param origin RustDocsOrigin
---@return integer?
function M.rust_buffer(origin)
  if origin.rust_buffer and is_rust_source(origin.rust_buffer) then
    return origin.rust_buffer
  end
  local latest = vim.iter(listed_buffers()):find(function(info)
    return is_rust_source(info.bufnr) and not is_dependency(info.name)
  end)
  return latest and latest.bufnr
end

return M
