-- A page's folds: where they are, which start closed, the overview, and the text of a closed fold.
local headings = require("rust-docs.page.headings")

local M = {}

M.EXPRESSION = "get(get(b:, 'rust_docs_folds', []), v:lnum - 1, 0)"
---A closed fold drops its signature's parameters if that is needed to leave this much width for the summary.
local MIN_SUMMARY_WIDTH = 24

---The title has no fold, so that the summary under it always shows. A heading with nothing under it has none either.
---@param page RustDocsPage
---@param heading RustDocsHeading
---@return boolean
local function has_fold(page, heading)
  local is_empty = heading.last == heading.line
    and not (heading.kind == "member" and page.lines[heading.line]:find("^#"))
  return not (is_empty or headings.is_title(page, heading))
end

---Computes the folds. The page must still have its `lines`. A blank line after several nested folds belongs to the
---outermost.
---@param page RustDocsPage
---@return (string|integer)[] # the value of 'foldexpr' for each line
function M.compute_levels(page)
  page.folds, page.folded_in = {}, {}
  for position, heading in ipairs(page.headings) do
    page.folds[heading.line] = has_fold(page, heading) and position or nil
  end
  local levels, ends, lasts = {}, {}, {}
  for line = 1, #page.lines do
    while #ends > 0 and ends[#ends] < line do
      table.remove(ends)
    end
    local heading = page.headings[page.folds[line]]
    if heading then
      local ends_outer = lasts[#ends] == heading.last
      lasts[#ends + 1] = heading.last
      table.insert(ends, heading.last + (page.lines[heading.last + 1] == "" and not ends_outer and 1 or 0))
    end
    levels[line] = heading and ">" .. #ends or #ends
  end
  return levels
end

---Opens every fold but those that `is_closed` picks.
---@param window integer
---@param page RustDocsPage
---@param is_closed fun(heading: RustDocsHeading, next?: RustDocsHeading): boolean?
local function close_only(window, page, is_closed)
  local commands = { "silent! %foldopen!" }
  -- Work from the end, because :foldclose inside a closed fold would close the fold around it.
  for at = #page.headings, 1, -1 do
    local heading = page.headings[at]
    if page.folds[heading.line] and is_closed(heading, page.headings[at + 1]) then
      table.insert(commands, ("silent! %dfoldclose"):format(heading.line))
    end
  end
  vim.api.nvim_win_call(window, function()
    local view, last_error = vim.fn.winsaveview(), vim.v.errmsg
    vim.cmd(table.concat(commands, "\n"))
    -- On a page with no folds, the commands set v:errmsg even with :silent!.
    vim.v.errmsg = last_error
    vim.fn.winrestview(view)
  end)
end

---@param window integer
---@param page RustDocsPage
local function apply_initial_folds(window, page)
  page.folded_in[window] = "start"
  close_only(window, page, function(heading)
    return heading.startsFolded
  end)
end

---Sets a window's fold options. If the page has been in this window before, its folds stay as the user left them.
---@param window integer
---@param page RustDocsPage
function M.set_up(window, page)
  local options = vim.wo[window][0]
  -- Neovim applies 'foldlevelstart' each time a buffer is edited, which resets the folds.
  local was_reset = vim.o.foldlevelstart >= 0 and options.foldlevel ~= 99
  if page.folded_in[window] and options.foldexpr == M.EXPRESSION and not was_reset then
    return
  end
  options.foldenable, options.foldlevel, options.foldminlines = true, 99, 0
  options.foldtext = "v:lua.require'rust-docs.page.folds'.text()"
  options.foldexpr = M.EXPRESSION
  options.foldmethod = "expr"
  apply_initial_folds(window, page)
  vim.fn.win_execute(window, "normal! zv")
end

---Folds the page to one line per member. Called again, it restores the initial folds and opens the one at the cursor.
---@param page RustDocsPage
function M.toggle_overview(page)
  local window, row = vim.api.nvim_get_current_win(), vim.fn.winline()
  if page.folded_in[window] == "overview" then
    local closed_at = vim.fn.foldclosed(".")
    apply_initial_folds(window, page)
    -- The cursor may be on any line of a closed fold, so move it to the heading.
    if closed_at > 0 and vim.fn.line(".") ~= page.line_before_overview then
      vim.fn.cursor(closed_at, 1)
    end
    vim.cmd("normal! zv")
  else
    page.folded_in[window], page.line_before_overview = "overview", vim.fn.line(".")
    local has_members = vim.iter(page.headings):any(function(heading)
      return heading.kind == "member"
    end)
    close_only(window, page, function(heading, next)
      if heading.kind == "section" then
        return heading.startsFolded or has_members and not (next and next.line <= heading.last and next.kind ~= "prose")
      end
      return heading.kind ~= "impl" or heading.startsFolded
    end)
  end
  vim.cmd("normal! zt" .. (row > vim.fn.winline() and (row - 1) .. "\25" or ""))
end

---@param signature string
---@param max_width integer
---@return string
local function shortened(signature, max_width)
  for _, cut in ipairs({ { "(fn [%w_#]+)%b<>%(", "%1(" }, { "(fn [%w_#]+)%b()", "%1(…)" } }) do
    if vim.fn.strdisplaywidth(signature) > max_width then
      signature = signature:gsub(cut[1], cut[2], 1)
    end
  end
  return signature
end

---@param page RustDocsPage
---@param position integer an index into `page.headings`
---@return string
local function names_within(page, position)
  local outer, names = page.headings[position], {}
  for at = position + 1, #page.headings do
    local heading = page.headings[at]
    if heading.line > outer.last or #names == 30 then
      break
    end
    names[#names + 1] = heading.name
  end
  return table.concat(names, ", ")
end

---@param chunks [string, string][]
---@param width integer
---@return [string, string][] # cut or padded to exactly that width, so that no fill character shows
local function fitted(chunks, width)
  for _, chunk in ipairs(chunks) do
    if vim.fn.strdisplaywidth(chunk[1]) > width then
      chunk[1] = width > 0 and vim.fn.strcharpart(chunk[1], 0, width - 1) .. "…" or ""
    end
    width = width - vim.fn.strdisplaywidth(chunk[1])
  end
  return vim.list_extend(chunks, { { (" "):rep(width), "RustDocsFolded" } })
end

local BADGES = { deprecated = "RustDocsDeprecated", unstable = "RustDocsUnstable" }

---@param heading RustDocsHeading a member's heading
---@param width integer
---@return [string, string][]
local function member_chunks(heading, width)
  local badges, summary = {}, heading.summary and "  " .. heading.summary or ""
  for _, mark in ipairs(heading.marks or {}) do
    vim.list_extend(badges, { { " ", "RustDocsFolded" }, { mark, BADGES[mark] } })
    width = width - #mark - 1
  end
  local signature = shortened(headings.short_text(heading), width - math.min(#summary, MIN_SUMMARY_WIDTH))
  local from, to = signature:find("%f[%w_]" .. vim.pesc(heading.name or "") .. "%f[^%w_]")
  from, to = from or 1, to or #signature
  local is_unsafe = vim.startswith(signature, "unsafe ")
  local chunks = fitted({
    { is_unsafe and "unsafe" or "", "RustDocsUnsafe" },
    { signature:sub(is_unsafe and #"unsafe " or 1, from - 1), "RustDocsFolded" },
    { signature:sub(from, to), "RustDocsKindFunction" },
    { signature:sub(to + 1), "RustDocsFolded" },
  }, math.min(width, vim.fn.strdisplaywidth(signature)))
  return vim.list_extend(vim.list_extend(chunks, badges), { { summary, "RustDocsSummary" } })
end

---The function behind 'foldtext'.
---@return [string, string][]|string
function M.text()
  local page = require("rust-docs.page.buffer").pages[vim.api.nvim_get_current_buf()]
  local heading = page and page.headings[page.folds[vim.v.foldstart]]
  if not heading then
    return vim.fn.getline(vim.v.foldstart)
  end
  local info = vim.fn.getwininfo(vim.api.nvim_get_current_win())[1]
  local width = info.width - info.textoff
  local depth = #headings.around(page, heading.line) - 1
  local chunks = { { ("  "):rep(heading.kind == "member" and 1 or math.min(depth, 2)) .. "▸ ", "RustDocsAside" } }
  if heading.kind == "member" then
    return fitted(vim.list_extend(chunks, member_chunks(heading, width - 4)), width)
  end
  local trait, rest = heading.text:match("^impl (.-)( for .*)$")
  vim.list_extend(
    chunks,
    trait and { { "impl ", "RustDocsSummary" }, { trait, "RustDocsKindTrait" }, { rest, "RustDocsFolded" } }
      or { { heading.text, "RustDocsHeading" } }
  )
  local names = heading.summary or names_within(page, page.folds[heading.line])
  local detail = names ~= "" and names
    or heading.kind ~= "impl" and ("%d lines"):format(heading.last - heading.line)
    or ""
  for before, negative in ("  " .. detail):gmatch("([^!]*)(!?%w*)") do
    vim.list_extend(chunks, { { before, "RustDocsSummary" }, { negative, "RustDocsWarning" } })
  end
  return fitted(chunks, width)
end

return M
