#include "engine/policies/lua_policy.hpp"

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>

#include <lua.hpp>
#include <optional>

#include "engine/model/packings.hpp"
#include "engine/policies/lua_sandbox.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

constexpr lua_Unsigned kMaxListLength = 1'000;

struct Question {
  Memory memory;
  Configuration left;
  Size bin;
};
struct Answer {
  Packing packing;
  Memory memory;
  friend bool operator==(const Answer& a, const Answer& b) = default;
};

// One thread's copy of the policy.
class Interpreter {
 public:
  Interpreter(const std::string& source, const std::string& name, const Instance& instance)
      : instance_(instance), sandbox_(source, name), lua_(sandbox_.state()) {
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
    push_instance();
    sandbox_.call(1, 1, true);
    const std::optional<Memory> memory = list_at(1);
    if (!memory)
      throw PolicyError(sandbox_.place() +
                        ": start must return a list of at most 1000 integers, such as {0}");
    return *memory;
  }

  // Hidden state shows when a question gets another answer later. So the first questions, and then a sample,
  // are asked again at once and in turn from then on.
  Answer ask_and_check(const Question& question) {
    Answer answer = ask(question);
    if (++asked_ > kSamples && asked_ % 16 != 0) return answer;
    if (samples_.size() < kSamples) samples_.emplace_back(question, answer);
    const auto& [earlier, earlier_answer] = samples_[asked_ / 16 % samples_.size()];
    if (ask(question) != answer || ask(earlier) != earlier_answer) {
      blame(question, "pack gave two answers to the same arguments; keep all state in the memory");
    }
    return answer;
  }

  Answer ask(const Question& question) {
    call_pack(question, false);
    const std::optional<Memory> counts = list_at(1);
    const std::optional<Memory> memory = list_at(2);
    if (!counts || !memory) {
      blame(question,
            "pack must return two lists of at most 1000 integers, the packing and the memory, such as {1, "
            "0}, memory");
    }
    Answer answer{{}, *memory};
    for (const std::int64_t count : *counts)
      answer.packing.push_back(static_cast<Count>(std::clamp<std::int64_t>(count, -1, kMaxItems + 1)));
    try {
      require_thrifty(instance_, question.left, question.bin, answer.packing);
    } catch (const PolicyError& error) {
      blame(question, error.what());
    }
    return answer;
  }

  // Asks once more, to learn the line that returns.
  [[noreturn]] void blame(const Question& question, const std::string& fault) {
    call_pack(question, true);
    throw PolicyError(sandbox_.place() + ": " + fault);
  }

 private:
  static constexpr std::size_t kSamples = 64;

  template <class Numbers>
  void push_list(const Numbers& numbers) {
    lua_createtable(lua_, static_cast<int>(numbers.size()), 0);
    lua_Integer index = 0;
    for (const auto number : numbers) {
      lua_pushinteger(lua_, number);
      lua_rawseti(lua_, -2, ++index);
    }
  }

  // All arguments are fresh tables, so changing them leaves no trace.
  void push_instance() {
    lua_createtable(lua_, 0, 3);
    push_list(instance_.sizes());
    lua_setfield(lua_, -2, "sizes");
    push_list(instance_.counts());
    lua_setfield(lua_, -2, "counts");
    lua_pushinteger(lua_, instance_.max_bin());
    lua_setfield(lua_, -2, "max_bin");
  }

  void call_pack(const Question& question, bool traced) {
    lua_settop(lua_, 0);
    sandbox_.push_global("pack");
    push_instance();
    push_list(question.memory);
    push_list(question.left);
    lua_pushinteger(lua_, question.bin);
    sandbox_.call(4, 2, traced);
  }

  // Nothing unless the value is a table with the keys 1 to n alone, and whole numbers under them.
  std::optional<Memory> list_at(int index) {
    if (lua_type(lua_, index) != LUA_TTABLE || lua_rawlen(lua_, index) > kMaxListLength) return std::nullopt;
    Memory list(lua_rawlen(lua_, index));
    std::size_t entries = 0;
    for (lua_pushnil(lua_); lua_next(lua_, index) != 0; lua_pop(lua_, 1), ++entries) {
      const lua_Integer key = lua_isinteger(lua_, -2) != 0 ? lua_tointeger(lua_, -2) : 0;
      if (key < 1 || key > std::ssize(list) || lua_type(lua_, -1) != LUA_TNUMBER) return std::nullopt;
      int whole = 0;
      list[key - 1] = lua_tointegerx(lua_, -1, &whole);
      if (whole == 0) return std::nullopt;
    }
    return entries == list.size() ? std::optional(list) : std::nullopt;
  }

  const Instance& instance_;
  LuaSandbox sandbox_;
  lua_State* lua_;
  bool by_class_ = false;
  std::uint64_t asked_ = 0;
  std::vector<std::pair<Question, Answer>> samples_;
};

class LuaPolicy final : public Policy {
 public:
  LuaPolicy(std::string source, std::string name, Instance instance)
      : source_(std::move(source)),
        name_(std::move(name)),
        instance_(std::move(instance)),
        start_(interpreter().start()),
        by_class_(interpreter().by_class()) {
    if (interpreter().start() != start_)
      throw PolicyError(name_ + ": start gave two answers; it must keep no state");
    if (by_class_) classes_ = bin_classes(instance_);
  }

  Memory start() const override { return start_; }
  bool by_class() const override { return by_class_; }

  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    const Question question{memory, left, bin};
    const Answer answer = interpreter().ask_and_check(question);
    if (by_class_) check_promise(question, answer);
    memory = answer.memory;
    return answer.packing;
  }

 private:
  Interpreter& interpreter() const {
    std::unique_ptr<Interpreter>& mine = interpreters_.local();
    if (!mine) mine = std::make_unique<Interpreter>(source_, name_, instance_);
    return *mine;
  }

  void check_promise(const Question& question, const Answer& answer) const {
    const BinRange bins = classes_[range_holding(classes_, question.bin)];
    for (const Size end : {bins.lo, bins.hi}) {
      const Question other{question.memory, question.left, end};
      if (end == question.bin || interpreter().ask_and_check(other) == answer) continue;
      interpreter().blame(
          other, fmt::format("by_class is promised, but bins of size {} and {} get different answers",
                             question.bin, end));
    }
  }

  std::string source_;
  std::string name_;
  Instance instance_;
  mutable tbb::enumerable_thread_specific<std::unique_ptr<Interpreter>> interpreters_;
  Memory start_;
  bool by_class_;
  std::vector<BinRange> classes_;
};

}  // namespace

std::unique_ptr<Policy> lua_policy(const std::string& source, const std::string& name,
                                   const Instance& instance) {
  return std::make_unique<LuaPolicy>(source, name, instance);
}

}  // namespace gridbound
