local draw = require("rust-docs.pickers.draw")
local fzf = require("fzf-lua")
local fzf_utils = require("fzf-lua.utils")
local preview = require("rust-docs.pickers.preview")

---Only a key can make fzf reload, so the adapter sends this one when more of the index arrives. It is a single byte,
---because fzf may take the start of an escape sequence for Esc.
local RELOAD = { name = "ctrl-^", bytes = "\30" }

---How long Neovim waits for fzf, which is another process, before it reads further keys.
local TIMEOUT_MS = 3000
---The columns that fzf's pointer, marker, ellipsis and scroll bar take.
local MARGIN = 6

---@param keys string
---@return string
local function fzf_key(keys)
  return keys == "<CR>" and "enter" or fzf_utils.neovim_bind_to_fzf(keys)
end

---Whether the user has mapped the key in fzf-lua's config. A key that is mapped to `accept`, as CTRL-Q often is, stays
---ours, because fzf-lua's own actions cannot read our rows.
---@param binding RustDocsBinding
---@return boolean
local function is_taken_by_user(binding)
  local config = require("fzf-lua.config")
  for kind, keys in pairs({ fzf = fzf_key(binding.keys), builtin = binding.keys:lower() }) do
    local action = config.globals.keymap[kind][keys]
    local is_users = action and action ~= config.defaults.keymap[kind][keys]
    if binding.keys ~= "<CR>" and is_users and not vim.inspect(action):find("accept") then
      return require("rust-docs.pickers.bindings").is_taken_by_user(binding, { binding.keys })
    end
  end
  return false
end

---@param feed RustDocsFeed
---@param row_of fun(line?: string): RustDocsRow?
---@return table
local function previewer_of(feed, row_of)
  local Previewer = require("fzf-lua.previewer.builtin").base:extend()
  function Previewer:new(settings, options, window)
    Previewer.super.new(self, settings, options, window)
    return setmetatable(self, Previewer)
  end
  function Previewer:populate_preview_buf(line)
    local buffer, row = self:get_tmp_buffer(), row_of(line)
    self:set_preview_buf(buffer, true)
    if row then
      preview.show(feed, row, buffer)
    end
  end
  return Previewer
end

---fzf does not report scrolling, so this reads its screen to see how far the user has scrolled.
---@param feed RustDocsFeed
---@param terminal integer
local function watch_scrolling(feed, terminal)
  local is_scheduled = false
  local function check_screen()
    is_scheduled = false
    local window, count = vim.fn.win_findbuf(terminal)[1], #feed.rows
    local screen = window and table.concat(vim.api.nvim_buf_get_lines(terminal, 0, -1, false), "\n")
    for position = window and math.max(1, count - 59) or math.huge, count do
      local row = draw.fit(feed.rows[position], vim.api.nvim_win_get_width(window) - MARGIN)
      if screen:find(vim.fn.strcharpart(row.text, 0, vim.api.nvim_win_get_width(window) - MARGIN), 1, true) then
        return feed:scrolled_to(position)
      end
    end
  end
  vim.api.nvim_buf_attach(terminal, false, {
    on_lines = function()
      if not is_scheduled then
        is_scheduled = true
        vim.defer_fn(check_screen, 30)
      end
    end,
  })
end

---fzf reports one of our keys a moment after it gets it. Keys typed meanwhile would go to fzf and be lost, so each
---mapping waits for the report before Neovim reads on.
---@param feed RustDocsFeed
---@param row_of fun(line?: string): RustDocsRow?
---@return table actions
---@return fun(terminal: integer) map_keys
local function actions_of(feed, row_of)
  local is_awaited, answer = false, nil
  local function await()
    is_awaited, answer = true, nil
    vim.wait(TIMEOUT_MS, function()
      return answer ~= nil
    end, 2)
    is_awaited = false
    if answer then
      answer()
    end
  end
  local actions = { [RELOAD.name] = { fn = function() end, reload = true, header = false } }
  local bindings = vim.tbl_filter(function(binding)
    return not is_taken_by_user(binding)
  end, feed:bindings())
  for _, binding in ipairs(bindings) do
    actions[fzf_key(binding.keys)] = {
      desc = binding.description,
      exec_silent = true,
      -- With no row marked, fzf reports the row under the cursor as marked. The count tells the two cases apart.
      field_index = "{q} $FZF_SELECT_COUNT {} {+}",
      fn = function(fields)
        local marked = fields[2] ~= "0" and vim.tbl_map(row_of, vim.list_slice(fields, 4)) or {}
        answer = function()
          binding.run({ typed = fields[1] or "", row = row_of(fields[3]), marked = marked })
        end
        if not is_awaited then
          answer()
        end
      end,
    }
  end
  return actions,
    function(terminal)
      vim.keymap.set("t", "<Plug>(RustDocsAwait)", await, { buffer = terminal })
      for _, binding in ipairs(bindings) do
        vim.keymap.set("t", binding.keys, binding.keys .. "<Plug>(RustDocsAwait)", { buffer = terminal, nowait = true })
      end
    end
