#pragma once

#include <memory>
#include <optional>
#include <tuple>
#include <type_traits>
#include <vector>

#include "engine/model/affine.hpp"
#include "engine/policies/phased.hpp"
#include "engine/ratio/flowchart.hpp"

namespace gridbound {

// The numbers of a machine that a search for strategies varies.
template <class Number>
struct Tuning {
  std::vector<Number> shares;  // those of one rule sum to 1; the first of all is 1
  // By weighted gauge and supply: how far below 0 the gauge starts, in its units, for one item.
  std::vector<Number> thresholds;

  // A sum of multiples of the supplies, and what the adversary pays for one of it.
  struct Blend {
    std::vector<Number> parts;
    Number charge = 0;
  };
  std::vector<Blend> blends = {};  // if there are any, they take the supplies' place
  bool weighs_alg = true;          // else ALG's cost does not count, and only the charges do
};

// The gauges that are known to be at least, and at most, some constant. At a large scale that is their sign.
struct Signs {
  GaugeSet at_least = 0;
  GaugeSet at_most = 0;

  static Signs of(const std::vector<Span>& spans);
  Signs operator&(Signs other) const { return {at_least & other.at_least, at_most & other.at_most}; }
  Signs operator|(Signs other) const { return {at_least | other.at_least, at_most | other.at_most}; }
  friend auto operator<=>(const Signs& a, const Signs& b) = default;
};

// A program as the linear programs see it. A long run is a few long steps in which nothing changes but
// counts: a step is a component of the flowchart, and the smallest size that OPT still holds, its level.
struct Machine {
  using Index = std::uint32_t;
  static constexpr Index kNone = Flowchart::kNone;

  // What a move adds to a gauge, in its units.
  struct Gain {
    Index gauge;
    Rational exact;
    double near;
    auto owned() const { return std::tie(exact); }

    template <class Number>
    const Number& as() const {
      if constexpr (std::is_same_v<Number, double>) {
        return near;
      } else {
        return exact;
      }
    }
  };
  // The flowchart's answer of the same number. Those in a slide follow, once for each zone.
  struct Move : Flowchart::Answer {
    Index window;  // moves with one window leave OPT the same options
    std::vector<Gain> gains;
    Index zone = 0;  // of the slider
    auto owned() const { return std::tie(packing, gains); }
  };
  // Each strongly connected component of the flowchart is one of these, unless a gauge can cross a cut there
  // again and again. Then the run is first in one zone of that slider; it may slide, from its first crossing
  // to its last; and it ends in one zone. Those count as three.
  struct Component {
    enum class Kind { kStart, kPlain, kBefore, kSlide, kAfter };
    struct Arc {
      Index from;
      Index to;
      Index move;
    };
    struct Option {
      Index share;
      std::vector<Index> moves;  // that can stay in the component
      auto owned() const { return std::tie(moves); }
    };
    struct Exit {
      Index to;
      Signs signs;
    };

    Kind kind;
    Index node = kNone;  // one of the flowchart's
    Index slider = kNone;
    Index zone = 0;
    Index entry = 0;  // the component in which this one's nodes are entered
    SizeSet left = 0;
    GaugeSet weighted = 0;
    Signs signs = {};
    // A cycle is a cycle of arcs between states; with one state, it is a move for each option of a rule.
    std::size_t places = 0;
    std::vector<Arc> arcs = {};
    std::vector<std::vector<Option>> mixes = {};
    std::vector<Exit> exits = {};  // to later components; none that two others make up
    auto owned() const { return std::tie(arcs, mixes, exits); }
  };
  using Region = Component;  // its name in release 1.1.0
  struct Step {
    Index region;  // a component
    Index level;
  };
  struct Successor {
    Index step;
    Signs signs;
  };

  Instance instance;
  Yardstick yardstick;
  bool any_proportion;
  std::shared_ptr<const CounterProgram> program;
  std::optional<PhasedStrategy> strategy = {};  // if the program was made from one
  bool fine = false;
  Loads loads = {};
  Flowchart chart = {};
  std::vector<Move> moves = {};
  std::size_t windows = 0;
  std::vector<Component> components = {};  // the first is the start, which has no cycles
  std::vector<Index> component_of = {};    // by node that waits: where it is entered
  std::size_t weighted_gauges = 0;         // they come first
  std::vector<Index> first_cut = {};       // by gauge, in a list of all cuts; last is their number
  Tuning<Rational> tuning = {};

  auto owned() const { return std::tie(loads, chart, moves, components, component_of); }
  std::size_t kinds() const { return instance.kinds(); }
  const std::vector<Gauge>& gauges() const { return chart.gauges.all; }
  const std::vector<Configuration>& supplies() const { return chart.gauges.supplies; }
  std::size_t steps() const { return components.size() * (kinds() + 1); }
  Index id(Step step) const { return static_cast<Index>(step.region * (kinds() + 1) + step.level); }
  Step step(Index id) const {
    return {static_cast<Index>(id / (kinds() + 1)), static_cast<Index>(id % (kinds() + 1))};
  }
  const Component& region(Index id) const { return components[step(id).region]; }
  std::vector<Successor> successors(Index id) const;
  // The slide that follows a component before one, and the component after that slide in a zone.
  Index slide_after(Index component) const;
  Index after_slide(Index slide, Index zone) const { return slide + 1 + zone; }
};

// How closely a machine follows the items left. Closer is slower, and can give a lower upper end.
struct Detail {
  // Whether each count below its cap is told apart, or only those that the rules ask about. By default they
  // are if they are few.
  std::optional<bool> fine = {};
  Count modulus = 1;  // the remainders by this are followed too
};

// The instance's counts are proportions. Each throws InputError past a limit.
Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion, CounterProgram program,
                   Budget& budget, Detail detail = {});
Machine machine_of(const Instance& instance, Yardstick yardstick, bool any_proportion,
                   PhasedStrategy strategy, Budget& budget, Detail detail = {});

}  // namespace gridbound
