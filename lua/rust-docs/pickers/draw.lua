local M = {}

local namespace = vim.api.nvim_create_namespace("rust-docs.rows")

---Writes rows into a list's buffer, for the pickers that leave drawing to us.
---@param buffer integer
---@param rows RustDocsRow[]
function M.rows(buffer, rows)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local texts = vim.tbl_map(function(row)
    return row.text
  end, rows)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  for line, row in ipairs(rows) do
    for _, mark in ipairs(row.marks) do
      local look = { end_col = mark[2], hl_group = "RustDocs" .. mark[3], priority = 210 }
      vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, mark[1], look)
    end
  end
end

---A row as pieces of text, each with its highlight group if it has one.
---@param row RustDocsRow
---@return { [1]: string, [2]: string? }[]
function M.chunks(row)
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
