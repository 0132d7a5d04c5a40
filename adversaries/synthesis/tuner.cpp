#include "adversaries/synthesis/tuner.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "adversaries/synthesis/sketch.hpp"
#include "engine/ratio/chain_walk.hpp"

namespace gridbound {
namespace {

constexpr double kTie = 2e-8;
constexpr double kExact = 1e-11;
constexpr double kLeastThreshold = 1e-4;
constexpr std::size_t kMostChains = 40;
constexpr std::size_t kMostPlanes = 120;

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  double most = 0;
  for (std::size_t at = 0; at < a.size(); ++at) most = std::max(most, std::abs(a[at] - b[at]));
  return most;
}

}  // namespace

Tuner::Tuner(const DraftSpace& space, Draft draft, Budget& budget)
    : space_(space), draft_(std::move(draft)), budget_(budget), machine_(space.machine_for(draft_, budget)) {
  const Tuning<double> tuning = space.tuning_of(draft_);
  point_ = tuning.shares;
  for (std::size_t phase = 0; phase < draft_.phases.size(); ++phase) {
    for (const DraftSpace::Choice& choice : space.choices())
      groups_.push_back({1 + phase * space.shares() + choice.first, choice.packings.size()});
  }
  for (const double threshold : tuning.thresholds) {
    groups_.push_back({point_.size(), 1});
    point_.push_back(threshold);
  }
  ratio_ = evaluate(point_, std::numeric_limits<double>::infinity());
}

Tuning<double> Tuner::tuning_at(const Point& point) const {
  const auto split = point.end() - std::ssize(machine_.tuning.thresholds);
  return {{point.begin(), split}, {split, point.end()}};
}

Draft Tuner::draft() const {
  Draft tuned = draft_;
  space_.retune(tuned, tuning_at(point_));
  return tuned;
}

// By the envelope theorem, a share's slope is the slack of the bins that it weighs, and a threshold's is its
// price.
double Tuner::note(const Point& point, const Tuning<double>& tuning, const ChainOptimum<double>& family,
                   double least) {
  const double value = family.prices.ratio;
  if (value < least) return value;
  std::map<std::size_t, double> slopes;
  Pricer<double> pricer(machine_, tuning, family.prices);
  for (const auto& [lap, amount] : family.laps) {
    for (const auto& bin : lap.bins) {
      if (bin.share != 0)
        slopes[bin.share] += amount * pricer.worst(machine_.step(lap.step), bin.move).second;
    }
  }
  for (std::size_t at = 0; at < tuning.thresholds.size(); ++at) {
    slopes[tuning.shares.size() + at] = family.prices.thresholds[at] * family.supplies.front();
  }
  Plane plane{point, value, {slopes.begin(), slopes.end()}};
  const auto same = [&](const Plane& other) {
    return std::abs(other.value - value) < 1e-11 && other.slopes.size() == plane.slopes.size() &&
           other.at == point &&
           std::ranges::equal(other.slopes, plane.slopes, [](const auto& a, const auto& b) {
             return a.first == b.first && std::abs(a.second - b.second) < 1e-9;
           });
  };
  if (std::ranges::none_of(planes_, same)) planes_.push_front(std::move(plane));
  if (planes_.size() > kMostPlanes) planes_.pop_back();
  return value;
}

