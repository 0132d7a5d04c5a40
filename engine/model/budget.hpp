#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <mutex>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>

namespace gridbound {

enum class StopReason { kTime, kMemory, kSignal };

// Thrown inside a search that has run out of its budget.
class Stopped : public std::runtime_error {
 public:
  Stopped(StopReason reason, const std::string& what) : std::runtime_error(what), reason_(reason) {}
  StopReason reason() const { return reason_; }

 private:
  StopReason reason_;
};

// Runs `work`, and returns what stopped it, if anything did.
template <class Work>
std::optional<Stopped> until_stopped(Work work) {
  try {
    work();
  } catch (const Stopped& stopped) {
    return stopped;
  } catch (const std::bad_alloc&) {
    return Stopped(StopReason::kMemory, "the system has no more memory to give");
  }
  return std::nullopt;
}

struct Limits {
  std::optional<std::chrono::milliseconds> time;
  std::size_t memory = std::numeric_limits<std::size_t>::max();  // bytes
  const std::atomic<bool>* interrupt = nullptr;                  // set it to stop the search
};

struct Progress {
  std::string stage;
  std::uint64_t done = 0;
  std::uint64_t total = 0;  // 0 if unknown
  std::chrono::steady_clock::time_point since;
};

// The time and memory that a search may use, and how far it has come. Safe to share between threads.
class Budget {
 public:
  explicit Budget(Limits limits = {});
  // At most so many bytes of another budget, which is charged too.
  Budget(Budget& outer, std::size_t bytes);

  // Throws what the outer budget threw, if it was that one that ran out.
  void check_outer() const;

  // Throws Stopped once the time is up or the interrupt is set.
  void check() const;

  // The same, and throws Stopped if `bytes` more would not fit. It charges nothing.
  void check_room(std::size_t bytes) const;

  // A budget is passed as a parameter. Only Policy has no place for one, so a policy that may take long
  // checks the budget that its thread watches, if any, and that `bytes` more would fit it.
  static void check_watched(std::size_t bytes = 0);
  static const Budget* watched();
  // The watched one, or else unlimited(). It is for policies too, and the default of public functions that
  // once took no budget.
  static const Budget& of_thread();
  static const Budget& unlimited();

  // While the system is short of memory, every budget counts as spent.
  static void set_system_short(bool is_short);

  // The limits, less the time that has passed.
  Limits remaining() const;

  // Throws Stopped, with the amount needed, if the bytes do not fit.
  void charge(std::size_t bytes);
  void refund(std::size_t bytes);
  std::size_t memory_used() const { return used_.load(std::memory_order_relaxed); }
  std::size_t memory_limit() const { return limits_.memory; }

  void begin_stage(std::string stage, std::uint64_t total = 0);
  void advance(std::uint64_t steps) { done_.fetch_add(steps, std::memory_order_relaxed); }
  Progress progress() const;

 private:
  Limits limits_;
  Budget* outer_ = nullptr;
  std::optional<Stopped> outer_stop_;
  std::chrono::steady_clock::time_point start_;
  std::atomic<std::size_t> used_{0};
  alignas(64) std::atomic<std::uint64_t> done_{0};
  mutable std::mutex mutex_;
  Progress progress_;
};

// While it lives, the policies that its thread makes or asks keep to this budget.
class Watch {
 public:
  explicit Watch(const Budget& budget);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

 private:
  const Budget* outer_;
};

// Memory charged to a budget for as long as this object lives.
class Reservation {
 public:
  explicit Reservation(Budget& budget, std::size_t bytes = 0) : budget_(budget) { grow(bytes); }
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { budget_.refund(bytes_); }

  void grow(std::size_t bytes) {
    budget_.charge(bytes);
    bytes_ += bytes;
  }
  void shrink(std::size_t bytes) {
    budget_.refund(bytes);
    bytes_ -= bytes;
  }
  // Grows to this much, if it has less. For one thread at a time.
  void cover(std::size_t bytes) {
    if (bytes > bytes_) grow(bytes - bytes_);
  }
  std::size_t bytes() const { return bytes_; }

 private:
  Budget& budget_;
  std::atomic<std::size_t> bytes_{0};
};

// "1.5 GiB"
std::string memory_text(std::size_t bytes);

}  // namespace gridbound
