-- What the keys of a picker do. Every adapter binds these, so they work the same in every picker.
local host = require("rust-docs.host")
local waiting = require("rust-docs.waiting")

local M = {}

---The state of the picker at the moment a key is pressed.
---@class RustDocsPickerState
---@field typed string
---@field row? RustDocsRow
---@field marked RustDocsRow[]

---@class RustDocsBinding
---@field keys string
---@field description string
---@field run fun(state: RustDocsPickerState) closes the picker and acts, unless the action lacks a row
---@field is_custom? boolean the user assigned this key in setup()

---Holds typed keys, and runs `action` once the picker's windows are closed and Insert or Terminal mode has ended.
---@param action fun()
local function after_closing(action)
  local resume = waiting.begin("rust-docs")
  local proceed = vim.schedule_wrap(function()
    resume(action)
  end)
  vim.cmd.stopinsert()
  if vim.fn.mode():find("^[it]") then
    vim.api.nvim_create_autocmd("ModeChanged", { pattern = "[it]*:n*", once = true, callback = proceed })
  else
    proceed()
  end
end

---The user pressed Enter before the rows arrived, so wait for them and choose the best match for what was typed.
---@param feed RustDocsFeed
---@param typed string
---@param mode? RustDocsOpenMode
local function choose_best(feed, typed, mode)
  local hidden_feed = feed:without_picker()
  local resume = waiting.begin(("%s: %s"):format(feed.title, typed), function()
    hidden_feed:close()
  end)
  hidden_feed.on_update = function()
    if not hidden_feed.is_partial then
      hidden_feed:close()
      resume(function()
        -- The user has not seen the rows, so their words are not sent to crates.io.
        local best = hidden_feed.rows[1]
        if best and not (best.isOffer and feed.spec.has_pages) then
          return feed.spec.choose(best, mode)
        elseif hidden_feed.status ~= "failed" then
          require("rust-docs.message").info(('nothing matches "%s"'):format(typed))
        end
        waiting.discard_typing()
      end)
    end
  end
  hidden_feed:ask(typed)
end

---@param feed RustDocsFeed
---@param state RustDocsPickerState
---@return RustDocsRow[] # the pages among the marked rows, or among all rows if none is marked
local function pages_to_list(feed, state)
  local rows = #state.marked > 0 and state.marked or state.typed == feed.answered and feed.rows or {}
  return vim.tbl_filter(function(row)
    return not row.isOffer
  end, rows)
end

---@param feed RustDocsFeed
---@param rows RustDocsRow[]
local function to_quickfix(feed, rows)
  local urls = vim.tbl_map(function(row)
    return row.value
  end, rows)
  waiting.request("making the list…", "quickfix", { urls = urls }, function(failure, entries)
    if failure then
      return host.report(failure)
    end
    for at, entry in ipairs(entries) do
      entry.text, entry.lnum = rows[at].text, entry.lnum or not entry.pattern and 1 or nil
      entry.bufnr, entry.filename = require("rust-docs.page.buffer").add(entry.filename), nil
      vim.b[entry.bufnr].rust_docs_origin = feed.origin
    end
    vim.fn.setqflist({}, " ", {
      title = "Rust docs: " .. feed.title,
      items = entries,
      quickfixtextfunc = function(range)
        return vim.tbl_map(function(entry)
          return entry.text
        end, vim.list_slice(
          vim.fn.getqflist({ id = range.id, items = 0 }).items,
          range.start_idx,
          range.end_idx
        ))
      end,
    })
    if require("rust-docs.split").quickfix() then
      vim.cmd.syntax("clear")
    end
  end)
end

---@param feed RustDocsFeed
---@return RustDocsBinding[]
function M.of(feed)
  local bindings = {}
  ---@param is_ready fun(state: RustDocsPickerState): unknown
  ---@param run fun(state: RustDocsPickerState)
  local function bind(keys, description, is_ready, run)
    table.insert(bindings, {
      keys = keys,
      description = description,
      ---@param state RustDocsPickerState
      run = function(state)
        -- A picker may still be showing the rows of an earlier query.
        state.typed = vim.trim(state.typed)
        state.row = state.row and state.row.query == state.typed and state.row or nil
        if is_ready(state) then
          feed:dismiss(function()
            after_closing(function()
              run(state)
            end)
          end)
        end
      end,
    })
  end
  local function bind_choice(keys, description, mode)
    bind(keys, description, function(state)
      return #feed.rows > 0 or feed.is_partial or state.typed ~= feed.answered
    end, function(state)
      if state.row then
        feed.spec.choose(state.row, mode)
      else
        choose_best(feed, state.typed, mode)
      end
    end)
  end

  bind_choice("<CR>", "open")
  if feed.spec.has_pages then
    bind_choice("<C-s>", "split", "split")
    bind_choice("<C-v>", "vsplit", "vsplit")
    bind_choice("<C-t>", "tab", "tab")
    bind("<C-q>", "quickfix", function(state)
      return #pages_to_list(feed, state) > 0
    end, function(state)
      to_quickfix(feed, pages_to_list(feed, state))
    end)
  end
  for _, key in ipairs(feed.spec.keys or {}) do
    if key.keys then
      bind(key.keys, key.description, function(state)
        return (state.row and not state.row.isOffer) or not key.needs_row
      end, function(state)
        key.run(state.row, state.typed)
      end)
      bindings[#bindings].is_custom = require("rust-docs.config").is_custom_key(key.keys)
    end
  end
  return bindings
end

---Whether the user has mapped the key in the picker plugin's own config. That wins over a default key of ours.
---@param binding RustDocsBinding
---@param users_keys string[] in any of Neovim's notations
---@return boolean
function M.is_taken_by_user(binding, users_keys)
  return not binding.is_custom and vim.list_contains(vim.tbl_map(vim.keycode, users_keys), vim.keycode(binding.keys))
end

return M
