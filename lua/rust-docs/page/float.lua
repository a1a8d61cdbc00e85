-- The floating window for a page. It closes when the user moves to another window.
local config = require("rust-docs.config")

local M = {}

local group = vim.api.nvim_create_augroup("rust-docs.float", {})

local GUTTER = { signcolumn = "no", foldcolumn = "0", statuscolumn = " " }

---@type integer?
local float

---@return boolean
function M.is_current()
  return float == vim.api.nvim_get_current_win()
end

---@return vim.api.keyset.win_config
local function placement()
  local rows = vim.o.lines - vim.o.cmdheight
  local width = math.max(1, math.min(vim.o.columns - 4, (config.options.text_width or 100) + 2))
  local height = math.max(2, math.floor(rows * 0.8) - 2)
  local row, column = math.floor((rows - height) / 2) - 1, math.floor((vim.o.columns - width) / 2) - 1
  return { relative = "editor", width = width, height = height, row = math.max(0, row), col = math.max(0, column) }
end

---@return string?
local function footer()
  local keymaps, hints = config.options.keymaps, {}
  for _, hint in ipairs({ { keymaps.close, "close" }, { keymaps.float_split, "split" }, { keymaps.help, "keys" } }) do
    hints[#hints + 1] = hint[1] and table.concat(hint, " ") or nil
  end
  return #hints > 0 and (" %s "):format(table.concat(hints, " · ")) or nil
end

function M.dismiss()
  if float and vim.api.nvim_win_is_valid(float) then
    pcall(vim.api.nvim_win_close, float, false)
  end
end

---@param buffer integer
function M.open(buffer)
  M.dismiss()
  vim.api.nvim_clear_autocmds({ group = group })
  local has_own_border = vim.fn.exists("&winborder") == 1 and not vim.list_contains({ "", "none" }, vim.o.winborder)
  local appearance = { border = not has_own_border and "rounded" or nil, footer = footer(), zindex = 40 }
  local window = vim.api.nvim_open_win(buffer, true, vim.tbl_extend("error", placement(), appearance))
  float = window
  for name, value in pairs(GUTTER) do
    vim.wo[window][name] = value
  end
  -- The float is only for pages, so drop the jumps and tags that would bring code into it.
  vim.cmd.clearjumps()
  vim.fn.settagstack(window, { items = {} }, "r")
  require("rust-docs.page.keys").attach_conditional(buffer)

  local function on(event, callback, pattern)
    vim.api.nvim_create_autocmd(event, { group = group, pattern = pattern, callback = callback })
  end
  on("VimResized", function()
    vim.api.nvim_win_set_config(window, placement())
  end)
  -- Entering another float, such as a picker or the list of keys, leaves this one open.
  on(
    "WinEnter",
    vim.schedule_wrap(function()
      if float == window and vim.api.nvim_win_get_config(0).relative == "" and vim.fn.getcmdwintype() == "" then
        M.dismiss()
      end
    end)
  )
  on("WinClosed", function()
    local shown = vim.api.nvim_win_get_buf(window)
    float = nil
    vim.api.nvim_clear_autocmds({ group = group })
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(shown) then
        require("rust-docs.page.listing").unlist_if_hidden(shown)
      end
    end)
  end, tostring(window))
end

---Moves the page into a new split, with its view, folds and jumps. The float itself is not turned into a split, because
---Neovim 0.10 can crash after that.
---@return boolean is_moved
function M.to_split()
  local window, gutter = vim.api.nvim_get_current_win(), {}
  for name in pairs(GUTTER) do
    gutter[name] = vim.wo[vim.fn.win_getid(1)][name]
  end
  local buffer, view = vim.api.nvim_get_current_buf(), vim.fn.winsaveview()
  if not require("rust-docs.split").make("a split", vim.o.columns >= 160 and "botright vsplit" or "botright split") then
    return false
  end
  for name, value in pairs(gutter) do
    vim.wo[name] = value
  end
  vim.w.rust_docs_closes_with_page = true
  local page = require("rust-docs.page.buffer").pages[buffer]
  if page then
    page.folded_in[vim.api.nvim_get_current_win()] = page.folded_in[window]
  end
  M.dismiss()
  vim.fn.winrestview(view)
  require("rust-docs.page.keys").attach_conditional(buffer)
  return true
end

return M
