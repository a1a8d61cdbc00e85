-- What the keys of a page do. Each action carries its description, which `g?` lists in this order.
local cursor_of = require("rust-docs.page.late-lines").cursor_of
local float = require("rust-docs.page.float")
local links = require("rust-docs.page.links")
local message = require("rust-docs.message")
local motions = require("rust-docs.page.motions")
local navigate = require("rust-docs.flows.navigate")
local open = require("rust-docs.page.open")

---@param page RustDocsPage
---@return RustDocsItem
local function item_at_cursor(page)
  return { address = page.name, line = cursor_of(page).line, origin = require("rust-docs.origin").of() }
end

---@return RustDocsShowOptions
local function as_link()
  return { mode = "current", is_link = true, tag = vim.fn.expand("<cword>") }
end

---@param page RustDocsPage
local function open_name(page)
  local url, is_under_cursor = links.at_cursor(page)
  if is_under_cursor then
    navigate.open("followLink", { url = url }, as_link())
  else
    navigate.open("nameOnPage", cursor_of(page), as_link())
  end
end

---On a trait's page, following an impl's heading opens the implementing type, unless the cursor is on another link.
---@param page RustDocsPage
---@return string? url
local function implementor_at_cursor(page)
  local closed_at = vim.fn.foldclosed(".")
  local line = closed_at > 0 and closed_at or vim.fn.line(".")
  local heading = table.remove(require("rust-docs.page.headings").around(page, line))
  local url, is_under_cursor = links.at_cursor(page)
  local is_on_other = closed_at < 0 and is_under_cursor and url ~= page.url
  return heading and heading.line == line and not is_on_other and heading.implementor or nil
end

---@param otherwise fun(page: RustDocsPage) runs if there is no link at or after the cursor on its line
---@return fun(page: RustDocsPage)
local function follow_or(otherwise)
  return function(page)
    local url = implementor_at_cursor(page) or links.at_cursor(page)
    if vim.fn.foldclosed(".") > 0 and not implementor_at_cursor(page) then
      vim.fn.cursor(vim.fn.foldclosed("."), 1)
      vim.cmd("normal! zv")
    elseif url then
      navigate.open("followLink", { url = url }, as_link())
    else
      otherwise(page)
    end
  end
end

local function move_down()
  vim.cmd("silent! normal! " .. vim.v.count1 .. "+")
end

---@param page RustDocsPage
local function open_parent(page)
  if page.parent then
    navigate.open_url(page.parent, { mode = "current", is_link = true, at_link = page.url })
  else
    message.info("there is nothing above this page")
  end
end

---@param which "next"|"previous"
---@return fun(page: RustDocsPage)
local function open_chapter(which)
  return function(page)
    if page[which] then
      navigate.open_url(page[which], { mode = "current", is_link = true })
    else
      message.info(("there is no %s chapter"):format(which))
    end
  end
end

---@param page RustDocsPage
local function pick_member(page)
  -- Some pickers do not return to a floating window, so ask for a new one.
  local flow = { origin = require("rust-docs.origin").of(), smods = { mode = float.is_current() and "float" or nil } }
  local spec = { title = page.path, method = "members", params = { address = page.name } }
  navigate.pick_page(flow, spec, {})
end

---@param page RustDocsPage
local function show_outline(page)
  require("rust-docs.page.outline").show(page)
end

---@param page RustDocsPage
local function go_to_source(page)
  navigate.go_to_source(item_at_cursor(page))
end

---@param name "add_use"|"yank_path"|"yank_example"
---@return fun(page: RustDocsPage)
local function item_action(name)
  return function(page)
    require("rust-docs.flows.item-actions")[name](item_at_cursor(page))
  end
end

---@param page RustDocsPage
local function open_browser(page)
  local url, is_under_cursor = links.at_cursor(page)
  require("rust-docs.flows.item-actions").open_browser(item_at_cursor(page), is_under_cursor and url or nil)
end

local function pick_related()
  require("rust-docs.flows.related").of_cursor({ origin = require("rust-docs.origin").of() })
end

local function open_crate()
  require("rust-docs.flows.crate").open({}, as_link())
end

---@param name "yank_cargo"|"run_cargo"
---@return fun(page: RustDocsPage)
local function cargo_action(name)
  return function(page)
    require("rust-docs.flows.cargo")[name](page)
  end
end

---@param page? RustDocsPage
---@return boolean
local function is_outdated_list(page)
  return page ~= nil and page.name:find("^rust%-docs://[^/]+/crate/outdated$") ~= nil
end

---@param page? RustDocsPage
---@return boolean
local function offers_cargo(page)
  local part = page and page.name:match("^rust%-docs://[^/]+/crate/(%l+)$")
  return page ~= nil and (page.lacksFeatures or vim.list_contains({ "overview", "features", "outdated" }, part))
end

---@param name "to_quickfix"|"of_item"|"in_version"
---@return fun(page: RustDocsPage)
local function diff_action(name)
  return function(page)
    require("rust-docs.flows.diff")[name](page)
  end
