#include "engine/ratio/route.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "engine/model/packings.hpp"

namespace gridbound {
namespace {

// At a large scale, a number of bins or a gauge is near another if they differ by fewer bits.
constexpr int kNearBits = 140;
constexpr std::int64_t kLongestTurns = 2'000'000;  // of a word that is found bin by bin
constexpr std::size_t kPositionsPerEntrance = 400;
constexpr std::int64_t kPositionsPerAttempt = 3'000;
// How many bins before its cut a leg may end, to leave room for the way to the next.
constexpr std::array kEarlyEnds{0, 3, 12, 48};

mpz_class whole_part(const Rational& amount) {
  return amount.get_num() / amount.get_den();
}

bool is_near(const mpz_class& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2) < kNearBits;
}

Wide wide_of(const mpz_class& value) {
  constexpr int kHalf = 62;
  const mpz_class high = value >> kHalf;
  return Wide{high.get_si()} * (Wide{1} << kHalf) + mpz_class(value - (high << kHalf)).get_si();
}

SharedWord word_for(const Cycle<Rational>::Bin& bin) {
  return word_of(Word::Bin{bin.size, bin.move, bin.load});
}

}  // namespace

Router::Router(const Machine& machine, std::vector<Leg> legs, Budget& budget)
    : machine_(machine), legs_(std::move(legs)), budget_(budget), player_(machine, budget) {
  for (const BinRange& bins : bin_classes(with_plenty(machine.instance), machine.program->cuts()))
    bins_.push_back(word_of(Word::Bin{bins.lo}));
}

// How many of each of its bins a period has; none if they are too many.
std::vector<std::int64_t> Router::quotas(const Leg& leg) const {
  constexpr int kMostBits = 56;
  const Rational length = leg.length();
  mpz_class period = 1;
  for (const auto& [bin, amount] : leg.bins) period = lcm(period, Rational(amount / length).get_den());
  if (mpz_sizeinbase(period.get_mpz_t(), 2) > kMostBits) return {};
  std::vector<std::int64_t> found;
  for (const auto& [bin, amount] : leg.bins) found.push_back(whole_part(amount / length * period).get_si());
  return found;
}

mpz_class Router::period() const {
  mpz_class least = 1;
  for (const Leg& leg : legs_) {
    for (const auto& [bin, amount] : leg.bins) least = lcm(least, amount.get_den());
  }
  return least;
}

// Of the bins that would get their answer, always the one that is furthest behind.
SharedWord Router::word_by_turns(const Leg& leg, Position position) const {
  const std::vector<std::int64_t> wanted = quotas(leg);
  std::vector<std::int64_t> left = wanted;
  std::vector<SharedWord> words;
  for (const auto& [bin, amount] : leg.bins) words.push_back(word_for(bin));
  std::vector<Word::Part> parts;
  const std::int64_t period = std::reduce(left.begin(), left.end());
  if (period == 0 || period > kLongestTurns) return nullptr;
  for (Reservation memory(budget_); std::ssize(parts) < period;) {
    budget_.check();
    std::optional<std::pair<std::size_t, Position>> best;
    for (std::size_t at = 0; at < left.size(); ++at) {
      if (left[at] == 0 || (best && left[at] * wanted[best->first] <= left[best->first] * wanted[at]))
        continue;
      Position next = position;
      const WordPlayer::Answer given = player_.give(next, leg.bins[at].first.size);
      const Machine::Move& move = machine_.moves[leg.bins[at].first.move];
      if (given.rule == move.rule && given.option == move.option && given.packing == move.packing)
        best.emplace(at, std::move(next));
    }
    if (!best) return nullptr;
    --left[best->first];
    position = std::move(best->second);
    parts.push_back({1, words[best->first]});
    memory.cover(parts.capacity() * sizeof(Word::Part));
  }
  return word_of(std::move(parts));
}

