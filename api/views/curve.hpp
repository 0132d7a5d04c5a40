#pragma once

#include "api/formats/json.hpp"
#include "api/views/document.hpp"
#include "engine/curve/curve.hpp"

namespace gridbound::api {

// "s/2 - ℓ"
std::string sum_text(const Amounts& factors);
// "1 + 1/(2 + s/ℓ)"
std::string formula_text(const Formula& formula);
// "1/2 < ℓ/s ≤ 5/6"
std::string slopes_text(const Curve::Stretch& piece);

// A sentence on the proportions that it leaves out, if there are any.
std::string gaps_text(const Curve& curve);
// Its pieces and points, in the order of ℓ/s.
Table curve_table(const Curve& curve, const std::string& heading);
// "For each fixed proportion, ", for a theorem.
std::string scope_text(const Curve& curve);
// A display, or a table if that would be large.
std::string curve_latex(const Curve& curve, const std::string& heading);
// pieces, points and complete.
Json curve_json(const Curve& curve);
// For a spreadsheet, with the first column's heading.
Table curve_cells(const std::string& heading,
                  const std::vector<std::pair<std::string, const Curve*>>& curves);

}  // namespace gridbound::api
