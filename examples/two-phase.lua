-- 2-Phase-Packer, Figure 2 of Boyar and Ellen. It needs the sizes S and 2S-1, and M <= 4S-3.
by_class = true

local S_BINS, L_BINS, LATE_S_BINS, LATE_L_BINS = 1, 2, 3, 4

function start(instance)
  return {0, 0, 0, 0}
end

function pack(instance, counters, left, b)
  local S, L = table.unpack(instance.sizes)
  local s, l = table.unpack(instance.counts)
  local only_small = {math.min(left[1], b // S), 0}
  local with_large = {b - L >= S and 1 or 0, 1}

  if left[2] == 0 or b < L then return only_small, counters end
  if left[1] == 0 then return {0, 1}, counters end
  if b == L or b == L + S or left[1] == 1 or (left[1] == 2 and b >= 3 * S) then return with_large, counters end

  local count_s, count_l = s - left[1], l - left[2]
  local low = 2 * l <= s
  local phase1_done, use_ls, late
  if low then
    phase1_done = count_l >= l // 2
    use_ls = counters[L_BINS] <= counters[S_BINS]
  elseif 6 * l <= 5 * s then
    phase1_done = count_s >= (3 * s - 2 * l) // 4
    late = counters[S_BINS] >= (s + 2 * l) // 16
    if late then
      use_ls = counters[LATE_L_BINS] <= counters[LATE_S_BINS]
    else
      use_ls = counters[L_BINS] * (s + 2 * l) <= (10 * l - 3 * s) * counters[S_BINS]
    end
  else
    phase1_done = count_s >= s // 3
    use_ls = counters[L_BINS] <= 2 * counters[S_BINS]
  end

  -- Phase 2 reads no counter. Clearing them spares the search states that differ in nothing else.
  if phase1_done then return low and only_small or with_large, {0, 0, 0, 0} end

  local counter = late and (use_ls and LATE_L_BINS or LATE_S_BINS) or (use_ls and L_BINS or S_BINS)
  counters[counter] = counters[counter] + 1
  return use_ls and with_large or only_small, counters
end
