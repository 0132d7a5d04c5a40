#include <filesystem>

#include "api/commands/optimal.hpp"
#include "api/formats/rules_file.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/formats/text.hpp"
#include "api/formats/tree_file.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kPairFormat = "gridbound-optimal-checkpoint";
constexpr int kPairVersion = 2;  // in version 1 the strategy is always one of phases

}  // namespace

std::string tree_text(const MatchingPair::Below& below, const Problem& problem) {
  return tree_text(below.tree, problem.symbols.units,
                   "Forces " + fraction_text(below.proof.ratio()) + " on every deterministic algorithm.");
}

std::string strategy_text(const MatchingPair::Above& above, const Problem& problem) {
  // Without a limit, the strategy is for these numbers, whatever S is taken to be when it is read.
  Symbols symbols = problem.symbols;
  symbols.shown = symbols.limit;
  const std::string comment =
      "Its competitive ratio on these items is at most " + fraction_text(above.proof.upper) + '.';
  const Machine& machine = *above.machine;
  return machine.strategy ? strategy_text(*machine.strategy, problem.instance, symbols, comment)
                          : rules_text(*machine.program, problem.instance, symbols, comment);
}

void read_checkpoint(const std::string& path, OptimalRequest& request, const Budget& budget) {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) return;
  const auto& [instance, symbols] = request.problem;
  Json saved = read_stored(path, kPairFormat, "a checkpoint of optimal", kPairVersion, budget);
  if (!same_content(saved["instance"], instance_json(instance, symbols)))
    throw InputError(quote(path) + " belongs to other items");
  if (!saved["tree"].is_string() || !saved["strategy"].is_string() || !saved["rounds"].is_number_unsigned())
    throw InputError(quote(path) + " is damaged");
  std::vector<std::string> ignored;
  const TreeFile file = parse_tree(saved["tree"].get<std::string>(), budget);
  file.require_numbers();
  request.options.tree = file.tree;
  if (const auto text = saved["strategy"].get<std::string>(); lists_rules(text)) {
    if (!request.options.comparisons)
      throw RequestError(quote(path) + " has a strategy with comparisons, which " + field("phases-only") +
                         " forbids");
    request.options.program = parse_rules(text, instance, symbols, ignored, budget);
  } else {
    request.options.strategy = parse_strategy(text, instance, symbols, ignored, budget);
  }
  request.options.rounds_before = saved["rounds"].get<std::uint64_t>();
}

void write_checkpoint(const std::string& path, const Problem& problem, const MatchingPair& pair) {
  Json saved = stored_header(kPairFormat, kPairVersion);
  saved.update({{"instance", instance_json(problem.instance, problem.symbols)},
                {"rounds", pair.rounds},
                {"tree", tree_text(pair.below.value(), problem)},
                {"strategy", strategy_text(pair.above.value(), problem)}});
  write_file(path, json_text(saved));
}

}  // namespace gridbound::api
