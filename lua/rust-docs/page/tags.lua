local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")

local M = {}

local PATIENCE_MS = 5000

---'tagfunc' of page buffers, which gives `:tag Vec::push`, `CTRL-W ]` and `CTRL-W }`.
---@param name string
---@param flags string
---@return table[]
function M.find(name, flags)
  local page = buffers.pages[vim.api.nvim_get_current_buf()]
  local link = page and flags:find("c") and buffers.link_at(page, unpack(vim.api.nvim_win_get_cursor(0)))
  local params =
    { target = link or name, folder = require("rust-docs.origin").of().folder, revisions = buffers.revisions() }
  local failure, reply
  if not flags:find("[ir]") then
    failure, reply = host.wait("open", params, PATIENCE_MS)
  end
  if failure or not (reply and (reply.type == "file" or reply.type == "page")) then
    return {}
  end
  local place = reply.type == "file" and reply or { file = reply.name, line = reply.line }
  return { { name = name, filename = place.file, cmd = tostring(place.line) } }
end

return M
