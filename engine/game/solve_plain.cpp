#include "engine/game/solve_plain.hpp"

#include <boost/container_hash/hash.hpp>
#include <map>
#include <memory_resource>
#include <unordered_map>

#include "engine/kernels/weights.hpp"
#include "engine/model/buffer.hpp"
#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"
#include "engine/offline/offline.hpp"
#include "engine/worst/worst_plain.hpp"

namespace gridbound {
namespace {

// For each configuration that OPT can have left, the highest q·ALG − p·OPT so far.
using OptTable = std::map<ConfigId, Wide>;

struct PlainPosition {
  ConfigId items;
  OptTable opt;
};

struct BestMove {
  Wide weight;
  Size bin;
  ConfigId reply;
};

// The weight that best play ends with, at one trial ratio.
class PlainGame {
 public:
  PlainGame(const Instance& instance, Ratio trial, Budget& budget, std::uint64_t& states)
      : instance_(instance),
        lattice_(instance),
        classes_(bin_classes(instance)),
        trial_(trial),
        budget_(budget),
        states_(states),
        pool_(budget) {}

  Replay best_play() {
    Replay line;
    for (PlainPosition at{lattice_.full(), {{lattice_.full(), 0}}}; !over(at);) {
      const BestMove move = best(at);
      line.bins.add(1, move.bin);
      if (at.items != 0) line.alg.packings.push_back(lattice_.items(at.items - move.reply));
      if (at.items != move.reply) line.alg.cost += move.bin;
      at = after(at, {move.bin, move.bin}, move.reply);
    }
    line.opt = offline_optimum(instance_, line.bins, budget_);
    line.ratio = instance_.ratio(line.alg.cost, line.opt.cost);
    return line;
  }

 private:
  using Key = std::pmr::vector<Wide>;
  using Memo = std::pmr::unordered_map<Key, BestMove, boost::hash<Key>>;

  static bool over(const PlainPosition& at) { return at.items == 0 && at.opt.rbegin()->first == 0; }

  // For a range of sizes, each of OPT's moves gets the size that suits the adversary.
  PlainPosition after(const PlainPosition& at, BinRange bins, ConfigId reply) const {
    const Gains<Wide> gains = best_gains<Wide>(trial_, bins, reply != at.items);
    PlainPosition next{reply, {}};
    for (const auto& entry : at.opt) {
      for_each_packing(
          instance_, lattice_.items(entry.first), bins.lo, Choices::kThrifty, [&](const Packing& packing) {
            const Wide weight = entry.second + gains[item_count(packing) == 0 ? 0 : 1];
            Wide& highest = next.opt.try_emplace(entry.first - lattice_.id(packing), weight).first->second;
            highest = std::max(highest, weight);
          });
    }
    return next;
  }

  // Exact for one size, and an upper bound for several. Bins that change nothing have no weight.
  BestMove best_reply(const PlainPosition& at, BinRange bins) {
    BestMove found{kNoWeight<Wide>, 0, 0};
    for (const Packing& packing : packings(instance_, lattice_.items(at.items), bins.lo)) {
      const PlainPosition next = after(at, bins, at.items - lattice_.id(packing));
      if (next.items == at.items && next.opt == at.opt) break;
      const Wide weight = best(next).weight;
      if (found.bin == 0 || weight < found.weight) found = {weight, bins.lo, next.items};
    }
    return found;
  }

  void search_range(const PlainPosition& at, BinRange bins, BestMove& found) {
    const Wide bound = best_reply(at, bins).weight;
    for (const Size end : {bins.lo, bins.hi}) {
      if (bound <= found.weight) return;
      if (const BestMove exact = best_reply(at, {end, end}); exact.weight > found.weight) found = exact;
    }
    if (bound <= found.weight) return;
    const Size middle = bins.lo + (bins.hi - bins.lo) / 2;
    search_range(at, {bins.lo, middle}, found);
    search_range(at, {middle + 1, bins.hi}, found);
  }

  // Adding a constant to the table adds it to the result, so the memo holds tables less their first entry.
  BestMove best(const PlainPosition& at) {
    const Wide base = at.opt.begin()->second;
    if (over(at)) return {base, 0, 0};
    Key key{at.items};
    for (const auto& [left, weight] : at.opt) key.insert(key.end(), {left, weight - base});
    if (const auto known = memo_.find(key); known != memo_.end()) {
      return {known->second.weight + base, known->second.bin, known->second.reply};
    }
    budget_.check();
    BestMove found{kNoWeight<Wide>, 0, 0};
    for (const BinRange& bins : classes_) search_range(at, bins, found);
    budget_.advance(1);
    ++states_;
    memo_[key] = {found.weight - base, found.bin, found.reply};
    return found;
  }

  const Instance& instance_;
  Lattice lattice_;
  std::vector<BinRange> classes_;
  Ratio trial_;
  Budget& budget_;
  std::uint64_t& states_;
  Arena pool_;
  // The pool frees it all at once. Destroying millions of entries one by one would delay a stop by seconds.
  Memo& memo_ = *std::pmr::polymorphic_allocator<>(&pool_).new_object<Memo>();
};

}  // namespace

Replay plain_best_play(const Instance& instance, Budget& budget, std::uint64_t& states) {
  require_plain_size(instance);
  // The line of best play has a higher ratio than the trial if the value has, and a lower one if the value
  // has. It is the next trial, unless it falls outside what is known.
  Ratio above(0, 1);
  Ratio below(item_count(instance.counts()) * instance.max_bin() + 1, 1);
  for (Ratio trial(5, 4);;) {
    budget.begin_stage("recursing at " + trial.text());
    Replay line = PlainGame(instance, trial, budget, states).best_play();
    if (line.ratio == trial) return line;
    (line.ratio > trial ? above : below) = trial;
    trial = above < line.ratio && line.ratio < below ? line.ratio
                                                     : Ratio(Wide{above.numerator()} + below.numerator(),
                                                             Wide{above.denominator()} + below.denominator());
  }
}

}  // namespace gridbound
