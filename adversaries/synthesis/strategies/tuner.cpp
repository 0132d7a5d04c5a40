#include "adversaries/synthesis/strategies/tuner.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "adversaries/synthesis/parameters.hpp"
#include "adversaries/synthesis/sketch.hpp"
#include "adversaries/synthesis/strategies/slopes.hpp"
#include "engine/ratio/chain_walk.hpp"

namespace gridbound {
namespace {

constexpr double kTie = 2e-8;
constexpr double kExact = 1e-11;
constexpr double kLeastThreshold = 1e-4;
// Weights are multiples of its inverse, which keeps the terms of a comparison short.
constexpr int kWeightGrid = 720'720;

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  double most = 0;
  for (std::size_t at = 0; at < a.size(); ++at) most = std::max(most, std::abs(a[at] - b[at]));
  return most;
}

}  // namespace

Tuner::Tuner(const DraftSpace& space, Draft draft, bool with_weights, Budget& budget)
    : space_(space),
      draft_(std::move(draft)),
      budget_(budget),
      machine_(space.machine_for(draft_, budget)),
      first_level_(1 + draft_.phases.size() * space.shares()),
      point_{1} {
  for (const Draft::Phase& phase : draft_.phases) {
    for (const DraftSpace::Choice& choice : space.choices())
      groups_.push_back({Group::Kind::kShares, point_.size() + choice.first, choice.packings.size()});
    point_.insert(point_.end(), phase.shares.begin(), phase.shares.end());
  }
  for (Draft::Phase& phase : std::span(draft_.phases).subspan(1)) {
    Draft::Comparison& from = phase.from;
    from.normalise();
    groups_.push_back({Group::Kind::kLevel, point_.size(), 1, from.falling ? 0 : kLeastThreshold});
    point_.push_back(from.level);
    // Only their proportions matter, so one weight stays.
    const auto held = std::ranges::find(from.weights, 1, [](double weight) { return std::abs(weight); });
    for (auto weight = from.weights.begin(); weight != from.weights.end(); ++weight) {
      const auto at = static_cast<std::size_t>(weight - from.weights.begin());
      const bool may_fall = from.falling && (at == from.falling || at >= space.instance().kinds());
      groups_.push_back({Group::Kind::kWeight, point_.size(), 1, may_fall ? -kUnlimited : 0,
                         !with_weights || weight == held});
      point_.push_back(*weight);
    }
  }
  ratio_ = evaluate(point_, std::numeric_limits<double>::infinity());
}

// Calls visit(place in the point, times).
template <class Visit>
void Tuner::for_each_weight(const Machine::Move& move, std::size_t gauge, Visit visit) const {
  const std::size_t first = level_at(gauge) + 1;
  for (std::size_t kind = 0; kind < move.packing.size(); ++kind) visit(first + kind, move.packing[kind]);
  if (move.rule == Machine::kNone) return;
  if (const auto weight = space_.weight_of(move.rule)) visit(first + *weight, 1);
}

Tuning<double> Tuner::move_to(const Point& point) {
  Tuning<double> tuning{{point.begin(), point.begin() + static_cast<std::ptrdiff_t>(first_level_)}, {}};
  for (Machine::Index gauge = 0; gauge + 1 < draft_.phases.size(); ++gauge) {
    tuning.thresholds.push_back(point[level_at(gauge)]);
    for (Machine::Move& move : machine_.moves) {
      move.gains.resize(draft_.phases.size() - 1);
      Machine::Gain& gain = move.gains[gauge];
      gain.gauge = gauge;
      gain.near = 0;
      for_each_weight(move, gauge, [&](std::size_t at, Count times) { gain.near += point[at] * times; });
    }
  }
  return tuning;
}

Draft Tuner::draft() const {
  Draft tuned = draft_;
  auto number = point_.begin();
  for (Draft::Phase& phase : tuned.phases) {
    for (double& share : phase.shares) share = *++number;
  }
  for (Draft::Phase& phase : std::span(tuned.phases).subspan(1)) {
    phase.from.level = *++number;
    for (double& weight : phase.from.weights) weight = *++number;
  }
  return tuned;
}

