#pragma once

#include "cli/options.hpp"
#include "engine/search/worst.hpp"
#include "engine/search/worst_plain.hpp"

namespace gridbound::cli {

// The flags that choose between a search and its twins.
inline Options search_options() {
  return {{"method", "NAME", "fast (the default), or plain: memoised recursion, to compare with"},
          {"kernel", "NAME", "vector (the default), or scalar: the inner loops without vector instructions"}};
}

inline Method read_method(const Arguments& arguments, const Instance& instance,
                          std::initializer_list<const char*> needing_fast) {
  if (arguments.choice("method", {"fast", "plain"}) == "fast") return Method::kFast;
  for (const char* flag : needing_fast) {
    if (arguments.has(flag))
      throw InputError(Arguments::flag_name(flag) + " needs strategies, which --method plain does not keep");
  }
  blaming("--method", [&] { require_plain_size(instance); });
  return Method::kPlain;
}

inline Kernel read_kernel(const Arguments& arguments) {
  return arguments.choice("kernel", {"vector", "scalar"}) == "vector" ? Kernel::kVector : Kernel::kScalar;
}

}  // namespace gridbound::cli
