#include "engine/game/line.hpp"

#include <map>
#include <stdexcept>

namespace gridbound {
namespace {

// Makes the algorithm's moves of one line of play. It answers no other bins.
class LinePolicy final : public Policy {
 public:
  LinePolicy(const Instance& instance, const std::vector<Exchange>& line) : lattice_(instance) {
    ConfigId items = lattice_.full();
    for (const Exchange& exchange : line) {
      if (exchange.items != items) after_[items] = exchange.items;
      items = exchange.items;
    }
  }

  Packing pack(Memory& /*memory*/, const Configuration& left, Size /*bin*/) const override {
    const ConfigId items = lattice_.id(left);
    return lattice_.items(items - after_.at(items));
  }

 private:
  Lattice lattice_;
  std::map<ConfigId, ConfigId> after_;
};

}  // namespace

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
  Bins bins;
  for (const Exchange& exchange : exchanges) bins.add(1, exchange.bin);
  Replay line = replay(instance, LinePolicy(instance, exchanges), bins, budget);
  if (line.ratio != value) throw std::logic_error("best play did not replay to the value");
  return line;
}

}  // namespace gridbound
