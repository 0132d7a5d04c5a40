#pragma once

#include <vector>

#include "adversaries/tree/prove.hpp"
#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"
#include "engine/ratio/member.hpp"
#include "engine/ratio/ratio.hpp"

namespace gridbound::api {

// A policy on all instances with a problem's sizes. The problem's counts are proportions.
struct RatioSubject {
  std::string name;
  Problem problem;
  std::function<std::unique_ptr<Policy>(const Instance&)> make;
  std::optional<PhasedStrategy> strategy = {};  // if given, it is analysed in its place
  bool built_in = false;                        // else its promises are tested
  std::optional<Problem> at_another_s = {};     // for that, in the limit
};

struct RatioRequest {
  std::vector<RatioSubject> subjects;
  bool any_proportion = false;
  std::optional<std::int64_t> scale = {};    // also give the family's sequence for this
  bool lower_only = false;                   // the proofs are not finished
  std::optional<ScaledTree> adversary = {};  // on the same items; also prove what it forces
};

struct RatioResult {
  struct Answer {
    RatioSubject subject;
    RatioProof proof;
    std::shared_ptr<const Machine> machine;
    std::optional<std::pair<Problem, Bins>> member;
    // What the policy paid on those bins, and the cost of a packing of them, which is at least OPT.
    Cost member_alg = 0;
    Cost member_offline = 0;
    bool rules_were_read = false;  // from a user's function, and tested on a sample
  };
  std::vector<Answer> answers;
  bool any_proportion;
  std::optional<Stopped> stopped;
  std::optional<std::pair<ScaledTree, TreeProof>> forced = {};
};

inline Yardstick yardstick_of(const Problem& problem) {
  return {problem.symbols.limit ? problem.symbols.s : 1};
}

// The subject's rules for these items. Throws InputError if they cannot be read.
Machine machine_for(const RatioSubject& subject, bool any_proportion, Budget& budget);
// Whether they come from a user's function, and were tested on a sample.
bool rules_are_read(const RatioSubject& subject);
// What an answer about it rests on, in lines.
std::string caveats_on(const RatioSubject& subject, bool rules_were_read);

RatioResult run(const RatioRequest& request, Budget& budget);

std::string text_of(const RatioResult& result);
Json json_of(const RatioResult& result);
std::string csv_of(const RatioResult& result);
// These need finished proofs. The plot is the plane of items left, for two sizes.
std::string latex_of(const RatioResult& result);
void write_plot(const std::string& path, const RatioResult& result,
                const Budget& budget = Budget::of_thread());
// The first answer's rules, as a strategy file. It must have a machine.
std::string rules_text(const RatioResult& result);
// Of the first answer, which must be finished.
void write_certificate(const std::string& path, const RatioResult& result,
                       const Budget& budget = Budget::of_thread());
// The same, with the adversary's bound if there is one.
void write_coq_theorem(const std::string& path, const RatioResult& result,
                       const Budget& budget = Budget::of_thread());

}  // namespace gridbound::api
