-- Colour arithmetic. A colour is one number, 0xRRGGBB, as nvim_get_hl() returns it.
local M = {}

---The contrast ratio that the Web Content Accessibility Guidelines require of text.
local MIN_CONTRAST = 4.5

---@param colour integer
---@return integer[]
local function channels(colour)
  return { math.floor(colour / 65536), math.floor(colour / 256) % 256, colour % 256 }
end

---@param base integer
---@param added integer
---@param share number how much of `added` is in the mix, from 0 to 1
---@return integer
function M.mix(base, added, share)
  local mixed, others = 0, channels(added)
  for at, own in ipairs(channels(base)) do
    mixed = mixed * 256 + math.floor(own + (others[at] - own) * share + 0.5)
  end
  return mixed
end

---@param colour integer
---@return number
local function luminance(colour)
  local sum = 0
  for at, weight in ipairs({ 0.2126, 0.7152, 0.0722 }) do
    local value = channels(colour)[at] / 255
    sum = sum + weight * (value <= 0.04045 and value / 12.92 or ((value + 0.055) / 1.055) ^ 2.4)
  end
  return sum
end

---@param a integer
---@param b integer
---@return number
local function contrast(a, b)
  local first, second = luminance(a) + 0.05, luminance(b) + 0.05
  return math.max(first / second, second / first)
end

---Darkens or lightens a colour just enough to make it readable on all the backgrounds.
---@param colour integer
---@param backgrounds integer[] the main one first
---@return integer
function M.readable(colour, backgrounds)
  local extreme = contrast(0, backgrounds[1]) > contrast(0xffffff, backgrounds[1]) and 0 or 0xffffff
  for step = 0, 19 do
    local mixed = M.mix(colour, extreme, step / 20)
    if
      vim.iter(backgrounds):all(function(background)
        return contrast(mixed, background) >= MIN_CONTRAST
      end)
    then
      return mixed
    end
  end
  return extreme
end

return M
