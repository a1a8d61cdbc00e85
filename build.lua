-- lazy.nvim runs this after an install or update, in a coroutine whose yields it shows as progress.
local root = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2))
local bundle = dofile(root .. "/lua/rust-docs/bundle.lua")

local progress, is_done, failure = {}, false, nil
bundle.build("node", function(line)
  table.insert(progress, line)
end, function(problem)
  is_done, failure = true, problem
end)
while not is_done do
  coroutine.yield(table.remove(progress, 1))
end
if failure then
  error("rust-docs: " .. failure, 0)
end
