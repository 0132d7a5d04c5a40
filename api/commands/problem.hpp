#pragma once

#include <memory>
#include <string>

#include "api/formats/sizes.hpp"
#include "engine/offline/replay.hpp"

namespace gridbound::api {

inline constexpr Size kMaxS = 100'000'000'000;

// An instance, with the letters and units that the user wrote it in.
struct Problem {
  Instance instance;
  Symbols symbols = {0, std::nullopt, false};
};

struct NamedPolicy {
  std::string name;
  std::shared_ptr<const Policy> policy;
};

struct NamedReplay {
  std::string policy;
  Replay replay;
};

[[noreturn]] void throw_policy_fault(const std::string& name, const PolicyError& error,
                                     const Symbols& symbols);

// Runs `work`, and turns a PolicyError from it into a message that names the policy and the bins.
template <class Work>
auto playing(const NamedPolicy& named, const Symbols& symbols, Work work) {
  try {
    return work(*named.policy);
  } catch (const PolicyError& error) {
    throw_policy_fault(named.name, error, symbols);
  }
}

}  // namespace gridbound::api
