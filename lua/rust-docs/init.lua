-- The public functions. Each loads what it needs when it is called, so that setup() costs next to nothing.
local M = {}

---@class RustDocsOpenOptions
---@field mode? RustDocsOpenMode overrides `open_mode`
---@field smods? table a command's modifiers

---@param options? RustDocsOpenOptions
---@return RustDocsFlow
local function new_flow(options)
  local smods = options and (options.mode and { mode = options.mode } or options.smods)
  return { origin = require("rust-docs.origin").of(), smods = smods }
end

---@param value unknown
---@param usage string
---@return boolean
local function is_given(value, usage)
  local is_text = type(value) == "string" and value:find("%S") ~= nil
  if not is_text then
    require("rust-docs.message").error(usage)
  end
  return is_text
end

---@type string?
local mapped_keys

---@param keys string|false
local function map_global_key(keys)
  local plug = "<Plug>(RustDocs)"
  if mapped_keys and vim.fn.maparg(mapped_keys, "n") == plug then
    vim.api.nvim_del_keymap("n", mapped_keys)
  end
  mapped_keys = keys and vim.fn.maparg(keys, "n") == "" and keys or nil
  if mapped_keys then
    vim.api.nvim_set_keymap("n", mapped_keys, plug, { desc = "Rust docs" })
  end
end

---Stores the options, and maps the one global key unless it is already mapped. Calling it is optional.
---@param options? RustDocsOptions
function M.setup(options)
  local config = require("rust-docs.config")
  local host = package.loaded["rust-docs.host"]
  local before = host and { config.host_settings(), config.options.node }
  config.apply(options)
  if #config.problems > 0 then
    require("rust-docs.message").error(table.concat(config.problems, "; "))
  end
  if host and not vim.deep_equal(before, { config.host_settings(), config.options.node }) then
    host.stop()
  end
  map_global_key(config.options.keymaps.open)
end

---Opens the item picker for the remembered source, or the source picker if none is remembered.
---@param options? RustDocsOpenOptions
function M.pick(options)
  require("rust-docs.flows.navigate").resume(new_flow(options))
end

---Switches to a source. With none, forgets the remembered source and opens the source picker.
---@param source? string
---@param options? RustDocsOpenOptions
function M.source(source, options)
  local navigate = require("rust-docs.flows.navigate")
  if source == nil then
    navigate.remembered = nil
    navigate.resume(new_flow(options))
  elseif is_given(source, "name a source, as in :RustDocs source serde") then
    navigate.switch(source, new_flow(options))
  end
end

---Rebuilds the index of the remembered source, or of std if there is none, and opens its item picker.
---@param options? RustDocsOpenOptions
function M.refresh(options)
  require("rust-docs.flows.navigate").refresh(new_flow(options))
end

---Opens the item picker with a query typed in.
---@param query? string
---@param options? RustDocsOpenOptions
function M.search(query, options)
  local flow = new_flow(options)
  flow.query = query and tostring(query):gsub("%c", " ")
  require("rust-docs.flows.navigate").search(flow)
end

---@param method RustDocsRequest
---@param params table
---@param options? RustDocsOpenOptions
local function open_page(method, params, options)
  require("rust-docs.flows.navigate").open(method, params, new_flow(options))
end

---Opens the page of a path, an error code or a URL. With no query, it does the same as `pick`.
---@param query? string
---@param options? RustDocsOpenOptions
function M.open(query, options)
  if query == nil then
    M.pick(options)
  elseif is_given(query, "name an item, as in :RustDocs open Vec::push") then
    local remembered = require("rust-docs.flows.navigate").remembered
    open_page("open", { query = query, preferred = remembered and remembered.source }, options)
  end
end

---Opens a documentation URL as a page, and any other URL in the browser. Made for rustaceanvim's `tools.open_url`.
---@param url string
---@param options? RustDocsOpenOptions
function M.open_url(url, options)
  if is_given(url, "open_url() takes an address") then
    open_page("openUrl", { url = url }, options)
  end
end

---Opens the page of the symbol under the cursor.
---@param options? RustDocsOpenOptions
function M.cursor(options)
  require("rust-docs.flows.cursor").open_symbol(new_flow(options))
