-- What a policy may use. The sandbox and the plain interpreter must print the same.
local function try(...) print((pcall(...))) end
local function listed(list) return table.concat(list, ",") end

local map, seen = {10, 20, 30, a = 1, b = 2}, 0
for key in next, map do map[key], seen = nil, seen + 1 end
print(seen, next(map))
map, seen = {1, 2, 3, 4}, {}
for key, value in pairs(map) do map[3], map[4], seen[#seen + 1] = nil, map[4] and 40, value or "nil" end
print(listed(seen))
local step, state, first = pairs{7, 8}
print(step(state, first), step(state, first), step(state, 1), step(state, 2))
print(next(setmetatable({}, {__index = {1}})), next({false}))
try(next, 5)

local Class = {}
local object = setmetatable({}, Class)
Class.__index = Class
function Class.size() return 3 end
Class.__add = function() return "sum" end
Class.__len = function() return 2 end
Class.__call = function(_, x) return x + 1 end
Class.__tostring = function() return "an object" end
Class.__pairs = function() return ipairs{"own"} end
Class.__lt, Class.__concat, Class.__eq = Class.size, Class.size, Class.size
print(object.size(), object + 1, #object, object(4), object < object, object .. "x", object == setmetatable({}, Class))
print(object, tostring(object), ("%s|%5s|%%p"):format(object, true))
for _, value in pairs(object) do print(value) end
print(rawequal(setmetatable(object, nil), object), object.size, rawlen(object), rawget(object, 1))
try(setmetatable, setmetatable({}, {__metatable = 1}), {})
try(setmetatable, {}, 1)
try(setmetatable, 1, {})
do
  local closing <close> = setmetatable({}, {__close = function() print("closed") end})
end

local behind = {3, 1, 2}
local view = setmetatable({}, {__index = behind, __newindex = behind, __len = function() return #behind end})
for _, list in ipairs{{3, 1, 2}, view} do
  table.insert(list, 9)
  table.insert(list, 1, 7)
  print(listed(list), table.remove(list), table.remove(list, 2), table.unpack(list))
  table.sort(list)
  print(listed(list), table.concat(list, "-", 2, 3), table.unpack(list, 2, 5))
  table.sort(list, function(a, b) return a > b end)
  print(rawequal(table.move(list, 1, 3, 2), list), listed(list), listed(table.move(list, 2, 4, 1, list)), listed(table.move(list, 1, 2, 1, {})))
  try(table.insert, list, 9, 1)
  try(table.insert, list)
  try(table.concat, list, "", 1, 9)
end
local ties = {}
for at = 1, 40 do ties[at] = at end
table.sort(ties, function(a, b) return a % 3 < b % 3 end)
print(listed(ties), table.pack(1, nil).n, table.remove{}, select("#", table.unpack{}), select(-1, 1, 2))
try(table.sort, {1, "a"})

print(("ab"):rep(3, "-"), ("x"):rep(-1), ("Ab"):upper(), ("Ab"):lower(), ("abc"):sub(-2), ("abc"):reverse(), #"abc", ("a"):byte())
print(string.char(65), ("%d %5.2f %q %x"):format(3, 1 / 3, "a", 255), string.unpack("i2", string.pack("i2", 5)))
print(tostring(1.0), tostring(nil), tonumber("0x10"), tonumber("z", 36), 7 // 2, -7 % 3, 7 / 2, 1 << 62, "1" + 1, _VERSION)
print(math.floor(-1.5), math.ceil(1.5), math.max(1, 2.5), math.type(1), math.tointeger(2.0), math.maxinteger, math.fmod(-7, 3))
print(select(2, pcall(error, {code = 4})).code, select(2, pcall(assert, false, "why")), type(print), assert(1, 2))
