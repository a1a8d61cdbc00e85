-- Splits long work into batches with pauses between them, so that Neovim stays responsive.
local M = {}

local PAUSE_MS = 5

---@class RustDocsBatches
---@field count integer
---@field first integer the number to start at; the numbers below it are done last
---@field first_size integer the size of the first batch, which is done before run() returns
---@field later_size integer
---@field is_wanted fun(): boolean

---Calls `work` with each number from 1 to `count`.
---@param batches RustDocsBatches
---@param work fun(number: integer)
function M.run(batches, work)
  local function run_batch(done, size)
    local stop = math.min(batches.count, done + size)
    for offset = done, stop - 1 do
      work((batches.first - 1 + offset) % batches.count + 1)
    end
    if stop < batches.count then
      vim.defer_fn(function()
        if batches.is_wanted() then
          run_batch(stop, batches.later_size)
        end
      end, PAUSE_MS)
    end
  end
  run_batch(0, batches.first_size)
end

return M
