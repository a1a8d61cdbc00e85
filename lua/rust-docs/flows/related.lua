-- Finds out which item the user means, and opens a picker of the items that make, take, implement or call it.
local host = require("rust-docs.host")
local navigate = require("rust-docs.flows.navigate")
local waiting = require("rust-docs.waiting")

local M = {}

---@param method RustDocsRequest one that answers with a RustDocsSubject
---@param params table
---@param flow RustDocsFlow
local function pick(method, params, flow)
  params.folder = flow.origin.folder
  waiting.request("looking it up…", method, params, function(failure, subject)
    if failure then
      host.report(failure)
      waiting.discard_typing()
    elseif subject.type == "choice" then
      local function choose(row)
        pick("subjectNamed", { query = row.value }, flow)
      end
      require("rust-docs.pickers").open(
        { title = subject.title, rows = subject.rows, has_pages = true, choose = choose },
        flow
      )
    else
      local wanted = { url = subject.url, files = navigate.open_files(flow.origin) }
      navigate.pick_page(flow, { title = "Related", method = "related", params = wanted })
    end
  end)
end

---@param name string
---@param flow RustDocsFlow
function M.of_name(name, flow)
  pick("subjectNamed", { query = name, preferred = navigate.remembered and navigate.remembered.source }, flow)
end

---@param flow RustDocsFlow
function M.of_cursor(flow)
  local page = require("rust-docs.page.buffer").pages[vim.api.nvim_get_current_buf()]
  if not page then
    return require("rust-docs.flows.cursor").with_position(flow, function(params)
      pick("subjectInCode", params, flow)
    end)
  end
  local cursor = require("rust-docs.page.late-lines").cursor_of(page)
  local url, is_under_cursor = require("rust-docs.page.links").at_cursor(page)
  local params = vim.tbl_extend("error", cursor, { url = is_under_cursor and url or nil })
  -- Some pickers do not return to a floating window, so ask for a new one.
  if require("rust-docs.page.float").is_current() then
    flow.smods = { mode = "float" }
  end
  pick("subjectOfPlace", params, flow)
end

return M
