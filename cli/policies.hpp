#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/problem.hpp"

namespace gridbound::cli {

struct NamedPolicy {
  std::string name;
  std::shared_ptr<const Policy> policy;
};

Option policy_option();

// Whether --policy reads this as a file: it has a dot or a slash.
bool names_a_file(const std::string& typed);

// Throws InputError if the name is unknown, or the policy does not suit the instance.
NamedPolicy load_policy(const std::string& typed, const Instance& instance);

// The policies of --policy in the order asked, or the default ones.
std::vector<NamedPolicy> read_policies(const Arguments& arguments, const Instance& instance);

// The message for a policy's fault, with the bins that lead to it.
InputError policy_fault(const std::string& name, const PolicyError& error, const Symbols& symbols);

// Runs `work`, and turns a PolicyError from it into that message.
template <class Work>
auto playing(const NamedPolicy& named, const Symbols& symbols, Work work) {
  try {
    return work(*named.policy);
  } catch (const PolicyError& error) {
    throw policy_fault(named.name, error, symbols);
  }
}

}  // namespace gridbound::cli
