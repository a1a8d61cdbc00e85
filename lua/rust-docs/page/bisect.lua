---Binary search over the numbers from 1 to `count`. Once `is_before` is false, it must be false for all later numbers.
---@param count integer
---@param is_before fun(number: integer): boolean
---@return integer # the first number for which `is_before` is false, or `count + 1`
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
