// The worst that can happen to an algorithm: a longest path, through its states and OPT's items.

#include <algorithm>
#include <bit>
#include <deque>
#include <future>
#include <map>
#include <span>
#include <utility>

#include "strategies.hpp"

namespace gridbound::checker {
namespace {

// Bins that lead from a state to another, or to itself, and in which OPT has the same packings.
struct Transition {
  Int from;
  Int lo;
  Int hi;
  std::size_t bin_class;
  bool alg_pays;
};

// What can be taken from a set of items.
struct Packings {
  std::vector<std::vector<Items>> thrifty;  // by class
  std::vector<Items> small;                 // one item, or two
};

// Some play reaches a state with these items left for OPT, and none does so with more weight.
template <class W>
struct Arrival {
  W weight;
  Items opt;
  const Packings* packings;
};
template <class W>
using Table = std::vector<Arrival<W>>;

// The algorithm's steps by their target, and its states in layers: a step leads to a later layer, or is a
// loop.
struct Layout {
  std::vector<Int> sums;  // of item sizes. A class of bins runs from one to the next.
  std::vector<std::vector<Transition>> transitions_to;
  std::vector<std::vector<Int>> layers;
  std::vector<std::vector<Int>> last_read_in;

  Layout(const Game& game, const Algorithm& algorithm, const Lines& lines)
      : transitions_to(algorithm.size()) {
    for (Items items = 1; items <= game.all; ++items) {
      if (items % 4096 == 0) lines.keep(0);
      if (game.volume(items) <= game.max_bin) sums.push_back(game.volume(items));
    }
    sums.push_back(game.max_bin + 1);
    std::ranges::sort(sums);
    sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
    std::vector<std::size_t> layer(algorithm.size());
    for (Int id = std::ssize(algorithm) - 1; id >= 0; --id) {
      Int steps = 0;
      for (const auto& [first, last, next] : algorithm[id].answers) {
        if (next != id) layer[next] = std::max(layer[next], layer[id] + 1);
        for (Int lo = first; lo <= last; lo = transitions_to[next].back().hi + 1, ++steps) {
          const auto above = std::ranges::upper_bound(sums, lo);
          transitions_to[next].push_back({id, lo, std::min(last, *above - 1),
                                          static_cast<std::size_t>(above - sums.begin() - 1),
                                          algorithm[next].left != algorithm[id].left});
        }
      }
      lines.keep(96 + steps * 60);
    }
    layers.resize(std::ranges::max(layer) + 1);
    last_read_in.resize(layers.size());
    for (Int id = 0; id < std::ssize(algorithm); ++id) {
      std::size_t last = layer[id];
      for (const Answer& answer : algorithm[id].answers) last = std::max(last, layer[answer.next]);
      layers[layer[id]].push_back(id);
      if (id != 0) last_read_in[last].push_back(id);
    }
  }
};

// Computes a state's table from those of the states before it. Each thread has one.
template <class W>
class Worker {
 public:
  Worker(const Game& game, const Layout& layout, Fraction ratio, const Lines& lines)
      : game_(game), layout_(layout), ratio_(ratio), lines_(lines) {
    lines.keep((game.all + 1) * Int{sizeof(W) + 9});
    weights_.resize(game.all + 1, kNever);
    marks_.resize(game.all / 64 + 1);
    packings_of_.resize(game.all + 1);
  }

  Table<W> table_of(Int id, const std::vector<Table<W>>& tables) {
    if (id + 1 == std::ssize(tables)) arrive(game_.all, 0);
    std::vector<Transition> loops;
    Items top = id + 1 == std::ssize(tables) ? game_.all : 0;
    for (const Transition& step : layout_.transitions_to[id]) {
      if (step.from == id) loops.push_back(step);
      if (tables[step.from].empty()) continue;
      top = std::max(top, tables[step.from].front().opt);
      take(step, tables[step.from]);
    }
    // OPT's items only shrink, so from the top down each weight is final when it is read.
    found_.clear();
    for (Items word = top / 64; word >= 0; --word) {
      while (marks_[word] != 0) {
        const int bit = 63 - std::countl_zero(marks_[word]);
        const Items opt = 64 * word + bit;
        if (const Arrival<W> arrival{weights_[opt], opt, packings(opt)}; !is_dominated(arrival)) {
          found_.push_back(arrival);
          for (const Transition& loop : loops) take(loop, {&arrival, 1});
        }
        weights_[opt] = kNever;
        marks_[word] &= ~(std::uint64_t{1} << bit);
      }
    }
    lines_.keep(std::ssize(found_) * Int{sizeof(Arrival<W>)});
    return found_;
  }

 private:
  static constexpr W kNever = -(W{1} << (8 * sizeof(W) - 2));

