-- The pickers that lead to a source: the list of sources, crates.io's search, versions and downloads.
local config = require("rust-docs.config")
local host = require("rust-docs.host")
local items = require("rust-docs.flows.navigate")
local message = require("rust-docs.message")
local pickers = require("rust-docs.pickers")
local waiting = require("rust-docs.waiting")

local M = {}

local CRATES_IO_DEBOUNCE_MS = 250

---@param flow RustDocsFlow
---@return fun(row: RustDocsRow)
local function switch_to_row(flow)
  return function(row)
    items.switch(row.value, flow)
  end
end

---@param name string
---@param flow RustDocsFlow
local function pick_version(name, flow)
  if not config.options.prompt_version then
    return items.switch(name, flow)
  end
  local function choose(row)
    -- Letters that name no version were meant for the picker that follows.
    local is_for_items = not row.value:find(row.query, #name + 1, true)
    items.switch(row.value, is_for_items and vim.tbl_extend("force", flow, { query = row.query }) or flow)
  end
  waiting.request(name .. ": listing versions…", "versions", { name = name, query = "" }, function(failure)
    if not failure then
      pickers.open(
        { title = "Version of " .. name, method = "versions", params = { name = name }, choose = choose },
        flow
      )
    elseif failure.kind == "network" then
      message.warn(("crates.io did not list the versions of %s; taking the latest one known"):format(name))
      items.switch(name, flow)
    else
      host.report(failure)
      waiting.absorb()
    end
  end)
end

---@param query string
---@param flow RustDocsFlow
local function search_crates_io(query, flow)
  pickers.open({
    title = "Search crates.io",
    query = query ~= "" and query or nil,
    method = "crates",
    debounce_ms = CRATES_IO_DEBOUNCE_MS,
    survives_failure = true,
    choose = function(row)
      pick_version(row.value, flow)
    end,
  }, flow)
end

---@param flow RustDocsFlow
function M.pick(flow)
  pickers.open({
    title = "Rust docs",
    method = "sources",
    params = { pinned = config.options.pinned_crates, hasHistory = config.options.history },
    choose = function(row)
      local source = row.value
      if source == ":history" then
        items.history(flow)
      elseif vim.startswith(source, "?") then
        search_crates_io(source:sub(2), flow)
      elseif source:find("[@/\\]") or vim.list_contains({ "std", "project", "errors", "books" }, source) then
        items.switch(source, flow)
      else
        pick_version(source, flow)
      end
    end,
  }, flow)
end

---@param source string
---@param on_removed? fun()
function M.remove_download(source, on_removed)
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
function M.pick_download(flow)
  local function remove(row)
    M.remove_download(row.value, function()
      M.pick_download(flow)
    end)
  end
  pickers.open({
    title = "Downloads",
    method = "downloads",
    choose = switch_to_row(flow),
    keys = { { keys = config.options.keymaps.remove_download, description = "remove", needs_row = true, run = remove } },
  }, flow)
end

return M
