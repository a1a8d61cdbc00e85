-- A long page comes in two parts: the screen that the reader asked for, and then all of it.
local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")

local M = {}

---A key such as `G` or `/` means the whole page, so it waits for the rest, which seldom takes long.
local TIMEOUT_MS = 5000

---Waits for the rest, if it is under way.
---@param buffer integer
---@return boolean is_whole
function M.wait(buffer)
  local page = buffers.pages[buffer]
  if page and page.is_rest_pending then
    vim.wait(TIMEOUT_MS, function()
      return not page.is_rest_pending
    end, 2)
  end
  return buffers.pages[buffer] ~= nil and not buffers.pages[buffer].is_partial
end

---Fetches the rest of the opening that the current window shows.
---@param buffer integer
---@param on_whole fun(reply: RustDocsPageReply)
function M.fetch_rest(buffer, on_whole)
  local page = buffers.pages[buffer]
  page.is_rest_pending = true
  local listener
  listener = vim.on_key(function(_, typed)
    if typed ~= "" and vim.api.nvim_get_current_buf() == buffer then
      vim.on_key(nil, listener)
      M.wait(buffer)
    end
  end)
  host.request("wholePage", { revision = page.revision }, function(failure, reply)
    page.is_rest_pending = false
    vim.on_key(nil, listener)
    if failure then
      host.report(failure)
    elseif buffers.pages[buffer] == page then
      on_whole(reply)
    end
  end)
  vim.cmd.redraw()
end

return M
