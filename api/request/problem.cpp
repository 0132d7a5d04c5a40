#include "api/request/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/formats/doubts.hpp"
#include "api/formats/items_file.hpp"
#include "engine/model/lattice.hpp"
#include "engine/model/packings.hpp"
#include "engine/ratio/growing_s.hpp"

namespace gridbound::api {
namespace {

void read_items(const Arguments& arguments, WrittenProblem& problem, std::optional<WrittenSize>& capacity) {
  const auto small = arguments.integer("small", 0, kMaxItems);
  const auto large = arguments.integer("large", 0, kMaxItems);
  const std::string counts = field("small") + " and " + field("large");
  if (int{small || large} + int{arguments.has("items")} + int{arguments.has("items-file")} > 1) {
    throw RequestError(
        fmt::format("give only one of {}, {} and the pair {}", field("items"), field("items-file"), counts));
  }
  if (arguments.has("problem") && !arguments.has("items-file"))
    throw RequestError(field("problem") + " needs " + field("items-file"));
  if (auto runs = arguments.get(
          "items", [&](const std::string& text) { return parse_runs(text, *arguments.budget); })) {
    problem.items = std::move(*runs);
    problem.source = field("items");
  } else if (const auto path = arguments.text("items-file")) {
    problem.source = field("items-file") + ": " + *path;
    const std::string text =
        blaming(field("items-file"), [&] { return read_text(*path, *arguments.budget); });
    ItemsFile file = blaming(
        problem.source, [&] { return parse_items_file(text, arguments.text("problem"), *arguments.budget); });
    arguments.warn(problem.source, file.warnings);
    if (file.items.size() > 1 && file.items.front().line == file.items.back().line)
      arguments.warn(problem.source, doubts_about(text, 0, *arguments.budget));
    problem.items = std::move(file.items);
    capacity = file.capacity;
  } else if (!small && !large) {
    throw RequestError(
        fmt::format("no items are given: use {}, {} or {}", counts, field("items"), field("items-file")));
  } else if (!small || !large) {
    throw RequestError(field(small ? "large" : "small") + " is missing; give 0 if there are none");
  } else {
    problem.items = {{{*small, 1}, parse_size("S")}, {{*large, 1}, parse_size("L")}};
    problem.source = counts;
  }
}

}  // namespace

Option min_bin_option() {
  return {"min-bin", "SIZE",
          "no bin is smaller than this; 'largest' is the largest item, as in Zhang's variant"};
}

Options problem_options(Scope scope) {
  Options options{{"small", "N", "s, the number of items of size S", "", 's'},
                  {"large", "N", "ℓ, the number of items of size L = 2S-1", "", 'l'}};
  if (scope == Scope::kOneInstance) {
    options.push_back({"size", "N", "S, the small size", std::to_string(kUsualS), 'S'});
    options.push_back(
        {"additive", "SIZE", "the additive constant d in (ALG - d) / OPT, such as 397 or M", "0"});
  } else {
    options.push_back({"size", "N", "answer for this S (default: as S grows)", "", 'S'});
  }
  return options + Options{{"items", "LIST",
                            "any items in place of -s and -l, such as 10xS,5x2S-1,2x2S+1 or 3x0.3,2x0.55"},
                           {"items-file", "FILE",
                            "items from a file: sizes, size and count pairs, CSV, BPPLIB or OR-Library"},
                           {"problem", "NAME", "which of an OR-Library file's problems"},
                           {"max-bin", "SIZE",
                            "M, the largest bin, such as 4S or 800; else the items file's capacity", "4S-3"},
                           min_bin_option()};
}

WrittenProblem read_written_problem(const Arguments& arguments) {
  WrittenProblem problem;
  problem.budget = arguments.budget;
  if (arguments.has("size")) problem.size = arguments.integer("size", 2, kMaxS);
  std::optional<WrittenSize> capacity;
  read_items(arguments, problem, capacity);
  for (const WrittenRun& run : problem.items) blaming(problem.source, [&] { problem.units.admit(run.size); });
  const bool lettered =
      std::ranges::any_of(problem.items, [](const WrittenRun& run) { return run.size.has_letters(); });
  if (!arguments.has("max-bin") && !capacity && !lettered &&
      (arguments.has("items-file") || problem.units.per_one > 1 || problem.units.epsilon)) {
    throw RequestError(field("max-bin") + " is missing: give the size of the largest bin");
  }
  const auto read_size = [&](const std::string& text) {
    WrittenSize size = parse_size(text);
    problem.units.admit(size);
    return size;
  };
  problem.max_bin =
      capacity && !arguments.has("max-bin") ? *capacity : arguments.get("max-bin", read_size).value();
  problem.units.admit(problem.max_bin);
  problem.bins_hold_every_item = canonical_name(arguments.text("min-bin").value_or("")) == "largest";
  if (!problem.bins_hold_every_item) problem.min_bin = arguments.get("min-bin", read_size);
  problem.additive = arguments.get("additive", read_size);
  const Rational largest = problem.max_bin.constant + problem.max_bin.s * problem.size.value_or(kUsualS);
  arguments.warn(field("items"),
                 doubts_about(arguments.text("items").value_or(""),
                              static_cast<Size>(std::min(approximate(largest), 1e13)), *arguments.budget));
  return problem;
}

WrittenProblem read_two_sizes(Arguments arguments) {
  for (const char* const count : {"small", "large"}) {
    if (!arguments.has(count) && !arguments.has("items") && !arguments.has("items-file"))
      arguments.add(count, "1");
  }
  WrittenProblem written = read_written_problem(arguments);
  for (WrittenRun& run : written.items) run.amount = {1, 1};
  const Problem problem = written.at_every_scale();
  if (problem.instance.kinds() != 2)
    throw RequestError(fmt::format("{}: {} is for two sizes, not {}", written.source, field("curve"),
                                   problem.instance.kinds()));
  const auto value = [&](const WrittenRun& run) { return problem.symbols.value(run.size); };
  written.items = {std::ranges::min(written.items, {}, value), std::ranges::max(written.items, {}, value)};
  return written;
}

bool WrittenProblem::has_letters() const {
  return max_bin.s != 0 || (min_bin && min_bin->s != 0) ||
         std::ranges::any_of(items, [](const WrittenRun& run) { return run.size.s != 0; });
}

Problem WrittenProblem::with(Symbols symbols) const {
  symbols.m = blaming(field("max-bin"), [&] { return symbols.value(max_bin); });
  const std::vector<ItemKind> kinds = blaming(source, [&] { return items_of(items, symbols, *budget); });
  Size largest = 1;
  for (const auto& [count, item] : kinds) largest = count > 0 ? std::max(largest, item) : largest;
  if (largest > *symbols.m) {
    const auto shown = [&](Size value) {
      return symbols.limit ? size_text(value, symbols) : symbols.number(value);
    };
    throw RequestError(fmt::format("{} with {}: an item of size {} is larger than M = {}", source,
                                   field("max-bin"), shown(largest), shown(*symbols.m)));
  }
  Instance instance = blaming(source, [&] { return Instance(kinds, *symbols.m); });
  if (bins_hold_every_item) instance = instance.with_min_bin(largest);
  if (min_bin)
    instance = instance.with_min_bin(
        blaming(field("min-bin"), [&] { return symbols.value(*min_bin, 1, *symbols.m); }));
  if (additive) {
    const Cost most = instance.volume(instance.counts()) - 1;
    instance =
        instance.with_additive(blaming(field("additive") + ", which must be below the items' total size",
                                       [&] { return symbols.value(*additive, 0, most); }));
  }
  return {std::move(instance), symbols};
}

Problem WrittenProblem::on_one_instance() const {
  Problem problem = with({size.value_or(kUsualS), std::nullopt, true, {units.per_one}});
  // Items given as plain numbers fix S only if they are the paper's.
  const bool default_m = max_bin.s == 4 && max_bin.constant == -3;
  const bool letters = std::ranges::any_of(items, [](const WrittenRun& run) { return run.size.s != 0; }) ||
                       (max_bin.s != 0 && !default_m);
  if (!letters && !size) {
    problem.symbols.shown = problem.instance.has_paper_sizes() && units.per_one == 1;
    if (problem.symbols.shown) problem.symbols.s = problem.instance.sizes()[0];
  }
  return problem;
}

Problem WrittenProblem::at_every_scale(std::int64_t per_s) const {
  refuse_size_with_epsilon(size, units);
  if (size || (!has_letters() && !units.epsilon)) return on_one_instance();
  const Units fine{units.per_one, units.epsilon, per_s};
  const Affine largest = blaming(field("max-bin"), [&] { return fine.affine(max_bin); });
  std::vector<Affine> sizes{largest};
  for (const WrittenRun& run : items)
    sizes.push_back(blaming(source, [&] { return fine.affine(run.size, largest); }));
  if (min_bin) sizes.push_back(blaming(field("min-bin"), [&] { return fine.affine(*min_bin, largest); }));
  if (std::ranges::min(sizes).a < 1) {
    throw RequestError(
        fmt::format("{}: a size without S vanishes as S grows; write all sizes with S, {} too, or give {}",
                    source, field("max-bin"), field("size")));
  }
  const std::optional<Yardstick> yardstick = yardstick_for(sizes, largest, kMaxS);
  if (!yardstick)
    throw RequestError(
        fmt::format("{}: the sizes are too large to let S grow; give {}", source, field("size")));
  return with({yardstick->unit, std::nullopt, true, fine, true});
}

void refuse_size_with_epsilon(std::optional<Size> size, const Units& units) {
  if (size && units.epsilon)
    throw RequestError(field("size") + " cannot go with ε, which shrinks as S grows");
}

std::uint64_t effort_of(const Instance& instance) {
  std::uint64_t effort = 1;
  for (const Count count : instance.counts())
    effort = std::min<std::uint64_t>(effort * (count + 1), std::uint64_t{1} << 40U);
  return effort;
}

void require_searchable(const WrittenProblem& written, const Instance& instance, std::uint64_t most,
                        const std::string& instead) {
  try {
    static_cast<void>(Lattice(instance, most));
    static_cast<void>(bin_classes(instance));
  } catch (const InputError& error) {
    throw RequestError(fmt::format("{}: {}. {}", written.source, error.what(), instead));
  }
}

}  // namespace gridbound::api
