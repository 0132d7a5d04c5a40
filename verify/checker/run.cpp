#include "run.hpp"

#include <algorithm>

namespace gridbound::checker {
namespace {

using Growing = ListedRun::Growing;
constexpr int kMaxDepth = 200;

Growing read_growing(Lines& lines, const RatioGame& game) {
  Growing number{{read_whole(lines), game.piece ? read_whole(lines) : Rational(0)}, read_whole(lines)};
  lines.require(number.is_at_least(0), "the number is negative");
  return number;
}

void add_multiple(Growing& sum, const Growing& more, const Rational& times) {
  for (const std::size_t end : {0, 1}) sum.slopes[end] += more.slopes[end] * times;
  sum.offset += more.offset * times;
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
    Growing alg;
    for (const ListedRun::Give& give : run_.gives) {
      line_ = give.line;
      add_multiple(alg, give.times, repeat(corners, give.word, give.times));
    }
    const Two opt = opt_cost();
    line_ = game_.claim_line;
    require(game_.piece ? game_.piece->is_reached({counts_of(0), counts_of(1)}, alg.slopes, opt)
                        : alg.slopes[0] >= game_.lower * opt[0],
            "the family does not reach the lower end");
  }

 private:
  using Corner = std::map<Variable, Growing>;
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

  Two counts_of(std::size_t end) const { return {run_.counts[0].slopes[end], run_.counts[1].slopes[end]}; }

  void check_counts() const {
    for (std::size_t end = 0; game_.piece && end < 2; ++end) {
      require(run_.counts[end].offset == 0 && sum_at(counts_of(end), {1, 1}) > 0 &&
                  order_of(counts_of(end), game_.piece->ends[end]) == 0,
              "the family's counts are not multiples of the piece's ends");
    }
    const std::size_t first =
        std::ranges::find_if(game_.unit, [](const Rational& count) { return count > 0; }) -
        game_.unit.begin();
    bool grows = false;
    for (std::size_t kind = 0; kind < game_.kinds(); ++kind) {
      Growing expected;
      add_multiple(expected, run_.counts[first], game_.unit[kind] / game_.unit[first]);
      require(game_.any_proportion ? game_.caps[kind] > 0 || run_.counts[kind] == Growing()
                                   : run_.counts[kind] == expected,
              "the family's counts are not those of an instance");
      grows = grows || run_.counts[kind].grows();
    }
    require(grows, "the family's instances do not grow");
  }

  Packing capped(const Corner& corner) const {
    Packing left = game_.caps;
    for (std::size_t kind = 0; kind < left.size(); ++kind) {
      const Growing& count = corner.at({'x', kind});
      require(count.is_at_least(0), "a word is repeated for longer than the items last");
      if (!count.grows() && count.offset < left[kind]) left[kind] = count.offset.get_num().get_si();
    }
    return left;
  }

  static Growing value_of(const ListedProgram::Condition& condition, const Corner& corner) {
    Growing sum{{}, condition.constant};
    for (const auto& [variable, factor] : condition.terms) add_multiple(sum, corner.at(variable), factor);
    return sum;
  }

  const ListedProgram::Rule* rule_for(const Corners& corners, Size bin) const {
    const auto rules = game_.program.rules_of.find(state_);
    for (std::size_t at = 0; rules != game_.program.rules_of.end() && at < rules->second.size(); ++at) {
      const ListedProgram::Rule& rule = game_.program.rules[rules->second[at]];
      const auto fails = [&](const ListedProgram::Condition& condition) {
        return std::ranges::all_of(
            corners, [&](const Corner& corner) { return value_of(condition, corner).is_negative(); });
      };
      const auto holds = [&](const ListedProgram::Condition& condition) {
        return std::ranges::all_of(
            corners, [&](const Corner& corner) { return value_of(condition, corner).is_at_least(0); });
      };
      if (bin < rule.lo || bin > rule.hi || std::ranges::any_of(rule.conditions, fails)) continue;
      require(std::ranges::all_of(rule.conditions, holds), "a condition changes while a word is repeated");
      return &rule;
    }
    return nullptr;
  }

  // Arrears start at 0 and stay bounded, so they have no slope.
  std::size_t option_due(const ListedProgram::Rule& rule, const Corner& corner) const {
    Numbers claims;
    for (std::size_t at = 0; rule.options.size() > 1 && at < rule.options.size(); ++at) {
      const Growing& arrears = corner.at({'a', rule.first_arrears + at});
      require(!arrears.grows(), "the option changes while a word is repeated");
      claims.emplace_back(arrears.offset + rule.options[at].share);
    }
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
      for (std::size_t kind = 0; kind < left.size(); ++kind) corner[{'x', kind}].offset -= packing[kind];
      if (rule == nullptr) continue;
      require(option_due(*rule, corner) == option, "the option changes while a word is repeated");
      for (const auto& [variable, change] : rule->arrears_changes(option)) corner[variable].offset += change;
      for (const auto& [counter, change] : rule->options[option].changes) {
        if (change.sets) corner[{'c', counter}] = {};
        corner[{'c', counter}].offset += change.amount;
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
    for (const auto& [times, part] : word.parts) cost += times * repeat(corners, part, {{}, times});
    return cost;
  }

  Rational repeat(Corners& corners, std::size_t word, const Growing& times) {
    if (!times.is_at_least(2)) return times.offset == 0 ? Rational(0) : play(corners, word);
    const std::size_t state = state_;
    Corners once{corners.front()};
    play(once, word);
    require(state_ == state, "a word that is repeated ends in another state");
    const auto moved = [&, from = corners.front()](Corner corner, const Growing& passes) {
      for (auto& [variable, value] : corner) {
        const Growing& before = from.at(variable);
        require(once[0][variable].slopes == before.slopes,
                "a word that is repeated sets a counter that has grown");
        add_multiple(value, passes, once[0][variable].offset - before.offset);
      }
      return corner;
    };
    const std::size_t count = corners.size();
    const auto bytes = static_cast<Int>(4 * count * corners.front().size() * 200);
    lines_.keep(bytes);
    for (std::size_t at = 0; at < count; ++at)
      corners.push_back(moved(corners[at], {times.slopes, times.offset - 1}));
    const Corners before = corners;
    Rational cost = play(corners, word);
    for (std::size_t at = 0; at < corners.size(); ++at)
      require(corners[at] == moved(before[at], {{}, 1}),
              "a word that is repeated does not always do the same");
    corners.erase(corners.begin(), corners.begin() + static_cast<std::ptrdiff_t>(count));
    lines_.keep(-bytes);
    return cost;
  }

  Two opt_cost() {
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
    std::vector<Growing> left = run_.counts;
    Growing cost;
    for (const ListedRun::Give& give : run_.gives) {
      line_ = give.line;
      for (std::size_t kind = 0; give.times.grows() && kind < left.size(); ++kind) {
        require(!left[kind].grows() || game_.setting.sizes[kind] > plans[give.word].largest_skipped,
                "OPT skips a bin that an item fits");
        add_multiple(left[kind], give.times, -plans[give.word].items[kind]);
      }
      add_multiple(cost, give.times, plans[give.word].cost);
    }
    require(std::ranges::none_of(left, &Growing::grows), "OPT does not pack just the instance's items");
    return cost.slopes;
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
  while (run.counts.size() < game.kinds()) run.counts.push_back(read_growing(lines, game));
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
    run.gives.push_back({lines.number(), read_growing(lines, game), read_index(lines, run.words.size())});
  return run;
}

void check_run(const Lines& lines, const RatioGame& game, const ListedRun& run) {
  RunCheck(lines, game, run).run();
}

}  // namespace gridbound::checker
