#include "cli/problem.hpp"

#include <fmt/core.h>

#include "engine/model/theorem.hpp"

namespace gridbound::cli {
namespace {

std::vector<ItemKind> read_items(const Arguments& arguments, const Symbols& symbols) {
  const auto small = arguments.integer("small", 0, kMaxItems);
  const auto large = arguments.integer("large", 0, kMaxItems);
  if (const auto items =
          arguments.get("items", [&](const auto& text) { return parse_items(text, symbols); })) {
    if (small || large) throw InputError("--items cannot be combined with -s or -l");
    return *items;
  }
  if (!small && !large) throw InputError("no items are given: use -s and -l, as in -s 24 -l 16");
  if (!small || !large) {
    throw InputError(Arguments::flag_name(small ? "large" : "small") +
                     " is missing; give 0 if there are none");
  }
  return {{static_cast<Count>(*small), symbols.s}, {static_cast<Count>(*large), 2 * symbols.s - 1}};
}

}  // namespace

const Options& problem_options() {
  static const Options options{
      {"small", "N", "s, the number of items of size S", 's'},
      {"large", "N", "ℓ, the number of items of size L = 2S-1", 'l'},
      {"size", "N", "S, the small size (default 100)", 'S'},
      {"additive", "SIZE", "the additive constant d in (ALG - d) / OPT, such as 397 or M (default 0)"},
      {"items", "LIST", "any items in place of -s and -l, such as 10xS,5x2S-1,2x2S+1"},
      {"max-bin", "SIZE", "M, the largest bin, such as 4S or 800 (default 4S-3)"},
  };
  return options;
}

Problem read_problem(const Arguments& arguments) {
  Symbols symbols{arguments.integer("size", 2, kMaxS).value_or(100), std::nullopt};
  const Size max_bin =
      arguments.get("max-bin", [&](const auto& text) { return symbols.value(parse_size(text)); })
          .value_or(4 * symbols.s - 3);
  symbols.m = max_bin;
  const std::vector<ItemKind> items = read_items(arguments, symbols);

  std::string flags = item_flags(arguments);
  if (std::ranges::any_of(items, [&](const ItemKind& item) { return item.size > max_bin; })) {
    flags += " with --max-bin";
  }
  Instance instance = blaming(flags, [&] { return Instance(items, max_bin); });

  // Items given as plain numbers fix S only if they are the paper's.
  const bool letters_used =
      lower_case(arguments.text("items").value_or("s") + arguments.text("max-bin").value_or(""))
          .find_first_of("sl") != std::string::npos;
  if (!letters_used && !arguments.has("size")) {
    symbols.shown = instance.has_paper_sizes();
    if (symbols.shown) symbols.s = instance.sizes()[0];
  }
  const auto with_additive = [&](const std::string& text) {
    return Instance(items, max_bin, symbols.value(parse_size(text), 0, kMaxSize * kMaxItems));
  };
  return {arguments.get("additive", with_additive).value_or(std::move(instance)), symbols};
}

std::string item_flags(const Arguments& arguments) {
  return arguments.has("items") ? "--items" : "-s and -l";
}

std::string problem_text(const Problem& problem) {
  const auto& [instance, symbols] = problem;
  const Configuration& counts = instance.counts();
  std::string text;
  if (instance.has_paper_sizes() && instance.sizes()[0] == symbols.s) {
    text = fmt::format("s={} ℓ={} S={} (L={}, M={})", counts[0], counts[1], symbols.s, instance.sizes()[1],
                       instance.max_bin());
  } else {
    text = fmt::format("items {} ({}M={})", items_text(instance, counts, symbols),
                       symbols.shown ? fmt::format("S={}, L={}, ", symbols.s, 2 * symbols.s - 1) : "",
                       instance.max_bin());
  }
  if (instance.additive() > 0) text += fmt::format(", additive {}", instance.additive());
  if (instance.is_restricted()) text += "; Theorem 3.1 limit " + theorem_limit(counts[0], counts[1]).text();
  return text;
}

Report report_on(const Problem& problem) {
  const Instance& instance = problem.instance;
  Report report;
  report.text = problem_text(problem) + "\n\n";
  report.json["instance"] = instance_json(instance);
  if (instance.is_restricted()) {
    report.json["limit"] = theorem_limit(instance.counts()[0], instance.counts()[1]).text();
  }
  return report;
}

Json instance_json(const Instance& instance) {
  Json items = Json::array();
  for (std::size_t kind = 0; kind < instance.kinds(); ++kind) {
    items.push_back({instance.counts()[kind], instance.sizes()[kind]});
  }
  return {{"items", items}, {"max_bin", instance.max_bin()}, {"additive", instance.additive()}};
}

Json bins_json(const Bins& bins) {
  Json runs = Json::array();
  for (const Run& run : bins.runs()) runs.push_back({run.count, run.size});
  return runs;
}

Json result_json(const std::string& policy, const Replay& replay) {
  return {{"policy", policy},
          {"ratio", replay.ratio.text()},
          {"alg", replay.alg.cost},
          {"opt", replay.opt.cost},
          {"bins", bins_json(replay.bins)}};
}

}  // namespace gridbound::cli
