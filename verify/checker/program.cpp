#include "program.hpp"

#include <algorithm>

#include "game.hpp"
#include "multiples.hpp"

namespace gridbound::checker {
namespace {

constexpr Int kMaxStates = 1'000'000;
constexpr Int kMaxCounters = 1'000;

ListedProgram::Option read_option(Lines& lines, const RatioGame& game) {
  ListedProgram::Option option{
      read_whole(lines), read_counts(lines, game), read_index(lines, game.program.states), {}};
  lines.require(option.share > 0, "a share must be positive");
  while (lines.more()) {
    const bool sets = lines.accept("set");
    if (!sets) lines.expect("add");
    const std::size_t counter = read_index(lines, game.program.counters);
    lines.require(option.changes.try_emplace(counter, sets, read_whole(lines)).second,
                  "a counter is changed twice");
  }
  return option;
}

void read_program(Lines& lines, RatioGame& game) {
  ListedProgram& program = game.program;
  program.states = lines.integer(lines.word(), 1, kMaxStates);
  program.counters = lines.integer(lines.word(), 0, kMaxCounters);
  for (lines.next(); lines.accept("rule");) {
    ListedProgram::Rule rule{read_index(lines, program.states),
                             game.setting.read_size(lines),
                             game.setting.read_size(lines),
                             {},
                             {},
                             program.arrears};
    for (lines.next(); lines.accept("when"); lines.next()) {
      rule.conditions.push_back({read_whole(lines), read_terms(lines, game, "xnc")});
      for (const auto& term : rule.conditions.back().terms)
        lines.require(term.second.get_den() == 1, "a factor is not whole");
    }
    for (; lines.accept("option"); lines.next()) {
      rule.options.push_back(read_option(lines, game));
      lines.require(game.setting.volume(rule.options.back().packing) <= rule.lo,
                    "the packing does not fit the rule's least bin");
    }
    lines.require(!rule.options.empty(), "a rule has no option");
    program.arrears += rule.options.size() > 1 ? rule.options.size() : 0;
    program.rules_of[rule.state].push_back(program.rules.size());
    program.rules.push_back(std::move(rule));
  }
}

}  // namespace

Terms ListedProgram::Rule::arrears_changes(std::size_t option) const {
  Terms changes;
  for (std::size_t at = 0; options.size() > 1 && at < options.size(); ++at) {
    changes[{'a', first_arrears + at}] += options[at].share;
    changes[{'a', first_arrears + option}] -= options[at].share;
  }
  return changes;
}

bool RatioGame::fits(const Packing& left, Size bin) const {
  for (std::size_t kind = 0; kind < kinds(); ++kind) {
    if (left[kind] > 0 && setting.sizes[kind] <= bin) return true;
  }
  return false;
}

Packing RatioGame::cut_and_topped_up(const Packing& left, Size bin, Packing packing) const {
  for (std::size_t kind = 0; kind < kinds(); ++kind) packing[kind] = std::min(packing[kind], left[kind]);
  for (std::size_t kind = kinds(); kind-- > 0;) {
    do {
      ++packing[kind];
    } while (packing[kind] <= left[kind] && setting.volume(packing) <= bin);
    --packing[kind];
  }
  return packing;
}

RatioGame read_ratio_game(Lines& lines, CurvePrograms* programs) {
  RatioGame game{Setting(lines)};
  lines.expect("proportions");
  if (programs != nullptr && lines.accept("between")) game.piece = read_ends(lines, game.setting);
  game.any_proportion = game.piece || (programs == nullptr && lines.accept("any"));
  if (!game.any_proportion) lines.expect("fixed");
  lines.next("claim");
  game.claim_line = lines.number();
  if (game.piece) {
    read_formula(lines, *game.piece);
    for (const Two& end : game.piece->ends) game.ratios.push_back(game.piece->ratio_at(end));
  } else {
    game.lower = read_amount(lines);
    game.upper = read_amount(lines);
    lines.expect("additive");
    game.additive = read_amount(lines);
    lines.require(game.lower >= 1 && game.upper >= game.lower, "the claim is no interval above 1");
    game.ratios = {game.upper};
  }
  game.unit = lowest_terms(game.setting.counts);
  game.first_bin = std::max(game.setting.min_bin, game.setting.sizes.front());
  game.loads = game.setting.packings(lines, game.setting.max_bin);
  game.caps.resize(game.kinds());
  for (const Packing& load : game.loads)
    std::ranges::transform(game.caps, load, game.caps.begin(),
                           [](Int cap, Int count) { return std::max(cap, count); });
  lines.next("program");
  if (programs != nullptr && programs->count > 0 && lines.accept("same")) {
    lines.require(game.kinds() == 2 && game.setting.sizes == programs->sizes,
                  "that policy is for other sizes");
    game.program = programs->last;
    lines.next();
    return game;
  }
  read_program(lines, game);
  if (programs != nullptr) *programs = {game.program, game.setting.sizes, programs->count + 1};
  return game;
}

std::size_t read_index(Lines& lines, std::size_t count) {
  lines.require(count > 0, "it refers to something that is not there");
  return lines.integer(lines.word(), 0, static_cast<Int>(count) - 1);
}

Rational read_whole(Lines& lines) {
  Rational number = read_number(lines);
  lines.require(number.get_den() == 1, "expected a whole number");
  return number;
}

Packing read_counts(Lines& lines, const RatioGame& game) {
  Packing counts = lines.integers(lines.word(), Setting::kMaxPackings);
  lines.require(counts.size() == game.kinds(), "expected one count for each size");
  return counts;
}

Terms read_terms(Lines& lines, const RatioGame& game, std::string_view letters) {
  Terms terms;
  while (lines.more()) {
    const auto [factor, name] = lines.split(lines.word(), '*');
    lines.require(!name.empty() && letters.find(name[0]) != std::string_view::npos,
                  "that variable cannot stand here");
    Variable variable{name[0]};
    if (name != "t" && (name != "w" || game.piece)) {
      const std::size_t count =
          name[0] == 'c' ? game.program.counters : (name[0] == 'a' ? game.program.arrears : game.kinds());
      lines.require(count > 0 && name[0] != 't' && (name[0] != 'w' || game.piece),
                    "there is no such variable");
      variable.index = lines.integer(name.substr(1), 0, static_cast<Int>(count) - 1);
    }
    const auto [term, fresh] = terms.try_emplace(variable, number_in(lines, factor));
    lines.require(fresh && term->second != 0, "a variable is named twice, or has the factor 0");
    lines.keep(100);
  }
  return terms;
}

}  // namespace gridbound::checker
