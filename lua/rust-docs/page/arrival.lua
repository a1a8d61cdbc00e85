-- A long page comes in two parts: the screen that the reader asked for, and then all of it.
local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")

local M = {}

---A key such as `G` or `/` means the whole page, so it waits for the rest, which seldom takes long.
local PATIENCE_MS = 5000

local namespace = vim.api.nvim_create_namespace("rust-docs.arrival")

---Waits for the rest, if it is under way.
---@param buffer integer
---@return boolean is_whole
function M.wait(buffer)
  local page = buffers.pages[buffer]
  if page and page.is_awaited then
    vim.wait(PATIENCE_MS, function()
      return not page.is_awaited
    end, 2)
  end
  return buffers.pages[buffer] ~= nil and not buffers.pages[buffer].is_opening
end

---Keeps the rows free that 'scrolloff' will claim once there are lines above the member.
---@param buffer integer
local function keep_room_above(buffer)
  local wanted = vim.wo.scrolloff >= 0 and vim.wo.scrolloff or vim.go.scrolloff
  local rows = math.min(wanted, math.floor((vim.fn.winheight(0) - 1) / 2)) - (vim.fn.line(".") - 1)
  if rows > 0 then
    vim.api.nvim_buf_set_extmark(buffer, namespace, 0, 0, {
      virt_lines = vim.fn["repeat"]({ { { "" } } }, rows),
      virt_lines_above = true,
    })
    vim.fn.winrestview({ topfill = rows })
  end
end

---Fetches the rest of the opening that the current window shows.
---@param buffer integer
function M.complete(buffer)
  local opening = buffers.pages[buffer]
  local first = opening.headings[1]
  if first and not require("rust-docs.page.headings").is_title(opening, first) then
    keep_room_above(buffer)
  end
  opening.is_awaited = true
  local listener
  listener = vim.on_key(function(_, typed)
    if typed ~= "" and vim.api.nvim_get_current_buf() == buffer then
      vim.on_key(nil, listener)
      M.wait(buffer)
    end
  end)
  host.request("wholePage", { revision = opening.revision }, function(failure, reply)
    opening.is_awaited = false
    vim.on_key(nil, listener)
    if vim.api.nvim_buf_is_valid(buffer) then
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
    if failure then
      host.report(failure)
    elseif buffers.pages[buffer] == opening then
      buffers.fill(buffer, reply)
    end
  end)
  vim.cmd.redraw()
end

return M
