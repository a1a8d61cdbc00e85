-- The config of `npm start`, and a starting point for bug reports: nvim --clean -u scripts/minimal.lua
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
vim.opt.runtimepath:prepend(root)
pcall(vim.cmd.helptags, vim.fn.fnameescape(root .. "/doc"))
vim.g.mapleader = " "
require("rust-docs").setup({ picker = "builtin" })
