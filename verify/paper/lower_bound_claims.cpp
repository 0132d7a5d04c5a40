// Sections 2 and 3.

#include <fmt/core.h>

#include "adversaries/theorem_adversary.hpp"
#include "verify/paper/audit.hpp"
#include "verify/paper/definitions.hpp"

namespace gridbound::audit {
namespace {

void section_2(Trial& trial) {
  for (Size S = 2; S <= 20 * Size{trial.depth()}; ++S) {
    const Size L = 2 * S - 1;
    for (Size M = 4 * S - 3; M <= 10 * S; ++M) {
      const Instance instance({{2, S}, {1, L}}, M);
      const Setting after_small(instance, std::vector{2 * S, S, S, M});
      const Setting after_large(instance, std::vector{2 * S, L, M});
      const Ratio small(2 * S + after_small.opt({0, 1}, 1), after_small.opt({2, 1}));
      const Ratio large(2 * S + after_large.opt({2, 0}, 1), after_large.opt({2, 1}));
      trial.expect(small == Ratio(2 * S + M, 4 * S) && large == Ratio(2 * S + L + M, 2 * S + L), [&] {
        return fmt::format("{}: the two replies reach {} and {}", instance_text(instance), small.text(),
                           large.text());
      });
    }
  }
}

// One reply to the adversary's opening, with the best packings of what follows.
struct Reply {
  const Instance& instance;
  std::int64_t h;
  std::int64_t k;
  Continuation proof;
  Cost alg;
  Cost opt;

  std::string text() const {
    return fmt::format("{}, k={} (Case {}): ALG {}, OPT {}", instance_text(instance), k, proof.case_name, alg,
                       opt);
  }
};

void for_each_reply(const Trial& trial, const std::function<void(const Reply&)>& visit) {
  for_each_restricted(16 + 6 * trial.depth(), std::array<Size, 4>{2, 3, 10, 100},
                      [&](const Instance& instance) {
                        const TheoremAdversary adversary(instance);
                        const auto [h, size] = adversary.opening();
                        for (std::int64_t k = 0; k <= h; ++k) {
                          const Continuation proof = adversary.respond(k);
                          if (!proof.formulas_apply) continue;
                          Bins bins{{h, size}};
                          bins.add(proof.bins);
                          const Setting setting(instance, bins);
                          visit({instance, h, k, proof, h * size + setting.opt(adversary.left_after(k), h),
                                 setting.opt(setting.items())});
                        }
                      });
}

void theorem_3_1(Trial& trial) {
  for_each_reply(trial, [&](const Reply& reply) {
    trial.expect(reply.alg == reply.proof.formula_alg && reply.opt == reply.proof.formula_opt, [&] {
      return fmt::format("{}; the formulas give {} and {}", reply.text(), reply.proof.formula_alg,
                         reply.proof.formula_opt);
    });
  });
}

// If k ≤ h − s/3 + 1, the ratio is at least 1 + ((s/3)L − dropped) / (sS + ℓL).
void case_ii_1(Trial& trial, Cost dropped) {
  for_each_reply(trial, [&](const Reply& reply) {
    const Count s = reply.instance.counts()[0];
    if (reply.proof.case_name != "II.1" || 3 * (reply.h - reply.k + 1) < s) return;
    const Cost volume = reply.instance.volume(reply.instance.counts());
    const Ratio bound(3 * volume + s * reply.instance.sizes()[1] - 3 * dropped, 3 * volume);
    trial.expect(Ratio(reply.alg, reply.opt) >= bound,
                 [&] { return reply.text() + ", below " + bound.text(); });
  });
}

}  // namespace

std::vector<Statement> lower_bound_claims() {
  return {
      {"Section 2", "with s=2 and ℓ=1, the replies to a bin 2S reach (2S+M)/4S and (2S+L+M)/(2S+L)",
       section_2},
      {"Theorem 3.1", "in each case, the best ALG and OPT equal the proof's formulas", theorem_3_1},
      {"Case II.1", "if k ≤ h−s/3+1, the ratio is at least 1 + (s/3)L/(sS+ℓL)",
       [](Trial& trial) { case_ii_1(trial, 0); }, true},
      {"Case II.1 (repaired)", "the same with (s/3)L − 1", [](Trial& trial) { case_ii_1(trial, 1); }},
  };
}

}  // namespace gridbound::audit
