-- The policy of docs/tutorial.md. It takes the large item at its first l/2 choices, and small ones after that.
by_class = true

function start(instance)
  return {0}  -- the choices so far
end

function pack(instance, memory, left, bin)
  local S, L = table.unpack(instance.sizes)
  local small = math.min(left[1], bin // S)
  if left[2] == 0 or bin < L then return {small, 0}, memory end
  local beside = math.min(left[1], (bin - L) // S)
  if small == beside + 2 then  -- a choice: two small items, or a large one
    if 2 * memory[1] >= instance.counts[2] then return {small, 0}, memory end
    memory[1] = memory[1] + 1
  end
  return {beside, 1}, memory
end
