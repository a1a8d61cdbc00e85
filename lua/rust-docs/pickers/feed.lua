-- A feed connects one picker to the host: it sends the queries, and keeps the rows of the latest answer.
local host = require("rust-docs.host")

---@class RustDocsRow
---@field query? string the query that this row answers

---@class RustDocsFeed
---@field spec RustDocsPickerSpec
---@field origin RustDocsOrigin
---@field rows RustDocsRow[]
---@field title string
---@field status string what the host is still working on, or "failed", or empty
---@field query? string the latest query that was sent
---@field answered? string the query that `rows` are for
---@field is_partial? boolean a better first row may still arrive
---@field on_update fun(has_new_rows: boolean, is_same_query: boolean) set by the adapter
---@field close_picker fun(on_closed: fun()) set by the adapter
---@field private limit integer
---@field private session integer
---@field is_closed boolean
---@field private last_error? string
---@field private cancel fun()
---@field private watcher fun(failure?: RustDocsFailure)
local Feed = {}
Feed.__index = Feed

local FIRST_ROWS = 100
---More rows are fetched when the selection is within this many rows of the end.
local ROWS_AHEAD = 60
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
    rows = {},
    title = spec.title,
    status = "",
    session = sessions,
    on_update = nothing,
    close_picker = function(on_closed)
      on_closed()
    end,
    cancel = nothing,
  }, Feed)
  self.watcher = function(failure)
    self:on_host_event(failure)
  end
  host.watchers[self.watcher] = true
  return self
end

---@package
---@param failure? RustDocsFailure why the host stopped; without one, an index has arrived
function Feed:on_host_event(failure)
  if failure then
    -- A picker that has all of its rows has lost nothing: its next query starts another host.
    if self.status ~= "" and self.status ~= "failed" then
      self:fail(self.answered, failure)
    end
    return
  elseif self.spec.has_pages and self.spec.method and self.answered == self.query then
    self:send()
  end
  self.is_outdated = self.answered ~= self.query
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
---@param query string
---@param failure RustDocsFailure
function Feed:fail(query, failure)
  if failure.error ~= self.last_error then
    self.last_error = failure.error
    host.report(failure)
  end
  -- If the very first query fails, the source itself is at fault, so close the picker.
  if not self.answered and not self.spec.stays_open_on_failure then
    self:dismiss(require("rust-docs.waiting").discard_typing)
  end
  self:set_answer(query, { rows = {}, status = "failed" })
end

---@private
---@param query string
---@param answer RustDocsPickerAnswer
function Feed:set_answer(query, answer)
  local is_same_query = query == self.answered
  local has_new_rows = not is_same_query or not are_same(self.rows, answer.rows)
  self.rows = has_new_rows and answer.rows or self.rows
  for _, row in ipairs(self.rows) do
    row.query = query
  end
  self.title, self.status, self.is_partial = answer.title or self.title, answer.status or "", answer.isPartial
  self.answered = query
  if not self.is_closed then
    self.on_update(has_new_rows, is_same_query)
  end
end

---@private
function Feed:send()
  local query, spec = assert(self.query), self.spec
  self.cancel()
  self.is_outdated = false
  if spec.rows and query == "" then
    return self:set_answer(query, { rows = spec.rows })
  end
  local params = { query = query, limit = self.limit, session = self.session, folder = self.origin.folder }
  params = vim.tbl_extend("error", params, spec.params or { rows = spec.rows })
  self.cancel = host.request(spec.method or "filterRows", params, function(failure, answer)
    if failure then
      self:fail(query, failure)
    else
      self:set_answer(query, answer)
    end
    if self.is_outdated and not self.is_closed then
      self:send()
    end
  end)
end

---A newer query cancels an older one, so answers never arrive out of order.
---@param query string
function Feed:ask(query)
  query = vim.trim(query)
  if query == self.query or self.is_closed then
    return
  end
  self.query, self.limit = query, FIRST_ROWS
  if not self.spec.debounce_ms then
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

---@return boolean
function Feed:may_have_more()
  return self.spec.method ~= nil and #self.rows == self.limit and self.answered == self.query
end

---Fetches more rows when the user has scrolled close to the last one.
---@param position integer
function Feed:scrolled_to(position)
  if self:may_have_more() and position > #self.rows - ROWS_AHEAD and not self.is_closed then
    self.limit = self.limit * 2
    self:send()
  end
end

---Reconnects the feed when the user resumes its picker, as with `:Telescope resume`.
function Feed:reopen()
  if self.is_closed then
    self.is_closed, host.watchers[self.watcher] = false, true
    self:send()
  end
end

---A copy of this feed that has no picker, to finish a query after the picker has closed.
---@return RustDocsFeed
function Feed:without_picker()
  local spec = vim.tbl_extend("force", self.spec, { debounce_ms = false, stays_open_on_failure = true })
  local without_picker = Feed.new(spec, self.origin)
  without_picker.session = self.session
  return without_picker
end

---Closes the picker. `on_closed` runs before any other key is read.
---@param on_closed fun()
function Feed:dismiss(on_closed)
  self:close()
  self.close_picker(on_closed)
end

---@return RustDocsBinding[]
function Feed:bindings()
  return require("rust-docs.pickers.bindings").of(self)
end

function Feed:close()
  self.is_closed = true
  self.cancel()
  host.watchers[self.watcher] = nil
end

---@return string
function Feed:heading()
  return self.status == "" and self.title or ("%s (%s)"):format(self.title, self.status)
end

return Feed