end

---@param rows RustDocsRow[]
---@param first RustDocsRow[]
---@return boolean
local function starts_with(rows, first)
  return vim.iter(ipairs(first)):all(function(at, row)
    return rows[at] ~= nil and rows[at].text == row.text
  end)
end

---@type RustDocsAdapter
return {
  open = function(feed)
    ---fzf gets each row as text, after a hidden number that is its index in this list.
    ---@type RustDocsRow[]
    local sent = {}
    local function row_of(line)
      return sent[tonumber((line or ""):match("^%d+"))]
    end
    ---@type integer?
    local terminal
    local function window()
      return terminal and vim.fn.win_findbuf(terminal)[1]
    end
    ---Writes a line to fzf, while a reload is waiting for the host's answer.
    ---@type fun(line?: string)?
    local pending_write
    ---A reload clears the user's marks. So a list that may get more rows is left open, and they are appended to it.
    ---@type { write: fun(line?: string), rows: RustDocsRow[] }?
    local open_list
    local has_started = false
    local function end_list()
      if open_list then
        open_list.write()
        open_list = nil
      end
    end
    ---@param write fun(line?: string)
    ---@param first integer
    local function send(write, first)
      local width = vim.api.nvim_win_get_width(window() or 0) - MARGIN
      for _, row in ipairs(vim.list_slice(feed.rows, first)) do
        table.insert(sent, row)
        local parts = vim.tbl_map(function(chunk)
          return (fzf_utils.ansi_from_hl(chunk[2], chunk[1]))
        end, draw.chunks(row, width))
        write(#sent .. "\t" .. table.concat(parts))
      end
      pending_write, open_list = nil, { write = write, rows = feed.rows }
      if not feed:may_have_more() then
        end_list()
      end
    end

    feed.on_update = function(has_new_rows, is_same_query)
      if pending_write then
        send(pending_write, 1)
      elseif open_list and is_same_query and starts_with(feed.rows, open_list.rows) then
        send(open_list.write, #open_list.rows + 1)
      elseif has_new_rows and has_started and window() then
        pcall(vim.api.nvim_chan_send, vim.bo[terminal].channel, RELOAD.bytes)
      end
      if window() then
        pcall(vim.api.nvim_win_set_config, window(), { title = " " .. feed:heading() .. " ", title_pos = "center" })
      end
    end
    feed.close_picker = function(on_closed)
      if window() then
        fzf.hide()
      end
      on_closed()
    end

    local actions, map_keys = actions_of(feed, row_of)
    local users_on_create = require("fzf-lua.config").globals.winopts.on_create
    ---fzf-lua also calls this when the picker is resumed.
    local function on_create(event)
      if type(users_on_create) == "function" then
        users_on_create(event)
      end
      if terminal ~= vim.api.nvim_get_current_buf() then
        terminal = vim.api.nvim_get_current_buf()
        watch_scrolling(feed, terminal)
      end
      map_keys(assert(terminal))
      vim.api.nvim_create_autocmd("BufWinLeave", {
        buffer = terminal,
        once = true,
        callback = function()
          feed:close()
          end_list()
        end,
      })
      feed:reopen()
    end

    fzf.fzf_live(function(arguments)
      return function(write)
        if pending_write then
          pending_write()
        end
        end_list()
        pending_write, has_started = write, true
        feed:ask(type(arguments) == "table" and arguments[1] or arguments)
        if pending_write and feed.answered == feed.query then
          send(pending_write, 1)
        end
      end
    end, {
      prompt = "> ",
      query = feed.spec.query,
      exec_empty_query = true,
      previewer = feed.spec.has_pages and previewer_of(feed, row_of) or false,
      actions = actions,
      fzf_opts = {
        ["--delimiter"] = "\t",
        ["--with-nth"] = "2..",
        ["--multi"] = feed.spec.has_pages or false,
        ["--no-hscroll"] = true,
      },
      winopts = { title = " " .. feed:heading() .. " ", on_create = on_create },
    })
    -- Until fzf has set its terminal up, Enter would reach it as CTRL-J.
    vim.wait(TIMEOUT_MS, function()
      return has_started or not window()
    end, 2)
  end,
}
