// Sections 5 and 6.

#include <fmt/format.h>

#include <deque>
#include <set>

#include "engine/policies/builtin.hpp"
#include "engine/policies/player.hpp"
#include "engine/policies/two_phase.hpp"
#include "engine/worst/worst_plain.hpp"
#include "verify/paper/audit.hpp"
#include "verify/paper/definitions.hpp"

namespace gridbound::audit {
namespace {

void expect_example(Trial& trial, const std::string& name, const Instance& instance, const Bins& bins,
                    Ratio printed) {
  const auto policy = name == "two-phase" ? trial.packer(instance) : builtin_policy(name, instance);
  const Setting setting(instance, bins);
  Player player(instance, *policy);
  for (std::size_t at = 0; !player.finished(); ++at) player.offer(setting.bin(at));
  const Ratio ratio(player.cost(), setting.opt(setting.items()));
  trial.expect(ratio == printed, [&] {
    return fmt::format("{} on {}: {}, not {}", name, instance_text(instance), ratio.text(), printed.text());
  });
}

// ℓ is a multiple of 6, which suits all the examples.
void for_each_scale(const Trial& trial, const std::function<void(Count, Size, Size, Size)>& visit) {
  for (Count l = 6; l <= 6 + 12 * trial.depth(); l += 6) {
    for (const Size S : {2, 3, 4, 5, 10, 100, 1000}) visit(l, S, 2 * S - 1, 4 * S - 3);
  }
}

void section_5(Trial& trial) {
  for_each_scale(trial, [&](Count l, Size S, Size L, Size M) {
    expect_example(trial, "prefer-small", Instance::restricted(2 * l, l, S), {{l, 2 * S}, {2 * l, S}, {l, M}},
                   {6 * S - 3, 4 * S});
    expect_example(trial, "prefer-large", Instance::restricted(2 * l, l, S),
                   {{l, 2 * S}, {2 * l - 1, L}, {1, M}},
                   {(3 * l + 1) * (4 * S - 1) - (3 + l), 2 * l * (4 * S - 1)});
    expect_example(trial, "alternate", Instance::restricted(3 * l / 2, l, S),
                   {{l, 2 * S}, {3 * l / 2, S}, {l / 2, M}}, {9 * S - 3, 7 * S});
    expect_example(trial, "two-to-one", Instance::restricted(2 * l / 3, l, S),
                   {{l, 2 * S}, {2 * l / 3, S}, {l / 3, M}}, {10 * S - 3, 8 * S});
  });
}

void section_6(Trial& trial) {
  for_each_scale(trial, [&](Count l, Size S, Size /*L*/, Size M) {
    expect_example(trial, "two-phase", Instance::restricted(2 * l, l, S),
                   {{3 * l / 2, 2 * S}, {l, S}, {l / 2, M}}, {5 * S * l - 3 * l / 2, 4 * S * l});
  });
}

// 2-Phase-Packer's variables at one moment.
struct Counters {
  std::int64_t s, l;
  Range range;
  std::int64_t count_s, count_l;
  std::int64_t s_bins, l_bins, late_s_bins, late_l_bins;
};

// The invariant must hold in every state that some bin sequence reaches.
template <class Invariant>
std::function<void(Trial&)> in_all_states(Invariant invariant) {
  return [=](Trial& trial) {
    for_each_restricted(24 + 12 * trial.depth(), std::array<Size, 1>{3}, [&](const Instance& instance) {
      const auto policy = trial.packer(instance);
      const Count s = instance.counts()[0];
      const Count l = instance.counts()[1];
      std::set<std::pair<Configuration, Memory>> seen;
      for (std::deque<Player> queue{Player(instance, *policy)}; !queue.empty(); queue.pop_front()) {
        const Player& player = queue.front();
        const Memory& memory = player.memory();
        const Counters counters{s,
                                l,
                                range_of(s, l),
                                s - player.left()[0],
                                l - player.left()[1],
                                memory[TwoPhasePacker::kSBins],
                                memory[TwoPhasePacker::kLBins],
                                memory[TwoPhasePacker::kLateSBins],
                                memory[TwoPhasePacker::kLateLBins]};
        trial.expect(invariant(counters), [&] {
          return fmt::format("{} ({} range): S-bins, L-bins, late-S-bins, late-L-bins reach {}",
                             instance_text(instance), name_of(counters.range), fmt::join(memory, ", "));
        });
        for (Size bin = 1; bin <= instance.max_bin(); ++bin) {
          Player next = player;
          next.offer(bin);
          if (seen.emplace(next.left(), next.memory()).second) queue.push_back(std::move(next));
        }
      }
    });
  };
}

bool observation_1(const Counters& c) {
  return c.l_bins + c.late_l_bins <= c.count_l && 2 * (c.s_bins + c.late_s_bins) <= c.count_s &&
         (c.range == Range::kMiddle || (c.late_s_bins == 0 && c.late_l_bins == 0));
}

bool lemma_6_1(const Counters& c) {
  if (c.range == Range::kMiddle) return 8 * (c.s_bins + c.late_s_bins) <= 3 * c.s - 2 * c.l + 8;
  return c.range == Range::kLow || 6 * c.s_bins <= c.s + 6;
}

bool lemma_6_2(const Counters& c, std::int64_t high_range_slack) {
  if (c.range == Range::kLow) return c.s_bins <= c.l_bins && c.l_bins <= c.s_bins + 1;
  if (c.range == Range::kHigh)
    return 2 * c.s_bins - high_range_slack <= c.l_bins && c.l_bins <= 2 * c.s_bins + 1;
  // For a whole n, ⌊x⌋ + 1 ≤ n means x < n, and n ≤ ⌊x⌋ + 1 means n − 1 ≤ x.
  const Ratio rate(10 * c.l - 3 * c.s, c.s + 2 * c.l);
  return c.late_s_bins <= c.late_l_bins && c.late_l_bins <= c.late_s_bins + 1 &&
         rate.numerator() * (c.s_bins - 1) < c.l_bins * rate.denominator() &&
         (c.l_bins - 1) * rate.denominator() <= rate.numerator() * c.s_bins;
}

Cost max_bin(const Instance& instance) {
  return instance.max_bin();
}

// The low range's part of the proof does not use them.
Cost printed_constant(const Instance& instance) {
  const Range range = range_of(instance.counts()[0], instance.counts()[1]);
  if (range == Range::kLow) return instance.max_bin();
  return range == Range::kMiddle ? 3 : 4;
}

}  // namespace

// The plain method tries every thrifty packing for OPT, and so rests on no lemma.
void theorem_6_3(Trial& trial, const std::function<Cost(const Instance&)>& constant) {
  for_each_restricted(
      14 + 6 * trial.depth(), std::array<Size, 4>{2, 3, 10, 100}, [&](const Instance& instance) {
        const Ratio limit = theorem_limit(instance.counts()[0], instance.counts()[1]);
        std::uint64_t states = 0;
        const Heaviest worst =
            plain_heaviest(instance, *trial.packer(instance), limit, trial.budget(), states);
        const Ratio excess(worst.weight, limit.denominator());
        trial.expect(excess <= Ratio(constant(instance), 1), [&] {
          return fmt::format("{}: ALG − {}·OPT reaches {}, above {}", Setting(instance, worst.bins).text(),
                             limit.text(), excess.decimal(2), constant(instance));
        });
      });
}

std::vector<Statement> policy_claims() {
  return {
      {"Section 5", "the four simple policies have the printed ratios on their examples", section_5},
      {"Section 6", "2-Phase-Packer has the printed ratio on its example", section_6},
      {"Observation 1", "the counters are bounded by the items packed", in_all_states(observation_1)},
      {"Lemma 6.1", "S-bins + late-S-bins ≤ 3s/8 − ℓ/4 + 1 (middle); S-bins ≤ s/6 + 1 (high)",
       in_all_states(lemma_6_1)},
      {"Lemma 6.2", "L-bins keeps in step with S-bins; in the high range, 2·S-bins ≤ L-bins",
       in_all_states([](const Counters& c) { return lemma_6_2(c, 0); }), true},
      {"Lemma 6.2 (repaired)", "the same with 2·S-bins − 1 ≤ L-bins",
       in_all_states([](const Counters& c) { return lemma_6_2(c, 1); })},
      {"Theorem 6.3", "2-Phase-Packer pays at most limit·OPT + M",
       [](Trial& trial) { theorem_6_3(trial, max_bin); }},
      {"Theorem 6.3 (constants)", "the same with the proof's 3 (middle) and 4 (high) in place of M",
       [](Trial& trial) { theorem_6_3(trial, printed_constant); }, true},
  };
}

}  // namespace gridbound::audit
