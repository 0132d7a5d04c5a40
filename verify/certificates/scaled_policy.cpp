#include "verify/certificates/scaled_policy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "verify/checker/machine.hpp"

namespace gridbound {
namespace {

Packing listed_packing(checker::Lines& lines, const checker::Setting& setting) {
  const checker::Packing counts = checker::read_packing(lines, setting);
  return {counts.begin(), counts.end()};
}

// The listed sizes as those of one instance.
class ListedSizes {
 public:
  ListedSizes(const checker::Setting& setting, const Instance& instance)
      : s_(setting.scale
               ? 1
               : (instance.sizes().front() - setting.sizes.front().second) / setting.sizes.front().first) {
    if (!std::ranges::equal(setting.sizes, instance.sizes(), {}, *this) ||
        (*this)(setting.max_bin) < instance.max_bin() || (*this)(setting.min_bin) > instance.first_bin())
      throw InputError("the certificate is for other sizes or bins: " + setting.items_text() + ", " +
                       setting.text());
  }
  Size operator()(checker::Size size) const {
    return static_cast<Size>(std::clamp<Wide>(Wide{size.first} * s_ + size.second, 0, 2 * kMaxSize));
  }

 private:
  Size s_;
};

struct ListedAutomaton {
  struct Answer {
    checker::Size last_bin;
    Packing packing;
    std::int64_t memory;
  };
  Configuration caps;
  std::map<std::pair<Configuration, std::int64_t>, std::vector<Answer>> nodes;
};

class AutomatonPolicy final : public Policy {
 public:
  AutomatonPolicy(std::shared_ptr<const ListedAutomaton> automaton, ListedSizes sizes)
      : automaton_(std::move(automaton)), sizes_(sizes) {}

  Memory start() const override { return {0}; }
  bool by_class() const override { return true; }
  bool keeps_contract() const override { return true; }

  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    Configuration capped = left;
    for (std::size_t kind = 0; kind < left.size(); ++kind)
      capped[kind] = std::min(left[kind], automaton_->caps[kind]);
    if (const auto node = automaton_->nodes.find({capped, memory[0]}); node != automaton_->nodes.end()) {
      for (const ListedAutomaton::Answer& answer : node->second) {
        if (bin > sizes_(answer.last_bin)) continue;
        memory[0] = answer.memory;
        return answer.packing;
      }
    }
    throw PolicyError(fmt::format(
        "it lists no answer with {{{}}} left, which the large multiples of its counts never reach",
        fmt::join(left, ", ")));
  }

  std::vector<Size> extra_cuts() const override {
    std::vector<Size> cuts;
    for (const auto& [state, answers] : automaton_->nodes) {
      for (const ListedAutomaton::Answer& answer : answers) cuts.push_back(sizes_(answer.last_bin) + 1);
    }
    return cuts;
  }

 private:
  std::shared_ptr<const ListedAutomaton> automaton_;
  ListedSizes sizes_;
};

ListedPolicy read_listed_automaton(checker::Lines& lines, checker::Setting setting) {
  const auto automaton =
      std::make_shared<ListedAutomaton>(ListedAutomaton{Configuration(setting.sizes.size()), {}});
  for (const checker::Packing& load : setting.packings(lines, setting.max_bin)) {
    for (std::size_t kind = 0; kind < load.size(); ++kind)
      automaton->caps[kind] = std::max(automaton->caps[kind], static_cast<Count>(load[kind]));
  }
  for (lines.next(); lines.accept("region");) {
    for (lines.next(); lines.accept("node");) {
      auto& answers =
          automaton
              ->nodes[{listed_packing(lines, setting), lines.integer(lines.word(), 0, checker::kMaxNumber)}];
      for (lines.next(); lines.accept("upto"); lines.next())
        answers.push_back({setting.read_size(lines), listed_packing(lines, setting),
                           lines.integer(lines.word(), 0, checker::kMaxNumber)});
    }
  }
  return {[automaton, setting](const Instance& instance) {
    return std::make_unique<AutomatonPolicy>(automaton, ListedSizes(setting, instance));
  }};
}

ListedPolicy read_listed_strategy(checker::Lines& lines, checker::Setting setting, const ListedSizes& sizes) {
  const auto amount = [&] {
    const Rational read = checker::read_amount(lines);
    lines.require(
        read > 0 && read.get_num() <= PhasedStrategy::kMaxTerm && read.get_den() <= PhasedStrategy::kMaxTerm,
        "an amount is out of range");
    return short_ratio(read);
  };
  PhasedStrategy strategy{amount(), {}};
  for (lines.next(); lines.accept("phase");) {
    PhasedStrategy::Phase& phase = strategy.phases.emplace_back();
    for (lines.next(); lines.accept("from"); lines.next())
      phase.from.push_back(
          {static_cast<std::size_t>(lines.integer(lines.word(), 0, std::ssize(setting.sizes))), amount()});
    lines.require(strategy.phases.size() <= PhasedStrategy::kMaxPhases &&
                      (strategy.phases.size() > 1 || phase.from.empty()),
                  "there are too many phases, or the first has a start");
    while (lines.accept("rule")) {
      phase.rules.push_back(
          {{sizes(setting.read_size(lines)), sizes(setting.read_size(lines))},
           static_cast<SizeSet>(lines.integer(lines.word(), 0, 1 << checker::Setting::kMaxSizes)),
           {}});
      for (lines.next(); lines.accept("option"); lines.next()) {
        phase.rules.back().options.push_back({lines.integer(lines.word(), 1, PhasedStrategy::kMaxTerm),
                                              listed_packing(lines, setting), lines.accept("counted")});
      }
      lines.require(!phase.rules.back().options.empty(), "a rule has no option");
    }
  }
  lines.require(!strategy.phases.empty(), "there is no phase");
  return {[strategy](const Instance& instance) { return std::make_unique<PhasedPolicy>(instance, strategy); },
          strategy, setting.counts};
}

}  // namespace

ListedPolicy read_scaled_policy(checker::Lines& lines, const Instance& instance) {
  const checker::Setting setting(lines);
  const ListedSizes sizes(setting, instance);
  lines.expect("proportions");
  lines.word();
  for (lines.next("claim"); lines.more();) lines.word();
  lines.next();
  if (lines.accept("strategy")) return read_listed_strategy(lines, setting, sizes);
  lines.expect("automaton");
  return read_listed_automaton(lines, setting);
}

}  // namespace gridbound
