#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <stdexcept>

namespace gridbound {

using Size = std::int64_t;   // of an item or a bin
using Cost = std::int64_t;   // a total of bin sizes
using Count = std::int32_t;  // a number of items

using NodeId = std::uint32_t;   // of a strategy's graph
using ClassId = std::uint32_t;  // of a bin class

// Holds any product of two costs.
__extension__ using Wide = __int128;

// Together these keep every cost at most 10^18.
inline constexpr Size kMaxSize = 1'000'000'000'000;
inline constexpr Count kMaxItems = 1'000'000;

// Both hold one count per item size, smallest size first.
using Configuration = boost::container::small_vector<Count, 6>;  // the items left
using Packing = Configuration;                                   // the items put in one bin

// What the caller asked for is malformed, or past a stated limit.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gridbound
