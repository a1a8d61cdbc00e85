-- Finds the compiler's message for the cursor's line, among the diagnostics and in the quickfix and location lists.
local M = {}

---A compiler message, from a diagnostic or a quickfix entry. Positions count from 0.
---@class RustDocsReport
---@field buffer integer
---@field lnum integer
---@field col integer
---@field end_lnum? integer
---@field end_col? integer
---@field severity integer
---@field message string
---@field code? string
---@field source? string
---@field more string[] what the compiler printed after the message

local COMPILERS = { "rustc", "clippy", "rust-analyzer" }
local SEVERITIES = { e = vim.diagnostic.severity.ERROR, w = vim.diagnostic.severity.WARN }

---@param diagnostic vim.Diagnostic
---@return RustDocsReport? # nil if the diagnostic is from another tool, such as a spelling checker
local function from_diagnostic(diagnostic)
  local code = diagnostic.code and tostring(diagnostic.code) or nil
  local has_own_code = ((code or diagnostic.message):find("%f[%w]E%d%d%d%d%f[%W]") or (code or ""):find("^%l+::"))
    ~= nil
  if not (has_own_code or vim.list_contains(COMPILERS, diagnostic.source) or not (diagnostic.source or code)) then
    return nil
  end
  local rendered = vim.tbl_get(diagnostic, "user_data", "lsp", "data", "rendered")
  local related = vim.tbl_get(diagnostic, "user_data", "lsp", "relatedInformation")
  local more = type(rendered) == "string" and { (rendered:gsub("\27%[[%d;]*m", "")) }
    or vim.tbl_map(function(each)
      return "note: " .. each.message
    end, type(related) == "table" and related or {})
  return vim.tbl_extend("force", diagnostic, { buffer = diagnostic.bufnr, code = code, more = more })
end

---`:make` spreads one message over several entries, so the entries that follow are read too.
---@param entries table[]
---@param at integer
---@return RustDocsReport?
local function from_entry(entries, at)
  local entry, more = entries[at], {}
  local severity = SEVERITIES[entry.type:lower()]
    or SEVERITIES[entry.text:match("^%s*(e)rror") or entry.text:match("^%s*(w)arning")]
  if entry.valid == 0 or entry.bufnr == 0 or not severity then
    return nil
  end
  for next = at + 1, #entries do
    if SEVERITIES[entries[next].type:lower()] then
      break
    end
    local text = entries[next].text
    table.insert(more, entries[next].valid == 1 and "note: " .. text or text)
  end
  return {
    buffer = entry.bufnr,
    lnum = math.max(0, entry.lnum - 1),
    col = math.max(0, entry.col - 1),
    severity = severity,
    message = vim.trim(entry.text):gsub("^error: ", ""):gsub("^warning: ", ""),
    code = entry.nr > 0 and ("E%04d"):format(entry.nr) or nil,
    more = more,
  }
end

---In the quickfix or location list window, finds the message that the cursor's line belongs to.
---@return RustDocsReport?
local function in_list_window()
  local entries = vim.fn.win_gettype() == "loclist" and vim.fn.getloclist(0) or vim.fn.getqflist()
  for at = math.min(#entries, vim.fn.line(".")), 1, -1 do
    local report = from_entry(entries, at)
    if report then
      return report
    end
  end
end

---@return RustDocsReport?
local function at_cursor()
  local buffer, row, column = vim.api.nvim_get_current_buf(), vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local reports = vim.iter(vim.diagnostic.get(0)):map(from_diagnostic):totable()
  for _, entries in ipairs({ vim.fn.getloclist(0), vim.fn.getqflist() }) do
    for at, entry in ipairs(entries) do
      reports[#reports + 1] = entry.bufnr == buffer and entry.lnum == row + 1 and from_entry(entries, at) or nil
    end
  end
  local best, best_rank
  for _, each in ipairs(reports) do
    local last = each.end_lnum or each.lnum
    local is_under = (each.lnum < row or each.col <= column) and (row < last or column < (each.end_col or each.col + 1))
    -- Prefer the message under the cursor, then the most severe, then the one that spans the fewest lines.
    local rank = (is_under and 0 or 10) + each.severity + (last - each.lnum) / (last - each.lnum + 1)
    if each.lnum <= row and row <= last and (not best or rank < best_rank) then
      best, best_rank = each, rank
    end
  end
  return best
end

---@param flow RustDocsFlow
function M.open(flow)
  local report = (vim.bo.buftype == "quickfix" and in_list_window or at_cursor)()
  if not report then
    return require("rust-docs.message").info("there is no rustc or clippy diagnostic on this line")
  end
  vim.fn.bufload(report.buffer)
  local name = vim.api.nvim_buf_get_name(report.buffer)
  local params = {
    file = name ~= "" and not name:find("^[%w-]+://") and name or nil,
    lines = vim.api.nvim_buf_get_lines(report.buffer, 0, -1, false),
    row = report.lnum,
    column = report.col,
    message = report.message,
    code = report.code,
    source = report.source,
    severity = report.severity == vim.diagnostic.severity.ERROR and "error" or "warning",
    more = report.more,
  }
  local origin = require("rust-docs.origin").of(report.buffer)
  require("rust-docs.flows.navigate").open(
    "diagnostic",
    params,
    { origin = origin, smods = flow.smods, tag = report.code or "error" }
  )
end

return M
