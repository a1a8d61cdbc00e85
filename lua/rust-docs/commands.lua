-- `:RustDocs`: one table drives its subcommands and their completion.
local api = require("rust-docs")

local M = {}

local COMPLETION_TIMEOUT_MS = 1500

---@param method RustDocsRequest
---@param params table
---@return unknown
local function ask(method, params)
  params.folder = require("rust-docs.origin").of().folder
  local _, result = require("rust-docs.host").wait(method, params, COMPLETION_TIMEOUT_MS)
  return result or {}
end

---@param lead string
---@return string[]
local function sources(lead)
  if lead:find("[/\\]") then
    return vim.fn.getcompletion(lead, "dir")
  end
  return ask("completeSource", { lead = lead, pinned = require("rust-docs.config").options.pinned_crates })
end

---@param method RustDocsRequest
---@return fun(lead: string): string[]
local function paths(method)
  return function(lead)
    local before, path = lead:match("^(.-)([%w_:]*)$")
    local remembered = require("rust-docs.flows.navigate").remembered
    local source = not path:find("^std::") and remembered and remembered.source or nil
    return vim.tbl_map(function(completion)
      return before .. completion
    end, ask(method, { lead = path, source = source }))
  end
end

---@param lead string
---@return string[]
local function downloads(lead)
  return vim.tbl_map(function(row)
    return row.value
  end, ask("downloads", { query = lead }).rows or {})
end

---@param lead string
---@param line string
---@return string[]
local function crates(lead, line)
  local _, position = line:match("crate%s+(.*)$"):gsub("%S%s", "")
  local pinned = require("rust-docs.config").options.pinned_crates
  return ask("completeCrate", { lead = lead, position = position, pinned = pinned })
end

---@param lead string
---@param line string
---@return string[]
local function releases(lead, line)
  local words = vim.split(line:sub(1, #line - #lead):match("diff%s(.*)$"), "%s+", { trimempty = true })
  return ask("completeDiff", { lead = lead, words = words, pinned = require("rust-docs.config").options.pinned_crates })
end

---@class RustDocsSubcommand
---@field complete? fun(lead: string, line: string): string[] only a subcommand that takes an argument has this
---@field argument? "required"|"ignored"
---@field words? number the most words that its argument can have; 1 by default

---Each runs the function of the same name in `require("rust-docs")`.
---@type table<string, RustDocsSubcommand>
M.subcommands = {
  source = { complete = sources },
  refresh = {},
  search = { complete = paths("completePath"), words = math.huge },
  open = { complete = paths("completePath"), argument = "required" },
  -- When this is used as 'keywordprg', Neovim appends the word under the cursor.
  cursor = { argument = "ignored" },
  diagnostic = {},
  methods = { complete = paths("completeType"), argument = "required" },
  related = { complete = paths("completePath") },
  target = {
    complete = function(lead)
      return require("rust-docs.flows.target").complete(lead)
    end,
  },
  crate = { complete = crates, words = 2 },
  diff = { complete = releases, words = 2 },
  outdated = {},
  history = {},
  preview = {},
  ["doc-link"] = {},
  download = { complete = sources },
  downloads = {},
  remove = { complete = downloads, argument = "required" },
  build = {},
  cancel = {},
}

---@return string[]
local function names()
  return vim.fn.sort(vim.tbl_keys(M.subcommands))
end

---An argument that starts with one of these is a type with spaces in it, such as `dyn Error`.
local TYPE_KEYWORDS = { "dyn", "impl", "unsafe", "extern", "fn" }

---Whether the command is a search that happens to start with a subcommand's name: "remove duplicates from a vector".
---@param subcommand RustDocsSubcommand
---@param argument string
---@return boolean
local function is_description(subcommand, argument)
  local words = vim.split(argument, "%s+", { trimempty = true })
  return #words > (subcommand.words or 1)
    and words[1]:find("^%w[%w_'-]*,?$") ~= nil
    and not vim.list_contains(TYPE_KEYWORDS, words[1])
    and vim.fn.isdirectory(argument) == 0
end

---@param command { args: string, smods: table }
function M.run(command)
  local name, argument = vim.trim(command.args):match("^(%S*)%s*(.*)$")
  local subcommand, options = M.subcommands[name], { smods = command.smods }
  if name == "" then
    api.pick(options)
  elseif not subcommand or is_description(subcommand, argument) then
    api.search(vim.trim(command.args), options)
  elseif subcommand.complete then
    api[name]((argument ~= "" or subcommand.argument == "required") and argument or nil, options)
  elseif argument ~= "" and subcommand.argument ~= "ignored" then
    require("rust-docs.message").error((":RustDocs %s takes no argument; try :RustDocs search"):format(name))
  else
    api[name:gsub("-", "_")](options)
  end
end

---@param lead string
---@param line string the command line, up to the cursor
---@return string[]
function M.complete(lead, line)
  local name = line:match("Rust%a*%s+(%S+)%s")
  if not name then
    local matching = vim.tbl_filter(function(each)
      return vim.startswith(each, lead)
    end, names())
    return #matching > 0 and matching or M.subcommands.search.complete(lead, line)
  end
  local subcommand = M.subcommands[name] or M.subcommands.search
  return subcommand.complete and subcommand.complete(lead, line) or {}
end

return M
