-- A small window in the corner that shows long work. The message line will not do: Insert mode and messages overwrite
-- it.
local M = {}

---Work that ends sooner than this shows nothing, which prevents flicker.
local DELAY_MS = 200
local MAX_LINES = 3

---@type table<string, string[]>
local lines_by_owner = {}
---@type integer?
local window
local is_scheduled = false

---@return string[]
local function current_lines()
  local lines = vim.iter(vim.tbl_values(lines_by_owner)):flatten():totable()
  if #lines > MAX_LINES then
    lines = { lines[1], lines[2], ("and %d more"):format(#lines - 2) }
  end
  return vim.tbl_map(function(line)
    return (" rust-docs: %s "):format(line:gsub("%c", " "))
  end, lines)
end

local function draw()
  local lines = current_lines()
  if window and not vim.api.nvim_win_is_valid(window) then
    window = nil
  end
  if window and (#lines == 0 or vim.api.nvim_win_get_tabpage(window) ~= vim.api.nvim_get_current_tabpage()) then
    window = not pcall(vim.api.nvim_win_close, window, true) and window or nil
  end
  if #lines == 0 then
    return
  end
  local placement = {
    relative = "editor",
    anchor = "SE",
    row = vim.o.lines - vim.o.cmdheight,
    col = vim.o.columns,
    width = math.min(vim.o.columns, math.max(unpack(vim.tbl_map(vim.fn.strdisplaywidth, lines)))),
    height = #lines,
  }
  if window then
    vim.api.nvim_win_set_config(window, placement)
  else
    local buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = "wipe"
    local appearance = { style = "minimal", border = "none", focusable = false, noautocmd = true, zindex = 200 }
    window = vim.api.nvim_open_win(buffer, false, vim.tbl_extend("error", placement, appearance))
    vim.wo[window][0].winhighlight = "NormalFloat:RustDocsProgress"
    vim.wo[window][0].wrap, vim.wo[window][0].linebreak = true, true
  end
  vim.api.nvim_buf_set_lines(vim.api.nvim_win_get_buf(window), 0, -1, false, lines)
  vim.api.nvim_win_set_height(window, vim.api.nvim_win_text_height(window, {}).all)
end

---@param owner string who shows the lines; they replace that owner's earlier lines
---@param lines string[]
function M.show(owner, lines)
  lines_by_owner[owner] = #lines > 0 and lines or nil
  -- No window can be opened or closed from the command-line window, and progress is not worth an error.
  if window and vim.api.nvim_win_is_valid(window) then
    pcall(draw)
  elseif #lines > 0 and not is_scheduled then
    is_scheduled = true
    vim.defer_fn(function()
      is_scheduled = false
      require("rust-docs.highlights").define()
      pcall(draw)
    end, DELAY_MS)
  end
end

return M