// By the envelope theorem, a level's slope is its gauge's dual variable, and a weight's is that dual on all
// that it weighs.
void Tuner::note(const Point& point, const Tuning<double>& tuning, const StepSet& chain,
                 const ChainOptimum<double>& family) {
  const double value = family.prices.ratio;
  std::map<std::size_t, double> slopes = share_slopes(machine_, tuning, chain, family);
  for (const auto& [cycle, amount] : family.laps) {
    const Weights<double>& weights = family.weights_in(chain, cycle.step);
    for (const auto& bin : cycle.bins) {
      const Machine::Move& move = machine_.moves[bin.move];
      for (Machine::Index gauge = 0; gauge < tuning.thresholds.size(); ++gauge) {
        const double dual = amount * tuning.shares[bin.share] *
                            weights.of_gauge(machine_, machine_.region(cycle.step), gauge, move.zone);
        for_each_weight(move, gauge, [&](std::size_t at, Count times) { slopes[at] -= dual * times; });
      }
    }
  }
  for (std::size_t gauge = 0; gauge < tuning.thresholds.size(); ++gauge)
    slopes[level_at(gauge)] = family.prices.thresholds[gauge] * family.supplies.front();
  std::erase_if(slopes, [](const auto& slope) { return std::abs(slope.second) < 1e-12; });
  Plane plane{point, value, {slopes.begin(), slopes.end()}};
  const auto same = [&](const Plane& other) {
    return std::abs(other.value - value) < 1e-11 && other.slopes.size() == plane.slopes.size() &&
           other.at == point &&
           std::ranges::equal(other.slopes, plane.slopes, [](const auto& a, const auto& b) {
             return a.first == b.first && std::abs(a.second - b.second) < 1e-9;
           });
  };
  if (std::ranges::none_of(planes_, same)) planes_.push_front(std::move(plane));
  if (planes_.size() > parameters::kMostPlanes) planes_.pop_back();
}

// The chains that were bad before mostly show at once that a point is no good.
double Tuner::evaluate(const Point& point, double enough) {
  const Tuning<double> tuning = move_to(point);
  ChainWalk<double> walk(machine_, tuning, budget_);
  std::vector<std::pair<ChainOptimum<double>, StepSet>> known;
  double worst = 1;
  for (std::size_t above = 0; !chains_.empty() && above < parameters::kChainsToGiveUp; chains_.pop_front()) {
    known.emplace_back(estimate_chain(machine_, tuning, chains_.front(), budget_), chains_.front());
    worst = std::max(worst, known.back().first.prices.ratio);
    above += known.back().first.prices.ratio > enough ? 1 : 0;
  }
  std::ranges::stable_sort(known, {}, [](const auto& entry) { return entry.first.prices.ratio; });
  for (auto& [family, chain] : known) {
    if (family.prices.ratio > std::min(worst, enough) - parameters::kNearlyWorst)
      note(point, tuning, chain, family);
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
               worst = family.prices.ratio;
               note(point, tuning, set, family);
               chains_.push_front(set);
               if (chains_.size() > parameters::kMostChains) chains_.pop_back();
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
      const bool is_single = group.kind != Group::Kind::kShares;
      const Simplex::Term up{rise, 1};
      const Simplex::Term down{rise + 1, 1};
      if (is_single) simplex_.add_row({&up, 1}, false, 0.5);
      simplex_.add_row({&down, 1}, false,
                       std::min(is_single ? 0.5 : 1, std::max(0.0, point_[at] - group.least) / radius));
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
    simplex_.add_row(terms, false,
                     std::max(std::abs(ratio_ - here), parameters::kCurvature * away * away) / radius);
  }
  Point next = point_;
  if (simplex_.solve(budget_) != Simplex::Status::kOptimal) return {next, 0};
  for (const auto& [at, rise] : rises) next[at] += radius * (simplex_.value(rise) - simplex_.value(rise + 1));
  for (const Group& group : groups_) {
    if (group.kind == Group::Kind::kWeight && std::abs(next[group.first]) < 1e-9) next[group.first] = 0;
    if (group.size == 1 || group.fixed) continue;
    const std::span shares(&next[group.first], group.size);
    for (double& share : shares) share = share < 1e-9 ? 0 : share;
    const double total = std::reduce(shares.begin(), shares.end());
    for (double& share : shares) share /= total;
  }
  return {next, radius * simplex_.value(gain)};
}

