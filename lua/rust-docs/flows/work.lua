-- Starts and cancels the long jobs, downloads and `cargo doc`, and reports how they ended.
local host = require("rust-docs.host")
local message = require("rust-docs.message")

local M = {}

---@param source? string
---@param origin RustDocsOrigin
function M.download(source, origin)
  local remembered = require("rust-docs.flows.navigate").remembered
  local params = { source = source, remembered = remembered and remembered.source, folder = origin.folder }
  host.call("download", params, function(report)
    local kept = #report.kept == 1 and report.kept[1] or ("%d crates"):format(#report.kept)
    if #report.failures > 0 then
      message.error(
        ("downloaded %s, and %d failed: %s"):format(kept, #report.failures, table.concat(report.failures, " / "))
      )
    else
      message.info("downloaded " .. kept)
    end
  end)
end

---@param origin RustDocsOrigin
function M.build(origin)
  host.call("build", { folder = origin.folder }, function(outcome)
    require("rust-docs.page.staleness").check_shown()
    if #outcome.diagnostics > 0 or vim.fn.getqflist({ title = 0 }).title == "cargo doc" then
      vim.fn.setqflist({}, " ", { title = "cargo doc", items = outcome.diagnostics })
    end
    if outcome.succeeded then
      local warnings = #outcome.diagnostics > 0
        and (", with %d warnings in the quickfix list"):format(#outcome.diagnostics)
      message.info("cargo doc finished" .. (warnings or ""))
    else
      local window = vim.api.nvim_get_current_win()
      require("rust-docs.split").quickfix()
      vim.api.nvim_set_current_win(window)
      message.error("cargo doc failed; see the quickfix list")
    end
  end)
end

function M.cancel()
  require("rust-docs.page.open").cancel()
  if not host.is_running() then
    return message.info("nothing is running")
  end
  host.call("cancel", {}, function(count)
    message.info(count > 0 and "cancelled" or "nothing is running")
  end)
end

return M
