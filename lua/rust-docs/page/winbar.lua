-- The 'winbar' of a page. It shows the crate and its version, the item, and the member that the cursor is in.
local headings = require("rust-docs.page.headings")

local M = {}

---Uses `%{}` and not `%{% %}`, which would treat a `%` in the docs as a statusline item.
M.FORMAT = table.concat({
  "%#RustDocsNote# %{v:lua.require'rust-docs.page.winbar'.release()}",
  "%* %<%{v:lua.require'rust-docs.page.winbar'.place()}",
})

---@return RustDocsPage?
local function current_page()
  return require("rust-docs.page.buffer").pages[vim.api.nvim_get_current_buf()]
end

---@return string
function M.release()
  local page = current_page()
  return page and page.release .. (page.is_stale and " (stale)" or "") or ""
end

---@param header string
---@return string # `impl Clone` for `impl<T> Clone for Vec<T>`
local function trait_in(header)
  local bare = header:gsub("^unsafe ", ""):gsub("^impl%b<>", "impl")
  return bare:match("^impl (.-) for ") and "impl " .. bare:match("^impl (.-) for ") or bare
end

---@return string
function M.place()
  local page = current_page()
  if not page then
    return ""
  end
  local impl, members, other = nil, {}, nil
  for _, heading in ipairs(headings.around(page, vim.fn.line("."))) do
    if heading.kind == "member" then
      table.insert(members, heading.name or heading.text)
    elseif heading.kind == "impl" then
      impl = heading.startsFolded and trait_in(heading.text) or nil
    elseif not (heading.isInner or headings.is_title(page, heading)) then
      other = heading.text
    end
  end
  local trail = { "", page.path, impl or #members == 0 and other or nil }
  return vim.trim(table.concat(vim.list_extend(trail, members), " › "))
end

return M