void Tuner::descend(parameters::Descent descent, double goal) {
  const auto [steps, least_promise] = descent;
  int poor_steps = 0;
  double radius = parameters::kFirstRadius;
  double milestone = ratio_;
  for (int step = 1; step <= steps && ratio_ > goal + kExact && radius > 1e-9; ++step) {
    // It gives up once the goal is out of reach at the present pace.
    if (step % parameters::kStretch == 0 &&
        std::exchange(milestone, ratio_) - ratio_ < parameters::kLeastPace * (ratio_ - goal))
      return;
    std::erase_if(planes_, [&](const Plane& plane) {
      return distance(point_, plane.at) > parameters::kReachOfPlane * radius;
    });
    if (planes_.empty()) evaluate(point_, std::numeric_limits<double>::infinity());
    const auto [next, promised] = best_step(radius);
    poor_steps = promised < least_promise * (ratio_ - goal) ? poor_steps + 1 : 0;
    if (poor_steps == parameters::kMostPoorSteps) return;
    if (promised < kExact / 10) {
      if (std::ranges::all_of(planes_, [&](const Plane& plane) { return plane.at == point_; })) return;
      radius *= parameters::kRadiusWhenStuck;
      continue;
    }
    const double reached = evaluate(next, ratio_);
    if (reached >= ratio_) {
      radius *= parameters::kRadiusAfterFailure;
      continue;
    }
    radius = std::min(
        parameters::kLargestRadius,
        radius * (ratio_ - reached > parameters::kGoodStep * promised ? parameters::kRadiusAfterSuccess : 1));
    point_ = next;
    ratio_ = reached;
  }
}

// With the least common denominator that keeps each number within the tolerance.
Tuner::Point Tuner::rounded(const Group& group, double tolerance) const {
  Point next = point_;
  const double value = point_[group.first];
  if (group.kind == Group::Kind::kLevel) {
    const double items = item_count(space_.instance().counts());
    const double reach = items * (group.least > 0 ? std::min(tolerance, value / 2) : tolerance);
    next[group.first] = approximate(rational(simplest_near(value * items, reach))) / items;
    return next;
  }
  if (group.kind == Group::Kind::kWeight) {
    for (int whole = 1; whole <= kWeightGrid; ++whole) {
      if (kWeightGrid % whole != 0) continue;
      next[group.first] = std::round(value * whole) / whole;
      if (std::abs(next[group.first] - value) <= tolerance) break;
    }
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

void Tuner::simplify(double goal, double allowed) {
  // With `mends`, the numbers that are not fixed yet may make up for the change.
  const auto attempt = [&](Group& group, const Point& next, bool mends) {
    const double reached =
        next == point_ ? ratio_ : evaluate(next, allowed + (mends ? parameters::kMostToMend : 0));
    if (reached > allowed + (mends ? parameters::kMostToMend : 0)) return;
    const std::pair before(std::exchange(point_, next), std::exchange(ratio_, reached));
    group.fixed = true;
    // The ratio is not convex, so planes from nearby points can stall a descent that a fresh one finishes.
    for (double excess = std::numeric_limits<double>::infinity();
         ratio_ > allowed && ratio_ - goal < parameters::kLeftAfterMending * excess; planes_.clear()) {
      excess = ratio_ - goal;
      descend(parameters::kAfterRounding, goal);
    }
    if (ratio_ <= allowed) return;
    std::tie(point_, ratio_) = before;
    group.fixed = false;
  };
  const auto round_all = [&](Group::Kind kind, std::span<const double> tolerances) {
    std::map<std::pair<std::size_t, bool>, Point> tried;
    for (const double tolerance : tolerances) {
      for (const bool mends : {false, true}) {
        for (Group& group : groups_) {
          if (group.fixed || group.kind != kind) continue;
          const Point next = rounded(group, tolerance);
          const Point own(&next[group.first], &next[group.first] + group.size);
          if (std::exchange(tried[{group.first, mends}], own) != own) attempt(group, next, mends);
        }
      }
    }
  };
  // Shares come last. With the comparisons fixed, those that must make the binding families equal are
  // fractions.
  for (Group& group : groups_) {
    Point without = point_;
    without[group.first] = 0;
    if (group.kind == Group::Kind::kWeight && !group.fixed) attempt(group, without, true);
  }
  round_all(Group::Kind::kWeight, parameters::kDraftRoundings);
  round_all(Group::Kind::kLevel, parameters::kDraftRoundings);
  for (Group& group : groups_) {
    Point greedy = point_;
    for (std::size_t at = 0; at < group.size; ++at) greedy[group.first + at] = at == 0 ? 1 : 0;
    if (group.size > 1) attempt(group, greedy, false);
  }
  round_all(Group::Kind::kShares, parameters::kDraftRoundings);
  round_finely();
}

void Tuner::round_finely() {
  for (Group& group : groups_) {
    if (!std::exchange(group.fixed, true)) point_ = rounded(group, parameters::kFineRounding);
  }
}

}  // namespace gridbound
