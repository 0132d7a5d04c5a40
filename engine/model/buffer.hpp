#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>
#include <span>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/model/per_thread.hpp"

namespace gridbound {

// The searches fill large arrays at once, and with small pages the page faults would rival the work.
void prefer_huge_pages(void* memory, std::size_t bytes);

// Has all threads fault fresh memory in. A fault clears a huge page, and within a level's short loop the
// other threads would wait for it.
void fault_in(void* memory, std::size_t bytes, const Budget& budget);

// Uninitialised memory that is charged to a budget. If large, it goes back to the system when freed.
class Buffer {
 public:
  Buffer(std::size_t bytes, Budget& budget);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  template <class T>
  T* as() const {
    return static_cast<T*>(memory_);
  }

 private:
  Reservation charged_;
  void* memory_;
};

// Hands out uninitialised arrays of trivial types to any thread, and frees them all at once.
class Arena final : public std::pmr::memory_resource {
 public:
  explicit Arena(Budget& budget) : budget_(budget) {}

  template <class T>
  std::span<T> allocate(std::size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    return {static_cast<T*>(allocate_bytes(count * sizeof(T))), count};
  }
  template <class Range>
  auto copy(const Range& values) {
    const auto copied = allocate<typename Range::value_type>(values.size());
    std::uninitialized_copy(values.begin(), values.end(), copied.begin());
    return copied;
  }

 private:
  struct Chunks {
    std::vector<std::unique_ptr<Buffer>> all;
    std::span<std::byte> free;
    std::size_t bytes = 0;
  };

  void* allocate_bytes(std::size_t bytes);
  // As a resource for containers, whose values need an alignment of at most 16.
  void* do_allocate(std::size_t bytes, std::size_t /*alignment*/) override { return allocate_bytes(bytes); }
  void do_deallocate(void* /*memory*/, std::size_t /*bytes*/, std::size_t /*alignment*/) override {}
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  Budget& budget_;
  PerThread<Chunks> chunks_;
};

}  // namespace gridbound
