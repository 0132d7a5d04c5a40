#include "engine/game/bounds.hpp"

#include <limits>

namespace gridbound {

void Bounds::offer(const std::shared_ptr<const AdversaryStrategy>& adversary) {
  const Ratio guarantee = adversary->guarantee();
  if (guarantee < lower()) return;
  solution_.adversary = adversary;
  narrow({guarantee, upper()});
}

void Bounds::offer(const std::shared_ptr<const PolicyGraph>& algorithm, Ratio worst_case) {
  if (worst_case > upper()) return;
  solution_.algorithm = algorithm;
  narrow({lower(), worst_case});
}

// The ratio is at most (p + weight/OPT) / q. OPT is at least the items' volume, and at most M per item.
// Rounding up keeps the terms small.
void Bounds::offer(const std::shared_ptr<const PolicyGraph>& algorithm, Ratio trial, Wide weight) {
  const Configuration& items = instance_.counts();
  const Cost opt = weight > 0 ? instance_.volume(items) : item_count(items) * instance_.max_bin();
  const Wide alg = (Wide{trial.numerator()} * opt + weight + trial.denominator() - 1) / trial.denominator();
  const bool fits = alg <= std::numeric_limits<Cost>::max();
  if (weight <= 0) offer(algorithm, fits ? std::min(trial, Ratio(alg, opt)) : trial);
  if (weight > 0 && fits) offer(algorithm, Ratio(alg, opt));
}

void Bounds::narrow(Interval interval) {
  if (interval.lower > interval.upper) throw std::logic_error("the proven bounds contradict each other");
  solution_.proven = interval;
  if (options_.on_interval) options_.on_interval(interval);
  memory_.shrink(memory_.bytes());
  memory_.grow((solution_.algorithm ? solution_.algorithm->bytes() : 0) +
               (solution_.adversary ? solution_.adversary->bytes() : 0));
}

}  // namespace gridbound
