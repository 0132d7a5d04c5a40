#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/policies/traced_number.hpp"

namespace gridbound {

// Does the arithmetic of a function that runs on traced numbers, and decides its comparisons. Each operation
// throws UnreadableError if its result cannot be expressed.
class Tracer {
 public:
  static constexpr std::size_t kMaxComparisons = 40;  // in one call

  // The instance's counts are proportions. `names` are the sizes as the user writes them.
  Tracer(const Instance& instance, bool any_proportion, std::vector<std::string> names);

  // Starts a call. A count below its cap is known, and one at its cap is that or more. The first open
  // comparisons get these answers, and later ones are true.
  void begin(Configuration left, std::vector<bool> answers);
  // The open comparisons of this call, each as it came out.
  const std::vector<Condition>& path() const { return path_; }
  // Whether some answer so far holds only in the instance's proportions.
  bool used_proportions() const { return used_proportions_; }

  static TracedNumber sum(const TracedNumber& a, const TracedNumber& b);
  static TracedNumber difference(const TracedNumber& a, const TracedNumber& b);
  static TracedNumber product(const TracedNumber& a, const TracedNumber& b);
  static TracedNumber from_float(double value);
  TracedNumber quotient(const TracedNumber& a, const TracedNumber& b);
  TracedNumber floor(const TracedNumber& number);
  TracedNumber remainder(const TracedNumber& a, const TracedNumber& b);
  bool at_most(const TracedNumber& a, const TracedNumber& b);

  // With the known counts put in.
  TracedNumber settled(const TracedNumber& number) const;
  // Where the function needs a plain number.
  std::int64_t whole_value(const TracedNumber& number) const;
  // The instance's scale: its counts over their lowest terms.
  TracedNumber scale() const;
  // How many times the scale the number is, if it is a whole multiple in these proportions.
  std::optional<std::int64_t> times_scale(const TracedNumber& number);
  // Whether it stays the same throughout a run.
  bool is_fixed(const TracedNumber& number) const;
  // Its value, where `variable` gives those of a program's variables.
  Ratio value(const TracedNumber& number, const std::function<std::int64_t(std::size_t)>& variable) const;

  std::string text(const TracedNumber& number) const;

 private:
  using Polynomial = TracedNumber::Polynomial;
  // Variables from here on stand for rounded quotients.
  static constexpr std::uint32_t kFirstFloor = 1U << 16U;
  struct Floor {
    Condition dividend;
    std::int64_t divisor;
    friend bool operator==(const Floor& a, const Floor& b) = default;
  };

  bool is_count(std::size_t variable) const { return variable >= kinds_ && variable < 2 * kinds_; }
  bool is_known(std::size_t variable) const {
    return variable < kinds_ && left_[variable] < std::max(caps_[variable], 1);
  }
  // Also if this call's comparisons have shown it to be just its cap.
  bool is_settled(std::size_t variable) const;
  Polynomial settled(const Polynomial& polynomial) const;
  Polynomial in_proportions(const Polynomial& polynomial) const;
  bool is_not_negative(const Polynomial& polynomial);
  Condition without_floors(Condition condition);
  std::optional<bool> always(const Condition& condition);
  bool decide(const Condition& condition);
  std::string text(const Polynomial& polynomial) const;

  std::size_t kinds_;
  Configuration caps_;
  std::optional<Configuration> proportions_;
  std::size_t first_kind_ = 0;  // that has items
  std::vector<std::string> names_;
  std::vector<Floor> floors_;
  bool used_proportions_ = false;
  Configuration left_;
  std::vector<bool> answers_;
  std::vector<Condition> path_;
};

// A policy's functions, run on traced numbers. Their faults are UnreadableErrors that name the line.
class TracedPolicy {
 public:
  using Numbers = std::vector<TracedNumber>;
  struct Answer {
    Numbers packing;
    Numbers memory;
  };

  virtual ~TracedPolicy() = default;
  virtual Numbers start(const Numbers& counts) = 0;
  virtual Answer pack(const Numbers& counts, const Numbers& memory, const Numbers& left, Size bin) = 0;
  // Where the last call returned, such as "mine.lua:12".
  virtual std::string place() const = 0;
};

}  // namespace gridbound
