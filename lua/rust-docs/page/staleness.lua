-- Reloads the pages of a local `cargo doc` build when it changes, and marks those that are older than their code.
local host = require("rust-docs.host")
local message = require("rust-docs.message")

local M = {}

---@class RustDocsWatchedPage
---@field page RustDocsPage
---@field redraw fun(reply: RustDocsPageReply)

---@type table<integer, RustDocsWatchedPage> by buffer
local watched = {}

---@param buffer integer
local function check(buffer)
  local asked = watched[buffer]
  local page, folder = asked.page, require("rust-docs.origin").of(buffer).folder
  host.request("recheck", { address = page.name, revision = page.revision, folder = folder }, function(failure, answer)
    if watched[buffer] ~= asked or (failure and failure.kind ~= "missing") then
      return
    end
    if answer and answer.reply.page then
      page = answer.reply.page
      page.is_checked = true
      asked.redraw(answer.reply)
    end
    local staleness = failure and "this page is no longer in the built docs" or answer.staleness
    if staleness and staleness ~= page.staleness and buffer == vim.api.nvim_get_current_buf() then
      message.warn(staleness)
      page.staleness = staleness
    elseif not staleness then
      page.staleness = nil
    end
    page.is_stale = staleness ~= nil
    vim.cmd("redrawstatus!")
  end)
end

---Checks the pages that are on screen. A hidden page is checked when it is next shown.
function M.check_shown()
  for buffer in pairs(watched) do
    if #vim.fn.win_findbuf(buffer) > 0 then
      check(buffer)
    end
  end
end

---@param buffer integer
---@param page RustDocsPage what the buffer now holds
---@param redraw fun(reply: RustDocsPageReply)
function M.watch(buffer, page, redraw)
  local is_built = not page.is_partial and vim.startswith(page.url, "file:")
  watched[buffer] = is_built and { page = page, redraw = redraw } or nil
  if not is_built then
    return
  end
  local group = vim.api.nvim_create_augroup("rust-docs.staleness", {})
  vim.api.nvim_create_autocmd("BufWritePost", { group = group, pattern = "*.rs", callback = M.check_shown })
  vim.api.nvim_create_autocmd("FocusGained", { group = group, callback = M.check_shown })
  vim.api.nvim_create_autocmd({ "BufEnter", "BufUnload" }, {
    group = group,
    callback = function(event)
      if event.event == "BufUnload" then
        watched[event.buf] = nil
      elseif watched[event.buf] then
        check(event.buf)
      end
    end,
  })
  if not page.is_checked then
    check(buffer)
  end
end

return M
