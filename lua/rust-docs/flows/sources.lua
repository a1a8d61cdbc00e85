-- The pickers that lead to a source: the list of sources, crates.io's search, versions and downloads.
local config = require("rust-docs.config")
local host = require("rust-docs.host")
local items = require("rust-docs.flows.items")
local message = require("rust-docs.message")
local pickers = require("rust-docs.pickers")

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
  require("rust-docs.progress").show("versions", { name .. ": listing versions…" })
  host.request("versions", { name = name, query = "" }, function(failure)
    require("rust-docs.progress").show("versions", {})
    if not failure then
      local spec = { title = "Version of " .. name, method = "versions", params = { name = name } }
      pickers.open(vim.tbl_extend("error", spec, { choose = switch_to_row(flow) }), flow)
    elseif failure.kind == "network" then
      message.warn(("crates.io did not list the versions of %s; taking the latest one known"):format(name))
      items.switch(name, flow)
    else
      host.report(failure)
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
    params = { pinned = config.options.pinned_crates },
    choose = function(row)
      local source = row.value
      if vim.startswith(source, "?") then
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
  host.call("removeDownload", { source = source }, function(removed)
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
