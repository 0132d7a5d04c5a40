#pragma once

#include <string_view>

namespace gridbound {

// Builds the globals that a policy sees. The step limit cannot interrupt a library function or a finaliser,
// so those that could run for ever are bounded or left out.
inline constexpr std::string_view kLuaPrelude = R"lua(
local write = ...
local find, sort, unpack = string.find, table.sort, table.unpack
local kLongest = 1000000

local function bounded(call, length)
  return function(...)
    if length(...) > kLongest then error("this is too long for a policy", 2) end
    return call(...)
  end
end
for _, name in ipairs{"insert", "remove", "sort"} do
  table[name] = bounded(table[name], function(list) return type(list) == "table" and rawlen(list) or 0 end)
end
table.move = bounded(table.move, function(_, first, last) return last + 0.0 - first end)
string.rep = bounded(string.rep, function(_, times) return times + 0.0 end)
string.dump, string.find, string.match, string.gmatch, string.gsub = nil
math.random, math.randomseed = nil

-- Lua's own order of keys changes from run to run.
local rank = {number = 1, string = 2, boolean = 3}
local function sorted_keys(map)
  local keys = {}
  for key in next, map do
    if not rank[type(key)] then error("only numbers, strings and booleans have a fixed order as keys", 3) end
    keys[#keys + 1] = key
  end
  sort(keys, function(a, b)
    if type(a) ~= type(b) then return rank[type(a)] < rank[type(b)] end
    if type(a) == "boolean" then return b and not a end
    return a < b
  end)
  return keys
end

local globals = {
  assert = assert, error = error, ipairs = ipairs, pcall = pcall, rawequal = rawequal, rawget = rawget,
  rawlen = rawlen, select = select, tonumber = tonumber, type = type, math = math, string = string, table = table,
}
function globals.pairs(map)
  local keys, at = sorted_keys(map), 0
  return function()
    at = at + 1
    if keys[at] ~= nil then return keys[at], map[keys[at]] end
  end
end
function globals.next(map, after)
  local found = after == nil
  for _, key in ipairs(sorted_keys(map)) do
    if found then return key, map[key] end
    found = key == after
  end
  return nil
end
-- An address would be a random number.
local function without_address(value)
  return (type(value) == "table" or type(value) == "function") and type(value) or value
end
function globals.tostring(value) return tostring(without_address(value)) end
function globals.print(...)
  local words = table.pack(...)
  for at = 1, words.n do words[at] = globals.tostring(words[at]) end
  write(table.concat(words, "\t", 1, words.n))
end
local format = string.format
function string.format(pattern, ...)
  local values = table.pack(...)
  for at = 1, values.n do values[at] = without_address(values[at]) end
  if find(pattern, "%%[-%d]*p") then error("%p is not available to a policy", 2) end
  return format(pattern, unpack(values, 1, values.n))
end
-- It sets a copy, so that nothing can be added later.
function globals.setmetatable(value, meta)
  local copy = meta and {}
  for key, entry in next, meta or {} do
    if key == "__gc" or key == "__len" or key == "__mode" then error(key .. " is not available to a policy", 2) end
    copy[key] = entry
  end
  return setmetatable(value, copy)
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
