#include "adversaries/theorem_adversary.hpp"

#include <algorithm>

#include "engine/model/counted.hpp"
#include "engine/model/tasks.hpp"
#include "engine/offline/offline.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {

TheoremAdversary::TheoremAdversary(const Instance& instance) {
  if (!instance.is_restricted()) {
    throw InputError("Theorem 3.1's adversary needs the sizes S and 2S-1, and all bins from S to M = 4S-3");
  }
  s_ = instance.counts()[0];
  l_ = instance.counts()[1];
  S_ = instance.sizes()[0];
  h_ = in_case_one() ? l_ : s_ / 2;
}

Continuation TheoremAdversary::respond(std::int64_t k) const {
  const std::int64_t s = s_;
  const std::int64_t l = l_;
  const std::int64_t h = h_;
  const Size S = S_;
  const Size L = 2 * S - 1;
  const Size M = 4 * S - 3;

  if (in_case_one()) {
    if (2 * k <= l) return {"I.1", {{s - 2 * l, S}, {2 * l, L}}, s * S + 2 * l * L - k * L, s * S + l * L};
    return {"I.2", {{s, S}, {l, M}}, (2 * l + s) * S + k * (2 * S - 3), (2 * l + s) * S};
  }
  // k ≤ h − s/8 − ℓ/4 + 1, or k ≤ h − s/3 + 1
  if (8 * (h - k + 1) >= s + 2 * l || 3 * (h - k + 1) >= s) {
    return {"II.1",
            {{s % 2, S}, {h - k + l - 1, L}, {1, M}},
            s * S + l * L + (h - k + 1) * L - 1,
            s * S + l * L,
            s >= 4};
  }
  const std::int64_t m = std::min(2 * k, l - h);
  return {"II.2",
          {{std::max(s - 2 * k, s - l + h), S},
           {m, L + S},
           {std::max<std::int64_t>(l - h - 2 * k, 0), L},
           {k, M}},
          (2 * h + s) * S + (l - h) * L + k * (2 * S - 3) + m * S,
          s * S + l * L + h};
}

Configuration TheoremAdversary::left_after(std::int64_t k) const {
  return {static_cast<Count>(s_ - 2 * k), static_cast<Count>(l_ - (h_ - k))};
}

Encounter play_theorem_adversary(const Instance& instance, const Policy& policy, Budget& budget) {
  const TheoremAdversary adversary(instance);
  const Watch watch(budget);
  Player player(instance, policy);
  Bins bins;
  std::int64_t k = 0;
  while (bins.length() < adversary.opening().count) {
    budget.check();
    bins.add(1, adversary.opening().size);
    try {
      if (player.offer(adversary.opening().size)[0] == 2) ++k;
    } catch (const PolicyError& error) {
      throw PolicyError(error.what(), bins);
    }
  }
  const Continuation continuation = adversary.respond(k);
  bins.add(continuation.bins);
  return {k, continuation, replay(instance, policy, bins, budget)};
}

// Once k is known the rest of the sequence is fixed, so the best replies to it are an offline optimum.
std::vector<BestReply> best_replies(const Instance& instance, Budget& budget) {
  const TheoremAdversary adversary(instance);
  const Run opening = adversary.opening();
  Reservation memory(budget, (opening.count + 1) * sizeof(BestReply));
  std::vector<BestReply> replies(opening.count + 1);
  budget.begin_stage("trying every reply", replies.size());
  parallel_tasks(std::int64_t{0}, opening.count + 1, [&](std::int64_t k) {
    const Continuation continuation = adversary.respond(k);
    const Configuration left = adversary.left_after(k);
    const Instance rest = instance.with_additive(0).with_counts(left);
    const Cost alg = opening.count * opening.size + offline_optimum(rest, continuation.bins, budget).cost;
    Bins all{opening};
    all.add(continuation.bins);
    const Cost opt = offline_optimum(instance, all, budget).cost;
    replies[k] = {k, continuation, alg, opt, instance.ratio(alg, opt)};
    memory.grow(heap_bytes(replies[k].continuation.bins.runs()));
    budget.advance(1);
  });
  return replies;
}

const BestReply& forced_reply(const std::vector<BestReply>& replies) {
  return *std::ranges::min_element(replies, {}, &BestReply::ratio);
}

}  // namespace gridbound
