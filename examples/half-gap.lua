-- The built-in half-gap. Try: gridbound ratio -s 3 -l 2 --policy examples/half-gap.lua
by_class = true

function pack(instance, memory, left, bin)
  local S, L = table.unpack(instance.sizes)
  local s, l = table.unpack(instance.counts)
  local small = math.min(left[1], bin // S)
  if left[2] == 0 or bin < L then return {small, 0}, memory end

  local choice = bin ~= 3 * S - 1 and small >= 2 and small == bin // S
  if choice and 2 * (2 * left[2] - left[1]) < 2 * l - s then return {small, 0}, memory end
  return {math.min(left[1], (bin - L) // S), 1}, memory
end
