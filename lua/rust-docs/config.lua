local M = {}

---@alias RustDocsPickerName "auto"|"telescope"|"snacks"|"fzf-lua"|"mini"|"builtin"
---@alias RustDocsOpenMode "current"|"split"|"vsplit"|"tab"|"float"

---@class RustDocsOptions
---@field picker? RustDocsPickerName
---@field open_mode? RustDocsOpenMode
---@field winbar? boolean
---@field decorate? boolean
---@field history? boolean
---@field text_width? integer|false
---@field prompt_version? boolean
---@field pinned_crates? string[]
---@field keymaps? table<string, string|false>|false
---@field node? string
---@field cache_dir? string
---@field data_dir? string
---@field sysroot? string
---@field docs_rs_url? string
---@field crates_io_url? string
---@field std_url? string
---@field offline? boolean
---@field timeout_ms? integer
---@field pace_ms? integer
---@field target? string

M.defaults = {
  picker = "auto",
  open_mode = "current",
  winbar = true,
  decorate = true,
  history = true,
  text_width = 88,
  prompt_version = true,
  pinned_crates = {},
  node = "node",
  ---@type table<string, string|false>
  keymaps = {
    open = "<leader>rd",

    clear_source = "<C-b>",
    open_crate_index = "<C-e>",
    picker_source = "<M-s>",
    picker_use = "<M-u>",
    picker_yank = "<C-y>",
    picker_yank_example = "<M-y>",
    remove_download = "<M-x>",

    go_to_doc = "gd",
    follow_link = "<CR>",
    open_name = "K",
    link_next = "]r",
    link_prev = "[r",
    parent = "gp",
    crate = "gC",
    members = "g/",
    related = "gr",
    overview = "go",
    section_next = "]]",
    section_prev = "[[",
    chapter_next = "]c",
    chapter_prev = "[c",
    outline = "gO",
    open_browser = "gx",
    go_to_source = "gs",
    add_use = "gu",
    yank_path = "gy",
    yank_example = "gY",
    add_feature = "ga",
    yank_feature = "gA",
    item_diff = "gD",
    other_version = "gV",
    used_lines = "gq",
    reload = "R",
    close = "q",
    float_close = "<Esc>",
    float_split = "<C-s>",
    help = "g?",
  },
}

---@class RustDocsRule
---@field expected string
---@field accepts fun(value: unknown): boolean

---@param kind string
---@param expected string
---@param pattern? string
---@return RustDocsRule
local function of_type(kind, expected, pattern)
  return {
    expected = expected,
    accepts = function(value)
      return type(value) == kind and (not pattern or value:find(pattern) ~= nil)
    end,
  }
end

---@param ... string
---@return RustDocsRule
local function one_of(...)
  local values = { ... }
  return {
    expected = 'one of "' .. table.concat(values, '", "') .. '"',
    accepts = function(value)
      return vim.list_contains(values, value)
    end,
  }
end

---@param least integer
---@param expected string
---@return RustDocsRule
local function whole_number(least, expected)
  return {
    expected = expected,
    accepts = function(value)
      return type(value) == "number" and value % 1 == 0 and value >= least and value < 2 ^ 31
    end,
  }
end

local PATH = of_type("string", "a path", ".")
local URL = of_type("string", "an http or https address", "^https?://.")
local BOOLEAN = of_type("boolean", "true or false")

---The options that are passed to the host. Each overrides the matching environment variable.
---@type table<string, RustDocsRule>
M.host_rules = {
  cache_dir = PATH,
  data_dir = PATH,
  sysroot = PATH,
  docs_rs_url = URL,
  crates_io_url = URL,
  std_url = URL,
  offline = BOOLEAN,
  timeout_ms = {
    expected = "a positive number",
    accepts = function(value)
      return type(value) == "number" and value > 0 and value < 2 ^ 31
    end,
  },
  pace_ms = whole_number(0, "a whole number of milliseconds"),
  target = of_type("string", 'a target triple, or "default"', "^%w[%w_.-]*$"),
}

---@type table<string, RustDocsRule>
local RULES = vim.tbl_extend("error", M.host_rules, {
  picker = one_of("auto", "telescope", "snacks", "fzf-lua", "mini", "builtin"),
  open_mode = one_of("current", "split", "vsplit", "tab", "float"),
  winbar = BOOLEAN,
  decorate = BOOLEAN,
  history = BOOLEAN,
  text_width = {
    expected = "a number of columns from 40 up, or false",
    accepts = function(value)
      return value == false or whole_number(40, "").accepts(value)
    end,
  },
  prompt_version = BOOLEAN,
  node = PATH,
  pinned_crates = {
    expected = 'a list of crates, such as { "serde", "tokio@1" }',
    accepts = function(value)
      return vim.islist(value) and vim.iter(value):all(of_type("string", "", "^%S").accepts)
    end,
  },
  keymaps = {
    expected = "a table, or false",
    accepts = function(value)
      return value == false or type(value) == "table"
    end,
  },
})

M.options = vim.deepcopy(M.defaults)
---What was wrong with the options of the last setup(). An option with a bad value keeps its default.
---@type string[]
M.problems = {}
---What the user gave Telescope's setup() as `extensions.rust_docs`.
M.telescope_options = {}

---@param name string
---@param expected string
---@param value unknown
local function reject(name, expected, value)
  local given = vim.inspect(value, { newline = " ", indent = "", depth = 1 })
  table.insert(M.problems, ("%s must be %s, not %s"):format(name, expected, given))
end

---@param name unknown
local function reject_unknown(name)
  table.insert(M.problems, ("there is no option %s; see :help rust-docs-options"):format(tostring(name)))
end

---@param given table|false
local function apply_keymaps(given)
  for name in pairs(given and {} or M.defaults.keymaps) do
    M.options.keymaps[name] = false
  end
  for name, keys in pairs(given or {}) do
    if M.defaults.keymaps[name] == nil then
      reject_unknown("keymaps." .. tostring(name))
    elseif keys == false or (type(keys) == "string" and keys ~= "") then
      M.options.keymaps[name] = keys
    else
      reject("keymaps." .. name, "a key, or false", keys)
    end
  end
end

---@param given? RustDocsOptions
function M.apply(given)
  M.options, M.problems = vim.deepcopy(M.defaults), {}
  if given ~= nil and type(given) ~= "table" then
    return reject("the argument of setup()", "a table", given)
  end
  for name, value in pairs(given or {}) do
    local rule = RULES[name]
    if not rule then
      reject_unknown(name)
    elseif not rule.accepts(value) then
      reject(name, rule.expected, value)
    elseif name == "keymaps" then
      apply_keymaps(value)
    else
      M.options[name] = value
    end
  end
  table.sort(M.problems)
end

---@param keys string
---@return boolean # whether the user assigned these keys to one of our actions in setup()
function M.is_custom_key(keys)
  return vim.iter(M.options.keymaps):any(function(name, each)
    return each == keys and each ~= M.defaults.keymaps[name]
  end)
end

---@return table<string, unknown>
function M.host_settings()
  local settings = vim.empty_dict()
  for name in pairs(M.host_rules) do
    settings[name] = M.options[name]
  end
  return settings
end

return M
