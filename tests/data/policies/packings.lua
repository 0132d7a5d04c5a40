-- What the tests' policies share. A test appends its function pack.
by_class = true

local function greedy(instance, left, bin, first, last, step)
  local packing = {}
  for kind = first, last, step do
    packing[kind] = math.min(left[kind], bin // instance.sizes[kind])
    bin = bin - packing[kind] * instance.sizes[kind]
  end
  return packing
end

local function largest_first(instance, left, bin) return greedy(instance, left, bin, #left, 1, -1) end
local function smallest_first(instance, left, bin) return greedy(instance, left, bin, 1, #left, 1) end

local function is_choice(instance, left, bin)
  local S = instance.sizes[1]
  return left[2] > 0 and bin >= 2 * S and bin ~= 3 * S - 1 and left[1] >= bin // S
end

local function small_at_choices(instance, left, bin)
  return (is_choice(instance, left, bin) and smallest_first or largest_first)(instance, left, bin)
end

local function by_word(word, instance, memory, left, bin)
  if not is_choice(instance, left, bin) then return largest_first(instance, left, bin), memory end
  local turn = memory[1] or 0
  local way = word:sub(turn + 1, turn + 1) == "L" and largest_first or smallest_first
  return way(instance, left, bin), {(turn + 1) % #word}
end

local function fullest(instance, left, bin, kind)
  if kind == 0 then return {}, 0 end
  local best, most = nil, -1
  for count = math.min(left[kind], bin // instance.sizes[kind]), 0, -1 do
    local own = count * instance.sizes[kind]
    local packing, volume = fullest(instance, left, bin - own, kind - 1)
    packing[kind] = count
    if volume + own > most then best, most = packing, volume + own end
  end
  return best, most
end
