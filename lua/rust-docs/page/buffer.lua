-- Names page buffers, and knows which page each one holds.
local M = {}

---Its `lines` are dropped once they are in the buffer.
---@class RustDocsPage: RustDocsWirePage
---@field name string
---@field revision string
---@field is_partial? boolean the rest is still to come
---@field is_rest_pending? boolean the rest has been asked for, and has not failed
---@field needs_late_lines? boolean its late lines have not been asked for yet
---@field is_checked? boolean it came with the answer to whether it is stale
---@field is_stale? boolean its code has changed since it was built
---@field staleness? string what the reader has been told of that
---@field recorded_line? integer the heading of the place that the history has last been told of
---@field requested_line integer
---@field used_at number
---@field folds table<integer, integer> for each line that starts a fold, its place in `headings`
---@field folded_in table<integer, "start"|"overview"> by window
---@field line_before_overview? integer

---@type table<integer, RustDocsPage>
M.pages = {}

---@return string[]
function M.revisions()
  return vim.tbl_map(function(page)
    return page.revision
  end, vim.tbl_values(M.pages))
end

---@param buffer integer
---@return boolean
function M.is_page(buffer)
  return vim.startswith(vim.api.nvim_buf_get_name(buffer), "rust-docs://")
end

---A buffer opened as `rust-docs://Vec` keeps that name, and is found by the page's own too.
---@param name string
---@return integer?
function M.find(name)
  local found
  for buffer, page in pairs(M.pages) do
    if page.name == name and (not found or vim.api.nvim_buf_get_name(buffer) == name) then
      found = buffer
    end
  end
  return found
end

---As bufadd(). With 'fileignorecase' that takes `XK_A` for `XK_a`, so the later page has the letter that tells them
---apart percent-encoded, which names the same page.
---@param name string of a page or a file
---@return integer
function M.add(name)
  local buffer = vim.fn.bufadd(name)
  local site, path = name:match("^(rust%-docs://[^/]+/)(.+)$")
  local taken = vim.api.nvim_buf_get_name(buffer)
  if not site or taken == name then
    return buffer
  end
  local letters, others = vim.fn.split(path, [[\zs]]), vim.fn.split(taken:sub(#site + 1), [[\zs]])
  for at, letter in ipairs(letters) do
    local is_in_escape = letters[at - 1] == "%" or letters[at - 2] == "%"
    if letter ~= others[at] and not is_in_escape then
      letters[at] = letter:gsub(".", function(byte)
        return ("%%%02X"):format(byte:byte())
      end)
      return M.add(site .. table.concat(letters))
    end
  end
  return buffer
end

return M
