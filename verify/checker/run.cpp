#include "run.hpp"

#include <algorithm>

namespace gridbound::checker {
namespace {

using Pair = ListedRun::Pair;
constexpr int kMaxDepth = 200;

Pair read_pair(Lines& lines) {
  Pair pair{read_whole(lines), read_whole(lines)};
  lines.require(pair >= Pair(), "the number is negative");
  return pair;
}

void add_multiple(Pair& sum, const Pair& pair, const Rational& times) {
  sum.first += pair.first * times;
  sum.second += pair.second * times;
}

class RunCheck {
 public:
  RunCheck(const Lines& lines, const RatioGame& game, const ListedRun& run)
      : lines_(lines), game_(game), run_(run) {}

  void run() {
    line_ = run_.line;
    check_counts();
    Corners corners(1);
    for (std::size_t kind = 0; kind < game_.kinds(); ++kind)
      corners[0][{'x', kind}] = corners[0][{'n', kind}] = run_.counts[kind];
    for (std::size_t at = 0; at < game_.program.counters; ++at) corners[0][{'c', at}];
    for (std::size_t at = 0; at < game_.program.arrears; ++at) corners[0][{'a', at}];
    Rational alg;
    for (const ListedRun::Give& give : run_.gives) {
      line_ = give.line;
      alg += give.times.first * repeat(corners, give.word, give.times);
    }
    const Rational opt = opt_cost();
    line_ = game_.claim_line;
    require(alg >= game_.lower * opt, "the family does not reach the lower end");
  }

 private:
  using Corner = std::map<Variable, Pair>;
  using Corners = std::vector<Corner>;
  // OPT's side of a word.
  struct Plan {
    Numbers items;
    Rational cost;
    Size largest_skipped;
  };

  void require(bool condition, const char* otherwise) const {
    if (!condition) throw Invalid(line_, otherwise);
  }

  void check_counts() const {
    const std::size_t first =
        std::ranges::find_if(game_.unit, [](const Rational& count) { return count > 0; }) -
        game_.unit.begin();
    bool grows = false;
    for (std::size_t kind = 0; kind < game_.kinds(); ++kind) {
      Pair expected;
      add_multiple(expected, run_.counts[first], game_.unit[kind] / game_.unit[first]);
      require(game_.any_proportion ? game_.caps[kind] > 0 || run_.counts[kind] == Pair()
                                   : run_.counts[kind] == expected,
              "the family's counts are not those of an instance");
      grows = grows || run_.counts[kind].first > 0;
    }
    require(grows, "the family's instances do not grow");
  }

  Packing capped(const Corner& corner) const {
    Packing left = game_.caps;
    for (std::size_t kind = 0; kind < left.size(); ++kind) {
      const Pair& count = corner.at({'x', kind});
      require(count >= Pair(), "a word is repeated for longer than the items last");
      if (count < Pair(0, left[kind])) left[kind] = count.second.get_num().get_si();
    }
    return left;
  }

  static bool holds(const ListedProgram::Condition& condition, const Corner& corner) {
    Pair sum(0, condition.constant);
    for (const auto& [variable, factor] : condition.terms) add_multiple(sum, corner.at(variable), factor);
    return sum >= Pair();
  }

  const ListedProgram::Rule* rule_for(const Corners& corners, Size bin) const {
    const auto rules = game_.program.rules_of.find(state_);
    for (std::size_t at = 0; rules != game_.program.rules_of.end() && at < rules->second.size(); ++at) {
      const ListedProgram::Rule& rule = game_.program.rules[rules->second[at]];
      const auto holding = [&](const ListedProgram::Condition& condition) {
        return std::ranges::count_if(corners, [&](const Corner& corner) { return holds(condition, corner); });
      };
      if (bin < rule.lo || bin > rule.hi ||
          std::ranges::any_of(rule.conditions, [&](const auto& each) { return holding(each) == 0; }))
        continue;
      require(std::ranges::all_of(rule.conditions,
                                  [&](const auto& each) { return holding(each) == std::ssize(corners); }),
              "a condition changes while a word is repeated");
      return &rule;
    }
    return nullptr;
  }

  static std::size_t option_due(const ListedProgram::Rule& rule, const Corner& corner) {
    std::vector<Pair> claims;
    for (std::size_t at = 0; rule.options.size() > 1 && at < rule.options.size(); ++at)
      claims.emplace_back(corner.at({'a', rule.first_arrears + at})).second += rule.options[at].share;
    return std::ranges::max_element(claims) - claims.begin();
  }

  // Each of these returns what the policy pays in one pass.
  Rational give_bin(Corners& corners, Size bin) {
    const Packing left = capped(corners.front());
    require(std::ranges::all_of(corners, [&](const Corner& corner) { return capped(corner) == left; }),
            "a size runs low while a word is repeated");
    if (!game_.fits(left, bin)) return 0;
    const ListedProgram::Rule* const rule = rule_for(corners, bin);
    const std::size_t option = rule == nullptr ? 0 : option_due(*rule, corners.front());
    const Packing packing = game_.cut_and_topped_up(
        left, bin, rule == nullptr ? Packing(left.size()) : rule->options[option].packing);
    for (Corner& corner : corners) {
      for (std::size_t kind = 0; kind < left.size(); ++kind) corner[{'x', kind}].second -= packing[kind];
      if (rule == nullptr) continue;
      require(option_due(*rule, corner) == option, "the option changes while a word is repeated");
      for (const auto& [variable, change] : rule->arrears_changes(option)) corner[variable].second += change;
      for (const auto& [counter, change] : rule->options[option].changes) {
        if (change.sets) corner[{'c', counter}] = {};
        corner[{'c', counter}].second += change.amount;
      }
    }
    if (rule != nullptr) state_ = rule->options[option].next;
    return bin.first;
  }

