#include "adversaries/hunt/hunt.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/input/tree_file.hpp"
#include "cli/system/files.hpp"

namespace gridbound::cli {
namespace {

struct Request {
  BatchTree start;
  HuntOptions options;
  std::optional<std::string> out;
};

std::string file_text(const ProvenTree& found, Algorithms algorithms) {
  return tree_text(found.tree,
                   fmt::format("Forces {} = {:.5f} on every {} algorithm as S grows.",
                               fraction_text(found.ratio), found.ratio.get_d(),
                               algorithms == Algorithms::kRandomized ? "randomized" : "deterministic"));
}

Report run(const Request& request, Budget& budget) {
  Report report;
  HuntOptions options = request.options;
  const auto save = [out = request.out, algorithms = options.space.algorithms](const ProvenTree& found) {
    if (out) blaming("--out", [&] { write_file(*out, file_text(found, algorithms)); });
  };
  options.on_best = [&](const ProvenTree& found) { report.attempt([&] { save(found); }); };
  const HuntResult result = hunt(request.start, options, budget);

  report.json = {{"ratio", nullptr},
                 {"rounds", result.rounds},
                 {"candidates", result.candidates},
                 {"seed", options.seed}};
  if (result.best) {
    report.text = file_text(*result.best, options.space.algorithms);
    report.json["ratio"] = fraction_text(result.best->ratio);
    report.json["tree"] = report.text;
    report.text += fmt::format("# The best of {} candidates, in {} rounds from seed {}.\n", result.candidates,
                               result.rounds, options.seed);
    report.writes.emplace_back([save, best = *result.best] { save(best); });
  }
  // Without --rounds, the time limit is how a hunt is meant to end.
  if (result.stopped && (result.stopped->reason() != StopReason::kTime || options.rounds || !result.best)) {
    report.mark_stopped(*result.stopped);
  }
  return report;
}

Task prepare(const Arguments& arguments) {
  Request request{theorem_tree(), {}, output_path(arguments, "out")};
  if (const auto path = arguments.text("from")) {
    const std::string text = blaming("--from", [&] { return read_text(*path); });
    const TreeFile file = blaming(*path, [&] { return parse_tree(text); });
    blaming(*path, [&] { return file.scaled(std::nullopt); });
    request.start = file.tree;
  }
  HuntSpace& space = request.options.space;
  space.most_sizes = arguments.integer("sizes", 2, kMaxHuntSizes)
                         .value_or(std::clamp(request.start.items.size(), space.most_sizes, kMaxHuntSizes));
  space.max_bin = arguments.get(
      "max-bin", [](const std::string& text) { return affine_of(parse_size(text), std::nullopt); });
  space.keep_sizes = arguments.has("keep-sizes");
  if (arguments.has("randomized")) space.algorithms = Algorithms::kRandomized;
  constexpr std::int64_t kLargest = 1'000'000'000'000'000'000;
  request.options.seed = arguments.integer("seed", 0, kLargest).value_or(1);
  request.options.rounds = arguments.integer("rounds", 0, kLargest);
  blaming("the start does not suit --sizes and --max-bin", [&] { require_huntable(request.start, space); });
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command hunt_command() {
  return {"hunt",
          "Search for a batch tree that forces a higher bound.",
          "[--time-limit TIME | --rounds N] [FLAGS]",
          {{"from", "FILE", "start from this tree (default: Theorem 3.1's)"},
           {"out", "FILE", "keep the best tree in this file"},
           {"sizes", "N", "use at most this many item sizes, from 2 to 6 (default 4)"},
           {"max-bin", "SIZE", "hold M to this size, such as 4S"},
           {"keep-sizes", "", "keep the start's item sizes"},
           {"randomized", "", "hunt for a bound on randomized algorithms"},
           {"seed", "N", "the random seed (default 1)"},
           {"rounds", "N",
            "end after this many rounds, which makes the result repeatable (default: after 60 s)"}},
          {"--rounds 2 --out best.toml", "--keep-sizes --max-bin 4S-3 --time-limit 1s"},
          prepare,
          false,
          [](const Arguments& arguments) {
            return arguments.has("rounds") ? std::nullopt : std::optional(std::chrono::milliseconds(60'000));
          }};
}

}  // namespace gridbound::cli
