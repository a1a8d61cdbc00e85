-- Chooses the target triple whose pages are read from docs.rs.
local config = require("rust-docs.config")
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local waiting = require("rust-docs.waiting")

local M = {}

local COMPLETION_TIMEOUT_MS = 1000

---@param triple string
---@param buffer string the name of the buffer that the user was in
---@param flow RustDocsFlow
local function switch(triple, buffer, flow)
  waiting.request("choosing the target…", "setTarget", { target = triple, buffer = buffer }, function(failure, reply)
    if failure then
      return host.report(failure)
    end
    -- Also store it in the options, so that a restarted host gets it.
    config.options.target = triple
    if reply.url and vim.api.nvim_buf_get_name(0) == buffer then
      require("rust-docs.flows.navigate").open_url(reply.url, { mode = "current", origin = flow.origin })
    else
      message.info("reading docs.rs for " .. (triple == "default" and "each crate's default target" or triple))
    end
  end)
end

---@param triple? string if nil, the user picks one
---@param flow RustDocsFlow
function M.choose(triple, flow)
  local buffer = vim.api.nvim_buf_get_name(0)
  if triple and triple ~= "" then
    return switch(triple, buffer, flow)
  end
  local params = { buffer = buffer, folder = flow.origin.folder }
  waiting.request("listing targets…", "targets", params, function(failure, rows)
    if failure then
      return host.report(failure)
    end
    require("rust-docs.pickers").open({
      title = "Target",
      rows = rows,
      choose = function(row)
        switch(row.value, buffer, flow)
      end,
    }, flow)
  end)
end

---@param lead string
---@return string[]
function M.complete(lead)
  local params = { buffer = vim.api.nvim_buf_get_name(0), folder = require("rust-docs.origin").of().folder }
  local _, rows = host.wait("targets", params, COMPLETION_TIMEOUT_MS)
  return vim
    .iter(rows or {})
    :map(function(row)
      return row.value:find(lead, 1, true) and row.value or nil
    end)
    :totable()
end

return M
