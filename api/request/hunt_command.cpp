#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "api/commands/hunt.hpp"
#include "api/commands/policy_hunt.hpp"
#include "api/formats/archive_file.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/request/trees.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

constexpr std::chrono::seconds kUsualHuntTime{60};

HuntSpace read_space(const Arguments& arguments, const TreeFile& start) {
  HuntSpace space;
  space.most_sizes = arguments.integer("sizes", 2, kMaxHuntSizes).value();
  if (!arguments.has("sizes"))
    space.most_sizes = std::clamp(start.tree.items.size(), space.most_sizes, kMaxHuntSizes);
  const auto read_size = [&](const std::string& text) { return start.units.affine(parse_size(text)); };
  space.max_bin = arguments.get("max-bin", read_size);
  space.bins_hold_every_item = canonical_name(arguments.text("min-bin").value_or("")) == "largest";
  if (!space.bins_hold_every_item)
    space.min_bin = arguments.has("min-bin") ? arguments.get("min-bin", read_size) : start.tree.min_bin;
  space.keep_sizes = arguments.has("keep-sizes");
  if (arguments.has("randomized")) space.algorithms = Algorithms::kRandomized;
  return space;
}

Report report_hunt(HuntRequest request, const std::optional<std::string>& out,
                   const std::optional<std::string>& archive, const std::vector<StoredArchive::Entry>& before,
                   Budget& budget) {
  Report saving;
  const Algorithms algorithms = request.options.space.algorithms;
  request.options.on_best = [&](const ProvenTree& found) {
    if (out) saving.attempt("out", [&] { write_file(*out, text_of(found, algorithms)); });
  };
  request.options.on_round = [&](const Archive& kept) {
    if (archive) saving.attempt("archive", [&] { write_archive(*archive, kept, before); });
  };
  const TreeHuntResult result = run(request, budget);
  Report report = report_of(result, saving.notes);
  if (result.best)
    report.add_file("out", out,
                    [=](const std::string& path) { write_file(path, text_of(*result.best, algorithms)); });
  if (result.archive)
    report.add_file("archive", archive,
                    [=](const std::string& path) { write_archive(path, *result.archive, before); });
  return report;
}

Task read_policy_hunt(const Arguments& arguments, const HuntOptions& options) {
  const auto subject_on = [arguments, space = options.space](const ItemSet& set) {
    WrittenProblem written{parse_runs(set.items_text(), *arguments.budget),
                           parse_size(affine_text(set.max_bin))};
    if (const auto least = set.min_bin(space)) written.min_bin = WrittenSize{least->a, 0, least->b, 0};
    return read_ratio_subject(arguments.text("policy").value(), written, true, arguments);
  };
  const PolicyHuntRequest request{subject_on, options.space, options.seed, options.rounds};
  return {[request](Budget& budget) { return report_of(run(request, budget)); }};
}

Task read_hunt(const Arguments& arguments) {
  arguments.refuse_beside("policy", {"from", "out", "archive", "merge", "keep-sizes", "randomized", "scout"});
  arguments.refuse_beside("scout", {"keep-sizes", "randomized"});
  TreeFile start{theorem_tree()};
  if (const auto path = arguments.text("from")) {
    start = blaming(field("from"), [&] { return read_tree(*path, *arguments.budget); });
    arguments.warn(*path, start.warnings);
    blaming(*path, [&] { return start.scaled(std::nullopt); });
  }
  constexpr std::int64_t kLargestSeed = 1'000'000'000'000'000'000;
  HuntRequest request{start.tree, {read_space(arguments, start)}};
  request.options.seed = arguments.integer("seed", 0, kLargestSeed).value();
  request.options.rounds = arguments.integer("rounds", 0, kLargestSeed);
  request.options.scout = arguments.has("scout");
  if (arguments.has("policy")) return read_policy_hunt(arguments, request.options);
  blaming(fmt::format("the start does not suit {}, {} and {}", field("sizes"), field("min-bin"),
                      field("max-bin")),
          [&] { require_huntable(request.start, request.options.space); });

  const auto archive = arguments.output_path("archive");
  StoredArchive known;
  if (std::error_code ignored; archive && std::filesystem::exists(*archive, ignored))
    blaming(field("archive"), [&] { read_archive(*archive, known, *arguments.budget); });
  const std::vector<StoredArchive::Entry> before = known.entries;
  for (const std::string& path : arguments.all("merge"))
    blaming(field("merge"), [&] { read_archive(path, known, *arguments.budget); });
  request.options.known = std::move(known.trees);
  request.options.spent = std::move(known.spent);
  request.options.spent_at = std::move(known.spent_at);
  return {[request, archive, before, out = arguments.output_path("out")](Budget& budget) {
    return report_hunt(request, out, archive, before, budget);
  }};
}

}  // namespace

Command hunt_command() {
  return {"hunt",
          "Search for a batch tree that forces a higher bound.",
          "[--time-limit TIME | --rounds N] [FLAGS]",
          {{"from", "FILE", "start from this tree (default: Theorem 3.1's)"},
           output_option("out", "keep the best tree in this file"),
           output_option("archive", "keep the best trees of each kind in this file, and go on from them"),
           {"merge", "FILE", "also take the trees of this archive; may be repeated", "", '\0', true},
           {"sizes", "N", fmt::format("use at most this many item sizes, from 2 to {}", kMaxHuntSizes),
            std::to_string(HuntSpace().most_sizes)},
           {"max-bin", "SIZE", "hold M to this size, such as 4S"},
           min_bin_option(),
           {"keep-sizes", "", "keep the start's item sizes"},
           {"randomized", "", "hunt for a bound on randomized algorithms"},
           {"scout", "", "visit one item set in each round, and derive its tree as optimal does"},
           {"policy", "P", "hunt for the sizes on which this policy has its highest ratio"},
           {"seed", "N", "the random seed", std::to_string(HuntOptions().seed)},
           {"rounds", "N",
            fmt::format("end after this many rounds, which makes the result repeatable (default: after {} s)",
                        kUsualHuntTime.count())}},
          {"--sizes 2 --rounds 1 --out best.toml", "--keep-sizes --max-bin 4S-3 --time-limit 1s",
           "--policy largest-first --min-bin largest --sizes 2 --rounds 3"},
          read_hunt,
          false,
          kUsualHuntTime};
}

}  // namespace gridbound::api
