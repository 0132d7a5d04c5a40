#include "engine/policies/lua_sandbox.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <ctime>
#include <lua.hpp>
#include <utility>

#include "engine/model/budget.hpp"
#include "engine/policies/contract.hpp"
#include "engine/policies/lua_prelude.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {
namespace {

constexpr int kStepsPerHook = 1'000;
constexpr std::size_t kLarge = 1U << 20U;
constexpr std::string_view kChunk = "=policy";

std::int64_t thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec;
}

}  // namespace

struct LuaHooks {
  static LuaSandbox& owner(lua_State* state) {
    void* sandbox = nullptr;
    lua_getallocf(state, &sandbox);
    return *static_cast<LuaSandbox*>(sandbox);
  }

  // The first mebibyte is part of the program's fixed overhead.
  static bool must_stop(LuaSandbox& sandbox, std::size_t bytes) {
    try {
      Budget::check_watched(bytes > kLarge ? bytes : 0);
    } catch (const Stopped&) {
      sandbox.stop_ = std::current_exception();
    }
    return sandbox.stop_ != nullptr;
  }

  static int write(lua_State* state) {
    LuaSandbox& sandbox = owner(state);
    std::size_t length = 0;
    const char* const line = lua_tolstring(state, 1, &length);
    if (sandbox.print_ && !sandbox.muted_) sandbox.print_({line, length});
    return 0;
  }

  static int metafield(lua_State* state) {
    return luaL_getmetafield(state, 1, luaL_checkstring(state, 2)) == LUA_TNIL ? 0 : 1;
  }

  // The limit binds only during a call, where Lua can raise an error.
  static void* allocate(void* owner, void* block, std::size_t old_size, std::size_t size) {
    LuaSandbox& sandbox = *static_cast<LuaSandbox*>(owner);
    const std::size_t others = sandbox.bytes_ - (block == nullptr ? 0 : old_size);
    if (size == 0) {
      std::free(block);
      sandbox.bytes_ = others;
      return nullptr;
    }
    if (sandbox.running_ && others + size > std::max(sandbox.bytes_, LuaSandbox::kMaxBytes)) return nullptr;
    if (sandbox.running_ && size > std::max(old_size, kLarge / 16)) {
      if (must_stop(sandbox, others + size)) return nullptr;
      // A step on a long string is slow, so the hook must come sooner.
      lua_sethook(sandbox.state_, hook, lua_gethookmask(sandbox.state_), kStepsPerHook / 50);
    }
    void* const moved = std::realloc(block, size);
    if (moved != nullptr) sandbox.bytes_ = others + size;
    return moved;
  }

  static int note_line(lua_State* state) {
    lua_Debug frame{};
    for (int level = 0; lua_getstack(state, level, &frame) != 0; ++level) {
      lua_getinfo(state, "Sl", &frame);
      if (frame.source != kChunk) continue;
      owner(state).line_ = frame.currentline;
      break;
    }
    return 1;  // as a message handler, it passes the message on
  }

  static void hook(lua_State* state, lua_Debug* event) {
    LuaSandbox& sandbox = owner(state);
    note_line(state);
    if (event->event != LUA_HOOKCOUNT) return;
    if (sandbox.steps_ == 0) sandbox.started_ = thread_seconds();
    sandbox.steps_ += lua_gethookcount(state);
    if (!must_stop(sandbox, sandbox.bytes_) && sandbox.steps_ <= LuaSandbox::kMaxSteps &&
        thread_seconds() - sandbox.started_ <= LuaSandbox::kMaxSeconds)
      return;
    // From now on every step fails, so pcall cannot keep the loop alive.
    lua_sethook(state, hook, LUA_MASKCOUNT, 1);
    lua_pushliteral(state, "it runs too long; is this loop endless?");
    lua_error(state);
  }
};

LuaSandbox::LuaSandbox(const std::string& source, std::string name, PrintLine print, const Prepare& prepare)
    : name_(std::move(name)), print_(std::move(print)), state_(lua_newstate(LuaHooks::allocate, this)) {
  if (state_ == nullptr) throw std::bad_alloc();
  try {
    load(source, prepare);
  } catch (...) {
    lua_close(state_);
    throw;
  }
}

LuaSandbox::~LuaSandbox() {
  lua_close(state_);
}

