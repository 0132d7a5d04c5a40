#include "api/views/curve.hpp"

#include <fmt/format.h>

#include "api/views/latex.hpp"

namespace gridbound::api {
namespace {

Rational slope_at(Proportion at) {
  return rational(at.large, at.small);
}

// The formula less 1, above and below the line.
std::array<std::string, 2> excess_parts(const Formula& formula) {
  const Amounts excess = formula.numerator + Rational(-1) * formula.denominator;
  const auto& [small, large] = formula.denominator;
  const auto part = [](const Rational& whole, const Rational& factor, const char* quotient) {
    return whole.get_str() + " + " + (factor == 1 ? "" : factor.get_str()) + quotient;
  };
  // The paper writes it in this way.
  if (small > 0 && large > 0 && excess.small == 0) return {excess.large.get_str(), part(large, small, "s/ℓ")};
  if (small > 0 && large > 0 && excess.large == 0) return {excess.small.get_str(), part(small, large, "ℓ/s")};
  return {sum_text(excess), sum_text(formula.denominator)};
}

// Calls one of the two for each piece and each point, in the order of ℓ/s.
template <class OnPiece, class OnPoint>
void in_order(const Curve& curve, OnPiece on_piece, OnPoint on_point) {
  auto piece = curve.pieces.begin();
  for (const Curve::Point& point : curve.points) {
    while (piece != curve.pieces.end() && piece->from < point.at) on_piece(*piece++);
    on_point(point);
  }
  std::for_each(piece, curve.pieces.end(), on_piece);
}

}  // namespace

std::string sum_text(const Amounts& factors) {
  std::array terms{std::pair(factors.small, "s"), std::pair(factors.large, "ℓ")};
  if (factors.small < 0 && factors.large > 0) std::swap(terms[0], terms[1]);
  std::string text;
  for (const auto& [factor, letter] : terms) {
    if (factor == 0) continue;
    const mpz_class top = abs(factor.get_num());
    text += factor < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    text += (top == 1 ? "" : top.get_str()) + letter +
            (factor.get_den() == 1 ? "" : '/' + factor.get_den().get_str());
  }
  return text.empty() ? "0" : text;
}

std::string formula_text(const Formula& formula) {
  if (formula.is_constant()) return formula.at({1, 1}).get_str();
  const auto [above, below] = excess_parts(formula);
  return fmt::format("1 + {}/{}", above.find(' ') == std::string::npos ? above : '(' + above + ')',
                     display_width(below) == 1 ? below : '(' + below + ')');
}

std::string slopes_text(const Curve::Stretch& piece) {
  const bool from_0 = piece.from == Proportion::least();
  const bool endless = piece.to == Proportion::greatest();
  if (from_0 && endless) return "every ℓ/s";
  return (from_0 ? "" : slope_at(piece.from).get_str() + (piece.includes_from ? " ≤ " : " < ")) + "ℓ/s" +
         (endless ? "" : (piece.includes_to ? " ≤ " : " < ") + slope_at(piece.to).get_str());
}

std::string gaps_text(const Curve& curve) {
  if (curve.is_complete()) return "";
  if (curve.pieces.empty() && curve.points.empty()) return "nothing is proven.\n";
  if (!curve.is_complete(true)) return "no formula is proven at the other proportions.\n";
  return fmt::format("two formulas cross between the ranges, where no proportion of up to {} items lies.\n",
                     kMaxItems);
}

Table curve_table(const Curve& curve, const std::string& heading) {
  Table table{{"proportions", heading}};
  in_order(
      curve,
      [&](const Curve::Stretch& piece) {
        table.push_back({slopes_text(piece), formula_text(piece.formula)});
      },
      [&](const Curve::Point& point) {
        table.push_back(
            {"ℓ/s = " + slope_at(point.at).get_str(),
             (point.lower == point.upper ? "" : ratio_text(point.lower) + " to ") + ratio_text(point.upper)});
      });
  return table;
}

std::string scope_text(const Curve& curve) {
  return curve.is_complete() ? " For each fixed proportion, " : " For each of the fixed proportions below, ";
}

std::string curve_latex(const Curve& curve, const std::string& heading) {
  constexpr std::size_t kMostCaseRows = 8;
  constexpr std::size_t kWidestRow = 44;  // characters
  const Table table = curve_table(curve, heading);
  const auto is_wide = [](const auto& row) { return display_width(row[0] + row[1]) > kWidestRow; };
  if (!curve.points.empty() || table.size() > kMostCaseRows + 1 || std::ranges::any_of(table, is_wide))
    return "the value in this table.\n{\\normalfont" + latex_of(table) + "}";
  std::string rows;
  for (const Curve::Stretch& piece : curve.pieces) {
    const Rational value = piece.formula.at(piece.middle());
    const auto [above, below] = excess_parts(piece.formula);
    const auto math = [](const std::string& text) { return "\\mbox{" + latex_line(text) + '}'; };
    rows += fmt::format(
        "{} & {}{}\n",
        piece.formula.is_constant() ? math(value.get_str())
                                    : "\\displaystyle 1 + \\frac{" + math(above) + "}{" + math(below) + '}',
        math((curve.pieces.size() == 1 && curve.is_complete() ? "for " : "if ") + slopes_text(piece)),
        &piece == &curve.pieces.back() ? "" : " \\\\[2ex]");
  }
  return "\\[\\left\\{\\begin{array}{ll}\n" + rows + "\\end{array}\\right.\\]";
}

Json curve_json(const Curve& curve) {
  const auto pair = [](const Amounts& factors) {
    return Json{factors.small.get_num().get_si(), factors.large.get_num().get_si()};
  };
  Json json{{"pieces", Json::array()}, {"points", Json::array()}, {"complete", curve.is_complete()}};
  for (const Curve::Stretch& piece : curve.pieces) {
    json["pieces"].push_back({{"from", fraction_text(slope_at(piece.from))},
                              {"to", piece.to.small == 0 ? Json() : Json(fraction_text(slope_at(piece.to)))},
                              {"numerator", pair(piece.formula.numerator)},
                              {"denominator", pair(piece.formula.denominator)},
                              {"includes_from", piece.includes_from},
                              {"includes_to", piece.includes_to}});
  }
  for (const auto& [at, lower, upper] : curve.points)
    json["points"].push_back({{"at", fraction_text(slope_at(at))},
                              {"lower", fraction_text(lower)},
                              {"upper", fraction_text(upper)}});
  return json;
}

Table curve_cells(const std::string& heading,
                  const std::vector<std::pair<std::string, const Curve*>>& curves) {
  Table table{{heading, "from_small", "from_large", "to_small", "to_large", "includes_from", "includes_to",
               "numerator_small", "numerator_large", "denominator_small", "denominator_large",
               "lower_numerator", "lower_denominator", "upper_numerator", "upper_denominator"}};
  for (const auto& entry : curves) {
    const auto add = [&](const Curve::Stretch& range, std::size_t blanks,
                         const std::vector<Rational>& numbers) {
      std::vector<std::string>& row = table.emplace_back(1, entry.first);
      for (const std::int64_t count : {range.from.small, range.from.large, range.to.small, range.to.large})
        row.push_back(std::to_string(count));
      for (const bool included : {range.includes_from, range.includes_to})
        row.emplace_back(included ? "true" : "false");
      row.resize(row.size() + blanks);
      for (const Rational& number : numbers) row.push_back(number.get_str());
      row.resize(table.front().size());
    };
    in_order(
        *entry.second,
        [&](const Curve::Stretch& piece) {
          const auto& [numerator, denominator] = piece.formula;
          add(piece, 0, {numerator.small, numerator.large, denominator.small, denominator.large});
        },
        [&](const Curve::Point& point) {
          add({{point.at, point.at, {}}, true, true}, 4,
              {point.lower.get_num(), point.lower.get_den(), point.upper.get_num(), point.upper.get_den()});
        });
  }
  return table;
}

}  // namespace gridbound::api
