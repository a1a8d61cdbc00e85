-- A crate's own pages, and the keys that act on a feature or an outdated dependency.
local host = require("rust-docs.host")
local message = require("rust-docs.message")
local open = require("rust-docs.page.open")

local M = {}

---@param words string[] a crate, a part, both or neither
---@param opening RustDocsOpening
function M.open(words, opening)
  open.request("crate", require("rust-docs.flows.whereabouts")(words), opening)
end

---@param page RustDocsPage
---@param callback fun(command: { line: string, folder?: string }, params: table)
local function with_command(page, callback)
  local heading = vim.iter(require("rust-docs.page.headings").around(page, vim.fn.line("."))):find(function(each)
    return each.name ~= nil
  end)
  if not heading then
    return message.info("put the cursor on a " .. (vim.endswith(page.name, "/outdated") and "dependency" or "feature"))
  end
  local params = { buffer = page.name, row = heading.name, folder = require("rust-docs.origin").of().folder }
  host.call("cargoCommand", params, function(command)
    callback(command, params)
  end)
end

---@param page RustDocsPage
function M.yank_cargo(page)
  local register = vim.v.register
  with_command(page, function(command)
    vim.fn.setreg(register, command.line, "v")
    vim.fn.setreg('"', command.line, "v")
    message.info("yanked " .. command.line)
  end)
end

---@param folder string
---@return boolean
local function has_unsaved_manifest(folder)
  return vim.iter(vim.fn.getbufinfo({ bufmodified = 1 })):any(function(info)
    return vim.fs.normalize(info.name) == vim.fs.normalize(folder .. "/Cargo.toml")
  end)
end

---@param page RustDocsPage
function M.run_cargo(page)
  local buffer = vim.api.nvim_get_current_buf()
  with_command(page, function(command, params)
    if not command.folder then
      return message.error("there is no Cargo project to add it to; open this page from one")
    elseif has_unsaved_manifest(command.folder) then
      return message.error("Cargo.toml has unsaved changes; write it first")
    end
    local question = ("Run `%s` in %s?"):format(command.line, vim.fn.fnamemodify(command.folder, ":t"))
    if vim.api.nvim_get_current_buf() ~= buffer or vim.fn.confirm(question, "&Yes\n&No", 2) ~= 1 then
      return
    end
    host.call("runCargo", vim.tbl_extend("error", params, { line = command.line }), function()
      vim.cmd("silent! checktime")
      message.info("ran " .. command.line)
      host.call("open", { target = page.name, folder = params.folder }, function(reply)
        if vim.api.nvim_buf_is_loaded(buffer) then
          require("rust-docs.page.buffer").fill(buffer, reply)
        end
      end)
    end)
  end)
end

return M
