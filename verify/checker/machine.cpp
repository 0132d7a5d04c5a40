#include "machine.hpp"

#include <algorithm>

#include "game.hpp"
#include "multiples.hpp"

namespace gridbound::checker {
namespace {

constexpr Int kMaxAutomatonNodes = 20'000;

std::vector<Packing> all_between(const Lines& lines, const Packing& least, const Packing& most) {
  std::vector<Packing> all{least};
  for (std::size_t kind = 0; kind < least.size(); ++kind) {
    for (std::size_t at = 0; at < all.size(); ++at) {
      if (all[at][kind] == most[kind]) continue;
      all.push_back(Packing(all[at]));
      ++all.back()[kind];
      lines.require(std::ssize(all) <= kMaxAutomatonNodes, "there are too many nodes");
    }
  }
  return all;
}

// A node is the items left, each count capped, and a memory. A count at its cap may be any higher one.
void read_automaton(Lines& lines, const Setting& setting, const Packing& full, bool any_proportion,
                    Machine& machine) {
  struct Node {
    Packing left;
    std::vector<std::pair<Reply, Int>> replies;  // with the next memory
  };
  std::vector<Node> nodes;
  std::map<std::pair<Packing, Int>, Int> ids;
  Int components = 0;
  for (lines.next(); lines.accept("region"); ++components) {
    for (lines.next(); lines.accept("node");) {
      Node& node = nodes.emplace_back(Node{read_packing(lines, setting), {}});
      const Int memory = lines.integer(lines.word(), 0, kMaxAutomatonNodes);
      lines.require(
          ids.try_emplace({node.left, memory}, ids.size()).second && std::ssize(ids) <= kMaxAutomatonNodes,
          "a node is listed twice, or there are too many");
      machine.component_of.push_back(components);
      Size next = std::max(setting.min_bin, setting.sizes.front());
      for (lines.next(); lines.accept("upto"); lines.next()) {
        const Reply reply{next, Setting(setting).read_size(lines), read_packing(lines, setting)};
        lines.require(reply.lo <= reply.hi && setting.volume(reply.packing) <= reply.lo,
                      "the range is empty, or the packing is overfull");
        for (std::size_t kind = 0; kind < full.size(); ++kind) {
          Packing more = reply.packing;
          lines.require(reply.packing[kind] <= node.left[kind] && node.left[kind] <= full[kind],
                        "the packing takes items that are not left");
          lines.require(++more[kind] > node.left[kind] || setting.volume(more) > reply.hi,
                        "the packing is not thrifty: another item fits");
        }
        node.replies.emplace_back(reply, lines.integer(lines.word(), 0, kMaxAutomatonNodes));
        lines.require(!is_empty(reply.packing) || node.replies.back().second == memory,
                      "a skipped bin changes the memory");
        next = setting.after(reply.hi);
      }
      lines.require(next == setting.after(setting.max_bin), "the bin ranges do not end at the largest bin");
    }
    lines.require(components < std::ssize(nodes), "a region is empty");
  }
  const auto id_of = [&](const Packing& left, Int memory, bool needed) -> std::optional<Int> {
    const auto found = ids.find({left, is_empty(left) ? 0 : memory});
    lines.require(found != ids.end() || !needed, "the automaton lacks a node that it can reach");
    return found == ids.end() ? std::nullopt : std::optional(found->second);
  };
  machine.end = id_of(Packing(full.size()), 0, false);
  machine.phases.emplace_back(components + 1);
  machine.after.resize(components + 1);
  machine.moves.resize(nodes.size());
  for (Int id = 0; id < std::ssize(nodes); ++id) {
    const Int component = machine.component_of[id];
    for (const auto& [reply, memory] : nodes[id].replies) {
      Packing least = nodes[id].left;
      Packing most = least;
      for (std::size_t kind = 0; kind < full.size(); ++kind) {
        least[kind] -= reply.packing[kind];
        if (most[kind] < machine.caps[kind]) most[kind] = least[kind];
      }
      for (const Packing& left : all_between(lines, least, most)) {
        const std::optional<Int> to = id_of(left, memory, any_proportion);
        machine.moves[id].push_back({reply.packing, left, to});
        lines.keep(400);
        if (!to) continue;
        const Int target = *to;
        lines.require(machine.component_of[target] <= component, "a bin leads to a later region");
        if (machine.component_of[target] < component)
          machine.after[component].insert(machine.component_of[target]);
        if (machine.component_of[target] == component)
          machine.phases[0][component].arcs.push_back({id, target, reply});
      }
    }
  }
  machine.first_component = components;
  for (const Packing& left : all_between(lines, any_proportion ? Packing(full.size()) : full, full)) {
    machine.after[components].insert(
        machine.component_of[machine.starts.emplace_back(*id_of(left, 0, true))]);
  }
  check_unlisted_nodes(lines, setting, machine);
  // A chain that passes a component covers the one that leaps over it.
  lines.keep(components * components / 8);
  std::vector<std::vector<std::uint64_t>> below(components + 1,
                                                std::vector<std::uint64_t>(components / 64 + 1));
  for (Int component = 0; component <= components; ++component) {
    lines.keep(0);
    const std::set<Int> all = std::exchange(machine.after[component], {});
    for (auto next = all.rbegin(); next != all.rend(); ++next) {
      if ((below[component][*next / 64] >> (*next % 64) & 1U) != 0) continue;
      machine.after[component].insert(*next);
      for (std::size_t word = 0; word < below[component].size(); ++word)
        below[component][word] |= below[*next][word];
      below[component][*next / 64] |= std::uint64_t{1} << (*next % 64);
    }
  }
}

struct Rule {
  Size lo;
  Size hi;
  Int gone;
  Int needs;
  std::vector<std::pair<Rational, Reply>> options;
};

Rule read_rule(Lines& lines, Setting setting) {
  Rule rule{setting.read_size(lines),
            setting.read_size(lines),
            lines.integer(lines.word(), 0, 1 << Setting::kMaxSizes),
            0,
            {}};
  Rational total;
  for (lines.next(); lines.accept("option"); lines.next()) {
    const Rational share = read_amount(lines);
    const Reply reply{{}, {}, read_packing(lines, setting), lines.accept("counted")};
    lines.require(share > 0 && !is_empty(reply.packing) && setting.volume(reply.packing) <= rule.lo,
                  "an option is empty or overfull");
    for (std::size_t kind = 0; kind < reply.packing.size(); ++kind)
      rule.needs |= reply.packing[kind] > 0 ? 1 << kind : 0;
    total += rule.options.emplace_back(share, reply).first;
  }
  lines.require(total > 0, "a rule has no option");
  for (auto& option : rule.options) option.first /= total;
  return rule;
}

// With plenty of each size in `left`: the first rule that applies, topped up largest first.
Component component_for(const Lines& lines, const Setting& setting, const std::vector<Rule>& rules, Int left,
                        const std::set<Size>& cuts) {
  Component component;
  const Rule greedy{{}, {}, 0, 0, {{1, {{}, {}, Packing(setting.sizes.size())}}}};
  std::map<const Rule*, std::size_t> mix_of;
  for (auto cut = cuts.begin(); *cut <= setting.max_bin; ++cut) {
    const auto applies = std::ranges::find_if(rules, [&](const Rule& rule) {
      return rule.lo <= *cut && *cut <= rule.hi && (rule.gone & left) == 0 && (rule.needs & ~left) == 0;
    });
    const Rule& rule = applies == rules.end() ? greedy : *applies;
    const std::size_t mix = rule.options.size() > 1
                                ? mix_of.try_emplace(&rule, component.mixes.size()).first->second
                                : component.mixes.size();
    if (mix == component.mixes.size()) component.mixes.emplace_back(rule.options.size());
    for (std::size_t at = 0; at < rule.options.size(); ++at) {
      lines.keep(200);
      Reply reply{*cut, setting.before(*std::next(cut)), rule.options[at].second.packing,
                  rule.options[at].second.counted};
      for (std::size_t kind = setting.sizes.size(); kind-- > 0;) {
        if ((left >> kind & 1) == 0) continue;
        while (setting.volume(reply.packing) <= *cut) ++reply.packing[kind];
        --reply.packing[kind];
      }
      component.counts = component.counts || reply.counted;
      component.mixes[mix][at].share = rule.options[at].first;
      component.mixes[mix][at].replies.push_back(std::move(reply));
    }
  }
  return component;
}

void read_strategy(Lines& lines, const Setting& setting, const Packing& full, Machine& machine) {
  const Rational items = read_amount(lines);
  lines.require(items > 0, "the strategy has no items");
  for (std::size_t kind = 0; kind < full.size(); ++kind)
    machine.first_component |= full[kind] > 0 ? 1 << kind : 0;
  machine.after.resize(machine.first_component + 1);
  for (Int left = 0; left <= machine.first_component; ++left) {
    for (Int size = 1; size <= left; size *= 2) {
      if ((left & size) != 0) machine.after[left].insert(left - size);
    }
  }
  const Size first = std::max(setting.min_bin, setting.sizes.front());
  std::set<Size> sums{first, setting.after(setting.max_bin)};
  for (const Packing& load : setting.packings(lines, setting.max_bin)) sums.insert(setting.volume(load));
  for (lines.next(); lines.accept("phase");) {
    const auto phase = std::ssize(machine.phases);
    for (lines.next(); lines.accept("from"); lines.next()) {
      machine.thresholds.push_back(
          {phase, static_cast<std::size_t>(lines.integer(lines.word(), 0, std::ssize(full))),
           read_amount(lines) / items});
      lines.require(phase > 0 && machine.thresholds.back().part > 0,
                    "a threshold is 0, or starts the first phase");
    }
    std::vector<Rule> rules;
    std::set<Size> cuts = sums;
    while (lines.accept("rule")) rules.push_back(read_rule(lines, setting));
    for (const Rule& rule : rules) cuts.insert({rule.lo, setting.after(rule.hi)});
    cuts.erase(cuts.begin(), cuts.find(first));
    lines.require(phase < 12, "there are too many phases");
    machine.phases.emplace_back();
    for (Int left = 0; left <= machine.first_component; ++left)
      machine.phases.back().push_back(component_for(lines, setting, rules, left, cuts));
  }
  lines.require(!machine.phases.empty(), "there is no phase");
}

}  // namespace

Packing read_packing(Lines& lines, const Setting& setting) {
  Packing packing = lines.integers(lines.word(), Setting::kMaxPackings);
  lines.require(packing.size() == setting.sizes.size(), "expected one count for each item size");
  return packing;
}

Machine::Machine(Lines& lines, const Setting& setting, bool any_proportion)
    : is_strategy(lines.accept("strategy")), caps(setting.sizes.size()) {
  for (const Packing& load : setting.packings(lines, setting.max_bin)) {
    for (std::size_t kind = 0; kind < caps.size(); ++kind) caps[kind] = std::max(caps[kind], load[kind]);
  }
  Packing full = caps;
  for (std::size_t kind = 0; kind < caps.size(); ++kind) {
    if (setting.counts[kind] == 0 && !any_proportion) full[kind] = 0;
  }
  if (!is_strategy) lines.expect("automaton");
  is_strategy ? read_strategy(lines, setting, full, *this)
              : read_automaton(lines, setting, full, any_proportion, *this);
}

}  // namespace gridbound::checker
