#include "engine/policies/lua_tracing.hpp"

#include <fmt/format.h>

#include <deque>
#include <lua.hpp>

#include "engine/policies/lua_sandbox.hpp"

namespace gridbound {
namespace {

constexpr const char* kTracedType = "count";

// Teaches the math library traced numbers. Lua calls no __eq between a number and anything else, so each side
// of an == is first put in a box by `|` with __side.
constexpr std::string_view kTracingPrelude = R"lua(
local globals, settled = ...
local function traced(value) return type(value) == "userdata" end
local function numeric(value) return traced(value) or type(value) == "number" end

local box = {}
function box.__bor(a, b) return setmetatable({a[1] | b}, box) end
function box.__eq(a, b)
  a, b = a[1], b[1]
  if traced(a) or traced(b) then return numeric(a) and numeric(b) and a <= b and b <= a end
  return a == b
end
local side = {}
globals.__side = setmetatable(side, {__bor = function(a, b)
  if rawequal(a, side) then return setmetatable({b}, box) end
  return setmetatable({a}, box)
end})

local function extend(name, on_traced)
  local plain = math[name]
  math[name] = function(value, ...)
    if traced(value) then return on_traced(value) end
    return plain(value, ...)
  end
end
extend("floor", function(value) return value // 1 end)
extend("ceil", function(value) return -(-value // 1) end)
extend("abs", function(value) return value < 0 and -value or value end)
extend("tointeger", settled)
for _, name in ipairs{"min", "max"} do
  local plain = math[name]
  math[name] = function(...) return settled(plain(...)) end
end
)lua";

// The end of the string or comment that starts here, or `at` if none does.
std::size_t end_of_text(std::string_view source, std::size_t at) {
  const bool comment = source.substr(at).starts_with("--");
  const std::size_t open = at + (comment ? 2 : 0);
  const std::size_t inner = source.find_first_not_of('=', open + 1);
  if (source.substr(open).starts_with('[') && inner != std::string_view::npos && source[inner] == '[') {
    const std::string close = ']' + std::string(inner - open - 1, '=') + ']';
    return std::min(source.find(close, inner), source.size() - close.size()) + close.size();
  }
  if (comment) return std::min(source.find('\n', at), source.size());
  if (source[at] != '"' && source[at] != '\'') return at;
  std::size_t end = at + 1;
  while (end < source.size() && source[end] != source[at]) end += source[end] == '\\' ? 2 : 1;
  return std::min(end + 1, source.size());
}

// `|` binds just more tightly than ==, so this needs no parser. Lines keep their numbers.
std::string with_boxed_equalities(std::string_view source) {
  std::string boxed;
  for (std::size_t at = 0; at < source.size();) {
    const std::string_view pair = source.substr(at, 2);
    const bool equality = pair == "==" || pair == "~=";
    const std::size_t end = std::max(end_of_text(source, at), at + (equality ? 2 : 1));
    boxed +=
        equality ? fmt::format(" | __side {} __side | ", pair) : std::string(source.substr(at, end - at));
    at = end;
  }
  return boxed;
}

class TracedLua final : public TracedPolicy {
 public:
  TracedLua(const std::string& source, const std::string& name, Instance instance, Tracer& tracer)
      : instance_(std::move(instance)),
        tracer_(tracer),
        sandbox_(with_boxed_equalities(source), name, {}, [this](lua_State* lua) { prepare(lua); }) {}

  Numbers start(const Numbers& counts) override {
    lua_State* const lua = begin("start", counts);
    if (lua_isnil(lua, 1)) return {};
    call(1, 1);
    return read_list(1);
  }

  Answer pack(const Numbers& counts, const Numbers& memory, const Numbers& left, Size bin) override {
    lua_State* const lua = begin("pack", counts);
    push_list(memory);
    push_list(left);
    lua_pushinteger(lua, bin);
    call(4, 2);
    return {read_list(1), read_list(2)};
  }

  std::string place() const override { return sandbox_.place(); }

 private:
  enum Operation { kAdd, kSub, kMul, kDiv, kIdiv, kMod, kUnm, kLe, kLt, kPow, kSettled };

  // With the globals on the stack.
  void prepare(lua_State* lua) {
    const auto push_operation = [&](int operation) {
      lua_pushlightuserdata(lua, this);
      lua_pushinteger(lua, operation);
      lua_pushcclosure(lua, operate, 2);
    };
    luaL_newmetatable(lua, kTracedType);
    int operation = 0;
    for (const char* name :
         {"__add", "__sub", "__mul", "__div", "__idiv", "__mod", "__unm", "__le", "__lt", "__pow"}) {
      push_operation(operation++);
      lua_setfield(lua, -2, name);
    }
    lua_pop(lua, 1);
    luaL_loadbufferx(lua, kTracingPrelude.data(), kTracingPrelude.size(), "=sandbox", "t");
    lua_pushvalue(lua, -2);
    push_operation(kSettled);
    lua_call(lua, 2, 0);
  }

  static int operate(lua_State* lua) {
    try {
      static_cast<TracedLua*>(lua_touserdata(lua, lua_upvalueindex(1)))
          ->push_result(lua, static_cast<Operation>(lua_tointeger(lua, lua_upvalueindex(2))));
      return 1;
    } catch (const UnreadableError& error) {
      lua_pushstring(lua, error.what());
    }
    return lua_error(lua);
  }

  void push_result(lua_State* lua, Operation operation) {
    if (operation == kSettled && lua_type(lua, 1) != LUA_TUSERDATA) return lua_settop(lua, 1);
    const TracedNumber a = number_at(lua, 1);
    if (operation == kSettled) return push(lua, tracer_.settled(a).constant() ? tracer_.settled(a) : a);
    const TracedNumber b = number_at(lua, 2);
    switch (operation) {
      case kAdd:
        return push(lua, Tracer::sum(a, b));
      case kSub:
        return push(lua, Tracer::difference(a, b));
      case kMul:
        return push(lua, Tracer::product(a, b));
      case kDiv:
        return push(lua, tracer_.quotient(a, b));
      case kIdiv:
        return push(lua, tracer_.floor(tracer_.quotient(a, b)));
      case kMod:
        return push(lua, tracer_.remainder(a, b));
      case kUnm:
        return push(lua, Tracer::difference({}, a));
      case kLe:
        return lua_pushboolean(lua, static_cast<int>(tracer_.at_most(a, b)));
      case kLt:
        return lua_pushboolean(lua, static_cast<int>(!tracer_.at_most(b, a)));
      default:
        throw UnreadableError(fmt::format("it raises {} to the power {}", tracer_.text(a), tracer_.text(b)));
    }
  }

  TracedNumber number_at(lua_State* lua, int index) const {
    if (const void* const held = luaL_testudata(lua, index, kTracedType))
      return numbers_[*static_cast<const std::size_t*>(held)];
    if (lua_isinteger(lua, index) != 0) return TracedNumber::of({lua_tointeger(lua, index), 1});
    if (lua_type(lua, index) == LUA_TNUMBER) return Tracer::from_float(lua_tonumber(lua, index));
    throw UnreadableError(fmt::format("it uses a {} as a number", luaL_typename(lua, index)));
  }

  void push(lua_State* lua, TracedNumber number) {
    constexpr std::size_t kMostNumbers = 100'000;
    if (const auto plain = number.constant(); plain && plain->denominator() == 1)
      return lua_pushinteger(lua, plain->numerator());
    if (numbers_.size() == kMostNumbers) throw UnreadableError("it computes too long with the counts");
    *static_cast<std::size_t*>(lua_newuserdatauv(lua, sizeof(std::size_t), 0)) = numbers_.size();
    numbers_.push_back(std::move(number));
    luaL_setmetatable(lua, kTracedType);
  }

  void push_list(const Numbers& numbers) {
    lua_State* const lua = sandbox_.state();
    lua_createtable(lua, static_cast<int>(numbers.size()), 0);
    for (std::size_t at = 0; at < numbers.size(); ++at) {
      push(lua, numbers[at]);
      lua_rawseti(lua, -2, static_cast<lua_Integer>(at) + 1);
    }
  }

  // Leaves the function and the instance on the stack.
  lua_State* begin(const char* function, const Numbers& counts) {
    lua_State* const lua = sandbox_.state();
    lua_settop(lua, 0);
    numbers_.clear();
    sandbox_.push_global(function);
    push_lua_instance(lua, instance_);
    push_list(counts);
    lua_setfield(lua, -2, "counts");
    return lua;
  }

  void call(int arguments, int results) {
    try {
      sandbox_.call(arguments, results, true);
    } catch (const PolicyError& error) {
      throw UnreadableError(error.what());
    }
  }

  Numbers read_list(int index) {
    lua_State* const lua = sandbox_.state();
    Numbers list;
    try {
      if (!lua_istable(lua, index)) throw UnreadableError("it does not return a list");
      for (; lua_rawgeti(lua, index, std::ssize(list) + 1) != LUA_TNIL; lua_pop(lua, 1))
        list.push_back(number_at(lua, -1));
    } catch (const UnreadableError& error) {
      throw UnreadableError(place() + ": " + error.what());
    }
    return list;
  }

  Instance instance_;
  Tracer& tracer_;
  std::deque<TracedNumber> numbers_;  // of this call
  LuaSandbox sandbox_;
};

}  // namespace

std::unique_ptr<TracedPolicy> traced_lua(const std::string& source, const std::string& name,
                                         const Instance& instance, Tracer& tracer) {
  try {
    return std::make_unique<TracedLua>(source, name, instance, tracer);
  } catch (const PolicyError& error) {
    throw UnreadableError(error.what());
  }
}

}  // namespace gridbound
