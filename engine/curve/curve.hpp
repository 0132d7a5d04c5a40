#pragma once

#include <functional>
#include <map>

#include "engine/curve/proportions.hpp"
#include "engine/model/budget.hpp"

namespace gridbound {

// A ratio over the proportions of two sizes, as far as it is proven.
struct Curve {
  struct Stretch : Piece {
    bool includes_from = false;
    bool includes_to = false;
  };
  struct Point {
    Proportion at;
    Rational lower;
    Rational upper;
  };

  std::vector<Stretch> pieces;  // ascending, and as long as can be
  std::vector<Point> points;    // ascending; those that no piece includes

  // Whether it has one value for every proportion, or for all that an instance within the limit on items can
  // have.
  bool is_complete(bool within_limits = false) const;
  // Nothing unless both ends are proven there, and meet.
  std::optional<Rational> value_at(Proportion at) const;
};

// Guesses formulas from values just beside a few proportions, and has them proven. Each proof is for the
// inside of a piece, or for one proportion; a subclass keeps them.
class CurveSearch {
 public:
  CurveSearch() = default;
  CurveSearch(const CurveSearch&) = delete;
  CurveSearch& operator=(const CurveSearch&) = delete;
  virtual ~CurveSearch() = default;

  // Between each two of these proportions, which ascend. Throws Stopped at the end of the budget, and `found`
  // then has what was proven.
  void run(const std::vector<Proportion>& breaks, Budget& budget, Curve& found);

 protected:
  enum class Attempt { kProven, kTooWide, kHopeless };

  virtual std::optional<Formula> guess(Proportion at, Proportion towards) = 0;
  virtual Attempt prove(const Piece& piece) = 0;
  // Nothing if there is no answer there.
  virtual std::optional<Curve::Point> prove(Proportion at) = 0;

 private:
  const std::optional<Formula>& guessed(Proportion at, Proportion towards);
  void locate(Proportion from, Proportion to, int depth, const Budget& budget, std::vector<Piece>& found);
  void settle(const std::vector<Proportion>& breaks, int depth, Budget& budget);
  void add_point(Proportion at);
  Curve curve() const;

  std::map<std::pair<Proportion, bool>, std::optional<Formula>> guesses_;
  int failures_ = 0;
  std::vector<Piece> pieces_;
  std::map<Proportion, Curve::Point> points_;
};

}  // namespace gridbound
