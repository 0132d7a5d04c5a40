#pragma once

#include <string_view>
#include <vector>

#include "engine/offline/replay.hpp"

namespace gridbound {

// How the adversary goes on after the opening, and what the proof says it costs.
struct Continuation {
  std::string_view case_name;  // "I.1" to "II.2"
  Bins bins;
  Cost formula_alg;  // the least that an algorithm pays in all
  Cost formula_opt;
  bool formulas_apply = true;  // Case II.1 assumes s ≥ 4
};

// The adversary of Theorem 3.1.
class TheoremAdversary {
 public:
  // Throws InputError unless the instance is restricted.
  explicit TheoremAdversary(const Instance& instance);

  // h bins of size 2S.
  Run opening() const { return {h_, 2 * S_}; }
  // After k of the opening bins took two small items, and the others a large one.
  Continuation respond(std::int64_t k) const;
  // What the algorithm has left by then.
  Configuration left_after(std::int64_t k) const;

 private:
  bool in_case_one() const { return 2 * l_ <= s_; }

  std::int64_t s_ = 0;
  std::int64_t l_ = 0;
  Size S_ = 0;
  std::int64_t h_ = 0;
};

// The adversary against one policy. OPT is the offline optimum, whatever the formula says.
struct Encounter {
  std::int64_t k;
  Continuation continuation;
  Replay replay;
};
Encounter play_theorem_adversary(const Instance& instance, const Policy& policy, Budget& budget);

// The adversary against an algorithm that answers the opening with k, and packs the rest as well as possible.
struct BestReply {
  std::int64_t k;
  Continuation continuation;
  Cost alg;
  Cost opt;
  Ratio ratio;
};
// One for each k from 0 to h.
std::vector<BestReply> best_replies(const Instance& instance, Budget& budget);

// The reply with the least ratio, which is what the adversary forces on every algorithm.
const BestReply& forced_reply(const std::vector<BestReply>& replies);

}  // namespace gridbound
