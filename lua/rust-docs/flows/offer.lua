local host = require("rust-docs.host")

local M = {}

---Shows a failure. If the host names another version that has docs, a picker offers that version.
---@param failure RustDocsFailure
---@param origin RustDocsOrigin
---@param on_accepted RustDocsOnSource
function M.report(failure, origin, on_accepted)
  local offer = failure.offer
  if not offer then
    return host.report(failure)
  end
  require("rust-docs.message").warn(failure.error)
  -- Drop the keys that were typed ahead, or an Enter would accept the other version before the user has seen it.
  if not require("rust-docs.waiting").take_for_picker() then
    return
  end
  require("rust-docs.pickers").open({
    title = offer.cause,
    rows = { { text = "Read " .. offer.source .. " instead", marks = {}, value = offer.source } },
    choose = function(row)
      on_accepted(row.value, { origin = origin })
    end,
  }, { origin = origin })
end

return M