  void arrive(Items opt, W weight) {
    weights_[opt] = std::max(weights_[opt], weight);
    marks_[opt / 64] |= std::uint64_t{1} << (opt & 63);
  }

  void take(const Transition& step, std::span<const Arrival<W>> arrivals) {
    // The gain is linear in the bin's size, so an end of the range has the most.
    const auto gain = [&](Int opt_pays) {
      const Weight per_unit = ratio_.weight(step.alg_pays ? 1 : 0, opt_pays);
      return static_cast<W>(per_unit * (per_unit > 0 ? step.hi : step.lo));
    };
    const W if_skipped = gain(0);
    const W if_used = gain(1);
    const std::size_t bin_class = step.bin_class;
    for (const auto [weight, opt, packings] : arrivals) {
      for (const Items taken : packings->thrifty[bin_class])
        arrive(opt - taken, weight + (taken == 0 ? if_skipped : if_used));
    }
  }

  // With fewer items and no lower weight, OPT does at least as well (the fewer-items lemma).
  bool is_dominated(const Arrival<W>& arrival) const {
    return std::ranges::any_of(arrival.packings->small,
                               [&](Items taken) { return weights_[arrival.opt - taken] >= arrival.weight; });
  }

  // Items of one size beyond what the largest bin holds, and one more, change no packing.
  const Packings* packings(Items opt) {
    if (packings_of_[opt] != nullptr) return packings_of_[opt];
    Items few = 0;
    for (std::size_t kind = 0; kind < game_.sizes.size(); ++kind) {
      few += game_.units[kind] * std::min(game_.count(opt, kind), game_.max_bin / game_.sizes[kind] + 1);
    }
    const auto [at, fresh] = packings_.try_emplace(few);
    Packings& all = at->second;
    for (std::size_t bin_class = 0; fresh && bin_class + 1 < layout_.sums.size(); ++bin_class) {
      all.thrifty.push_back(game_.thrifty_results(few, layout_.sums[bin_class]));
      for (Items& left : all.thrifty.back()) left = few - left;
      lines_.keep(48 + 8 * std::ssize(all.thrifty.back()));
    }
    for (std::size_t first = 0; fresh && first < game_.sizes.size(); ++first) {
      if (game_.count(few, first) == 0) continue;
      all.small.push_back(game_.units[first]);
      for (std::size_t second = 0; second <= first; ++second) {
        if (game_.count(few - game_.units[first], second) > 0)
          all.small.push_back(game_.units[first] + game_.units[second]);
      }
    }
    return packings_of_[opt] = &all;
  }

  const Game& game_;
  const Layout& layout_;
  Fraction ratio_;
  const Lines& lines_;
  std::vector<W> weights_;
  std::vector<std::uint64_t> marks_;  // which weights are set
  Table<W> found_;
  std::vector<const Packings*> packings_of_;
  std::map<Items, Packings> packings_;
};

template <class W>
Weight heaviest_in(const Game& game, const Layout& layout, Fraction ratio, const Lines& lines) {
  std::vector<Table<W>> tables(layout.transitions_to.size());
  std::deque<Worker<W>> workers;
  for (std::size_t depth = 0; depth < layout.layers.size(); ++depth) {
    const std::vector<Int>& layer = layout.layers[depth];
    const auto threads = std::min<std::size_t>(lines.settings().threads, layer.size() / 32 + 1);
    while (workers.size() < threads) workers.emplace_back(game, layout, ratio, lines);
    std::atomic<std::size_t> next = 0;
    const auto work = [&](Worker<W>* worker) {
      for (std::size_t at = next++; at < layer.size(); at = next++)
        tables[layer[at]] = worker->table_of(layer[at], tables);
    };
    std::vector<std::future<void>> others;
    for (std::size_t thread = 1; thread < threads; ++thread)
      others.push_back(std::async(work, &workers[thread]));
    work(&workers.front());
    for (std::future<void>& other : others) other.get();
    for (const Int id : layout.last_read_in[depth]) {
      lines.keep(-std::ssize(std::exchange(tables[id], {})) * Int{sizeof(Arrival<W>)});
    }
  }
  // Bins of size M finish both players, so state 0 has an arrival with no items, and it is the last.
  return tables.front().back().weight;
}

}  // namespace

Weight heaviest_play(const Game& game, const Algorithm& algorithm, Fraction ratio, const Lines& lines) {
  const Layout layout(game, algorithm, lines);
  Int items = 0;
  for (const Int count : game.counts) items += count;
  // Each player pays at most M per item.
  const bool narrow = (Weight{ratio.p} + ratio.q) * items * game.max_bin < Weight{1} << 61U;
  return narrow ? heaviest_in<Int>(game, layout, ratio, lines)
                : heaviest_in<Weight>(game, layout, ratio, lines);
}

}  // namespace gridbound::checker
