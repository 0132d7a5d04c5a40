#include "engine/game/line.hpp"

#include <stdexcept>

#include "engine/offline/offline.hpp"

namespace gridbound {

std::vector<Exchange> play_of(const AdversaryStrategy& adversary, const PolicyGraph& algorithm) {
  std::vector<Exchange> line;
  NodeId attack = adversary.root();
  for (NodeId defence = algorithm.root(); defence != 0;) {
    const Size bin = adversary.graph()[attack].bin;
    defence = algorithm.next(defence, bin);
    line.push_back({bin, algorithm.sites()[algorithm.site_of(defence)].items});
    const NodeId before = attack;
    adversary.for_each_reply(before, [&](NodeId target, auto /*origins*/) {
      if (adversary.graph()[target].items == line.back().items) attack = target;
    });
    if (attack == before) throw std::logic_error("the adversary has no answer to the algorithm's reply");
  }
  const Bins closing = adversary.closing_bins(attack);
  for (const Run& run : closing.runs()) line.insert(line.end(), run.count, {run.size, 0});
  return line;
}

Replay replay_line(const Instance& instance, const std::vector<Exchange>& exchanges, Ratio value,
                   Budget& budget) {
  const Lattice lattice(instance);
  Bins bins;
  Schedule alg;
  ConfigId items = lattice.full();
  for (const auto& [bin, rest] : exchanges) {
    bins.add(1, bin);
    if (items == 0) continue;
    alg.packings.push_back(lattice.items(items - rest));
    if (!is_thrifty(instance, lattice.items(items), bin, alg.packings.back()))
      throw std::logic_error("a reply is not thrifty");
    alg.cost += std::exchange(items, rest) == rest ? 0 : bin;
  }
  Replay line = replay_of(instance, bins, std::move(alg), offline_optimum(instance, bins, budget));
  if (items != 0 || line.ratio != value) throw std::logic_error("best play did not replay to the value");
  return line;
}

}  // namespace gridbound
