#include "engine/model/budget.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace gridbound {

using Clock = std::chrono::steady_clock;

namespace {

thread_local const Budget* watched_budget = nullptr;
std::atomic<bool> system_short{false};

Stopped out_of_memory(std::size_t needed, std::size_t limit) {
  return {StopReason::kMemory, fmt::format("it needs more than {} of memory, and the budget is {}",
                                           memory_text(needed), memory_text(limit))};
}

}  // namespace

Watch::Watch(const Budget& budget) : outer_(std::exchange(watched_budget, &budget)) {}

Watch::~Watch() {
  watched_budget = outer_;
}

const Budget* Budget::watched() {
  return watched_budget;
}

const Budget& Budget::unlimited() {
  static const Budget budget;
  return budget;
}

const Budget& Budget::of_thread() {
  return watched_budget != nullptr ? *watched_budget : unlimited();
}

void Budget::check_watched(std::size_t bytes) {
  if (watched_budget != nullptr) watched_budget->check_room(bytes);
}

void Budget::check_room(std::size_t bytes) const {
  check();
  const std::size_t needed = memory_used() + bytes;
  if (bytes > 0 && needed > memory_limit()) throw out_of_memory(needed, memory_limit());
}

Budget::Budget(Limits limits) : limits_(limits), start_(Clock::now()) {
  progress_.since = start_;
}

Budget::Budget(Budget& outer, std::size_t bytes) : Budget(outer.remaining()) {
  limits_.memory = bytes;
  outer_ = &outer;
}

void Budget::check_outer() const {
  outer_->check();
  const std::scoped_lock lock(mutex_);
  if (outer_stop_) throw Stopped(*outer_stop_);
}

void Budget::refund(std::size_t bytes) {
  used_.fetch_sub(bytes, std::memory_order_relaxed);
  if (outer_ != nullptr) outer_->refund(bytes);
}

void Budget::set_system_short(bool is_short) {
  system_short = is_short;
}

void Budget::check() const {
  if (system_short.load(std::memory_order_relaxed)) throw std::bad_alloc();
  if (limits_.interrupt != nullptr && limits_.interrupt->load(std::memory_order_relaxed)) {
    throw Stopped(StopReason::kSignal, "interrupted");
  }
  if (limits_.time && Clock::now() - start_ >= *limits_.time) {
    throw Stopped(StopReason::kTime, "the time limit was reached");
  }
}

Limits Budget::remaining() const {
  Limits left = limits_;
  if (left.time) *left.time -= std::chrono::floor<std::chrono::milliseconds>(Clock::now() - start_);
  return left;
}

void Budget::charge(std::size_t bytes) {
  const std::size_t before = used_.fetch_add(bytes, std::memory_order_relaxed);
  const bool fits = bytes <= limits_.memory && before <= limits_.memory - bytes;
  if (fits && outer_ == nullptr) return;
  const std::optional<Stopped> stop =
      fits ? until_stopped([&] { outer_->charge(bytes); }) : out_of_memory(before + bytes, limits_.memory);
  if (!stop) return;
  used_.fetch_sub(bytes, std::memory_order_relaxed);
  const std::scoped_lock lock(mutex_);
  if (fits) outer_stop_ = stop;
  throw Stopped(*stop);
}

void Budget::begin_stage(std::string stage, std::uint64_t total) {
  const std::scoped_lock lock(mutex_);
  progress_ = {std::move(stage), 0, total, Clock::now()};
  done_ = 0;
}

Progress Budget::progress() const {
  const std::scoped_lock lock(mutex_);
  Progress now = progress_;
  now.done = done_;
  return now;
}

std::string memory_text(std::size_t bytes) {
  constexpr std::array kUnits{"KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  std::size_t scale = 1024;
  for (; unit + 1 < kUnits.size() && bytes >= scale * 1024; ++unit) scale *= 1024;
  return fmt::format("{}.{} {}", bytes / scale, bytes % scale * 10 / scale, kUnits[unit]);
}

}  // namespace gridbound
