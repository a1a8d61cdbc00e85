-- The config of every editor test.
for _, folder in ipairs(vim.json.decode(vim.env.TEST_RUNTIMEPATH)) do
  vim.opt.runtimepath:prepend(folder)
end
vim.o.swapfile = false
vim.g.messages = {}
vim.notify = function(text)
  vim.g.messages = vim.list_extend(vim.g.messages, { text })
end
vim.ui.open = function(url)
  vim.g.browsed = url
end
