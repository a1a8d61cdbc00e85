-- Gathers what the editor knows about the place of the cursor. The host decides what it means.
local open = require("rust-docs.page.open")

local M = {}

---A server that is still loading the project may take minutes, and the text alone usually does.
local ANALYZER_PATIENCE_MS = 2000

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

---The reply is an address, or `{ web, local }` for a client that has declared `localDocs`.
---@param reply unknown
---@return string?
local function url_in(reply)
  local candidates = type(reply) == "table" and { reply.web or false, reply["local"] or false } or { reply }
  return vim.iter(candidates):find(function(url)
    return type(url) == "string"
  end)
end

---@param client vim.lsp.Client
---@param on_done fun(answers: { docsUrl?: string, hover?: string })
local function ask_analyzer(client, on_done)
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local answers, outstanding = {}, 2
  local function finish()
    if outstanding >= 0 then
      outstanding = -1
      on_done(answers)
    end
  end
  local function ask(method, keep)
    local function handler(_, reply)
      keep(reply)
      outstanding = outstanding - 1
      if outstanding == 0 then
        finish()
      end
    end
    if vim.fn.has("nvim-0.11") == 1 then
      client:request(method, position, handler, 0)
    else
      client.request(method, position, handler, 0)
    end
  end
  ask("experimental/externalDocs", function(reply)
    answers.docsUrl = url_in(reply)
  end)
  ask("textDocument/hover", function(reply)
    answers.hover = type(reply) == "table" and type(reply.contents) == "table" and reply.contents.value or nil
  end)
  vim.defer_fn(finish, ANALYZER_PATIENCE_MS)
end

---@param flow RustDocsFlow
function M.open_symbol(flow)
  local buffer, window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()
  local line, column = unpack(vim.api.nvim_win_get_cursor(window))
  local params = {
    lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, false),
    row = line - 1,
    column = column,
  }
  local is_manifest = vim.fs.basename(vim.api.nvim_buf_get_name(buffer)) == "Cargo.toml"
  local opening = { origin = flow.origin, smods = flow.smods, tag = vim.fn.expand("<cword>") }
  local function resolve(answers)
    if vim.api.nvim_get_current_win() == window and vim.api.nvim_get_current_buf() == buffer then
      open.request(is_manifest and "manifestCursor" or "cursor", vim.tbl_extend("error", params, answers), opening)
    end
  end
  local client = not is_manifest and analyzer_of(buffer)
  if client then
    ask_analyzer(client, resolve)
  else
    resolve({})
  end
end

---@param flow RustDocsFlow
function M.open_diagnostic(flow)
  local line = vim.fn.line(".") - 1
  local code, lint
  for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
    if diagnostic.lnum <= line and line <= (diagnostic.end_lnum or diagnostic.lnum) then
      local own = tostring(diagnostic.code or "")
      code = code or own:match("^E%d%d%d%d$") or diagnostic.message:match("%f[%w]E%d%d%d%d%f[%W]")
      lint = lint or (diagnostic.source == "rustc" and own:match("^[%l_]+$"))
    end
  end
  if code or lint then
    open.target(code or ("#[allow(%s)]"):format(lint), { origin = flow.origin, smods = flow.smods, tag = code or lint })
  else
    require("rust-docs.message").info("there is no rustc diagnostic with a code on this line")
  end
end

return M
