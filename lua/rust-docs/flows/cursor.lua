-- Collects what the editor and rust-analyzer know about the cursor's position. The host works out which item is there.
local host = require("rust-docs.host")
local navigate = require("rust-docs.flows.navigate")
local waiting = require("rust-docs.waiting")

local M = {}

---rust-analyzer may take minutes while it loads a project, so the lookup goes on without it after this long.
local ANALYZER_TIMEOUT_MS = 2000

---@param buffer integer
---@return vim.lsp.Client?
local function analyzer_of(buffer)
  return package.loaded["vim.lsp"]
      and vim.iter(vim.lsp.get_clients({ bufnr = buffer })):find(function(client)
        local experimental = client.server_capabilities.experimental
        return type(experimental) == "table" and experimental.externalDocs
      end)
    or nil
end

---rust-analyzer replies with a URL, or with `{ web, local }` if the client has declared `localDocs`.
---@param reply unknown
---@return string?
local function url_in(reply)
  local candidates = type(reply) == "table" and { reply.web or false, reply["local"] or false } or { reply }
  return vim.iter(candidates):find(function(url)
    return type(url) == "string"
  end)
end

---@param reply unknown a location, or a list of locations or links
---@return { file: string, line: integer }?
local function location_in(reply)
  local first = type(reply) == "table" and (reply[1] or reply) or {}
  local uri, range = first.targetUri or first.uri, first.targetSelectionRange or first.range
  return uri and range and { file = vim.uri_to_fname(uri), line = range.start.line + 1 } or nil
end

---@param client vim.lsp.Client
---@param on_done fun(answers: table) called at the timeout, and also when all the answers are in
local function ask_analyzer(client, on_done)
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local answers, outstanding = {}, 0
  local function ask(method, keep)
    local function handler(_, reply)
      keep(reply)
      outstanding = outstanding - 1
      if outstanding == 0 then
        on_done(answers)
      end
    end
    outstanding = outstanding + 1
    if vim.fn.has("nvim-0.11") == 1 then
      client:request(method, position, handler, 0)
    else
      -- In Neovim 0.10, `request` is a plain function and not a method.
      local request = client.request --[[@as function]]
      request(method, position, handler, 0)
    end
  end
  ask("experimental/externalDocs", function(reply)
    answers.docsUrl = url_in(reply)
  end)
  ask("textDocument/hover", function(reply)
    answers.hover = type(reply) == "table" and type(reply.contents) == "table" and reply.contents.value or nil
  end)
  ask("textDocument/definition", function(reply)
    answers.definition = location_in(reply)
  end)
  vim.defer_fn(function()
    on_done(answers)
  end, ANALYZER_TIMEOUT_MS)
end

---A buffer's text, and a position in it that counts from 0.
---@class RustDocsCodePosition: RustDocsEnvelope
---@field lines string[]
---@field row integer
---@field column integer
---@field file? string
---@field example? RustDocsCursorExample

---@return RustDocsCodePosition
local function text_at_cursor()
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  return { lines = vim.api.nvim_buf_get_lines(0, 0, -1, false), row = line - 1, column = column }
end

---@return RustDocsCodePosition
function M.code_at_cursor()
  local name, params = vim.api.nvim_buf_get_name(0), text_at_cursor()
  params.file = name ~= "" and not name:find("^[%w-]+://") and name or nil
  return params
end

---Calls back with the cursor's position in Rust code. Waits for rust-analyzer's answers only if the host cannot tell
---the item from the text alone.
---@param flow RustDocsFlow
---@param callback fun(params: table)
function M.with_position(flow, callback)
  local buffer, window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()
  local params = M.code_at_cursor()
  params.example = vim.b[buffer].rust_docs_example
  local client = analyzer_of(buffer)
  if not client then
    return callback(params)
  end
  local resume = waiting.begin("asking rust-analyzer…")
  local function resolve(answers)
    resume(function()
      if vim.api.nvim_get_current_win() == window and vim.api.nvim_get_current_buf() == buffer then
        callback(vim.tbl_extend("error", params, answers))
      end
    end)
  end
  ask_analyzer(client, resolve)
  host.request("cursorIsSettled", vim.tbl_extend("error", params, { folder = flow.origin.folder }), function(_, settled)
    if settled == true then
      resolve({})
    end
  end)
end

---@param flow RustDocsFlow
function M.open_symbol(flow)
  local show_options = { origin = flow.origin, smods = flow.smods, tag = vim.fn.expand("<cword>") }
  if vim.fs.basename(vim.api.nvim_buf_get_name(0)) == "Cargo.toml" then
    return navigate.open("manifestCursor", text_at_cursor(), show_options)
  end
  M.with_position(flow, function(params)
    navigate.open("cursor", params, show_options)
  end)
end

return M
