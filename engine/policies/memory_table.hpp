#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/counted.hpp"
#include "engine/policies/policy.hpp"

namespace gridbound {

// Numbers distinct memories in order of arrival. They lie end to end in one array: a policy has millions of
// them, in tables of a few dozen, where a general hash map spends its time on allocation.
class MemoryTable {
 public:
  std::uint32_t size() const { return static_cast<std::uint32_t>(ends_.size()); }
  std::size_t bytes() const { return charged_; }

  void read(std::uint32_t state, Memory& memory) const {
    const auto words = at(state);
    memory.resize(words.size(), boost::container::default_init);
    for (std::size_t word = 0; word < words.size(); ++word) memory[word] = words[word];
  }

  std::uint32_t intern(const Memory& memory, Reservation& reservation) {
    const std::size_t room = words_.capacity() + slots_.size();
    if (2 * ends_.size() >= slots_.size()) rehash(memory.size());
    const std::span words(memory.data(), memory.size());
    std::uint32_t& slot = find(words);
    if (slot == kEmpty) {
      slot = size();
      for (const std::int64_t word : words) words_.push_back(word);
      ends_.push_back(words_.size());
    }
    // An allocator would make each of millions of tables a third larger.
    if (words_.capacity() + slots_.size() != room) {
      const std::size_t held = heap_bytes(words_, ends_, slots_);
      reservation.grow(held - charged_);
      charged_ = held;
    }
    return slot;
  }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};

  std::span<const std::int64_t> at(std::uint32_t state) const {
    const std::size_t begin = state == 0 ? 0 : ends_[state - 1];
    return {words_.data() + begin, ends_[state] - begin};
  }

  // A call to memcmp costs more than these few words.
  static bool same(std::span<const std::int64_t> a, std::span<const std::int64_t> b) {
    if (a.size() != b.size()) return false;
    std::int64_t difference = 0;
    for (std::size_t word = 0; word < a.size(); ++word) difference |= a[word] ^ b[word];
    return difference == 0;
  }

  std::uint32_t& find(std::span<const std::int64_t> words) {
    std::uint64_t hash = 0;
    for (const std::int64_t word : words) {
      hash = (std::rotl(hash, 23) ^ static_cast<std::uint64_t>(word)) * 0x9E3779B97F4A7C15U;
    }
    for (std::size_t probe = hash >> 32U;; ++probe) {
      std::uint32_t& slot = slots_[probe & (slots_.size() - 1)];
      if (slot == kEmpty || same(at(slot), words)) return slot;
    }
  }

  void rehash(std::size_t length) {
    slots_.assign(std::max<std::size_t>(8, 4 * slots_.size()), kEmpty);
    ends_.reserve(slots_.size() / 2);
    words_.reserve(slots_.size() / 2 * length);
    for (std::uint32_t state = 0; state < size(); ++state) find(at(state)) = state;
  }

  std::vector<std::int64_t> words_;
  std::vector<std::size_t> ends_;
  std::vector<std::uint32_t> slots_;
  std::size_t charged_ = 0;
};

}  // namespace gridbound
