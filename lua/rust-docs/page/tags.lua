local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")

local M = {}

M.TAGFUNC = "v:lua.require'rust-docs.page.tags'.find"

local TIMEOUT_MS = 5000

---The candidates of the last ambiguous tag, and the name of the buffer that opens a picker of them when it is loaded.
---@type { name: string, choice: RustDocsChoice }?
M.offered = nil

---@param match RustDocsTagMatch
---@param origin RustDocsOrigin
---@return table
local function tag_of(match, origin)
  local file = match.file
  if match.choice then
    M.offered = { name = file, choice = match.choice }
  elseif match.isRecovered then
    require("rust-docs.page.code-file").buffer_for(match, origin)
  elseif buffers.find(file) then
    file = vim.api.nvim_buf_get_name(assert(buffers.find(file)))
  elseif vim.o.fileignorecase and vim.startswith(file, "rust-docs://") then
    file = vim.api.nvim_buf_get_name(buffers.add(file))
  end
  -- Neovim searches for a tag's pattern with 'nomagic', so switch that back with \m.
  local command = match.pattern and ("/\\m%s/"):format(vim.fn.escape(match.pattern, "/")) or tostring(match.line or 1)
  return { name = match.name, filename = file, cmd = command }
end

---The 'tagfunc' of page buffers, behind `:tag Vec::push`, `CTRL-W ]` and `CTRL-W }`. It returns a tag per candidate.
---@param name string
---@param flags string
---@return table[]
function M.find(name, flags)
  -- Flag "r" means that `name` is a pattern, as from taglist(); only a plain path is supported. Flag "i" is completion.
  name = flags:find("r") and (name:match("^%^([%w_:]+)%$$") or name:match("^[%w_:]+$") or "") or name
  if name == "" or flags:find("i") then
    return {}
  end
  local page, origin = buffers.pages[vim.api.nvim_get_current_buf()], require("rust-docs.origin").of()
  local params = { name = name, folder = origin.folder }
  if page and flags:find("c") then
    params.url = require("rust-docs.page.links").at_cursor(page)
    params.place = require("rust-docs.page.late-lines").cursor_of(page)
  end
  local failure, matches = host.wait("tags", params, TIMEOUT_MS)
  if failure then
    host.report(failure)
    return {}
  end
  return vim.tbl_map(function(match)
    return tag_of(match, origin)
  end, vim.list_slice(matches, flags:find("r") and matches[1] and matches[1].choice and 2 or 1))
end

return M
