-- The pickers that lead to a source: the list of sources, crates.io's search, and a crate's versions.
local config = require("rust-docs.config")
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local pickers = require("rust-docs.pickers")
local waiting = require("rust-docs.waiting")

local M = {}

local CRATES_IO_DEBOUNCE_MS = 250

---@alias RustDocsOnSource fun(source: string, flow: RustDocsFlow)

---@param name string
---@param flow RustDocsFlow
---@param on_source RustDocsOnSource
local function pick_version(name, flow, on_source)
  if not config.options.prompt_version then
    return on_source(name, flow)
  end
  local function choose(row)
    -- Typed text that is not part of the version was meant for the item picker, so pass it on as the query.
    local is_for_items = not row.value:find(row.query, #name + 1, true)
    on_source(row.value, is_for_items and vim.tbl_extend("force", flow, { query = row.query }) or flow)
  end
  waiting.request(name .. ": listing versions…", "versions", { name = name, query = "" }, function(failure)
    if not failure then
      pickers.open(
        { title = "Version of " .. name, method = "versions", params = { name = name }, choose = choose },
        flow
      )
    elseif failure.kind == "network" then
      message.warn(("crates.io did not list the versions of %s; taking the latest one known"):format(name))
      on_source(name, flow)
    else
      host.report(failure)
      waiting.discard_typing()
    end
  end)
end

---@param query string
---@param flow RustDocsFlow
---@param on_source RustDocsOnSource
function M.search_crates_io(query, flow, on_source)
  pickers.open({
    title = "Search crates.io",
    query = query ~= "" and query or nil,
    method = "crates",
    debounce_ms = CRATES_IO_DEBOUNCE_MS,
    stays_open_on_failure = true,
    choose = function(row)
      pick_version(row.value, flow, on_source)
    end,
  }, flow)
end

---@param flow RustDocsFlow
---@param on_source RustDocsOnSource
---@param on_history fun(flow: RustDocsFlow) for the row that leads to the history
function M.pick(flow, on_source, on_history)
  pickers.open({
    title = "Rust docs",
    method = "sources",
    params = { pinned = config.options.pinned_crates, hasHistory = config.options.history },
    choose = function(row)
      local source = row.value
      if source == ":history" then
        on_history(flow)
      elseif vim.startswith(source, "?") then
        M.search_crates_io(source:sub(2), flow, on_source)
      elseif source:find("[@/\\]") or vim.list_contains({ "std", "project", "errors", "books" }, source) then
        on_source(source, flow)
      else
        pick_version(source, flow, on_source)
      end
    end,
  }, flow)
end

return M
