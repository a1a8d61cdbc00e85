if vim.g.loaded_rust_docs then
  return
end
vim.g.loaded_rust_docs = true

if vim.fn.has("nvim-0.10") == 0 then
  vim.notify("rust-docs: this Neovim is too old; install 0.10 or later", vim.log.levels.ERROR)
  return
end

vim.api.nvim_create_user_command("RustDocs", function(command)
  require("rust-docs.commands").run(command)
end, {
  nargs = "*",
  desc = "Read Rust documentation",
  complete = function(lead, line, position)
    return require("rust-docs.commands").complete(lead, line:sub(1, position))
  end,
})

for name, action in pairs({
  [""] = "pick",
  Source = "source",
  Refresh = "refresh",
  Cursor = "cursor",
  Diagnostic = "diagnostic",
  Related = "related",
  History = "history",
  Preview = "preview",
  DocLink = "doc_link",
  Target = "target",
  Crate = "crate",
  Diff = "diff",
  Outdated = "outdated",
  Download = "download",
  Downloads = "downloads",
  Build = "build",
  Cancel = "cancel",
}) do
  -- Not vim.keymap.set, since loading that module would cost more than the rest of this file.
  local keys = ("<Cmd>lua require('rust-docs').%s()<CR>"):format(action)
  vim.api.nvim_set_keymap("n", "<Plug>(RustDocs" .. name .. ")", keys, { noremap = true })
end

vim.api.nvim_create_autocmd("BufReadCmd", {
  group = vim.api.nvim_create_augroup("rust-docs", {}),
  pattern = "rust-docs://*",
  nested = true,
  callback = function(event)
    require("rust-docs.flows.read").read(event.buf)
  end,
})
