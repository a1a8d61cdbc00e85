local M = {}

---On a screen this wide or wider, the preview is beside the list and not under it.
local SIDE_BY_SIDE_COLUMNS = 140

---@alias RustDocsPane "prompt"|"list"|"preview"

---Where each of the built-in picker's windows goes. Neighbours share a border.
---@param has_preview boolean
---@return table<RustDocsPane, vim.api.keyset.win_config>
function M.place(has_preview)
  local columns, lines = vim.o.columns, vim.o.lines - vim.o.cmdheight
  local width = columns <= 100 and columns or math.floor(columns * 0.9)
  local height = lines <= 30 and lines - 1 or math.floor(lines * 0.85)
  if not has_preview then
    width, height = math.min(width, 100), math.min(height, 20)
  end
  local top, left = math.floor((lines - 1 - height) / 2), math.floor((columns - width) / 2)
  local is_beside = has_preview and columns >= SIDE_BY_SIDE_COLUMNS
  local is_under = has_preview and not is_beside and height >= 14
  local list_width = is_beside and math.floor(width / 2) or width
  local list_height = is_under and math.floor((height - 5) / 2) or height - 4

  local function pane(row, col, outer_width, inner_height, border)
    local size = { width = math.max(1, outer_width - 2), height = math.max(1, inner_height) }
    return vim.tbl_extend("error", size, { relative = "editor", row = row, col = col, border = border })
  end
  local joined = { "├", "─", "┤", "│", "╯", "─", "╰", "│" }
  local panes = {
    prompt = pane(top, left, list_width, 1, { "╭", "─", "╮", "│", "", "", "", "│" }),
    list = pane(
      top + 2,
      left,
      list_width,
      list_height,
      is_under and { "├", "─", "┤", "│", "", "", "", "│" } or joined
    ),
  }
  if is_beside then
    panes.preview = pane(top, left + list_width, width - list_width, height - 2, "rounded")
  elseif is_under then
    panes.preview = pane(top + 3 + list_height, left, width, height - 5 - list_height, joined)
  end
  return panes
end

return M
