#include "verify/bounds.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

#include "cli/input/numbers.hpp"
#include "cli/output/table.hpp"
#include "cli/policies.hpp"
#include "cli/system/files.hpp"
#include "cli/views/bounds_plot.hpp"
#include "cli/views/gnuplot.hpp"
#include "engine/model/lattice.hpp"
#include "engine/model/theorem.hpp"
#include "engine/policies/player.hpp"

namespace gridbound::cli {
namespace {

constexpr std::size_t kMaxRows = 100'000;

struct Request {
  std::vector<BoundsCase> cases;
  std::vector<std::string> policies;  // besides two-phase
  std::optional<std::string> csv;
  std::optional<std::string> plot;
};

// One row, as it is shown.
struct Checked {
  BoundsRow row;
  std::vector<std::pair<std::string, PolicyBound>> policies;
  std::vector<std::string> failures;
};

std::optional<std::vector<std::int64_t>> read_list(const Arguments& arguments, const std::string& flag,
                                                   std::int64_t least, std::int64_t most) {
  return arguments.get(flag, [&](const std::string& text) {
    std::vector<std::string> words;
    boost::split(words, plain_punctuation(text), boost::is_any_of(",; \t\n"));
    if (words.size() > 1) std::erase(words, "");
    if (words.empty()) throw InputError("the list is empty");
    std::vector<std::int64_t> numbers;
    numbers.reserve(words.size());
    for (const std::string& word : words) numbers.push_back(parse_integer(word, least, most));
    return numbers;
  });
}

std::vector<BoundsCase> read_cases(const Arguments& arguments) {
  const auto sizes = read_list(arguments, "size", 2, kMaxS);
  const auto smalls = read_list(arguments, "small", 0, kMaxItems);
  const auto larges = read_list(arguments, "large", 0, kMaxItems);
  if (smalls.has_value() != larges.has_value()) throw InputError("give both -s and -l, or neither");
  if (!sizes && !smalls) return default_bounds_cases();
  std::vector<std::pair<Count, Count>> shapes = default_shapes();
  if (smalls) {
    if (smalls->size() * larges->size() * sizes.value_or(default_sizes()).size() > kMaxRows) {
      throw InputError(fmt::format("-s, -l and -S give more than {} rows", kMaxRows));
    }
    shapes.clear();
    for (const std::int64_t small : *smalls) {
      for (const std::int64_t large : *larges) shapes.emplace_back(small, large);
    }
  }
  std::vector<BoundsCase> cases;
  for (const auto& [small, large] : shapes) {
    for (const Size size : sizes.value_or(default_sizes())) cases.push_back({size, small, large});
    blaming("-s and -l", [&] { return Lattice(cases.back().instance()); });
  }
  return cases;
}

Checked check(const BoundsCase& of, const std::vector<std::string>& policies, Budget& budget) {
  const Instance instance = of.instance();
  Checked checked{measure_bounds(of, budget), {}, {}};
  checked.policies.emplace_back("two-phase", checked.row.two_phase);
  for (const std::string& name : policies) {
    const NamedPolicy named = load_policy(name, instance);
    if (named.name == "two-phase") continue;
    checked.policies.emplace_back(
        named.name, playing(named, {of.size, instance.max_bin()},
                            [&](const Policy& policy) { return measure_policy(instance, policy, budget); }));
  }
  checked.failures = check_lower_bound(checked.row);
  for (const auto& [name, bound] : checked.policies) {
    for (const std::string& failure : check_upper_bound(checked.row, name, bound))
      checked.failures.push_back(failure);
  }
  return checked;
}

Json row_json(const Checked& checked) {
  const BoundsRow& row = checked.row;
  Json json{{"size", row.of.size},         {"small", row.of.small},
            {"large", row.of.large},       {"limit", row.limit.text()},
            {"forced", row.forced.text()}, {"two_phase", row.two_phase.worst.text()}};
  if (row.value) json["value"] = row.value->text();
  json["two_phase_excess"] = row.two_phase.excess.text();
  for (const auto& [name, bound] : std::span(checked.policies).subspan(1)) {
    json["policies"].push_back(
        {{"policy", name}, {"ratio", bound.worst.text()}, {"excess", bound.excess.text()}});
  }
  json["holds"] = checked.failures.empty();
  json["failures"] = checked.failures;
  return json;
}

// For a spreadsheet, which would read 5/4 as a date, each ratio takes three columns.
Table table_of(const std::vector<Checked>& rows, bool for_spreadsheet) {
  Table table(1);
  for (const Checked& checked : rows) {
    std::vector<std::string> headings;
    std::vector<std::string>& cells = table.emplace_back();
    const auto add = [&](const std::string& heading, std::string cell) {
      headings.push_back(heading);
      cells.push_back(std::move(cell));
    };
    const auto add_ratio = [&](const std::string& heading, std::optional<Ratio> ratio, int places) {
      if (!for_spreadsheet) return add(heading, ratio ? ratio->decimal(places) : "-");
      add(heading + "_numerator", ratio ? std::to_string(ratio->numerator()) : "");
      add(heading + "_denominator", ratio ? std::to_string(ratio->denominator()) : "");
      add(heading + "_decimal", ratio ? ratio->decimal(9) : "");
    };
    const BoundsRow& row = checked.row;
    add(for_spreadsheet ? "size" : "S", std::to_string(row.of.size));
    add(for_spreadsheet ? "small" : "s", std::to_string(row.of.small));
    add(for_spreadsheet ? "large" : "ℓ", std::to_string(row.of.large));
    add("range", std::string(name_of(range_of(row.of.small, row.of.large))));
    add_ratio("limit", row.limit, 6);
    add_ratio("forced", row.forced, 6);
    add_ratio("value", row.value, 6);
    for (const auto& [name, bound] : checked.policies) {
      const std::string heading = for_spreadsheet && name == "two-phase" ? "two_phase" : name;
      add_ratio(heading, bound.worst, 6);
      add_ratio(for_spreadsheet ? heading + "_excess" : "excess", bound.excess, 2);
    }
    add("check", checked.failures.empty() ? "ok" : "FAILED");
    table.front() = std::move(headings);
  }
  return table;
}

Report run(const Request& request, Budget& budget) {
  Report report;
  std::vector<Checked> rows;
  const auto stopped = until_stopped([&] {
    for (const BoundsCase& of : request.cases) rows.push_back(check(of, request.policies, budget));
  });
  report.json = {{"holds", nullptr}, {"rows", Json::array()}};
  std::string failures;
  std::vector<BoundsRow> measured;
  for (const Checked& checked : rows) {
    const BoundsCase& of = measured.emplace_back(checked.row).of;
    report.json["rows"].push_back(row_json(checked));
    for (const std::string& failure : checked.failures) {
      failures += fmt::format("FAILED at S={} s={} ℓ={}: {}\n", of.size, of.small, of.large, failure);
    }
  }
  if (!failures.empty() || !stopped) report.json["holds"] = failures.empty();
  if (!failures.empty()) report.exit = Exit::kRefuted;
  if (stopped) report.mark_stopped(*stopped);
  if (rows.empty()) return report;

  report.text = table_text(table_of(rows, false)) +
                "\nexcess is the largest ALG − limit·OPT. --json and --csv give the exact fractions.\n" +
                failures;
  if (failures.empty()) {
    report.text += fmt::format(
        "In all {} rows: limit − forced ≤ 1/(2S) if s ≥ 4; forced ≤ value ≤ two-phase; excess ≤ M.\n",
        rows.size());
  }
  if (request.csv)
    report.writes.emplace_back(
        [path = *request.csv, rows] { write_file(path, csv_text(table_of(rows, true))); });
  if (request.plot)
    report.writes.emplace_back([path = *request.plot, measured] { write_bounds_plot(path, measured); });
  return report;
}

Task prepare(const Arguments& arguments) {
  const Request request{read_cases(arguments), arguments.all("policy"), output_path(arguments, "csv"),
                        plot_path(arguments)};
  for (const std::string& name : request.policies) {
    for (const BoundsCase& of : request.cases) {
      const NamedPolicy named = load_policy(name, of.instance());
      blaming("--policy " + named.name, [&] { return uniform_ranges(of.instance(), *named.policy); });
    }
  }
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command bounds_command() {
  return {"bounds",
          "Check Theorems 3.1 and 6.3 as S and the number of items grow.",
          "[-s LIST -l LIST] [-S LIST] [FLAGS]",
          {{"small", "LIST", "values of s (default: rows for each range of ℓ/s and its borders)", 's'},
           {"large", "LIST", "values of ℓ", 'l'},
           {"size", "LIST", "values of S, such as 10,100,1000 (default: from 2 to 1000000)", 'S'},
           {"policy", "P", "also check the upper bound for this policy; may be repeated", '\0', true},
           {"csv", "FILE", "write the table, with exact fractions"},
           plot_option("the limit with the measured points, and the convergence")},
          {"", "-s 24 -l 16 -S 10,100,1000", "--plot bounds.svg --csv bounds.csv"},
          prepare};
}

}  // namespace gridbound::cli