end

---Explains the compiler's message for the cursor's line.
---@param options? RustDocsOpenOptions
function M.diagnostic(options)
  require("rust-docs.flows.diagnostic").open(new_flow(options))
end

---Picks among the methods that can be called on a value of a type.
---@param type_name string
---@param options? RustDocsOpenOptions
function M.methods(type_name, options)
  if is_given(type_name, "name a type, as in :RustDocs methods Vec<u8>") then
    require("rust-docs.flows.navigate").methods(type_name, new_flow(options))
  end
end

---Picks among the items that make, take, implement or call an item. By default that is the item under the cursor.
---@param query? string
---@param options? RustDocsOpenOptions
function M.related(query, options)
  if query == nil then
    require("rust-docs.flows.related").of_cursor(new_flow(options))
  elseif is_given(query, "name an item, as in :RustDocs related fs::DirEntry") then
    require("rust-docs.flows.related").of_name(query, new_flow(options))
  end
end

---Picks among the pages that were read, most recent first.
---@param options? RustDocsOpenOptions
function M.history(options)
  require("rust-docs.flows.navigate").history(new_flow(options))
end

---Shows the doc comment at the cursor as its page will look, beside the code. Called again, it closes that window.
function M.preview()
  require("rust-docs.flows.preview").toggle()
end

---Picks an item, and puts an intra-doc link to it at the cursor.
function M.doc_link()
  require("rust-docs.flows.doc-link").insert(new_flow())
end

---Switches docs.rs's pages to another target triple. With none, the user picks one.
---@param triple? string
---@param options? RustDocsOpenOptions
function M.target(triple, options)
  if triple == nil or is_given(triple, "name a platform, as in :RustDocs target x86_64-pc-windows-msvc") then
    require("rust-docs.flows.target").choose(triple, new_flow(options))
  end
end

---@param what? string
---@param options? RustDocsOpenOptions|string a string is appended to the words
---@return string[], RustDocsFlow
local function words_and_flow(what, options)
  local words = vim.split(tostring(what or ""), "%s+", { trimempty = true })
  if type(options) == "string" then
    words[#words + 1], options = options, nil
  end
  return words, new_flow(options)
end

---Opens a crate's overview, or another of its own pages. By default the crate is that of the current page, or of the
---cursor's line in Cargo.toml.
---@param what? string `[NAME[@VERSION]] [PART]`, as in "serde features"
---@param options? RustDocsOpenOptions|string a string is taken as PART
function M.crate(what, options)
  require("rust-docs.flows.crate").open(words_and_flow(what, options))
end

---Shows what changed in a crate's API, by default from the locked version to the latest stable one.
---@param what? string `[NAME[@FROM]] [TO]`, as in "syn@1 2"
---@param options? RustDocsOpenOptions|string a string is taken as TO
function M.diff(what, options)
  require("rust-docs.flows.diff").open(words_and_flow(what, options))
end

---Lists the project's direct dependencies, their newer releases, and what each would break.
---@param options? RustDocsOpenOptions
function M.outdated(options)
  require("rust-docs.flows.diff").outdated(new_flow(options))
end

---Downloads a crate for offline use. By default it takes the project's direct dependencies, or outside a project the
---remembered crate.
---@param source? string
function M.download(source)
  require("rust-docs.flows.work").download(source, require("rust-docs.origin").of())
end

---Lists the downloads with their sizes, to read or remove.
---@param options? RustDocsOpenOptions
function M.downloads(options)
  require("rust-docs.flows.downloads").pick(new_flow(options))
end

---Removes the download of `NAME@VERSION`, or every download of `NAME`.
---@param source string
function M.remove(source)
  if is_given(source, "name a download, as in :RustDocs remove serde@1.0.217") then
    require("rust-docs.flows.downloads").remove(source)
  end
end

---Runs `cargo doc` in the background.
function M.build()
  require("rust-docs.flows.work").build(require("rust-docs.origin").of())
end

---Stops the downloads, indexing and builds that are under way.
function M.cancel()
  require("rust-docs.flows.work").cancel()
  require("rust-docs.waiting").cancel()
end

return M
