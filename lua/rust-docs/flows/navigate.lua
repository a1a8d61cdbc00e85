-- Opens pages and item pickers, and remembers the source. They share a file because each leads to the other: a name
-- with several meanings opens a picker, and a picker's row opens a page.
local config = require("rust-docs.config")
local item_actions = require("rust-docs.flows.item-actions")
local pickers = require("rust-docs.pickers")
local waiting = require("rust-docs.waiting")

local M = {}

---@type RustDocsSourceInfo?
M.remembered = nil

---The host is not asked whether these sources exist, so their picker opens at once.
local TITLES = { std = "std", project = "This project", errors = "errors", books = "books" }

---@param origin RustDocsOrigin
---@return string[] # the loaded Rust files, starting with the one that the user came from
function M.open_files(origin)
  local files = {}
  for _, buffer in ipairs(vim.fn.getbufinfo({ bufloaded = 1 })) do
    if vim.endswith(buffer.name, ".rs") then
      table.insert(files, buffer.bufnr == origin.rust_buffer and 1 or #files + 1, buffer.name)
    end
  end
  return files
end

---Opens what the host answers with: a page, a file, the browser or a picker.
---@param method RustDocsRequest one that answers with a RustDocsDestination
---@param params table
---@param show_options RustDocsShowOptions
function M.open(method, params, show_options)
  local origin = show_options.origin or require("rust-docs.origin").of()
  show_options.origin = origin
  require("rust-docs.page.open").request(method, params, show_options, function(failure)
    require("rust-docs.flows.offer").report(failure, origin, M.switch)
  end, function(reply)
    if reply.type == "choice" then
      M.choose(reply, { origin = origin, smods = show_options.smods })
    else
      M.pick_without_remembering(reply.source, { origin = origin, smods = show_options.smods, query = reply.query })
    end
  end)
end

---@param url string
---@param show_options RustDocsShowOptions
function M.open_url(url, show_options)
  M.open("open", { query = url }, show_options)
end

---@param item RustDocsItem
function M.go_to_source(item)
  M.open("definition", { address = item.address, line = item.line }, { origin = item.origin, tag = "source" })
end

---@param flow RustDocsFlow
---@param spec table the fields of a RustDocsPickerSpec that say which pages to list
---@param keys? RustDocsPickerKey[]
function M.pick_page(flow, spec, keys)
  keys = keys or {}
  local keymaps = config.options.keymaps
  for _, each in ipairs({
    { keymaps.picker_source, "source", M.go_to_source },
    { keymaps.picker_use, "use", item_actions.add_use },
    { keymaps.picker_yank, "yank path", item_actions.yank_path },
    { keymaps.picker_yank_example, "yank example", item_actions.yank_example },
  }) do
    local function run(row)
      each[3]({ address = row.value, origin = flow.origin })
    end
    table.insert(keys, { keys = each[1], description = each[2], needs_row = true, run = run })
  end
  local function choose(row, mode)
    if row.isOffer then
      local onward = vim.tbl_extend("force", flow, { query = "", is_fresh = false })
      return require("rust-docs.flows.sources").search_crates_io(row.value:sub(2), onward, M.switch)
    end
    M.open_url(row.value, { mode = mode, smods = not mode and flow.smods or nil, origin = flow.origin })
  end
  pickers.open(vim.tbl_extend("error", spec, { has_pages = true, keys = keys, choose = choose }), flow)
end

---@param flow RustDocsFlow
local function pick_source(flow)
  require("rust-docs.flows.sources").pick(flow, M.switch, M.history)
end

---@param info RustDocsSourceInfo
---@param flow RustDocsFlow
function M.pick(info, flow)
  local keymaps = config.options.keymaps
  local function forget(_, typed)
    M.remembered = nil
    pick_source(vim.tbl_extend("force", flow, { query = typed, is_fresh = false }))
  end
  local function open_root()
    M.open_url(info.rootUrl, { smods = flow.smods, origin = flow.origin })
  end
  local params = { source = info.source, isFresh = flow.is_fresh, files = M.open_files(flow.origin) }
  params.usesHistory, params.offersCrates = config.options.history, true
  M.pick_page(flow, { title = info.title, query = flow.query, method = "items", params = params }, {
    { keys = keymaps.clear_source, description = "sources", run = forget },
    { keys = info.rootUrl and keymaps.open_crate_index or false, description = "crate root", run = open_root },
  })
end

---Picks among the items that a name may mean.
---@param choice RustDocsChoice
---@param flow RustDocsFlow
function M.choose(choice, flow)
  M.pick_page(flow, { title = choice.title, rows = choice.rows })
end

---Opens a source's item picker, and leaves the remembered source as it is.
---@param source string `std` or `project`
---@param flow RustDocsFlow
function M.pick_without_remembering(source, flow)
  M.pick({ source = source, title = TITLES[source] }, flow)
end

---Checks that a source exists, remembers it, and opens its item picker.
---@param source string
---@param flow RustDocsFlow
function M.switch(source, flow)
  local function proceed(info)
    -- Keep the source as the user typed it, so that a refresh looks up the latest version again.
    M.remembered, M.source_as_typed = info, source
    M.pick(info, flow)
  end
  if TITLES[source] and (source ~= "project" or vim.fs.root(flow.origin.folder, "Cargo.toml")) then
    return proceed({ source = source, title = TITLES[source] })
  end
  local params = { source = source, folder = flow.origin.folder, isFresh = flow.is_fresh }
  waiting.request(("looking %s up…"):format(source), "sourceInfo", params, function(failure, info)
    if failure then
      require("rust-docs.flows.offer").report(failure, flow.origin, M.switch)
      if not failure.offer then
        waiting.discard_typing()
      end
    else
      proceed(info)
    end
  end)
end

---Opens the item picker for the remembered source, or the source picker if none is remembered.
---@param flow RustDocsFlow
function M.resume(flow)
  if not M.remembered then
    pick_source(flow)
  elseif M.remembered.source == "project" and not vim.fs.root(flow.origin.folder, "Cargo.toml") then
    M.pick_without_remembering("std", flow)
  else
    M.pick(M.remembered, flow)
  end
end

---@param flow RustDocsFlow
function M.search(flow)
  if M.remembered then
    M.resume(flow)
  else
    M.pick_without_remembering(vim.fs.root(flow.origin.folder, "Cargo.toml") and "project" or "std", flow)
  end
end

---@param flow RustDocsFlow
function M.refresh(flow)
  flow.is_fresh = true
  M.switch(M.remembered and M.source_as_typed or "std", flow)
end

---@param flow RustDocsFlow
function M.history(flow)
  if not config.options.history then
    return require("rust-docs.message").info("no history is kept, since setup() has history = false")
  end
  M.pick_page(flow, { title = "History", method = "history", params = {} })
end

---@param type_name string
---@param flow RustDocsFlow
function M.methods(type_name, flow)
  -- The type may belong to the remembered crate. In a project, the host already searches all of its crates.
  local crate = M.remembered and M.remembered.rootUrl and not vim.fs.root(flow.origin.folder, "Cargo.toml")
  local params = { type = type_name, source = crate and M.remembered.source or nil, files = M.open_files(flow.origin) }
  M.pick_page(flow, { title = "Methods of " .. type_name, method = "methods", params = params })
end

return M
