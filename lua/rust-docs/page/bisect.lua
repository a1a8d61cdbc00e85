---By halving, so `is_before` must be true of a first part of the numbers and of nothing after it.
---@param count integer
---@param is_before fun(number: integer): boolean
---@return integer # the first number from 1 that is not before, or `count + 1`
return function(count, is_before)
  local low, high = 1, count + 1
  while low < high do
    local middle = math.floor((low + high) / 2)
    if is_before(middle) then
      low = middle + 1
    else
      high = middle
    end
  end
  return low
end
