#include <fmt/format.h>

#include "api/commands/optimal.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/views/problem.hpp"
#include "api/views/tree.hpp"
#include "api/views/weighting.hpp"

namespace gridbound::api {
namespace {

// A sentence, and perhaps a table under it.
using Paragraphs = std::vector<std::pair<std::string, Table>>;

Paragraphs algorithm_in_words(const OptimalResult& result) {
  const auto& [instance, symbols] = result.problem;
  const PhasedStrategy& strategy = result.above->machine->strategy.value();
  Paragraphs words{
      {"It packs largest first, unless a row applies. Then it takes that row's packings in turn, in their "
       "shares.",
       {}}};
  for (const PhasedStrategy::Phase& phase : strategy.phases) {
    std::vector<std::string> starts;
    for (const auto& threshold : phase.from) {
      starts.push_back(threshold_text(threshold, instance, symbols) +
                       (threshold.counter == instance.kinds() ? " bins have come" : " are packed"));
    }
    Table table{{"bins", "once out of", "it packs"}};
    for (const PhasedStrategy::Rule& rule : phase.rules) {
      table.push_back({range_text(rule.bins, symbols),
                       rule.gone == 0 ? "-" : sizes_text(rule.gone, instance, symbols),
                       mix_text(rule, instance, symbols)});
    }
    words.emplace_back(
        fmt::format(
            "Phase {}{}{}", words.size(),
            starts.empty() ? "" : fmt::format(", once {} per unit of scale", fmt::join(starts, " or ")),
            phase.rules.empty() ? ": largest first." : ":"),
        phase.rules.empty() ? Table() : table);
  }
  words.emplace_back(
      fmt::format("At every scale, ALG ≤ {}·OPT + {}.", fraction_text(result.upper),
                  RatioWords{*result.above->machine, result.above->proof, result.problem}.additive()),
      Table());
  return words;
}

Paragraphs adversary_in_words(const OptimalResult& result) {
  const TreeWords tree{result.below->scaled, result.problem.symbols.units};
  Paragraphs words{
      {"It gives the bins of one of these paths, per unit of scale. Where they part, it takes the one that "
       "forces the most.",
       {}}};
  for (std::size_t path = 0; path < tree.tree.paths().size(); ++path) {
    words.emplace_back(fmt::format("Path {}: {}", path + 1, tree.outcome(result.below->proof, path)),
                       tree.path_table(result.below->proof, path));
  }
  return words;
}

std::string verdict_of(const OptimalResult& result) {
  if (result.tight())
    return fmt::format("The best competitive ratio on these items is exactly {}.",
                       fraction_text(result.lower));
  return fmt::format("The best competitive ratio on these items lies between the two; the gap is {}%.",
                     decimal_text(100 * (result.upper / result.lower - 1), 3));
}

std::string escaped(const std::string& text) {
  std::string html;
  for (const char letter : text)
    html += letter == '<' || letter == '>' || letter == '&' || letter == '"'
                ? fmt::format("&#{};", int{letter})
                : std::string(1, letter);
  return html;
}

std::string section_html(const std::string& title, const Paragraphs& words) {
  std::string html = "<section><h2>" + escaped(title) + "</h2>\n";
  for (const auto& [sentence, table] : words) {
    html += "<p>" + escaped(sentence) + "</p>\n" + (table.empty() ? "" : "<table>");
    for (const auto& row : table) {
      html += "<tr>";
      for (const std::string& cell : row)
        html += fmt::format("<{0}>{1}</{0}>", &row == &table.front() ? "th" : "td", escaped(cell));
      html += &row == &table.back() ? "</tr></table>\n" : "</tr>\n";
    }
  }
  return html + "</section>\n";
}

}  // namespace

std::string text_of(const OptimalResult& result) {
  std::string text = proportions_text(result.problem, false) + "\n\n" +
                     table_text({{"lower", ratio_text(result.lower)},
                                 {"upper", ratio_text(result.upper)},
                                 {"tight", result.tight() ? "yes" : "no"}}) +
                     '\n' + verdict_of(result) + '\n';
  const auto add = [&](const char* title, const Paragraphs& words) {
    text += fmt::format("\n{}\n", title);
    for (const auto& [sentence, table] : words)
      text += sentence + '\n' + (table.empty() ? "" : table_text(table));
  };
  if (result.above) add("The algorithm", algorithm_in_words(result));
  if (result.below) add("The adversary", adversary_in_words(result));
  return text;
}

Json json_of(const OptimalResult& result) {
  Json json = problem_json(result.problem);
  json.update(
      {{"as_s_grows", result.problem.symbols.limit},
       {"ratio", result.tight() ? Json(fraction_text(result.lower)) : Json()},
       {"lower", fraction_text(result.lower)},
       {"upper", fraction_text(result.upper)},
       {"tight", result.tight()},
       {"additive",
        result.above
            ? Json(fraction_text(RatioWords{*result.above->machine, result.above->proof, result.problem}.cost(
                  result.above->proof.additive)))
            : Json()},
       {"strategy", result.above ? Json(strategy_text(*result.above, result.problem)) : Json()},
       {"tree", result.below ? Json(tree_text(*result.below, result.problem)) : Json()},
       {"rounds", result.rounds},
       {"seed", result.seed}});
  return json;
}

std::string page_of(const OptimalResult& result) {
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>Gridbound: algorithm and adversary</title>
<style>
:root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; }
body { max-width: 78rem; margin: 2rem auto; padding: 0 1rem; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1rem 3rem; }
table { border-collapse: collapse; width: 100%; }
td:first-child { white-space: nowrap; }
th, td { text-align: left; padding: .2rem .8rem .2rem 0; border-bottom: 1px solid #8886; }
</style></head><body>
)" + fmt::format(
             "<h1>{}</h1>\n<p>{}</p>\n<main>\n{}{}</main></body></html>\n", escaped(verdict_of(result)),
             escaped(proportions_text(result.problem, false)),
             section_html("The algorithm: at most " + ratio_text(result.upper), algorithm_in_words(result)),
             section_html("The adversary: at least " + ratio_text(result.lower), adversary_in_words(result)));
}

}  // namespace gridbound::api
