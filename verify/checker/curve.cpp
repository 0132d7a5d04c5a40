#include "curve.hpp"

#include "listed_ratio.hpp"
#include "tree.hpp"

namespace gridbound::checker {
namespace {

std::string sum_of(const Two& factors) {
  std::string text;
  for (std::size_t kind = 0; kind < 2; ++kind) {
    if (factors[kind] == 0) continue;
    text += factors[kind] < 0 ? "-" : (text.empty() ? "" : "+");
    text += (abs(factors[kind]) == 1 ? "" : Rational(abs(factors[kind])).get_str()) + (kind == 0 ? "s" : "ℓ");
  }
  return '(' + text + ')';
}

std::string slope_of(const Two& counts) {
  return Rational(counts[1] / counts[0]).get_str();
}

// Parts that follow one another without a gap, and have one formula.
struct Stretch {
  std::array<Two, 2> ends;
  std::array<bool, 2> included;
  std::optional<Piece> piece;  // for its formula
  std::string lower = {};      // of a point
  std::string upper = {};

  bool agrees_with(const Stretch& point) const {
    return piece && point.lower == point.upper && point.lower == text_of(piece->ratio_at(point.ends[0]));
  }

  // Whether this now has the next one too, which starts where this ends.
  bool take(const Stretch& next) {
    if (!piece && next.agrees_with(*this)) {
      piece = next.piece;
    } else if (next.piece ? !piece || piece->numerator != next.piece->numerator ||
                                piece->denominator != next.piece->denominator
                          : !agrees_with(next)) {
      return false;
    }
    ends[1] = next.ends[1];
    included[1] = next.included[1];
    return true;
  }

  std::string text() const {
    if (!piece)
      return (lower == upper ? lower : "from " + lower + " to " + upper) + " at ℓ/s = " + slope_of(ends[0]);
    return (order_of(piece->numerator, piece->denominator) == 0
                ? text_of(piece->ratio_at(ends[0]))
                : sum_of(piece->numerator) + '/' + sum_of(piece->denominator)) +
           " for " + slope_of(ends[0]) + (included[0] ? " ≤ ℓ/s" : " < ℓ/s") +
           (ends[1][0] == 0 ? "" : (included[1] ? " ≤ " : " < ") + slope_of(ends[1]));
  }
};

class CurveCheck {
 public:
  explicit CurveCheck(Lines& lines) : lines_(lines) {}

  Verdict run() {
    for (lines_.next(); !lines_.accept("end"); lines_.next()) {
      const bool is_tree = lines_.accept("tree");
      if (!is_tree) lines_.expect("ratio");
      add(is_tree ? check_tree_part(lines_) : check_ratio_part(lines_, programs_));
    }
    lines_.require(first_.has_value(), "the curve has no part");
    return {ClaimKind::kCurve, "", "", sentence(first_.value())};
  }

 private:
  void add(const Part& part) {
    const Setting& setting = part.setting;
    if (!first_) first_ = part;
    lines_.require(setting.sizes.size() == 2 && setting.counts[0] > 0 && setting.counts[1] > 0,
                   "a curve needs items of two sizes");
    const Setting& first = first_->setting;
    lines_.require(part.verdict.kind == first_->verdict.kind && setting.scale == first.scale &&
                       setting.sizes == first.sizes && setting.min_bin == first.min_bin &&
                       setting.max_bin == first.max_bin,
                   "the parts are of different kinds, or about different sizes or bins");
    const Two counts{setting.counts[0], setting.counts[1]};
    const Verdict& verdict = part.verdict;
    const Stretch next = part.piece ? Stretch{part.piece->ends, {false, false}, part.piece}
                                    : Stretch{{counts, counts},
                                              {true, true},
                                              {},
                                              verdict.lower,
                                              verdict.upper.empty() ? verdict.lower : verdict.upper};
    const int order = order_of(stretches_.empty() ? Two{1, 0} : stretches_.back().ends[1], next.ends[0]);
    const bool was_included = stretches_.empty() || stretches_.back().included[1];
    lines_.require(order > 0 || (order == 0 && !(was_included && next.included[0])),
                   "the parts overlap, or do not ascend");
    const bool meets = order == 0 && was_included != next.included[0];
    has_gaps_ = has_gaps_ || !meets;
    if (stretches_.empty() || !meets || !stretches_.back().take(next)) stretches_.push_back(next);
  }

  std::string sentence(const Part& first) const {
    const Setting& setting = first.setting;
    std::string text = "with s items of size " + setting.size_text(setting.sizes[0]) + " and ℓ of size " +
                       setting.size_text(setting.sizes[1]) + " and bins up to " +
                       setting.size_text(setting.max_bin) + ", " + setting.text() + ", ";
    if (first.verdict.kind == ClaimKind::kRatio) {
      text += programs_.count == 1 ? "the competitive ratio of the listed policy is"
                                   : "the competitive ratio of the policy that is listed for each part is";
    } else {
      text += first.verdict.kind == ClaimKind::kTree ? "no deterministic" : "no randomized";
      text += " online algorithm has a competitive ratio below";
    }
    for (const Stretch& stretch : stretches_)
      text += (&stretch == &stretches_.front() ? " " : "; ") + stretch.text();
    return text + (has_gaps_ || stretches_.back().ends[1][0] != 0 ? " (other proportions are not covered)"
                                                                  : " (that is every proportion)");
  }

  Lines& lines_;
  CurvePrograms programs_;
  std::optional<Part> first_;
  std::vector<Stretch> stretches_;
  bool has_gaps_ = false;
};

}  // namespace

Verdict check_curve(Lines& lines) {
  return CurveCheck(lines).run();
}

}  // namespace gridbound::checker