void LuaSandbox::load(const std::string& source, const Prepare& prepare) {
  luaL_requiref(state_, LUA_GNAME, luaopen_base, 1);
  luaL_requiref(state_, LUA_MATHLIBNAME, luaopen_math, 1);
  luaL_requiref(state_, LUA_STRLIBNAME, luaopen_string, 1);
  luaL_requiref(state_, LUA_TABLIBNAME, luaopen_table, 1);
  lua_settop(state_, 0);
  luaL_loadbufferx(state_, kLuaPrelude.data(), kLuaPrelude.size(), "=sandbox", "t");
  lua_pushcfunction(state_, LuaHooks::write);
  lua_pushcfunction(state_, LuaHooks::metafield);
  call(2, 3);  // the function that freezes the globals, their proxy, and the globals
  if (prepare) prepare(state_);
  globals_ = luaL_ref(state_, LUA_REGISTRYINDEX);

  const std::string text = source.starts_with("#!") ? "--" + source : source;
  const int status = luaL_loadbufferx(state_, text.data(), text.size(), kChunk.data(), "t");
  if (status != LUA_OK) fail(status);
  lua_insert(state_, -2);
  lua_setupvalue(state_, -2, 1);
  call(0, 0);
  call(0, 0);
}

int LuaSandbox::push_global(const char* name) const {
  lua_rawgeti(state_, LUA_REGISTRYINDEX, globals_);
  const int type = lua_getfield(state_, -1, name);
  lua_remove(state_, -2);
  return type;
}

void LuaSandbox::call(int arguments, int results, bool traced) {
  const int handler = lua_gettop(state_) - arguments;
  lua_pushcfunction(state_, LuaHooks::note_line);
  lua_insert(state_, handler);
  lua_sethook(state_, LuaHooks::hook, traced ? LUA_MASKCOUNT | LUA_MASKLINE : LUA_MASKCOUNT,
              bytes_ > kLarge ? kStepsPerHook / 50 : kStepsPerHook);
  steps_ = line_ = 0;
  running_ = true;
  const int status = lua_pcall(state_, arguments, results, handler);
  running_ = false;
  if (stop_) std::rethrow_exception(std::exchange(stop_, nullptr));
  if (status != LUA_OK) fail(status);
  lua_remove(state_, handler);
}

void push_lua_list(lua_State* lua, std::span<const std::int64_t> numbers) {
  lua_createtable(lua, static_cast<int>(numbers.size()), 0);
  lua_Integer index = 0;
  for (const std::int64_t number : numbers) {
    lua_pushinteger(lua, number);
    lua_rawseti(lua, -2, ++index);
  }
}

void push_lua_instance(lua_State* lua, const Instance& instance) {
  const Memory counts(instance.counts().begin(), instance.counts().end());
  lua_createtable(lua, 0, 4);
  push_lua_list(lua, instance.sizes());
  lua_setfield(lua, -2, "sizes");
  push_lua_list(lua, {counts.data(), counts.size()});
  lua_setfield(lua, -2, "counts");
  lua_pushinteger(lua, instance.max_bin());
  lua_setfield(lua, -2, "max_bin");
  lua_pushinteger(lua, instance.min_bin());
  lua_setfield(lua, -2, "min_bin");
}

std::string LuaSandbox::place() const {
  return line_ > 0 ? fmt::format("{}:{}", name_, line_) : name_;
}

// Lua shortens long file names, so the chunk has a fixed name, and the real one goes in here.
void LuaSandbox::fail(int status) const {
  std::string message =
      lua_isstring(state_, -1) != 0
          ? lua_tostring(state_, -1)
          : fmt::format("error was called with a {} value; give it text, as in error(\"why\")",
                        luaL_typename(state_, -1));
  for (const char* name : {"io", "os", "require", "load", "dofile", "loadfile", "debug", "coroutine", "utf8",
                           "xpcall", "rawset", "getmetatable", "collectgarbage"}) {
    if (message.ends_with(fmt::format("(global '{}')", name)))
      message += fmt::format("; {} is not available to a policy", name);
  }
  if (message.ends_with("(field 'random')") || message.ends_with("(field 'randomseed')"))
    message += fmt::format("; a policy tosses no coins. {}", kMixForCoins);
  lua_settop(state_, 0);
  if (status == LUA_ERRMEM) message = fmt::format("it uses more than {} MiB of memory", kMaxBytes >> 20U);
  message.resize(std::min<std::size_t>(message.size(), 1'000));
  const std::string_view chunk = kChunk.substr(1);
  const bool placed = message.starts_with(fmt::format("{}:", chunk));
  throw PolicyError(placed ? name_ + message.substr(chunk.size()) : place() + ": " + message);
}

}  // namespace gridbound
