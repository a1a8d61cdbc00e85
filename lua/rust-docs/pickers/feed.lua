-- Stands between a picker and the host: it keeps the rows of the latest query, and carries out the user's choice.
local host = require("rust-docs.host")

---@class RustDocsFeed
---@field spec RustDocsPickerSpec
---@field origin RustDocsOrigin
---@field rows RustDocsRow[]
---@field title string
---@field status string what is still to come
---@field query? string the latest one asked
---@field answered? string the query that `rows` are for
---@field on_update fun(has_new_rows: boolean) set by the adapter
---@field close_picker fun() set by the adapter
---@field private limit integer
---@field private session integer
---@field private is_partial boolean
---@field private is_closed boolean
---@field private last_error? string
---@field private cancel fun()
---@field private watcher fun()
local Feed = {}
Feed.__index = Feed

local FIRST_ROWS = 100
local sessions = 0

local function nothing() end

---@param spec RustDocsPickerSpec
---@param origin RustDocsOrigin
---@return RustDocsFeed
function Feed.new(spec, origin)
  sessions = sessions + 1
  local self = setmetatable({
    spec = spec,
    origin = origin,
    rows = spec.rows or {},
    title = spec.title,
    status = "",
    session = sessions,
    on_update = nothing,
    close_picker = nothing,
    cancel = nothing,
  }, Feed)
  self.watcher = function()
    if spec.has_pages and self.answered == self.query then
      self:send()
    end
    self.is_outdated = self.answered ~= self.query
  end
  host.watchers[self.watcher] = true
  return self
end

