#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/policies/policy.hpp"

namespace gridbound {

inline constexpr std::string_view kMixForCoins =
    "In place of a coin, a strategy file's mix takes the packings in turn, in the shares that the coin has "
    "on average";

// The arguments of Policy::pack.
struct PolicyQuestion {
  Memory memory;
  Configuration left;
  Size bin;
};

// What differs between the languages that a policy may be written in.
struct PolicyLanguage {
  std::string name = "the policy";
  // The message for a fault in the answer to this question.
  std::function<std::string(const PolicyQuestion&, const std::string& fault)> word;
  // Told, on the thread that asks, whether the next questions only check an answer.
  std::function<void(bool)> checking;
  // How many further calls each of the two tests below may make before it falls back on a sample.
  std::int64_t cheap_calls = 2'000'000;
  // After that, by_class is tested on one question in so many, and on so many sizes for each bin of a
  // witness.
  std::uint64_t promise_one_in = 1;
  Size witness_samples = 1'000;
};

// The policy, held to the contract of every user's policy:
//  1. Its packings are thrifty.
//  2. Its answers depend on their arguments alone. A question is asked again at once, which shows coins and
//     hidden turns, and an early one is asked again later, which shows state that changes slowly.
//  3. With by_class, all sizes of a bin class get one answer.
// A breach is a PolicyError.
std::unique_ptr<Policy> under_contract(std::shared_ptr<const Policy> policy, Instance instance,
                                       PolicyLanguage language = {});

// The same for a policy that outlives the result, unless it keeps the contract already.
std::shared_ptr<const Policy> held_to_contract(const Policy& policy, const Instance& instance);

// A user's counts, whatever their size. One out of range stays out of range.
Packing packing_of(const Memory& counts);

// "\n  on a bin of size 7, with {2, 1} left and the memory {0}", in a language's brackets.
std::string question_text(const PolicyQuestion& question, char open = '{', char close = '}');

}  // namespace gridbound
