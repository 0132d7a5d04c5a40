#include "engine/policies/lua_policy.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <lua.hpp>
#include <optional>

#include "engine/model/per_thread.hpp"
#include "engine/policies/contract.hpp"
#include "engine/policies/lua_sandbox.hpp"
#include "engine/policies/lua_tracing.hpp"

namespace gridbound {
namespace {

constexpr lua_Unsigned kMaxListLength = 1'000;

// One thread's copy of the policy.
class Interpreter {
 public:
  Interpreter(const std::string& source, const std::string& name, const Instance& instance,
              const PrintLine& print)
      : instance_(instance), sandbox_(source, name, print), lua_(sandbox_.state()) {
    if (sandbox_.push_global("pack") != LUA_TFUNCTION) {
      throw PolicyError(name + ": it does not define the function pack(instance, memory, left, bin)");
    }
    const int promise = sandbox_.push_global("by_class");
    if (promise != LUA_TNIL && promise != LUA_TBOOLEAN)
      throw PolicyError(name + ": by_class must be true or false");
    by_class_ = lua_toboolean(lua_, -1) != 0;
  }

  bool by_class() const { return by_class_; }

  Memory start() {
    lua_settop(lua_, 0);
    if (sandbox_.push_global("start") == LUA_TNIL) return {};
    push_lua_instance(lua_, instance_);
    sandbox_.call(1, 1, true);
    Memory memory;
    if (const auto fault = read_list(1, "the memory", memory)) {
      throw PolicyError(fmt::format("{}: {}; start must return a list of integers, such as {{0}}",
                                    sandbox_.place(), *fault));
    }
    return memory;
  }

  void mute(bool muted) { sandbox_.mute(muted); }

  Packing pack(Memory& memory, const Configuration& left, Size bin) {
    const PolicyQuestion question{memory, left, bin};
    call_pack(question, false);
    Memory counts;
    auto fault = read_list(1, "the packing", counts);
    if (!fault) fault = read_list(2, "the memory", memory);
    if (fault)
      throw PolicyError(
          worded(question, *fault + "; pack must return two lists of integers, such as {1, 0}, memory"));
    return packing_of(counts);
  }

  // Asks once more, to learn the line that returns.
  std::string worded(const PolicyQuestion& question, const std::string& fault) {
    sandbox_.mute(true);
    call_pack(question, true);
    return sandbox_.place() + ": " + fault + question_text(question);
  }

 private:
  void call_pack(const PolicyQuestion& question, bool traced) {
    lua_settop(lua_, 0);
    sandbox_.push_global("pack");
    push_lua_instance(lua_, instance_);
    const Memory left(question.left.begin(), question.left.end());
    push_lua_list(lua_, {question.memory.data(), question.memory.size()});
    push_lua_list(lua_, {left.data(), left.size()});
    lua_pushinteger(lua_, question.bin);
    try {
      sandbox_.call(4, 2, traced);
    } catch (const PolicyError& error) {
      throw PolicyError(error.what() + question_text(question));
    }
  }

  // Says what is wrong, unless the value is a table with the keys 1 to n alone, and whole numbers under them.
  std::optional<std::string> read_list(int index, const char* what, Memory& list) {
    if (lua_isnil(lua_, index)) return fmt::format("{} is missing", what);
    if (!lua_istable(lua_, index))
      return fmt::format("{} is a {}, not a list", what, luaL_typename(lua_, index));
    if (lua_rawlen(lua_, index) > kMaxListLength)
      return fmt::format("{} has more than {} entries", what, kMaxListLength);
    list.resize(lua_rawlen(lua_, index));
    std::size_t entries = 0;
    for (lua_pushnil(lua_); lua_next(lua_, index) != 0; lua_pop(lua_, 1), ++entries) {
      if (lua_type(lua_, -2) == LUA_TSTRING)
        return fmt::format("{} has the named key '{:.40}'", what, lua_tostring(lua_, -2));
      if (lua_isinteger(lua_, -2) == 0) return fmt::format("{} has a key that is not a whole number", what);
      const lua_Integer key = lua_tointeger(lua_, -2);
      if (key < 1) return fmt::format("{} has the index {}, but lists start at 1", what, key);
      if (key > std::ssize(list)) return fmt::format("{} has a gap before entry {}", what, key);
      if (lua_type(lua_, -1) != LUA_TNUMBER)
        return fmt::format("entry {} of {} is a {}", key, what, luaL_typename(lua_, -1));
      int whole = 0;
      list[key - 1] = lua_tointegerx(lua_, -1, &whole);
      if (whole == 0)
        return fmt::format("entry {} of {} is {}, not whole (// divides to a whole number)", key, what,
                           lua_tonumber(lua_, -1));
    }
    if (entries < list.size()) return fmt::format("{} has a gap: an entry is nil", what);
    return std::nullopt;
  }

  const Instance& instance_;
  LuaSandbox sandbox_;
  lua_State* lua_;
  bool by_class_ = false;
};

class LuaPolicy final : public Policy {
 public:
  LuaPolicy(std::string source, std::string name, Instance instance, PrintLine print)
      : source_(std::move(source)),
        name_(std::move(name)),
        instance_(std::move(instance)),
        print_(std::move(print)),
        by_class_(interpreter().by_class()) {}

  Memory start() const override { return interpreter().start(); }
  bool by_class() const override { return by_class_; }
  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    return interpreter().pack(memory, left, bin);
  }
  std::shared_ptr<TracedPolicy> traced(Tracer& tracer) const override {
    return traced_lua(source_, name_, instance_, tracer);
  }

  Interpreter& interpreter() const {
    std::unique_ptr<Interpreter>& mine = interpreters_.local();
    if (!mine) mine = std::make_unique<Interpreter>(source_, name_, instance_, print_);
    return *mine;
  }

 private:
  std::string source_;
  std::string name_;
  Instance instance_;
  PrintLine print_;
  mutable PerThread<std::unique_ptr<Interpreter>> interpreters_;
  bool by_class_;
};

}  // namespace

std::unique_ptr<Policy> lua_policy(const std::string& source, const std::string& name,
                                   const Instance& instance) {
  return lua_policy(source, name, instance, {});
}

std::unique_ptr<Policy> lua_policy(const std::string& source, const std::string& name,
                                   const Instance& instance, PrintLine print) {
  const auto lua = std::make_shared<LuaPolicy>(source, name, instance, std::move(print));
  const auto word = [lua](const PolicyQuestion& question, const std::string& fault) {
    return lua->interpreter().worded(question, fault);
  };
  return under_contract(lua, instance, {.name = name, .word = word, .checking = [lua](bool muted) {
                                          lua->interpreter().mute(muted);
                                        }});
}

}  // namespace gridbound
