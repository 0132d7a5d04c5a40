#pragma once

#include <string_view>

namespace gridbound {

// Builds the globals that a policy sees. What it offers behaves as in plain Lua, except that keys have a
// fixed order and values no address. The step limit cannot interrupt a library function or a finaliser, so
// those that could run for ever are bounded, made to take steps, or left out.
inline constexpr std::string_view kLuaPrelude = R"lua(
local write, metafield = ...
local concat, insert, move, remove = table.concat, table.insert, table.move, table.remove
local sort, pack, unpack = table.sort, table.pack, table.unpack
local find, format, gsub, rep = string.find, string.format, string.gsub, string.rep
local kLongest = 1000000

local function refuse_over(length)
  if length > kLongest then error("this is too long for a policy", 3) end
end
-- Metamethods can make a list endless, and each entry dear. Through this view, each entry takes a step.
local function stepwise(list)
  if type(list) ~= "table" or (getmetatable(list) == nil and #list <= kLongest) then return list end
  return setmetatable({}, {
    __index = function(_, key) return list[key] end,
    __newindex = function(_, key, value) list[key] = value end,
    __len = function() return #list end,
  })
end
function table.concat(list, ...) return concat(stepwise(list), ...) end
function table.insert(list, ...) return insert(stepwise(list), ...) end
function table.remove(list, ...) return remove(stepwise(list), ...) end
function table.unpack(list, ...)
  if type(list) == "string" then error("bad argument #1 to 'unpack' (table expected, got string)", 2) end
  return unpack(stepwise(list), ...)
end
function table.move(from, first, last, at, to)
  if type(from) ~= "table" then error("bad argument #1 to 'move' (table expected)", 2) end
  refuse_over(last + 0.0 - first)
  move(stepwise(from), first, last, at, to ~= from and stepwise(to) or nil)
  return to or from
end
function table.sort(list, before)
  return sort(stepwise(list), function(a, b)
    if before ~= nil then return before(a, b) end
    return a < b
  end)
end
function string.rep(text, times, ...)
  refuse_over(times + 0.0)
  return rep(text, times, ...)
end
string.dump, string.find, string.match, string.gmatch, string.gsub = nil
math.random, math.randomseed = nil

-- Lua's own order of keys changes from run to run.
local rank = {number = 1, string = 2, boolean = 3}
local function precedes(a, b)
  if type(a) ~= type(b) then return rank[type(a)] < rank[type(b)] end
  if type(a) == "boolean" then return b and not a end
  return a < b
end
local function require_ordered(key)
  if not rank[type(key)] then error("only numbers, strings and booleans have a fixed order as keys", 3) end
end

local globals = {
  assert = assert, error = error, ipairs = ipairs, pcall = pcall, rawequal = rawequal, rawget = rawget,
  rawlen = rawlen, select = select, tonumber = tonumber, type = type, math = math, string = string, table = table,
  _VERSION = _VERSION,
}
-- The key `after` need not be there any more.
function globals.next(map, after)
  local least
  for key in next, map do
    require_ordered(key)
    if (after == nil or precedes(after, key)) and (least == nil or precedes(key, least)) then least = key end
  end
  if least == nil then return nil end
  return least, rawget(map, least)
end
function globals.pairs(map)
  local own = metafield(map, "__pairs")
  if own then
    local step, state, first = own(map)
    return step, state, first
  end
  local keys, place = {}, {}
  for key in next, map do
    require_ordered(key)
    keys[#keys + 1] = key
  end
  sort(keys, precedes)
  for at, key in ipairs(keys) do place[key] = at end
  return function(_, after)
    for at = after == nil and 1 or place[after] + 1, #keys do
      local value = rawget(map, keys[at])
      if value ~= nil then return keys[at], value end
    end
    return nil
  end, map, nil
end
-- An address would be a random number.
local function without_address(value)
  local has_address = type(value) == "table" or type(value) == "function"
  if has_address and metafield(value, "__tostring") == nil then return type(value) end
  return value
end
function globals.tostring(value) return tostring(without_address(value)) end
function globals.print(...)
  local words = pack(...)
  for at = 1, words.n do words[at] = tostring(without_address(words[at])) end
  write(concat(words, "\t", 1, words.n))
end
function string.format(pattern, ...)
  local values = pack(...)
  for at = 1, values.n do values[at] = without_address(values[at]) end
  if find((gsub(pattern, "%%%%", "")), "%%[-%d]*p") then error("%p is not available to a policy", 2) end
  return format(pattern, unpack(values, 1, values.n))
end
-- Lua heeds only a __gc that is there at this moment.
function globals.setmetatable(value, meta)
  for _, key in ipairs{"__gc", "__mode"} do
    if type(meta) == "table" and rawget(meta, key) ~= nil then error(key .. " is not available to a policy", 2) end
  end
  return setmetatable(value, meta)
end

local frozen = false
globals._G = setmetatable({}, {
  __index = globals,
  __metatable = false,
  __newindex = function(_, name, value)
    if frozen then
      error("it writes to the global '" .. tostring(name) .. "'; make it local, and keep state in the memory", 2)
    end
    globals[name] = value
  end,
})
return function() frozen = true end, globals._G, globals
)lua";

}  // namespace gridbound
