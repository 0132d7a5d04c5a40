#pragma once

#include <vector>

#include "api/commands/ratio.hpp"
#include "api/formats/json.hpp"
#include "engine/curve/curve.hpp"
#include "verify/paper/bounds.hpp"

namespace gridbound::api {

// By policy: its competitive ratio at values of ℓ/s.
using RatioCurves = std::vector<std::pair<std::string, std::vector<std::pair<Ratio, Rational>>>>;

struct PlottedPolicy {
  std::string name;
  Curve curve = {};
  std::map<Ratio, Ratio> worst_cases = {};  // by ℓ/s, on the largest instances
};

struct BoundsRequest {
  std::vector<BoundsCase> cases = default_bounds_cases();
  // Policies to check besides two-phase, for each instance.
  std::function<std::vector<NamedPolicy>(const Problem&)> policies = {};
  bool with_curves = false;
  std::vector<RatioSubject> more_curves = {};  // besides those of the paper's five; on its sizes, as S grows
};

struct BoundsResult {
  struct Row : BoundsRow {
    std::vector<std::pair<std::string, PolicyBound>> policies;  // two-phase first
    std::vector<std::string> failures;
  };
  std::vector<Row> rows;
  RatioCurves curves;
  std::optional<Stopped> stopped;
  std::vector<PlottedPolicy> proven = {};       // the curves in full
  std::vector<std::string> without_curve = {};  // why, for each such policy

  bool refuted() const;
};

BoundsResult run(const BoundsRequest& request, Budget& budget);

std::string text_of(const BoundsResult& result);
Json json_of(const BoundsResult& result);
std::string csv_of(const BoundsResult& result);
// These need a row.
std::string latex_of(const BoundsResult& result);
void write_plot(const std::string& path, const BoundsResult& result,
                const Budget& budget = Budget::of_thread());

}  // namespace gridbound::api
