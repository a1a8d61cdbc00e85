-- Compares two releases of a crate: the diff page, its quickfix list, and the keys that lead to another version.
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local navigate = require("rust-docs.flows.navigate")
local origin = require("rust-docs.origin")
local waiting = require("rust-docs.waiting")

local M = {}

---@param words string[] a crate and a version; both are optional
---@param show_options RustDocsShowOptions
function M.open(words, show_options)
  navigate.open("diff", require("rust-docs.flows.crate").params_for(words), show_options)
end

---@param show_options RustDocsShowOptions
function M.outdated(show_options)
  navigate.open("outdated", {}, show_options)
end

---@param page RustDocsPage
function M.to_quickfix(page)
  local params = { buffer = page.name, folder = origin.of().folder }
  waiting.request("reading the project…", "usedLines", params, function(failure, lines)
    if failure then
      return host.report(failure)
    elseif #lines == 0 then
      return message.info("no line of the project was found that would break")
    end
    vim.fn.setqflist({}, " ", { title = page.title, items = lines })
    if require("rust-docs.page.float").is_current() then
      require("rust-docs.page.window").close()
    else
      -- A quickfix entry opens in the previous window, so make that a window of code and not the page's.
      local code = vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(window)
        return vim.bo[vim.api.nvim_win_get_buf(window)].buftype == ""
      end)
      vim.api.nvim_set_current_win(code or 0)
    end
    require("rust-docs.split").quickfix()
  end)
end

---@param method "itemDiff"|"itemInVersion"
---@param title string
---@return fun(page: RustDocsPage)
local function with_version(method, title)
  return function(page)
    local name = page.name:match("^rust%-docs://([^@/]+)@")
    local window, line, from =
      vim.api.nvim_get_current_win(), require("rust-docs.page.late-lines").cursor_of(page).line, origin.of()
    local function choose(row)
      if vim.api.nvim_win_is_valid(window) then
        vim.api.nvim_set_current_win(window)
      end
      local params = { buffer = page.name, line = line, version = row.value:match("@(.*)$") }
      navigate.open(method, params, { mode = "current", is_link = true, tag = name, origin = from })
    end
    local spec = { title = title:format(name), method = "versions", params = { name = name }, choose = choose }
    require("rust-docs.pickers").open(spec, { origin = from })
  end
end

M.of_item = with_version("itemDiff", "Compare with which %s")
M.in_version = with_version("itemInVersion", "Open in which %s")

return M
