#include <fmt/format.h>

#include <span>

#include "api/commands/bounds.hpp"
#include "api/views/bounds_plot.hpp"
#include "api/views/latex.hpp"
#include "api/views/problem.hpp"
#include "api/views/table.hpp"
#include "engine/model/theorem.hpp"

namespace gridbound::api {
namespace {

Json row_json(const BoundsResult::Row& row) {
  Json json{{"size", row.of.size},         {"small", row.of.small},
            {"large", row.of.large},       {"limit", row.limit.text()},
            {"forced", row.forced.text()}, {"two_phase", row.two_phase.worst.text()}};
  if (row.value) json["value"] = row.value->text();
  json["two_phase_excess"] = row.two_phase.excess.text();
  for (const auto& [name, bound] : std::span(row.policies).subspan(1)) {
    json["policies"].push_back(
        {{"policy", name}, {"ratio", bound.worst.text()}, {"excess", bound.excess.text()}});
    if (bound.rests_on_promise) json["policies"].back()["rests_on_promise"] = true;
  }
  json["two_phase_ratio"] = fraction_text(row.proven_limit);
  json["holds"] = row.failures.empty();
  json["failures"] = row.failures;
  return json;
}

// For a spreadsheet, which would read 5/4 as a date, each ratio takes three columns.
Table table_of(const std::vector<BoundsResult::Row>& rows, bool for_spreadsheet) {
  Table table(1);
  for (const BoundsResult::Row& row : rows) {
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
    add(for_spreadsheet ? "size" : "S", std::to_string(row.of.size));
    add(for_spreadsheet ? "small" : "s", std::to_string(row.of.small));
    add(for_spreadsheet ? "large" : "ℓ", std::to_string(row.of.large));
    add("range", std::string(name_of(range_of(row.of.small, row.of.large))));
    add_ratio("limit", row.limit, 6);
    if (!for_spreadsheet) add("proven", decimal_text(row.proven_limit, 6));
    add_ratio("forced", row.forced, 6);
    add_ratio("value", row.value, 6);
    for (const auto& [name, bound] : row.policies) {
      const std::string heading = for_spreadsheet && name == "two-phase" ? "two_phase" : name;
      add_ratio(heading, bound.worst, 6);
      add_ratio(for_spreadsheet ? heading + "_excess" : "excess", bound.excess, 2);
    }
    add("check", row.failures.empty() ? "ok" : "FAILED");
    if (for_spreadsheet) add_ratio("two_phase_ratio", short_ratio(row.proven_limit), 6);
    table.front() = std::move(headings);
  }
  return table;
}

}  // namespace

std::string text_of(const BoundsResult& result) {
  if (result.rows.empty()) return "";
  std::string text =
      table_text(table_of(result.rows, false)) +
      "\nproven is two-phase's competitive ratio as S grows, as the command ratio proves it.\nexcess is the "
      "largest ALG − limit·OPT. --json and --csv give the exact fractions.\n";
  for (const BoundsResult::Row& row : result.rows) {
    for (const std::string& failure : row.failures)
      text += fmt::format("FAILED at S={} s={} ℓ={}: {}\n", row.of.size, row.of.small, row.of.large, failure);
    for (const auto& [name, bound] : row.policies) {
      if (bound.rests_on_promise && text.find(promise_text(name)) == std::string::npos)
        text += promise_text(name);
    }
  }
  if (result.refuted()) return text;
  return text + fmt::format(
                    "In all {} rows: proven = limit; limit − forced ≤ 1/(2S) if s ≥ 4; forced ≤ value ≤ "
                    "two-phase; excess ≤ M.\n",
                    result.rows.size());
}

Json json_of(const BoundsResult& result) {
  Json json{{"holds", result.refuted() || !result.stopped ? Json(!result.refuted()) : Json()},
            {"rows", Json::array()}};
  for (const BoundsResult::Row& row : result.rows) json["rows"].push_back(row_json(row));
  return json;
}

std::string latex_of(const BoundsResult& result) {
  Table limits{{"S", "s", "ℓ", "limit", "forced", "value", "holds"}};
  std::vector<Table> by_policy(result.rows.front().policies.size(),
                               {{"S", "s", "ℓ", "worst ratio", "excess"}});
  for (const BoundsResult::Row& row : result.rows) {
    const auto add = [&](Table& table, const std::vector<std::string>& cells) {
      table.push_back(
          {std::to_string(row.of.size), std::to_string(row.of.small), std::to_string(row.of.large)});
      table.back().insert(table.back().end(), cells.begin(), cells.end());
    };
    add(limits, {row.limit.text(), row.forced.decimal(6), row.value ? row.value->decimal(6) : "-",
                 row.failures.empty() ? "yes" : "no"});
    for (std::size_t at = 0; at < by_policy.size(); ++at)
      add(by_policy[at],
          {row.policies[at].second.worst.decimal(6), row.policies[at].second.excess.decimal(2)});
  }
  const std::string claim =
      "the adversary of Theorem 3.1 in Boyar and Ellen's Tight Bounds for Restricted Grid Scheduling forces "
      "a ratio within 1/(2S) of the theorem's limit if s ≥ 4, the value of "
      "the game lies between that ratio and the worst "
      "ratio of " +
      verbatim("two-phase") + ", and each policy below pays at most the limit times OPT, plus M.";
  Document tables = Document("Decimals are rounded.\n") + limits;
  for (std::size_t at = 0; at < by_policy.size(); ++at) {
    const auto& [name, bound] = result.rows.front().policies[at];
    tables += "For " + verbatim(name) + ", where the excess is the largest ALG − limit·OPT:\n" +
              Document(by_policy[at]);
    if (bound.rests_on_promise) tables += promise_text(verbatim(name));
  }
  // What was refuted is no theorem.
  return latex_fragment(
      (result.refuted() ? latex_of("This claim is false on some of the instances below: " + claim + '\n')
                        : latex_theorem(latex_line("On each of the restricted instances below, " + claim))) +
      latex_of(tables));
}

void write_plot(const std::string& path, const BoundsResult& result, const Budget& budget) {
  std::vector<PlottedPolicy> policies = result.proven;
  std::vector<const BoundsResult::Row*> ascending;
  for (const BoundsResult::Row& row : result.rows) {
    if (row.of.small > 0) ascending.push_back(&row);
  }
  std::ranges::sort(ascending, {}, [](const BoundsResult::Row* row) {
    return std::pair(row->of.small + row->of.large, row->of.size);
  });
  for (const BoundsResult::Row* row : ascending) {
    for (const auto& [name, bound] : row->policies) {
      auto found = std::ranges::find(policies, name, &PlottedPolicy::name);
      if (found == policies.end()) found = policies.insert(found, {name});
      found->worst_cases.insert_or_assign({row->of.large, row->of.small}, bound.worst);
    }
  }
  write_bounds_plot(path, {result.rows.begin(), result.rows.end()}, {}, policies, budget);
}

std::string csv_of(const BoundsResult& result) {
  return csv_text(table_of(result.rows, true));
}

}  // namespace gridbound::api
