-- A long page arrives in two parts: first the screen that the user asked for, and then the whole page.
local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")

local M = {}

---How long a key waits for the rest of the page. Keys such as `G` and `/` need all of it.
local TIMEOUT_MS = 5000

---Waits for the rest of the page, if it has been requested.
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

---Requests the rest of the partial page in a buffer. A key that is typed in that buffer meanwhile waits for it.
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
