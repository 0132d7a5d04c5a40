#include "api/views/plane_plot.hpp"

#include <fmt/format.h>

#include <set>

#include "api/formats/strategy_file.hpp"
#include "engine/curve/proportions.hpp"
#include "engine/model/packings.hpp"

namespace gridbound::api {
namespace {

using Polygon = std::vector<Amounts>;  // convex

constexpr std::array kTints{"#BFDCEC", "#F9E7BF", "#BFE7DC", "#F2DDE9",
                            "#F4CFB0", "#E2E2E2", "#FBF8C0", "#D5CDF0"};

const Configuration& counts_of(const RatioWords& words) {
  return words.proof.family ? words.proof.family->counts : words.machine.instance.counts();
}

Canvas::Point point_of(const Amounts& left) {
  return {approximate(left.small), approximate(left.large)};
}

class Plane {
 public:
  explicit Plane(const RatioWords& words)
      : words_(words), program_(*words.machine.program), counts_{counts_of(words)[0], counts_of(words)[1]} {}

  // By what the policy does in them.
  std::map<std::string, std::vector<Polygon>> areas(const Budget& budget) const {
    std::vector<Polygon> cells{{{0, 0}, {counts_.small, 0}, counts_, {0, counts_.large}}};
    std::set<Condition> lines;
    for (const CounterProgram::Rule& rule : program_.rules) lines.insert(rule.when.begin(), rule.when.end());
    for (const Condition& line : lines) {
      budget.check();
      for (std::size_t at = cells.size(); !has_counter(line) && at-- > 0;) split(cells, at, line);
    }
    std::map<std::string, std::vector<Polygon>> found;
    for (const Polygon& cell : cells) {
      budget.check();
      found[behaviour_at(rational(1, std::ssize(cell)) * std::reduce(cell.begin(), cell.end()))].push_back(
          cell);
    }
    return found;
  }

 private:
  bool has_counter(const Condition& condition) const {
    return condition.factors.lower_bound(program_.counter_variable(0)) != condition.factors.end();
  }

  // At a large scale, its constant matters only if this is 0.
  Rational value(const Condition& condition, const Amounts& left) const {
    const std::array values{left.small, left.large, counts_.small, counts_.large};
    Rational sum;
    for (const auto& [variable, factor] : condition.factors) sum += values.at(variable) * factor;
    return sum;
  }

  void split(std::vector<Polygon>& cells, std::size_t index, const Condition& line) const {
    const Polygon& cell = cells[index];
    std::array<Polygon, 2> sides;
    for (std::size_t at = 0; at < cell.size(); ++at) {
      const Amounts& next = cell[(at + 1) % cell.size()];
      const Rational here = value(line, cell[at]);
      const Rational there = value(line, next);
      if (here >= 0) sides[0].push_back(cell[at]);
      if (here <= 0) sides[1].push_back(cell[at]);
      if (here * there >= 0) continue;
      for (Polygon& side : sides)
        side.push_back(Rational(1 / (there - here)) * (there * cell[at] + Rational(-here) * next));
    }
    if (sides[0].size() < 3 || sides[1].size() < 3 || sides[0] == sides[1]) return;
    cells[index] = sides[0];
    cells.push_back(sides[1]);
  }

  std::string answer_text(const CounterProgram::Rule& rule, Size bin) const {
    const Instance& instance = words_.machine.instance;
    std::vector<std::string> parts;
    std::vector<std::int64_t> shares;
    for (const CounterProgram::Option& option : rule.options) {
      parts.push_back(
          words_.packing_text(cut_and_topped_up(instance, caps_of(instance), bin, option.packing)));
      shares.push_back(option.share);
    }
    return parts.size() == 1 ? parts[0]
                             : fmt::format("({} as {})", fmt::join(parts, " and "), fmt::join(shares, ":"));
  }