// The chains that were bad before mostly show at once that a point is no good.
double Tuner::evaluate(const Point& point, double enough) {
  const Tuning<double> tuning = tuning_at(point);
  ChainWalk<double> walk(machine_, tuning, budget_);
  std::vector<std::pair<ChainOptimum<double>, StepSet>> known;
  double worst = 1;
  for (std::size_t above = 0; !chains_.empty() && above < 4; chains_.pop_front()) {
    known.emplace_back(estimate_chain(machine_, tuning, chains_.front(), budget_), chains_.front());
    worst = std::max(worst, known.back().first.prices.ratio);
    above += known.back().first.prices.ratio > enough ? 1 : 0;
  }
  std::ranges::stable_sort(known, {}, [](const auto& entry) { return entry.first.prices.ratio; });
  for (auto& [family, chain] : known) {
    note(point, tuning, family, std::min(worst, enough) - 2e-3);
    chains_.push_front(std::move(chain));
  }
  if (worst > enough) return worst;
  for (auto entry = known.rbegin(); entry != known.rend(); ++entry)
    walk.add(ChainWalk<double>::argument_of(entry->first, worst + kTie));
  walk.run(tuning,
           [&](const StepSet& set, const ChainOptimum<double>& family,
               bool whole) -> std::optional<ChainWalk<double>::Argument> {
             if (family.prices.ratio > worst + kTie) {
               if (!whole) return std::nullopt;
               worst = note(point, tuning, family, 0);
               chains_.push_front(set);
               if (chains_.size() > kMostChains) chains_.pop_back();
               if (worst > enough) return std::nullopt;
             }
             return ChainWalk<double>::argument_of(family, worst + 2 * kTie);
           });
  return worst;
}

// Each number may rise or fall. A small charge on both keeps those that do not matter where they are.
std::pair<Tuner::Point, double> Tuner::best_step(double radius) {
  std::vector<bool> matters(point_.size());
  for (const Plane& plane : planes_) {
    for (const auto& [at, slope] : plane.slopes) matters[at] = matters[at] || std::abs(slope) > 1e-10;
  }
  simplex_.clear();
  const Simplex::Index gain = simplex_.add_column(-1);
  std::map<std::size_t, Simplex::Index> rises;  // its fall is the next variable
  std::vector<Simplex::Term> terms{{gain, 1}};
  simplex_.add_row(terms, false, 100);
  for (const Group& group : groups_) {
    if (group.fixed || std::none_of(matters.begin() + group.first, matters.begin() + group.first + group.size,
                                    std::identity()))
      continue;
    terms.clear();
    for (std::size_t at = group.first; at < group.first + group.size; ++at) {
      const Simplex::Index rise = rises[at] = simplex_.add_column(1e-6);
      simplex_.add_column(1e-6);
      const Simplex::Term up{rise, 1};
      const Simplex::Term down{rise + 1, 1};
      if (group.size == 1) simplex_.add_row({&up, 1}, false, 0.5);
      simplex_.add_row({&down, 1}, false,
                       group.size == 1 ? std::min(0.5, (point_[at] - kLeastThreshold) / radius)
                                       : std::min(1.0, point_[at] / radius));
      terms.insert(terms.end(), {up, {rise + 1, -1}});
    }
    if (group.size > 1) simplex_.add_row(terms, true, 0);
  }
  // Steps are in units of the radius. A plane from elsewhere is lowered if it would lie above the ratio here.
  for (const Plane& plane : planes_) {
    terms.assign(1, {gain, 1});
    double here = plane.value;
    for (const auto& [at, slope] : plane.slopes) {
      here += slope * (point_[at] - plane.at[at]);
      if (rises.contains(at)) terms.insert(terms.end(), {{rises[at], slope}, {rises[at] + 1, -slope}});
    }
    const double away = distance(point_, plane.at);
    simplex_.add_row(terms, false, std::max(std::abs(ratio_ - here), 0.02 * away * away) / radius);
  }
  Point next = point_;
  if (simplex_.solve(budget_) != Simplex::Status::kOptimal) return {next, 0};
  for (const auto& [at, rise] : rises)
    next[at] = std::max(0.0, next[at] + radius * (simplex_.value(rise) - simplex_.value(rise + 1)));
  for (const Group& group : groups_) {
    if (group.size == 1 || group.fixed) continue;
    const std::span shares(&next[group.first], group.size);
    for (double& share : shares) share = share < 1e-9 ? 0 : share;
    const double total = std::reduce(shares.begin(), shares.end());
    for (double& share : shares) share /= total;
  }
  return {next, radius * simplex_.value(gain)};
}

