-- The window that `g?` opens, which lists a page's keys.
local M = {}

---@param entries string[]
---@return string[] # the lines, in two columns if one column is too tall for the screen and two are not too wide
local function arranged(entries)
  local half, lines = math.ceil(#entries / 2), {}
  local width = math.max(unpack(vim.tbl_map(vim.fn.strdisplaywidth, vim.list_slice(entries, 1, half))))
  for row = 1, half do
    lines[row] = entries[row] .. (" "):rep(width - vim.fn.strdisplaywidth(entries[row])) .. (entries[row + half] or "")
    if #entries <= vim.o.lines - 4 or vim.fn.strdisplaywidth(lines[row]) > vim.o.columns - 2 then
      return entries
    end
  end
  return lines
end

function M.show()
  local keys = require("rust-docs.page.keys").current()
  local lines = arranged(vim.tbl_map(function(key)
    return (" %-5s %s"):format(key.keys, key.description)
  end, keys))
  local buffer, from = vim.api.nvim_create_buf(false, true), vim.api.nvim_get_current_win()
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = "wipe", false
  local width = math.min(vim.o.columns - 2, 1 + math.max(unpack(vim.tbl_map(vim.fn.strdisplaywidth, lines))))
  local window = vim.api.nvim_open_win(buffer, true, {
    relative = "editor",
    row = math.max(0, (vim.o.lines - #lines) / 2 - 2),
    col = (vim.o.columns - width) / 2 - 1,
    width = width,
    height = math.max(1, math.min(#lines, vim.o.lines - 4)),
    style = "minimal",
    border = "rounded",
    title = " Keys on a page ",
  })
  for position, key in ipairs(keys) do
    local row = (position - 1) % #lines + 1
    local column = lines[row]:find((" %-5s %s"):format(key.keys, key.description), 1, true)
    vim.fn.matchaddpos("RustDocsMatch", { { row, column + 1, #key.keys } })
  end
  local function close()
    pcall(vim.api.nvim_win_close, window, true)
  end
  for _, closing in ipairs({ "q", "<Esc>", require("rust-docs.config").options.keymaps.help }) do
    vim.keymap.set("n", closing, function()
      pcall(vim.api.nvim_set_current_win, from)
      close()
    end, { buffer = buffer, nowait = true })
  end
  vim.api.nvim_create_autocmd("WinLeave", { buffer = buffer, once = true, callback = vim.schedule_wrap(close) })
end

return M
