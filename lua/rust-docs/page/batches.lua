-- Long work on a buffer, done in steps so that Neovim never stalls.
local M = {}

local PAUSE_MS = 5

---@class RustDocsSteps
---@field count integer
---@field first integer where to begin, from 1; those before it come last
---@field at_once integer how many are done before this returns
---@field per_step integer
---@field is_wanted fun(): boolean

---Calls `work` with each number from 1 to `count`.
---@param steps RustDocsSteps
---@param work fun(number: integer)
function M.run(steps, work)
  local function step(done, size)
    local stop = math.min(steps.count, done + size)
    for offset = done, stop - 1 do
      work((steps.first - 1 + offset) % steps.count + 1)
    end
    if stop < steps.count then
      vim.defer_fn(function()
        if steps.is_wanted() then
          step(stop, steps.per_step)
        end
      end, PAUSE_MS)
    end
  end
  step(0, steps.at_once)
end

return M
