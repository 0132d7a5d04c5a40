#pragma once

#include "adversaries/synthesis/optimal.hpp"
#include "api/commands/ratio.hpp"

namespace gridbound::api {

struct OptimalRequest {
  Problem problem;  // its counts are proportions, and all positive
  OptimalOptions options = {};
  bool with_family = false;  // the algorithm's worst, for a picture
};

struct OptimalResult : MatchingPair {
  Problem problem;
  std::uint64_t seed;
  std::optional<Stopped> stopped;
};

OptimalResult run(const OptimalRequest& request, Budget& budget);

std::string text_of(const OptimalResult& result);
Json json_of(const OptimalResult& result);
// These need both sides.
std::string page_of(const OptimalResult& result, const Budget& budget = Budget::of_thread());
std::string latex_of(const OptimalResult& result);
void write_plot(const std::string& path, const OptimalResult& result,
                const Budget& budget = Budget::of_thread());
void write_certificate(const std::string& path, const OptimalResult& result,
                       const Budget& budget = Budget::of_thread());
void write_coq_theorem(const std::string& path, const OptimalResult& result,
                       const Budget& budget = Budget::of_thread());

// The two files' texts.
std::string tree_text(const MatchingPair::Below& below, const Problem& problem);
std::string strategy_text(const MatchingPair::Above& above, const Problem& problem);

// A checkpoint holds both files and the number of rounds. Reading one that does not exist yet changes
// nothing; one for other items throws InputError.
void read_checkpoint(const std::string& path, OptimalRequest& request,
                     const Budget& budget = Budget::of_thread());
void write_checkpoint(const std::string& path, const Problem& problem, const MatchingPair& pair);

}  // namespace gridbound::api