  // All answers that its state and its counters may choose between.
  std::set<std::string> answers_at(const Amounts& left, Size bin, const std::string& greedy) const {
    std::set<std::string> answers;
    std::set<CounterProgram::Index> decided;  // states
    for (const CounterProgram::Rule& rule : program_.rules) {
      const auto fails = [&](const Condition& condition) {
        return !has_counter(condition) &&
               (value(condition, left) == 0 ? condition.constant < 0 : value(condition, left) < 0);
      };
      if (bin < rule.bins.lo || bin > rule.bins.hi || decided.contains(rule.state) ||
          std::ranges::any_of(rule.when, fails))
        continue;
      answers.insert(answer_text(rule, bin));
      if (std::ranges::none_of(rule.when, [&](const Condition& condition) { return has_counter(condition); }))
        decided.insert(rule.state);
    }
    if (decided.size() < program_.states) answers.insert(greedy);
    return answers;
  }

  // It names the bins that do not get the largest items first.
  std::string behaviour_at(const Amounts& left) const {
    const Instance& instance = words_.machine.instance;
    std::vector<std::pair<BinRange, std::string>> ranges;
    for (const BinRange bins : bin_classes(with_plenty(instance), program_.cuts())) {
      const std::string greedy = words_.packing_text(largest_first(instance, caps_of(instance), bins.lo));
      const std::string text = fmt::format("{}", fmt::join(answers_at(left, bins.lo, greedy), " or "));
      if (text == greedy) continue;
      const bool goes_on =
          !ranges.empty() && ranges.back().second == text && ranges.back().first.hi + 1 == bins.lo;
      (goes_on ? ranges.back() : ranges.emplace_back(bins, text)).first.hi = bins.hi;
    }
    std::vector<std::string> parts;
    for (const auto& [bins, text] : ranges)
      parts.push_back("bins " + range_text(bins, words_.problem.symbols) + ": " + text);
    return parts.empty() ? "largest first" : fmt::format("{}", fmt::join(parts, "; "));
  }

  const RatioWords& words_;
  const CounterProgram& program_;
  Amounts counts_;
};

Canvas::Path way_of(const RatioWords& words, const Family& family, bool of_opt) {
  Amounts left{family.counts[0], family.counts[1]};
  Canvas::Path way{point_of(left)};
  for (const Leg& leg : family.legs) {
    for (const auto& [bin, amount] : leg.bins) {
      if (of_opt && bin.load == Cycle<Rational>::kSkips) continue;
      const Packing& packing =
          of_opt ? words.machine.loads.packings[bin.load] : words.machine.moves[bin.move].packing;
      left = left + amount * Amounts{-packing[0], -packing[1]};
    }
    way.push_back(point_of(left));
  }
  return way;
}

}  // namespace

bool has_plane(const RatioWords& words) {
  return words.machine.kinds() == 2 && std::ranges::count(counts_of(words), 0) == 0;
}

Graph plane_graph(const std::string& title, const RatioWords& words, const Budget& budget,
                  std::vector<std::string>* coloured) {
  std::vector<std::string> own;
  std::vector<std::string>& seen = coloured != nullptr ? *coloured : own;
  const auto axis = [&](std::size_t kind) {
    return Graph::Axis{"size " + sizes_text(1U << kind, words.machine.instance, words.problem.symbols) +
                       " left"};
  };
  Graph graph{title, axis(0), axis(1), {}, 0.55, false};
  const auto areas = Plane(words).areas(budget);
  const bool is_crowded = seen.size() + areas.size() > kTints.size();
  for (const auto& [behaviour, cells] : areas) {
    if (graph.series.size() == kTints.size()) {
      graph.series.back().title = "other rules";
    } else {
      const auto number = static_cast<std::size_t>(std::ranges::find(seen, behaviour) - seen.begin());
      if (number == seen.size()) seen.push_back(behaviour);
      const char* const tint = kTints.at(is_crowded ? graph.series.size() : number);
      // The stroke hides the seams between cells.
      graph.series.push_back({behaviour, {tint, tint}});
    }
    for (const Polygon& cell : cells)
      std::ranges::transform(cell, std::back_inserter(graph.series.back().paths.emplace_back()), point_of);
  }
  for (const bool of_opt : {false, true}) {
    if (!words.proof.family) break;
    const Canvas::Path way = way_of(words, *words.proof.family, of_opt);
    graph.series.push_back(
        {of_opt ? "OPT" : "the policy on its worst bins",
         of_opt ? Canvas::Style{"#000000", "", 0.12, true} : Canvas::Style{"#D55E00", "", 0.22},
         {way},
         way});
  }
  return graph;
}

}  // namespace gridbound::api
