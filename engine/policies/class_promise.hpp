#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "engine/policies/policy.hpp"

namespace gridbound {

// Tests a user's promise that all sizes of a bin class get one answer: on every size while that is cheap, and
// from then on at the class's ends and on a seeded sample.
class ClassPromise {
 public:
  // Whether the policy answers this size as it answered the question at hand.
  using Agrees = std::function<bool(Size)>;

  // `cheap` is how many questions may be spent on whole classes.
  ClassPromise(const Instance& instance, std::int64_t cheap, std::uint64_t one_in = 1);

  // Where calls are dear, only one question in `one_in` is tested at all.
  bool passes_over(const Memory& memory, const Configuration& left, Size bin) const;

  // A size of the bin's class that gets another answer, among at most `samples` inner sizes once calls are
  // dear.
  std::optional<Size> counterexample(const Memory& memory, const Configuration& left, Size bin, Size samples,
                                     const Agrees& agrees) const;
  // Whether some class was only sampled.
  bool sampled() const { return sampled_; }

  static constexpr Size kWitnessSamples = 1'000;
  static std::string broken_text(Size bin, Size other);

 private:
  std::vector<BinRange> classes_;
  std::uint64_t one_in_;
  mutable std::atomic<std::int64_t> cheap_;
  mutable std::atomic<bool> sampled_{false};
};

}  // namespace gridbound
