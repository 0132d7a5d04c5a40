#pragma once

#include "api/request/options.hpp"
#include "engine/worst/worst.hpp"
#include "engine/worst/worst_plain.hpp"

namespace gridbound::api {

// The fields that choose between a search and its reference implementations.
inline Options search_options() {
  return {{"method", "NAME", "fast, or plain: memoised recursion, to compare with", "fast"},
          {"kernel", "NAME", "vector, or scalar: the inner loops without vector instructions", "vector"}};
}

inline Method read_method(const Arguments& arguments, const Instance& instance,
                          std::initializer_list<const char*> needing_fast) {
  if (arguments.choice("method", {"fast", "plain"}) == "fast") return Method::kFast;
  for (const char* name : needing_fast) {
    if (arguments.has(name))
      throw RequestError(field(name) + " needs strategies, which " + field("method") +
                         " plain does not keep");
  }
  blaming(field("method"), [&] { require_plain_size(instance); });
  return Method::kPlain;
}

inline Kernel read_kernel(const Arguments& arguments) {
  return arguments.choice("kernel", {"vector", "scalar"}) == "vector" ? Kernel::kVector : Kernel::kScalar;
}

}  // namespace gridbound::api
