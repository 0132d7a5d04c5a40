#pragma once

#include "adversaries/tree/tree_curve.hpp"
#include "api/commands/ratio.hpp"
#include "engine/curve/ratio_curve.hpp"

// The commands ratio and prove, over all proportions of two sizes.

namespace gridbound::api {

struct TreeCurveRequest {
  std::vector<LinearTree> trees;   // on the same sizes and bins
  std::vector<std::string> names;  // by tree
  Algorithms algorithms = Algorithms::kDeterministic;
  Units units = {};
  bool at_given_size = false;
};

struct TreeCurveResult : TreeCurve {
  TreeCurveRequest request;
  std::optional<Stopped> stopped;
};

struct RatioCurveRequest {
  std::vector<RatioSubject> subjects;  // their problems have one item of each of two sizes
  std::optional<TreeCurveRequest> adversary = {};
};

struct RatioCurveResult {
  struct Answer : RatioCurve {
    RatioSubject subject;
    bool rules_were_read = false;
    std::string why_no_formula = {};  // if its rules were read for each point on its own
  };
  std::vector<Answer> answers;
  std::optional<TreeCurveResult> forced;
  std::optional<Stopped> stopped;
};

TreeCurveResult run(const TreeCurveRequest& request, Budget& budget);
RatioCurveResult run(const RatioCurveRequest& request, Budget& budget);

std::string text_of(const TreeCurveResult& result);
std::string text_of(const RatioCurveResult& result);
Json json_of(const TreeCurveResult& result);
Json json_of(const RatioCurveResult& result);
std::string latex_of(const TreeCurveResult& result);
std::string latex_of(const RatioCurveResult& result);
std::string csv_of(const RatioCurveResult& result);
void write_plot(const std::string& path, const TreeCurveResult& result,
                const Budget& budget = Budget::of_thread());
void write_plot(const std::string& path, const RatioCurveResult& result,
                const Budget& budget = Budget::of_thread());
// Something must be proven. For policies, it is the first one's.
void write_certificate(const std::string& path, const TreeCurveResult& result,
                       const Budget& budget = Budget::of_thread());
void write_certificate(const std::string& path, const RatioCurveResult& result,
                       const Budget& budget = Budget::of_thread());

}  // namespace gridbound::api
