#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <string>

struct lua_State;

#include "engine/policies/lua_policy.hpp"

namespace gridbound {

// A Lua state that has run one file of text. The file sees no files, processes, clock or random numbers, and
// cannot write globals once it has loaded. Each call has limits on its steps and its memory.
class LuaSandbox {
 public:
  static constexpr std::size_t kMaxBytes = std::size_t{64} << 20U;
  static constexpr std::int64_t kMaxSteps = 50'000'000;
  static constexpr int kMaxSeconds = 10;  // of processor time: a step on a huge string can be slow

  // Runs before the file, with its globals on top of the stack.
  using Prepare = std::function<void(lua_State*)>;

  // Throws PolicyError, with `name` and the line.
  LuaSandbox(const std::string& source, std::string name, PrintLine print, const Prepare& prepare = {});
  LuaSandbox(const LuaSandbox&) = delete;
  LuaSandbox& operator=(const LuaSandbox&) = delete;
  ~LuaSandbox();

  lua_State* state() const { return state_; }
  // Pushes the global, and returns its type.
  int push_global(const char* name) const;

  // Calls the function below `arguments` on the stack. Throws PolicyError, and Stopped at the end of
  // the budget that the thread watches.
  // A traced call is slower, and afterwards place() names the last line that ran.
  void call(int arguments, int results, bool traced = false);
  // Questions that are only asked to check an answer print nothing.
  void mute(bool muted) { muted_ = muted; }
  std::string place() const;  // "mine.lua:12"

 private:
  friend struct LuaHooks;
  void load(const std::string& source, const Prepare& prepare);
  [[noreturn]] void fail(int status) const;

  std::string name_;
  PrintLine print_;
  bool muted_ = false;
  std::exception_ptr stop_;  // why the running call must end; Lua would swallow an exception
  int globals_ = 0;          // in the registry
  bool running_ = false;
  std::size_t bytes_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t started_ = 0;
  int line_ = 0;
  lua_State* state_;  // last, because creating it calls the allocator, which uses the others
};

// Both push fresh tables, so changing them leaves no trace.
void push_lua_list(lua_State* lua, std::span<const std::int64_t> numbers);
void push_lua_instance(lua_State* lua, const Instance& instance);

}  // namespace gridbound