---@param a RustDocsRow[]
---@param b RustDocsRow[]
---@return boolean
local function are_same(a, b)
  for at = 1, math.max(#a, #b) do
    if not (a[at] and b[at]) or a[at].text ~= b[at].text then
      return false
    end
  end
  return true
end

---@private
---@param failure RustDocsFailure
function Feed:fail(failure)
  if failure.error ~= self.last_error then
    self.last_error = failure.error
    host.report(failure)
  end
  -- With nothing ever shown, there is nothing that another query could find.
  if not self.answered and not self.spec.survives_failure then
    self:close()
    self.close_picker()
  end
end

---@private
function Feed:send()
  local query = self.query
  local params = { query = query, limit = self.limit, session = self.session, folder = self.origin.folder }
  self.cancel()
  self.is_outdated = false
  self.cancel = host.request(
    self.spec.method,
    vim.tbl_extend("error", params, self.spec.params or {}),
    function(failure, answer)
      if failure then
        self:fail(failure)
        answer = { rows = {}, status = "failed" }
      end
      local has_new_rows = query ~= self.answered or not are_same(self.rows, answer.rows)
      self.rows = has_new_rows and answer.rows or self.rows
      self.title, self.status, self.is_partial = answer.title or self.title, answer.status or "", answer.isPartial
      self.answered = query
      if not self.is_closed then
        self.on_update(has_new_rows)
      end
      if self.is_outdated and not self.is_closed then
        self:send()
      end
    end
  )
end

---A newer query cancels an older one, so answers never arrive out of order.
---@param query string
function Feed:ask(query)
  query = vim.trim(query)
  if self.is_closed then
    -- The picker's plugin has resumed it.
    self.is_closed, self.query, host.watchers[self.watcher] = false, nil, true
  end
  if query == self.query then
    return
  end
  self.query, self.limit = query, FIRST_ROWS
  if self.spec.rows then
    self.answered = query
  elseif not self.spec.debounce_ms then
    self:send()
  else
    self.cancel()
    local is_cancelled = false
    self.cancel = function()
      is_cancelled = true
    end
    vim.defer_fn(function()
      if not is_cancelled then
        self:send()
      end
    end, self.spec.debounce_ms)
  end
end

---For a list that has been scrolled to its end.
function Feed:ask_for_more()
  if self.spec.has_pages and #self.rows == self.limit then
    self.limit = self.limit * 3
    self:send()
  end
end

function Feed:close()
  self.is_closed = true
  self.cancel()
  host.watchers[self.watcher] = nil
end

---Runs once the picker's windows are gone, and Insert or Terminal mode has ended.
---@param action fun()
local function afterwards(action)
  vim.cmd.stopinsert()
  if vim.fn.mode() == "t" then
    -- A terminal opened before then would not take keys.
    vim.api.nvim_create_autocmd("ModeChanged", { pattern = "t:*", once = true, callback = vim.schedule_wrap(action) })
  else
    vim.schedule(action)
  end
end

---Call it after closing the picker. Enter pressed ahead of the rows means the best match for what was typed.
---@param typed string
---@param row? RustDocsRow
---@param mode? RustDocsOpenMode
function Feed:choose(typed, row, mode)
  local is_ahead = vim.trim(typed) ~= self.answered or (not row and self.is_partial)
  afterwards(function()
    if not is_ahead or self.spec.rows then
      row = row or self.spec.rows and self.spec.rows[1]
      return row and self.spec.choose(row, mode)
    end
    local waiting = Feed.new(vim.tbl_extend("force", self.spec, { debounce_ms = 0 }), self.origin)
    waiting.session = self.session
    waiting.on_update = function()
      if not waiting.is_partial then
        waiting:close()
        if waiting.rows[1] then
          self.spec.choose(waiting.rows[1], mode)
        elseif waiting.status ~= "failed" then
          require("rust-docs.message").info(('nothing matches "%s"'):format(typed))
        end
      end
    end
    waiting:ask(typed)
  end)
end

---Whether Enter has anything to act on, now or once the rows arrive.
---@param typed string
---@return boolean
function Feed:can_choose(typed)
  return #self.rows > 0 or self.is_partial or vim.trim(typed) ~= self.answered
end

---@param rows RustDocsRow[]
function Feed:to_quickfix(rows)
  local urls = vim.tbl_map(function(row)
    return row.value
  end, rows)
  vim.cmd.stopinsert()
  host.call("quickfix", { urls = urls }, function(entries)
    for at, entry in ipairs(entries) do
      entry.text, entry.lnum = rows[at].text, not entry.pattern and 1 or nil
      entry.bufnr, entry.filename = vim.fn.bufadd(entry.filename), nil
      vim.b[entry.bufnr].rust_docs_origin = self.origin
    end
    vim.fn.setqflist({}, " ", {
      title = "Rust docs: " .. self.title,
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
    vim.cmd("botright copen")
    vim.cmd.syntax("clear")
  end)
end

---What a key needs to know of the picker at the moment it is pressed.
---@class RustDocsPickerState
---@field typed string
---@field row? RustDocsRow
---@field marked RustDocsRow[]

---@class RustDocsBinding
---@field keys string
---@field description string
---@field run fun(state: RustDocsPickerState) closes the picker if it has anything to do

---Every key of this picker, so that each adapter binds the same ones.
---@return RustDocsBinding[]
function Feed:bindings()
  local bindings = {}
  ---@param is_ready fun(state: RustDocsPickerState): unknown
  local function bind(keys, description, is_ready, run)
    table.insert(bindings, {
      keys = keys,
      description = description,
      run = function(state)
        if is_ready(state) then
          local chosen = vim.tbl_extend("keep", state, { rows = self.rows })
          self.close_picker()
          self:close()
          run(chosen)
        end
      end,
    })
  end
  local function bind_choice(keys, description, mode)
    bind(keys, description, function(state)
      return self:can_choose(state.typed)
    end, function(state)
      self:choose(state.typed, state.row, mode)
    end)
  end

  bind_choice("<CR>", "open")
  if self.spec.has_pages then
    bind_choice("<C-s>", "split", "split")
    bind_choice("<C-v>", "vsplit", "vsplit")
    bind_choice("<C-t>", "tab", "tab")
    bind("<C-q>", "quickfix", function()
      return #self.rows > 0
    end, function(state)
      self:to_quickfix(#state.marked > 0 and state.marked or state.rows)
    end)
  end
  for _, key in ipairs(self.spec.keys or {}) do
    if key.keys then
      bind(key.keys, key.description, function(state)
        return state.row or not key.needs_row
      end, function(state)
        afterwards(function()
          key.run(state.row)
        end)
      end)
    end
  end
  return bindings
end

---@return string
function Feed:heading()
  return self.status == "" and self.title or ("%s (%s)"):format(self.title, self.status)
end

return Feed