void Tuner::descend(int steps, double goal) {
  double radius = 0.25;
  double milestone = ratio_;
  for (int step = 1; step <= steps && ratio_ > goal + kExact && radius > 1e-9; ++step) {
    // It gives up once the goal is out of reach at the present pace.
    if (step % 40 == 0 && std::exchange(milestone, ratio_) - ratio_ < 0.02 * (ratio_ - goal)) return;
    std::erase_if(planes_, [&](const Plane& plane) { return distance(point_, plane.at) > 3 * radius; });
    if (planes_.empty()) evaluate(point_, std::numeric_limits<double>::infinity());
    const auto [next, promised] = best_step(radius);
    if (promised < kExact / 10) {
      if (std::ranges::all_of(planes_, [&](const Plane& plane) { return plane.at == point_; })) return;
      radius /= 4;
      continue;
    }
    const double reached = evaluate(next, ratio_);
    if (reached >= ratio_) {
      radius *= 0.85;
      continue;
    }
    radius = std::min(0.4, radius * (ratio_ - reached > 0.5 * promised ? 1.8 : 1));
    point_ = next;
    ratio_ = reached;
  }
}

// With the least common denominator that keeps each number within the tolerance.
Tuner::Point Tuner::rounded(const Group& group, double tolerance) const {
  Point next = point_;
  if (group.size == 1) {
    const double items = item_count(space_.instance().counts());
    const double amount = point_[group.first] * items;
    next[group.first] =
        approximate(rational(simplest_near(amount, std::min(tolerance * items, amount / 2)))) / items;
    return next;
  }
  for (int whole = 1; whole <= 100'000; ++whole) {
    double before = 0;
    double sum = 0;
    double error = 0;
    for (std::size_t at = group.first; at < group.first + group.size; ++at) {
      const double upto = std::round((sum += point_[at]) * whole);
      next[at] = (upto - std::exchange(before, upto)) / whole;
      error = std::max(error, std::abs(next[at] - point_[at]));
    }
    if (error <= tolerance) break;
  }
  return next;
}

void Tuner::simplify(double allowed) {
  // With `mends`, the numbers that are not fixed yet may make up for the change.
  const auto attempt = [&](Group& group, const Point& next, bool mends) {
    const double reached = next == point_ ? ratio_ : evaluate(next, allowed + (mends ? 0.02 : 0));
    if (reached > allowed + (mends ? 0.02 : 0)) return;
    const std::pair before(std::exchange(point_, next), std::exchange(ratio_, reached));
    group.fixed = true;
    if (ratio_ > allowed) descend(30, allowed - 2 * kExact);
    if (ratio_ <= allowed) return;
    std::tie(point_, ratio_) = before;
    group.fixed = false;
  };
  for (Group& group : groups_) {
    Point greedy = point_;
    for (std::size_t at = 0; at < group.size; ++at) greedy[group.first + at] = at == 0 ? 1 : 0;
    if (group.size > 1) attempt(group, greedy, false);
  }
  std::map<std::pair<std::size_t, bool>, Point> tried;
  for (const double tolerance : {0.5, 0.15, 0.05, 0.015, 4e-3, 1e-3, 2e-4, 3e-5, 1e-6, 3e-8}) {
    for (const bool mends : {false, true}) {
      for (Group& group : groups_) {
        if (group.fixed || (mends && tolerance > 0.2)) continue;
        const Point next = rounded(group, tolerance);
        const Point own(&next[group.first], &next[group.first] + group.size);
        if (std::exchange(tried[{group.first, mends}], own) != own) attempt(group, next, mends);
      }
    }
  }
  for (Group& group : groups_) {
    if (!std::exchange(group.fixed, true)) point_ = rounded(group, 1e-6);
  }
}

std::vector<ChainOptimum<double>> Tuner::worst_families() {
  std::vector<ChainOptimum<double>> families;
  for (const StepSet& chain : chains_) {
    ChainOptimum<double> family = estimate_chain(machine_, tuning_at(point_), chain, budget_);
    std::ranges::stable_sort(
        family.laps, {}, [&](const auto& entry) { return std::ranges::find(chain.steps, entry.first.step); });
    if (family.prices.ratio > ratio_ - 1e-3 && !family.laps.empty()) families.push_back(std::move(family));
  }
  return families;
}

}  // namespace gridbound
