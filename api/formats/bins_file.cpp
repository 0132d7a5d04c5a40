#include "api/formats/bins_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/formats/columns.hpp"
#include "api/formats/json.hpp"
#include "api/formats/text.hpp"

namespace gridbound::api {
namespace {

// By policy, as lists.
using Sequences = std::vector<std::pair<std::string, std::string>>;

std::string list_of_runs(const Json& runs) {
  std::string list;
  if (!runs.is_array()) throw InputError("the result has no bins");
  for (const Json& run : runs) {
    if (!run.is_array() || run.size() != 2 || !run[0].is_number() ||
        !(run[1].is_number() || run[1].is_string())) {
      throw InputError(quote(run.dump()) + " is not a run such as [12, 200], which is 12 bins of size 200");
    }
    list +=
        fmt::format("{}x{};", run[0].dump(), run[1].is_string() ? run[1].get<std::string>() : run[1].dump());
  }
  return list;
}

void collect(const Json& json, Sequences& found, int depth = 0) {
  if (!json.is_object() || depth > 4) return;
  if (json.contains("bins") && !json["bins"].is_null())
    found.emplace_back(json.value("policy", ""), list_of_runs(json["bins"]));
  for (const char* key : {"answer", "line"}) {
    if (json.contains(key)) collect(json[key], found, depth + 1);
  }
  if (!json.contains("results")) return;
  for (const Json& result : json["results"]) collect(result, found, depth + 1);
}

Sequences sequences_in_json(std::string_view text) {
  try {
    const Json json = parse_json(text);
    Sequences found;
    if (json.is_array()) found.emplace_back("", list_of_runs(json));
    collect(json, found);
    return found;
  } catch (const Json::exception& error) {
    throw InputError(std::string("it starts like JSON, but: ") + error.what());
  }
}

// A row of worst or adversary ends in its bins, and so does the line of best play; replay has a table.
Sequences sequences_in_report(std::string_view text, const Budget& budget) {
  Sequences found;
  const auto is_runs = [](std::string_view word) {
    return word.find_first_not_of("0123456789") == word.find('x') && word.find('x') != std::string_view::npos;
  };
  for_each_line(
      text,
      [&](int /*number*/, std::string_view line) {
        line = trimmed(line);
        const std::string_view last = line.substr(line.find_last_of(' ') + 1);
        if (is_runs(last) && last.size() < line.size())
          found.emplace_back(line.substr(0, line.find("  ")), last);
      },
      budget);
  return found;
}

std::string choose(const Sequences& found, const std::optional<std::string>& policy) {
  if (found.empty()) throw InputError("this output lists no bins; --json has them under \"bins\"");
  if (std::ranges::all_of(found, [&](const auto& each) { return each.second == found.front().second; }))
    return found.front().second;
  for (const auto& [name, list] : found) {
    if (policy && canonical_name(name) == canonical_name(*policy)) return list;
  }
  throw RequestError(fmt::format("this output has {} different sequences; choose one by giving its {} alone",
                                 found.size(), field("policy")));
}

}  // namespace

WrittenBins::WrittenBins(std::string_view text, const std::optional<std::string>& policy,
                         const Budget& budget)
    : budget_(budget) {
  const std::string_view start = trimmed(text);
  if (start.starts_with('{') || (start.starts_with('[') && trimmed(start.substr(1)).starts_with('['))) {
    list_ = choose(sequences_in_json(plain_punctuation(text)), policy);
  } else if (start.starts_with("s=") || start.starts_with("items ")) {
    list_ = choose(sequences_in_report(text, budget), policy);
  } else if (auto table = parse_table(text, budget)) {
    table_ = std::move(*table);
  } else {
    // Pairs in brackets that are not JSON could still be runs.
    if (std::ranges::count(text, '[') > 1 && text.find('#') == std::string_view::npos) {
      throw InputError(
          "the brackets could hold runs or single bins; write [[12,200],[1,397]] for runs, or 12, 200, 1, "
          "397 for bins");
    }
    list_ = text;
    typed_ = true;
  }
}

void WrittenBins::visit(const SplitRule& splits, const RunVisitor& visitor) const {
  for_each_run(list_, splits, visitor, budget_);
  for (const WrittenRun& run : table_) blaming(fmt::format("line {}", run.line), [&] { visitor(run); });
}

void WrittenBins::refine(Units& units) const {
  if (table_.empty() && list_.find_first_of("./") == std::string::npos) return;
  visit({}, [&](const WrittenRun& run) { units.admit({run.size.s, 0, run.size.constant, 0}); });
}

Bins WrittenBins::bins(const Symbols& symbols, const Instance& instance) const {
  // A bin below every item is pointless and one above M is impossible, which nearly always decides it.
  const SplitRule splits = [&](const Rational& number, const WrittenSize& letter) {
    if (number * symbols.units.per_one < instance.sizes().front()) return false;
    if (number * symbols.value(letter) > instance.max_bin()) return true;
    throw InputError(fmt::format(
        "{} and the letter after it could be one size or two bins; remove the space or add a comma",
        number.get_str()));
  };
  Bins bins;
  visit(splits, [&](const WrittenRun& run) {
    bins.add(whole_amount(run, kMaxBins), symbols.value(run.size, instance.min_bin(), instance.max_bin()));
    if (bins.length() > kMaxBins) throw InputError(fmt::format("there are more than {} bins", kMaxBins));
  });
  if (bins.length() == 0) throw InputError("there are no bins");
  return bins;
}

}  // namespace gridbound::api
