-- The keys that run Cargo to add a crate, enable a feature or upgrade a dependency.
local buffers = require("rust-docs.page.buffer")
local host = require("rust-docs.host")
local message = require("rust-docs.message")

local M = {}

---@param page RustDocsPage
---@return RustDocsCargoPlace
local function place_of_cursor(page)
  local heading = vim.iter(require("rust-docs.page.headings").around(page, vim.fn.line("."))):find(function(each)
    return each.name ~= nil
  end)
  local in_table = vim.fn.getline("."):gsub("\\", ""):match("^| (%S+)")
  local line = require("rust-docs.page.late-lines").cursor_of(page).line
  return { buffer = page.name, row = heading and heading.name or in_table, line = line }
end

---@param page RustDocsPage
function M.yank_cargo(page)
  local register, folder = vim.v.register, require("rust-docs.origin").of().folder
  host.call("cargoCommand", { place = place_of_cursor(page), folder = folder }, function(command)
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

---Offers to run the Cargo command for a place on a page. After the command has run, the current page is reloaded.
---@param place RustDocsCargoPlace
---@param folder string
---@param reason? string shown before the question
function M.offer_cargo(place, folder, reason)
  local buffer = vim.api.nvim_get_current_buf()
  host.call("cargoCommand", { place = place, folder = folder }, function(command)
    if not command.folder then
      return message.error("there is no Cargo project to add it to; open this page from one")
    elseif has_unsaved_manifest(command.folder) then
      return message.error((reason and reason .. ", and " or "") .. "Cargo.toml has unsaved changes; write it first")
    end
    local question = ("Run `%s` in %s?"):format(command.line, vim.fn.fnamemodify(command.folder, ":t"))
    question = (reason and reason .. ". " or "") .. question
    if vim.api.nvim_get_current_buf() ~= buffer or vim.fn.confirm(question, "&Yes\n&No", 2) ~= 1 then
      return
    end
    host.call("runCargo", { place = place, line = command.line, folder = folder }, function()
      vim.cmd("silent! checktime")
      message.info("ran " .. command.line)
      local page = buffers.pages[buffer]
      if page then
        host.call("open", { query = page.name, folder = folder }, function(reply)
          if vim.api.nvim_buf_is_loaded(buffer) then
            require("rust-docs.page.content").fill(buffer, reply)
          end
        end)
      end
    end)
  end)
end

---@param page RustDocsPage
function M.run_cargo(page)
  M.offer_cargo(place_of_cursor(page), require("rust-docs.origin").of().folder)
end

return M
