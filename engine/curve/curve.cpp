#include "engine/curve/curve.hpp"

#include <algorithm>

namespace gridbound {
namespace {

// A jump that is not found is narrowed down until the counts around it are this large.
constexpr std::int64_t kMostItemsAtASplit = 3'000;
constexpr int kDeepestRetry = 24;
constexpr int kMostFailures = 150;

// Where no formula is proven: ℓ/s in twelfths up to 2, and a few beyond.
std::vector<Proportion> sample_proportions() {
  constexpr int kSteps = 12;
  std::vector<Proportion> samples{{2, 5}, {1, 3}, {1, 4}, {1, 6}, {1, 12}};
  for (int large = 1; large <= 2 * kSteps; ++large)
    samples.push_back(Proportion::of({kSteps, large}).value());
  return samples;
}

// The simplest proportion is where a policy is likely to change; every other split halves the range.
std::optional<Proportion> split_of(Proportion from, Proportion to, int depth) {
  const std::optional<Proportion> at = simplest_between(from, to, depth % 2 == 1);
  return at && at->small + at->large <= kMostItemsAtASplit ? at : std::nullopt;
}

}  // namespace

bool Curve::is_complete(bool within_limits) const {
  const auto has_value = [&](Proportion at) { return !at.has_both() || value_at(at); };
  Proportion reached = Proportion::least();
  for (const Stretch& piece : pieces) {
    const bool goes_on = piece.from == reached || (within_limits && are_neighbours(reached, piece.from));
    if (!goes_on || !has_value(reached) || !has_value(piece.from)) return false;
    reached = piece.to;
  }
  return reached == Proportion::greatest();
}

std::optional<Rational> Curve::value_at(Proportion at) const {
  for (const Stretch& piece : pieces) {
    if ((piece.includes_from ? piece.from <= at : piece.from < at) &&
        (piece.includes_to ? at <= piece.to : at < piece.to))
      return piece.formula.at(at.counts());
  }
  const auto point = std::ranges::find(points, at, &Point::at);
  return point != points.end() && point->lower == point->upper ? std::optional(point->lower) : std::nullopt;
}

const std::optional<Formula>& CurveSearch::guessed(Proportion at, Proportion towards) {
  const std::pair key(at, towards > at);
  const auto known = guesses_.find(key);
  return (known != guesses_.end() ? known : guesses_.emplace(key, guess(at, towards)).first)->second;
}

void CurveSearch::locate(Proportion from, Proportion to, int depth, const Budget& budget,
                         std::vector<Piece>& found) {
  const std::optional<Formula>& left = guessed(from, to);
  const std::optional<Formula>& right = guessed(to, from);
  if (left == right) {
    if (left && !found.empty() && found.back().to == from && found.back().formula == *left) {
      found.back().to = to;
    } else if (left) {
      found.push_back({from, to, *left});
    }
    return;
  }
  std::optional<Proportion> at;
  // A crossing that is no break may have many items, so it is tried only if the formulas hold up to it.
  for (const Proportion crossing : left&& right ? crossings(*left, *right) : std::vector<Proportion>()) {
    if (from < crossing && crossing < to &&
        (guessed(crossing, from) == left || guessed(crossing, to) == right))
      at = crossing;
  }
  if (const auto around =
          left && right && !at ? around_crossing(*left, *right, from, to, budget) : std::nullopt) {
    const auto [below, above] = *around;
    if ((below == from || guessed(below, from) == left) && (above == to || guessed(above, to) == right)) {
      if (from < below) locate(from, below, depth + 1, budget, found);
      if (above < to) locate(above, to, depth + 1, budget, found);
      return;
    }
  }
  if (!at) at = split_of(from, to, depth);
  if (!at) return;
  locate(from, *at, depth + 1, budget, found);
  locate(*at, to, depth + 1, budget, found);
}

void CurveSearch::settle(const std::vector<Proportion>& breaks, int depth, Budget& budget) {
  for (std::size_t at = 1; at < breaks.size(); ++at) {
    std::vector<Piece> found;
    locate(breaks[at - 1], breaks[at], 0, budget, found);
    for (const Piece& piece : found) {
      budget.check();
      const auto& [from, to, formula] = piece;
      const bool is_finite =
          dot(formula.denominator, from.counts()) > 0 && dot(formula.denominator, to.counts()) > 0;
      const Attempt attempt = is_finite ? prove(piece) : Attempt::kTooWide;
      if (attempt == Attempt::kProven) {
        pieces_.push_back(piece);
        add_point(from);
        add_point(to);
      } else if (attempt == Attempt::kTooWide && depth < kDeepestRetry && ++failures_ <= kMostFailures) {
        if (const std::optional<Proportion> middle = split_of(from, to, depth))
          settle({from, *middle, to}, depth + 1, budget);
      }
    }
  }
}

void CurveSearch::add_point(Proportion at) {
  if (!at.has_both() || points_.contains(at)) return;
  if (std::optional<Curve::Point> point = prove(at)) points_.emplace(at, std::move(*point));
}

void CurveSearch::run(const std::vector<Proportion>& breaks, Budget& budget, Curve& found) {
  const auto stopped = until_stopped([&] {
    settle(breaks, 0, budget);
    for (const Proportion at : breaks) add_point(at);
    for (const Proportion at : sample_proportions()) {
      if (std::ranges::none_of(pieces_, [&](const Piece& piece) { return piece.from < at && at < piece.to; }))
        add_point(at);
    }
  });
  found = curve();
  if (stopped) throw Stopped(*stopped);
}

Curve CurveSearch::curve() const {
  std::map<Proportion, Curve::Point> others = points_;
  // With one size, all thrifty packings are the same.
  const auto includes = [&](const Formula& formula, Proportion at) {
    const Rational value = formula.at(at.counts());
    const auto point = points_.find(at);
    if (point == points_.end()) return !at.has_both() && value == 1;
    const bool agrees = point->second.lower == value && point->second.upper == value;
    if (agrees) others.erase(at);
    return agrees;
  };
  Curve made;
  for (const Piece& piece : pieces_) {
    const Curve::Stretch next{piece, includes(piece.formula, piece.from), includes(piece.formula, piece.to)};
    Curve::Stretch* const last = made.pieces.empty() ? nullptr : &made.pieces.back();
    if (last != nullptr && last->to == next.from && last->includes_to && last->formula == next.formula) {
      last->to = next.to;
      last->includes_to = next.includes_to;
    } else {
      made.pieces.push_back(next);
    }
  }
  for (auto& [at, point] : others) made.points.push_back(std::move(point));
  return made;
}

}  // namespace gridbound
