#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <ranges>
#include <set>
#include <tuple>
#include <type_traits>
#include <vector>

#include "engine/model/budget.hpp"

// Memory is counted in one of two ways. A search's own containers take an allocator that charges the budget.
// What cannot take one, such as a GMP number or a container in a public type, is measured by heap_bytes.
namespace gridbound {

// What malloc takes for a request: a word more, in steps of two words, and at least four.
constexpr std::size_t block_bytes(std::size_t bytes) {
  constexpr std::size_t kWord = sizeof(void*);
  return bytes == 0 ? 0 : std::max(4 * kWord, (bytes + 3 * kWord - 1) / (2 * kWord) * (2 * kWord));
}

// An entry of a std::map or a std::set has three links and a colour besides its value.
template <class Value>
inline constexpr std::size_t kTreeNodeBytes = block_bytes(4 * sizeof(void*) + sizeof(Value));

// Abseil's tables are left broken if their allocator throws, so they are charged ahead: a byte beside each
// slot, and the next table, which is twice as large, beside the old one.
template <class Table>
std::size_t growing_table_bytes(const Table& table) {
  return (1 + 2) * table.capacity() * (sizeof(typename Table::value_type) + 1);
}

// Throws Stopped before it takes memory that the budget does not have. The budget must outlive the container.
template <class T>
class Counted {
 public:
  // NOLINTBEGIN(readability-identifier-naming, google-explicit-constructor): containers ask for these.
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  Counted(Budget& budget) : budget_(&budget) {}
  template <class Other>
  Counted(const Counted<Other>& other) : budget_(&other.budget()) {}
  // NOLINTEND(readability-identifier-naming, google-explicit-constructor)

  T* allocate(std::size_t count) {
    budget_->charge(bytes_for(count));
    try {
      return std::allocator<T>().allocate(count);
    } catch (const std::bad_alloc&) {
      budget_->refund(bytes_for(count));
      throw;
    }
  }
  void deallocate(T* memory, std::size_t count) {
    std::allocator<T>().deallocate(memory, count);
    budget_->refund(bytes_for(count));
  }

  Budget& budget() const { return *budget_; }
  friend bool operator==(const Counted& a, const Counted& b) = default;

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
  static std::size_t bytes_for(std::size_t count) { return block_bytes(count * sizeof(T)); }

  Budget* budget_;
};

template <class T>
using CountedVector = std::vector<T, Counted<T>>;
template <class T>
using CountedDeque = std::deque<T, Counted<T>>;
template <class Key>
using CountedSet = std::set<Key, std::less<Key>, Counted<Key>>;
template <class Key, class Value>
using CountedMap = std::map<Key, Value, std::less<Key>, Counted<std::pair<const Key, Value>>>;

template <class... Values>
std::size_t heap_bytes(const Values&... values);

namespace detail {

// Without what its elements own. A small vector may lie within its object.
template <class Container>
std::size_t storage_bytes(const Container& container) {
  using Element = typename Container::value_type;
  if constexpr (requires { container.capacity(); }) {
    const auto offset =
        reinterpret_cast<std::uintptr_t>(container.data()) - reinterpret_cast<std::uintptr_t>(&container);
    return offset < sizeof(Container) ? 0 : block_bytes(container.capacity() * sizeof(Element));
  } else {
    static_assert(requires { typename Container::key_compare; });
    return container.size() * kTreeNodeBytes<Element>;
  }
}

template <class Value>
std::size_t owned_bytes(const Value& value) {
  if constexpr (requires { std::tuple_size<Value>::value; }) {
    return std::apply([](const auto&... parts) { return heap_bytes(parts...); }, value);
  } else if constexpr (std::is_trivially_destructible_v<Value>) {
    return 0;
  } else if constexpr (requires { value.owned(); }) {
    return owned_bytes(value.owned());
  } else if constexpr (requires { value.get_mpq_t(); }) {
    return heap_bytes(value.get_num(), value.get_den());
  } else if constexpr (requires { value.get_mpz_t(); }) {
    return block_bytes(value.get_mpz_t()->_mp_alloc * sizeof *value.get_mpz_t()->_mp_d);
  } else if constexpr (requires { value.has_value(); }) {
    return value.has_value() ? owned_bytes(*value) : 0;
  } else {
    std::size_t bytes = storage_bytes(value);
    if constexpr (!std::is_trivially_destructible_v<typename Value::value_type>) {
      for (const auto& element : value) bytes += owned_bytes(element);
    }
    return bytes;
  }
}

}  // namespace detail

// What the values own beyond their objects, by their capacities. A struct lists its members that own memory
// in `owned()`.
template <class... Values>
std::size_t heap_bytes(const Values&... values) {
  return (detail::owned_bytes(values) + ... + 0);
}

// An entry of a std::map or a std::set, with what it owns.
template <class Entry>
std::size_t entry_bytes(const Entry& entry) {
  return kTreeNodeBytes<Entry> + heap_bytes(entry);
}

// push_back for a vector that takes no allocator. It charges the vector's growth, and what the value owns.
template <class T>
T& append(std::vector<T>& vector, std::type_identity_t<T> value, Reservation& memory) {
  const std::size_t room = vector.size() < vector.capacity() ? 0 : std::max<std::size_t>(vector.size(), 1);
  if (const std::size_t bytes = room * sizeof(T) + heap_bytes(value); bytes > 0) memory.grow(bytes);
  return vector.emplace_back(std::move(value));
}

}  // namespace gridbound
