-- Smallest items first. Try: gridbound worst -s 24 -l 16 --policy examples/starter.lua
by_class = true
function pack(instance, memory, left, bin)
  local packing = {}
  for kind, size in ipairs(instance.sizes) do
    packing[kind] = math.min(left[kind], bin // size)
    bin = bin - packing[kind] * size
  end
  return packing, memory
end
