-- Lists and removes the crates that were downloaded for offline use.
local config = require("rust-docs.config")
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local navigate = require("rust-docs.flows.navigate")
local pickers = require("rust-docs.pickers")
local waiting = require("rust-docs.waiting")

local M = {}

---@param source string
---@param on_removed? fun()
function M.remove(source, on_removed)
  waiting.request("removing " .. source .. "…", "removeDownload", { source = source }, function(failure, removed)
    if failure then
      return host.report(failure)
    end
    message.info("removed " .. table.concat(removed, ", "))
    if on_removed then
      on_removed()
    end
  end)
end

---@param flow RustDocsFlow
function M.pick(flow)
  local function remove(row)
    M.remove(row.value, function()
      M.pick(flow)
    end)
  end
  pickers.open({
    title = "Downloads",
    method = "downloads",
    choose = function(row)
      navigate.switch(row.value, flow)
    end,
    keys = { { keys = config.options.keymaps.remove_download, description = "remove", needs_row = true, run = remove } },
  }, flow)
end

return M
