local draw = require("rust-docs.pickers.draw")
local fzf = require("fzf-lua")
local fzf_utils = require("fzf-lua.utils")
local preview = require("rust-docs.pickers.preview")

---fzf can only be told to reload by a key, so the adapter types this one when more of the index arrives.
---It is one byte, since the start of an escape sequence may be taken for Esc.
local RELOAD = { name = "ctrl-^", bytes = "\30" }

---@param keys string
---@return string
local function fzf_key(keys)
  return keys == "<CR>" and "enter" or fzf_utils.neovim_bind_to_fzf(keys)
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
  return {
    _ctor = function()
      return Previewer
    end,
  }
end

---@type RustDocsAdapter
return {
  open = function(feed)
    ---Rows reach fzf as text, behind a hidden number that leads back to them.
    ---@type RustDocsRow[]
    local sent = {}
    local function row_of(line)
      return sent[tonumber((line or ""):match("^%d+"))]
    end
    ---Takes the lines of the reload that is waiting for an answer.
    ---@type fun(line?: string)?
    local waiting
    local has_answered = false
    local function answer()
      local write = assert(waiting)
      waiting, has_answered = nil, true
      for _, row in ipairs(feed.rows) do
        table.insert(sent, row)
        local parts = vim.tbl_map(function(chunk)
          return (fzf_utils.ansi_from_hl(chunk[2], chunk[1]))
        end, draw.chunks(row))
        write(#sent .. "\t" .. table.concat(parts))
      end
      write()
    end

    ---@type integer?
    local terminal
    feed.on_update = function(has_new_rows)
      if waiting then
        answer()
      elseif has_new_rows and has_answered and terminal and vim.api.nvim_buf_is_valid(terminal) then
        pcall(vim.api.nvim_chan_send, vim.bo[terminal].channel, RELOAD.bytes)
      end
      local window = terminal and vim.fn.win_findbuf(terminal)[1]
      if window then
        pcall(vim.api.nvim_win_set_config, window, { title = " " .. feed:heading() .. " ", title_pos = "center" })
      end
    end
    feed.close_picker = function()
      if terminal and #vim.fn.win_findbuf(terminal) > 0 then
        require("fzf-lua.win").win_leave()
      end
    end

    local actions = { [RELOAD.name] = { fn = function() end, reload = true, header = false } }
    for _, binding in ipairs(feed:bindings()) do
      actions[fzf_key(binding.keys)] = {
        desc = binding.description,
        -- fzf reports the row under the cursor as selected when none is marked; this marks all in that case.
        prefix = binding.keys == "<C-q>" and 'transform([ "$FZF_SELECT_COUNT" = 0 ] && echo select-all)' or nil,
        fn = function(lines, options)
          local rows = vim.tbl_map(row_of, lines)
          binding.run({ typed = options.last_query or feed.query, row = rows[1], marked = rows })
        end,
      }
    end

    fzf.fzf_live(function(arguments)
      return function(write)
        if waiting then
          waiting()
        end
        waiting = write
        feed:ask(type(arguments) == "table" and arguments[1] or arguments)
        if feed.answered == feed.query then
          answer()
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
      winopts = { title = " " .. feed:heading() .. " " },
    })
    terminal = vim.api.nvim_get_current_buf()
    vim.api.nvim_create_autocmd("BufWinLeave", {
      buffer = terminal,
      once = true,
      callback = function()
        feed:close()
      end,
    })
  end,
}
