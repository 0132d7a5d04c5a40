#include "adversaries/quick_witness.hpp"

#include "adversaries/theorem_adversary.hpp"
#include "engine/model/packings.hpp"

namespace gridbound {

std::optional<Replay> quick_witness(const Instance& instance, const Policy& policy, Budget& budget) {
  std::optional<Replay> worst;
  const auto consider = [&](Replay played) {
    if (!worst || played.ratio > worst->ratio) worst = std::move(played);
  };
  until_stopped([&] {
    if (instance.is_restricted()) consider(play_theorem_adversary(instance, policy, budget).replay);
    const std::vector<BinRange> classes = bin_classes(instance);
    const Cost volume = instance.volume(instance.counts());
    for (const BinRange& opening : classes) {
      for (const BinRange& rest : classes) {
        consider(replay(instance, policy,
                        {{volume / 2 / opening.lo + 1, opening.lo}, {item_count(instance.counts()), rest.hi}},
                        budget));
      }
    }
  });
  return worst;
}

}  // namespace gridbound