// The words that may serve the leg from here.
std::vector<Router::Entrance> Router::ways_into(const Leg& leg, const Position& position) const {
  if (leg.in_order) {
    std::vector<Word::Part> parts;
    for (const auto& [bin, amount] : leg.bins) parts.push_back({1, word_for(bin)});
    return {{position, {}, word_of(std::move(parts))}};
  }
  if (leg.bins.size() > 2) {
    const SharedWord word = word_by_turns(leg, position);
    return word ? std::vector<Entrance>{{position, {}, word}} : std::vector<Entrance>();
  }
  const SharedWord down = word_for(leg.bins[0].first);
  const SharedWord up = word_for(leg.bins[1].first);
  const Machine::Move& first = machine_.moves[leg.bins[0].first.move];
  if (leg.balanced == Machine::kNone) {
    const auto& options = machine_.program->rules[first.rule].options;
    return {{position,
             {},
             rotation_of(down, 2 * options[1].share, up, 2 * options[0].share,
                         wide_of(player_.lead(position, first.rule)))}};
  }
  const Gauge& gauge = machine_.gauges()[leg.balanced];
  const Machine::Move& second = machine_.moves[leg.bins[1].first.move];
  const Wide fall = -gauge.shift(first.packing, changes_of(*machine_.program, first));
  const Wide rise = gauge.shift(second.packing, changes_of(*machine_.program, second));
  std::vector<Wide> pivots = gauge.cuts;
  for (std::size_t at = 1; at < gauge.cuts.size(); ++at) pivots.push_back(gauge.cuts[at - 1] + fall);
  std::vector<Entrance> ways;
  for (const Wide pivot : pivots) {
    const mpz_class exact = player_.gauge(position, leg.balanced) - rational_of(pivot).get_num();
    if (abs(exact) > CounterProgram::kMaxFactor || quotas(leg).empty()) continue;
    const Wide value = wide_of(exact);
    const Wide steps =
        value >= rise ? (value - rise) / fall + 1 : (value < -fall ? (-fall - value - 1) / rise + 1 : 0);
    Entrance way{position,
                 {{static_cast<long>(steps), value < 0 ? up : down}},
                 rotation_of(down, fall, up, rise, value + steps * (value < 0 ? rise : -fall))};
    if (player_.repeat(way.position, *way.way[0].second, way.way[0].first)) ways.push_back(std::move(way));
  }
  return ways;
}

bool Router::advance(Position& position, const SharedWord& word, const mpz_class& bins, Route* route) const {
  const mpz_class times = bins / word->length;
  const SharedWord rest = prefix_of(word, mpz_class(bins % word->length).get_si());
  if (route != nullptr) route->insert(route->end(), {{times, word}, {1, rest}});
  return player_.repeat(position, *word, times) && player_.repeat(position, *rest, 1);
}

// The nearest position from which the leg can go on for so many bins. Positions that differ only far from the
// cuts count as one.
std::optional<Router::Entrance> Router::entrance(const Leg& leg, const Position& from,
                                                 const mpz_class& bins) {
  const auto key_of = [&](const Position& position) {
    std::vector<mpz_class> key(
        position.values.begin() + static_cast<std::ptrdiff_t>(
                                      machine_.program->counter_variable(machine_.program->counters.size())),
        position.values.end());
    key.emplace_back(position.state);
    for (std::size_t gauge = 0; gauge < machine_.gauges().size(); ++gauge) {
      const mpz_class value = player_.gauge(position, gauge);
      key.push_back(has_gauge(leg.near, gauge) ? value : mpz_class(value % machine_.chart.modulus));
    }
    return key;
  };
  std::set<std::vector<mpz_class>> seen{key_of(from)};
  std::deque<std::pair<Position, Route>> open{{from, {}}};
  for (; !open.empty() && positions_left_-- > 0; open.pop_front()) {
    budget_.check();
    const auto& [position, way] = open.front();
    for (Entrance& found : ways_into(leg, position)) {
      if (Position end = found.position; !advance(end, found.word, bins, nullptr)) continue;
      found.way.insert(found.way.begin(), way.begin(), way.end());
      return std::move(found);
    }
    for (std::size_t at = 0; at < bins_.size() && seen.size() < kPositionsPerEntrance; ++at) {
      Position next = position;
      player_.give(next, bins_[at]->bin->size);
      if (seen.insert(key_of(next)).second)
        open.emplace_back(std::move(next), way).second.emplace_back(1, bins_[at]);
    }
  }
  return std::nullopt;
}

