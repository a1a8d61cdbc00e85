local M = {}

local namespace = vim.api.nvim_create_namespace("rust-docs.rows")

local ELLIPSIS = "…"

---Shortens the path in front of a row's name until the name ends within `width`. The picker cuts off the rest of the
---row.
---@param row RustDocsRow
---@param width integer
---@return { text: string, marks: table }
function M.fit(row, width)
  local text, name = row.text, row.name
  if not name then
    return row
  end
  local function fits(from, to, kept)
    return vim.fn.strdisplaywidth(text:sub(1, from) .. text:sub(to + 1, kept or row.kept or name[2]))
        + (to > from and 1 or 0)
      <= width
  end
  if fits(0, 0) then
    return row
  end
  local from = row.pathStart or name[1]
  local to = from
  -- Drop module names to fit a function's signature in, but do not drop the type that owns the function for that.
  local owner = text:sub(1, name[1]):find("::[^:]*::$") or from + 1
  while to < name[1] and not fits(from, to, to >= owner - 1 and math.min(name[2], row.kept or name[2]) or nil) do
    to = math.min(name[1], (text:find("::", to + 2, true) or math.huge) - 1)
  end
  from = fits(from, to, math.min(name[2], row.kept or name[2])) and from or 0
  if from == to then
    return row
  end
  local function moved(at, inside)
    return at <= from and at or at >= to and at - (to - from) + #ELLIPSIS or inside
  end
  local marks = {}
  for _, mark in ipairs(row.marks) do
    if mark[1] < from or mark[2] > to then
      local start = mark[1] == from and from + #ELLIPSIS or moved(mark[1], from + #ELLIPSIS)
      table.insert(marks, { start, moved(mark[2], from), mark[3] })
    end
  end
  return { text = text:sub(1, from) .. ELLIPSIS .. text:sub(to + 1), marks = marks }
end

---Writes rows into a list's buffer, for the built-in picker and mini.pick.
---@param buffer integer
---@param rows RustDocsRow[]
function M.rows(buffer, rows)
  local window = vim.fn.getwininfo(vim.fn.win_findbuf(buffer)[1] or 0)[1]
  rows = vim.tbl_map(function(row)
    return window and M.fit(row, window.width - window.textoff - 1) or row
  end, rows)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local texts = vim.tbl_map(function(row)
    return row.text
  end, rows)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  for line, row in ipairs(rows) do
    for _, mark in ipairs(row.marks) do
      local extmark = { end_col = mark[2], hl_group = "RustDocs" .. mark[3], priority = 210 }
      vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, mark[1], extmark)
    end
  end
end

---A row as pieces of text, each with its highlight group if it has one.
---@param whole RustDocsRow
---@param width integer
---@return { [1]: string, [2]: string? }[]
function M.chunks(whole, width)
  local row = M.fit(whole, width)
  local chunks, from = {}, 0
  for _, mark in ipairs(row.marks) do
    if mark[1] > from then
      table.insert(chunks, { row.text:sub(from + 1, mark[1]) })
    end
    table.insert(chunks, { row.text:sub(mark[1] + 1, mark[2]), "RustDocs" .. mark[3] })
    from = mark[2]
  end
  table.insert(chunks, { row.text:sub(from + 1) })
  return chunks
end

return M