end

---@param page? RustDocsPage
---@return boolean
local function is_diff(page)
  return is_outdated_list(page) or (page ~= nil and page.name:find("^rust%-docs://[^/]+/crate/diff/") ~= nil)
end

---@param page? RustDocsPage
---@return boolean
local function has_versions(page)
  local name, folder = (page and page.name or ""):match("^rust%-docs://([^@/]+)@[^/]+/([^/]+)/")
  return name ~= nil and name ~= "std" and folder ~= "crate"
end

---@param field "parent"|"next"|"previous"
---@return fun(page: RustDocsPage): boolean
local function has(field)
  return function(page)
    return page[field] ~= nil
  end
end

---@param page RustDocsPage
---@return boolean
local function is_item(page)
  return page.name:find("/%l+%.[^/.]+$") ~= nil and not page.name:find("^rust%-docs://[^/]+/crate/")
end

---@param page RustDocsPage
---@return boolean
local function names_items(page)
  return is_item(page) or page.name:find("^rust%-docs://diagnostic/") ~= nil
end

---@param page RustDocsPage
---@return boolean
local function is_of_crate(page)
  return page.name:find("^rust%-docs://file/") ~= nil
    or page.name:find("^rust%-docs://[^/]+@") ~= nil and not page.name:find("^rust%-docs://std@")
end

---@param page RustDocsPage
---@return boolean
local function has_examples(page)
  return page.roles:find("c") ~= nil
end

local function show_help()
  require("rust-docs.page.help").show()
end

local MOTION = { "n", "x", "o" }
local close = require("rust-docs.page.window").close
local toggle_overview = require("rust-docs.page.folds").toggle_overview

---@type RustDocsPageAction[]
return {
  { option = "go_to_doc", description = "Follow the link, or open the name", run = follow_or(open_name) },
  { keys = "<C-]>", description = "The same; <C-o> and <C-t> come back", run = follow_or(open_name) },
  { option = "follow_link", description = "Follow the link, or open the fold", run = follow_or(move_down) },
  { option = "open_name", description = "Open the name under the cursor", run = open_name },
  { option = "parent", description = "Up to the module or contents", run = open_parent, is_useful = has("parent") },
  { option = "crate", description = "Open the crate's overview", run = open_crate, is_useful = is_of_crate },
  { option = "link_next", description = "Next link", run = motions.by_link(1), modes = MOTION },
  { option = "link_prev", description = "Previous link", run = motions.by_link(-1), modes = MOTION },
  { option = "section_next", description = "Next heading", run = motions.by_heading(1), modes = MOTION },
  { option = "section_prev", description = "Previous heading", run = motions.by_heading(-1), modes = MOTION },
  {
    option = "chapter_next",
    description = "Next chapter of a book",
    run = open_chapter("next"),
    is_useful = has("next"),
  },
  {
    option = "chapter_prev",
    description = "Previous chapter of a book",
    run = open_chapter("previous"),
    is_useful = has("previous"),
  },
  { option = "members", description = "Pick a member or heading", run = pick_member },
  { option = "related", description = "What makes, takes or calls it", run = pick_related, is_useful = names_items },
  { option = "overview", description = "Overview, on and off", run = toggle_overview },
  { option = "outline", description = "Outline of the page", run = show_outline },
  { option = "open_browser", description = "Open in the browser", run = open_browser },
  { option = "go_to_source", description = "Go to the source", run = go_to_source, is_useful = is_item },
  { option = "add_use", description = "Add its use line", run = item_action("add_use"), is_useful = is_item },
  { option = "yank_path", description = "Yank the path", run = item_action("yank_path"), is_useful = is_item },
  {
    option = "yank_example",
    description = "Yank the whole example",
    run = item_action("yank_example"),
    is_useful = has_examples,
  },
  {
    option = "add_feature",
    description = "Run its cargo command",
    run = cargo_action("run_cargo"),
    applies = offers_cargo,
  },
  {
    option = "yank_feature",
    description = "Yank its cargo command",
    run = cargo_action("yank_cargo"),
    applies = offers_cargo,
  },
  {
    option = "item_diff",
    description = "Compare with a version",
    run = diff_action("of_item"),
    applies = has_versions,
  },
  {
    option = "other_version",
    description = "Open in a version",
    run = diff_action("in_version"),
    applies = has_versions,
  },
  {
    option = "used_lines",
    description = "Used lines to quickfix",
    run = diff_action("to_quickfix"),
    applies = is_diff,
  },
  { option = "reload", description = "Reload the page", run = open.reload, works_without_page = true },
  { option = "close", description = "Close the page", run = close, works_without_page = true },
  { option = "float_close", description = "Close the float", run = close, applies = float.is_current },
  { option = "float_split", description = "Move into a split", run = float.to_split, applies = float.is_current },
  { option = "help", description = "List these keys", run = show_help, works_without_page = true },
}