// The most bins, up to `most`, for which the leg can go on. That is `about` so many.
mpz_class Router::longest(const Entrance& entrance, const mpz_class& about, const mpz_class& most) const {
  const auto can = [&](const mpz_class& bins) {
    Position position = entrance.position;
    return bins <= most && advance(position, entrance.word, bins, nullptr);
  };
  if (can(most)) return most;
  mpz_class good = about;
  mpz_class bad = about + 1;
  for (mpz_class stride = 1; !can(good); stride *= 2)
    bad = std::exchange(good, std::max<mpz_class>(good - stride, 0));
  for (mpz_class stride = 1; can(bad); stride *= 2) good = std::exchange(bad, mpz_class(bad + stride));
  while (bad - good > 1) {
    const mpz_class middle = (good + bad) / 2;
    (can(middle) ? good : bad) = middle;
  }
  return good;
}

bool Router::follow(std::size_t leg, Position position, Route& route) {
  if (leg == legs_.size()) return true;
  Leg& now = legs_[leg];
  const mpz_class planned = whole_part(now.length() * scale_);
  const mpz_class slack = at_large_ ? mpz_class(mpz_class(1) << kNearBits) : mpz_class(planned / 2);
  for (int stray = attempt_ < 4 ? 0 : static_cast<int>(random_() % attempt_); stray > 0 && random_() % 2 == 0;
       stray /= 2) {
    const SharedWord& bin = bins_[random_() % bins_.size()];
    for (int given = 0; given < stray; ++given)
      player_.give(position, route.emplace_back(1, bin).second->bin->size);
  }
  for (std::size_t gauge = 0; at_large_ && gauge < machine_.gauges().size(); ++gauge)
    now.near =
        is_near(player_.gauge(position, gauge)) ? now.near | gauge_bit(gauge) : now.near & ~gauge_bit(gauge);
  if (lenient_) positions_left_ = kPositionsPerAttempt;
  const std::optional<Entrance> found =
      planned == 0 ? std::nullopt : entrance(now, position, planned - slack);
  if (!found) return (lenient_ || planned == 0) && follow(leg + 1, std::move(position), route);
  const mpz_class most =
      at_large_ ? planned + slack : (now.meets_cut ? mpz_class(planned + kMaxItems) : planned);
  const mpz_class possible = longest(*found, planned, most);
  if (at_large_) now.meets_cut = possible < most;
  route.insert(route.end(), found->way.begin(), found->way.end());
  const std::size_t stretches = route.size();
  for (const int early : kEarlyEnds) {
    Position next = found->position;
    route.resize(stretches);
    const mpz_class bins = (now.meets_cut ? possible : std::min(possible, planned)) - early;
    if (bins >= 0 && advance(next, found->word, bins, &route) && follow(leg + 1, std::move(next), route))
      return true;
  }
  return false;
}

std::optional<Route> Router::find_at_large(const std::vector<mpz_class>& counts, const mpz_class& scale,
                                           int attempt) {
  at_large_ = true;
  std::optional<Route> route = find(counts, scale, attempt, false);
  at_large_ = false;
  return route;
}

std::optional<Route> Router::find(const std::vector<mpz_class>& counts, const mpz_class& scale, int attempt,
                                  bool lenient) {
  scale_ = scale;
  attempt_ = attempt;
  lenient_ = lenient;
  positions_left_ = kPositionsPerAttempt;
  random_.seed(attempt);
  Route route;
  if (!follow(0, player_.start(counts), route)) return std::nullopt;
  std::erase_if(route, [](const auto& stretch) { return stretch.first == 0 || stretch.second->length == 0; });
  return route;
}

}  // namespace gridbound
