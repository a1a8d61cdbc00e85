-- Names page buffers, and knows which page each one holds.
local M = {}

---A page that is in a buffer. Its `lines` are dropped once they have been written there.
---@class RustDocsPage: RustDocsWirePage
---@field name string
---@field revision string
---@field is_partial? boolean only its first screen has arrived
---@field is_rest_pending? boolean the rest of a partial page has been requested, and has not yet arrived or failed
---@field needs_late_lines? boolean its "How to get one" lines have not been requested yet; see late-lines.lua
---@field is_checked? boolean it came in the answer to a staleness check, so it needs no other
---@field is_stale? boolean its code has changed since its docs were built
---@field staleness? string the staleness warning that the user has already seen
---@field recorded_line? integer the line of the heading that was last recorded in the history
---@field requested_line integer
---@field used_at number
---@field folds table<integer, integer> for each line that starts a fold, the index of its heading in `headings`
---@field folded_in table<integer, "start"|"overview"> which set of folds each window has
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

---Finds a buffer by the name of its page. The two can differ: a buffer opened as `rust-docs://Vec` keeps that name.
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

---Like bufadd(), but keeps apart names that differ only in case, such as `XK_A` and `XK_a`. With 'fileignorecase',
---bufadd() returns one buffer for both, so a differing letter of the second name is percent-encoded.
---@param name string a page's name or a file's path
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