  Rational play(Corners& corners, std::size_t index) {
    lines_.keep(0);
    const ListedRun::Word& word = run_.words[index];
    if (word.bin) return give_bin(corners, *word.bin);
    Rational cost;
    for (const auto& [times, part] : word.parts) cost += times * repeat(corners, part, {0, times});
    return cost;
  }

  Rational repeat(Corners& corners, std::size_t word, const Pair& times) {
    if (times <= Pair(0, 1)) return times == Pair() ? Rational(0) : play(corners, word);
    const std::size_t state = state_;
    Corners once{corners.front()};
    play(once, word);
    require(state_ == state, "a word that is repeated ends in another state");
    const auto moved = [&, from = corners.front()](Corner corner, const Pair& passes) {
      for (auto& [variable, value] : corner) {
        const Pair& before = from.at(variable);
        require(once[0][variable].first == before.first,
                "a word that is repeated sets a counter that has grown");
        add_multiple(value, passes, once[0][variable].second - before.second);
      }
      return corner;
    };
    const std::size_t count = corners.size();
    const auto bytes = static_cast<Int>(4 * count * corners.front().size() * 200);
    lines_.keep(bytes);
    for (std::size_t at = 0; at < count; ++at)
      corners.push_back(moved(corners[at], {times.first, times.second - 1}));
    const Corners before = corners;
    Rational cost = play(corners, word);
    for (std::size_t at = 0; at < corners.size(); ++at)
      require(corners[at] == moved(before[at], {0, 1}),
              "a word that is repeated does not always do the same");
    corners.erase(corners.begin(), corners.begin() + static_cast<std::ptrdiff_t>(count));
    lines_.keep(-bytes);
    return cost;
  }

  Rational opt_cost() {
    std::vector<Plan> plans;
    for (const ListedRun::Word& word : run_.words) {
      lines_.keep(200);
      Plan plan{Numbers(game_.kinds()), 0, {}};
      if (word.bin) {
        std::ranges::copy(word.load, plan.items.begin());
        plan = game_.setting.volume(word.load) == Size() ? Plan{plan.items, 0, *word.bin}
                                                         : Plan{plan.items, word.bin->first, {}};
      }
      for (const auto& [times, part] : word.parts) {
        for (std::size_t kind = 0; kind < game_.kinds(); ++kind)
          plan.items[kind] += times * plans[part].items[kind];
        plan.cost += times * plans[part].cost;
        plan.largest_skipped = std::max(plan.largest_skipped, plans[part].largest_skipped);
      }
      plans.push_back(std::move(plan));
    }
    Numbers left;
    for (const Pair& count : run_.counts) left.push_back(count.first);
    Rational cost;
    for (const ListedRun::Give& give : run_.gives) {
      line_ = give.line;
      for (std::size_t kind = 0; give.times.first > 0 && kind < left.size(); ++kind) {
        require(left[kind] == 0 || game_.setting.sizes[kind] > plans[give.word].largest_skipped,
                "OPT skips a bin that an item fits");
        left[kind] -= give.times.first * plans[give.word].items[kind];
      }
      cost += give.times.first * plans[give.word].cost;
    }
    require(std::ranges::count(left, 0) == std::ssize(left), "OPT does not pack just the instance's items");
    return cost;
  }

  const Lines& lines_;
  const RatioGame& game_;
  const ListedRun& run_;
  Int line_ = 0;
  std::size_t state_ = 0;  // of all corners
};

}  // namespace

ListedRun read_run(Lines& lines, RatioGame& game) {
  ListedRun run{lines.number(), {}, {}, {}};
  while (run.counts.size() < game.kinds()) run.counts.push_back(read_pair(lines));
  for (lines.next();; lines.next()) {
    ListedRun::Word word;
    if (lines.accept("bin")) {
      word.bin = game.setting.read_size(lines);
      word.load = read_counts(lines, game);
      lines.require(game.first_bin <= *word.bin && *word.bin <= game.setting.max_bin, "no such bin can come");
      lines.require(game.setting.volume(word.load) <= *word.bin, "OPT's packing does not fit");
    } else if (lines.accept("word")) {
      do {
        const auto [times, part] = lines.split(lines.word(), '*');
        const auto& [count, index] = word.parts.emplace_back(
            number_in(lines, times), lines.integer(part, 0, std::ssize(run.words) - 1));
        word.depth = std::max(word.depth, run.words[index].depth + 1);
        lines.require(count >= 1 && count.get_den() == 1 && word.depth <= kMaxDepth,
                      "a part's number is wrong, or words nest too deeply");
        lines.keep(100);
      } while (lines.more());
    } else {
      break;
    }
    run.words.push_back(std::move(word));
  }
  for (; lines.accept("give"); lines.next())
    run.gives.push_back({lines.number(), read_pair(lines), read_index(lines, run.words.size())});
  return run;
}

void check_run(const Lines& lines, const RatioGame& game, const ListedRun& run) {
  RunCheck(lines, game, run).run();
}

}  // namespace gridbound::checker
