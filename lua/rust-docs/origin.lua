local M = {}

---Where the user came from. Pages pass it on, so it holds however many links are followed.
---@class RustDocsOrigin
---@field folder string decides the project and the toolchain
---@field rust_buffer? integer gets the `use` lines

---@param buffer integer
---@return boolean
local function is_rust_source(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "rust" and vim.bo[buffer].modifiable
end

---@param buffer? integer
---@return RustDocsOrigin
function M.of(buffer)
  buffer = buffer or vim.api.nvim_get_current_buf()
  if vim.b[buffer].rust_docs_origin then
    return vim.b[buffer].rust_docs_origin
  end
  local name = vim.api.nvim_buf_get_name(buffer)
  local is_file = vim.bo[buffer].buftype == "" and name ~= "" and not name:find("^[%w-]+://")
  return {
    folder = is_file and vim.fs.dirname(name) or vim.fn.getcwd(),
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
  local buffers = vim.fn.getbufinfo({ buflisted = 1, bufloaded = 1 })
  table.sort(buffers, function(a, b)
    return a.lastused > b.lastused
  end)
  local latest = vim.iter(buffers):find(function(info)
    return is_rust_source(info.bufnr)
  end)
  return latest and latest.bufnr
end

return M
