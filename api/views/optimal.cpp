#include <fmt/format.h>

#include "api/commands/optimal.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/views/cases.hpp"
#include "api/views/latex.hpp"
#include "api/views/plane_plot.hpp"
#include "api/views/problem.hpp"
#include "api/views/tree_plot.hpp"

namespace gridbound::api {
namespace {

RatioWords words_above(const OptimalResult& result) {
  return {*result.above->machine, result.above->proof, result.problem};
}

Document phases_in_words(const OptimalResult& result) {
  const auto& [instance, symbols] = result.problem;
  const PhasedStrategy& strategy = result.above->machine->strategy.value();
  Document words =
      "It packs largest first, unless a row applies. Then it takes that row's packings in turn, in their "
      "shares.\n";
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
    words += fmt::format(
        "Phase {}{}:{}\n", &phase - strategy.phases.data() + 1,
        starts.empty() ? "" : fmt::format(", once {} per unit of scale", fmt::join(starts, " or ")),
        phase.rules.empty() ? " largest first." : "");
    if (!phase.rules.empty()) words += table;
  }
  return words;
}

Document algorithm_in_words(const OptimalResult& result) {
  return (result.above->machine->strategy ? phases_in_words(result) : words_above(result).rules()) +
         fmt::format("At every scale, ALG ≤ {}·OPT + {}.\n", fraction_text(result.upper),
                     words_above(result).additive());
}

Document adversary_in_words(const OptimalResult& result) {
  return "It gives the bins of one of these paths, per unit of scale. Where they part, it takes the one that "
         "forces the most.\n" +
         TreeWords{result.below->scaled, result.problem.symbols.units}.paths(result.below->proof, "Path");
}

Plot::Panel adversary_panel(const OptimalResult& result, const std::string& title) {
  return tree_panel(title, {result.below->scaled, result.problem.symbols.units}, result.below->proof);
}

std::string verdict_of(const OptimalResult& result) {
  if (result.tight())
    return fmt::format("The best competitive ratio on these items is exactly {}.",
                       fraction_text(result.lower));
  if (result.nearly_tight) {
    return fmt::format(
        "The best competitive ratio on these items is {} to within 2·10⁻⁷. It seems to be irrational, and "
        "then no two fractions meet.",
        decimal_text((result.lower + result.upper) / 2, 7));
  }
  return fmt::format("The best competitive ratio on these items lies between the two; the gap is {}%.",
                     decimal_text(100 * (result.upper / result.lower - 1), 3));
}

std::string section_html(const std::string& title, const Plot::Panel& picture, const Document& words) {
  constexpr double kPictureWidth = 44;
  return "<section><h2>" + xml_text(title) + "</h2>\n" + (picture ? svg_of(picture(kPictureWidth, 1)) : "") +
         words.html() + "</section>\n";
}

}  // namespace

std::string text_of(const OptimalResult& result) {
  std::string text = proportions_text(result.problem, false) + "\n\n" +
                     table_text({{"lower", ratio_text(result.lower)},
                                 {"upper", ratio_text(result.upper)},
                                 {"tight", result.tight() ? "yes" : "no"}}) +
                     '\n' + verdict_of(result) + '\n';
  if (result.above) text += "\nThe algorithm\n" + algorithm_in_words(result).text();
  if (result.below) text += "\nThe adversary\n" + adversary_in_words(result).text();
  return text;
}

std::string latex_of(const OptimalResult& result) {
  const std::string statement = fmt::format(
      "{} The best competitive ratio of a deterministic online algorithm {}{}.", premise_text(result.problem),
      result.tight() ? "is " : "lies between " + result.lower.get_str() + " and ", result.upper.get_str());
  return latex_fragment(
      latex_theorem(latex_line(statement)) + "\\noindent\\textbf{The adversary.}\\par\\nopagebreak\n" +
      latex_if_tikz(Plot{"", {adversary_panel(result, "")}}.tikz()) + latex_of(adversary_in_words(result)) +
      "\\noindent\\textbf{The algorithm.}\\par\\nopagebreak\n" +
      latex_of(algorithm_in_words(result) + "\n" +
               (result.above->machine->strategy ? words_above(result).rules() + "\n" : Document("")) +
               cases_text(words_above(result))));
}

void write_plot(const std::string& path, const OptimalResult& result, const Budget& budget) {
  Plot plot{proportions_text(result.problem, false),
            {adversary_panel(result, "The adversary: at least " + result.lower.get_str())}};
  if (has_plane(words_above(result)))
    plot.panels.emplace_back(
        plane_graph("The algorithm: at most " + result.upper.get_str(), words_above(result), budget));
  write_plot(path, plot, budget);
}

Json json_of(const OptimalResult& result) {
  Json json = problem_json(result.problem);
  json.update(
      {{"as_s_grows", result.problem.symbols.limit},
       {"ratio", result.tight() ? Json(fraction_text(result.lower)) : Json()},
       {"lower", fraction_text(result.lower)},
       {"upper", fraction_text(result.upper)},
       {"tight", result.tight()},
       {"nearly_tight", result.nearly_tight},
       {"additive",
        result.above ? Json(fraction_text(words_above(result).cost(result.above->proof.additive))) : Json()},
       {"strategy", result.above ? Json(strategy_text(*result.above, result.problem)) : Json()},
       {"tree", result.below ? Json(tree_text(*result.below, result.problem)) : Json()},
       {"rounds", result.rounds},
       {"seed", result.seed}});
  return json;
}

std::string page_of(const OptimalResult& result, const Budget& budget) {
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>Gridbound: algorithm and adversary</title>
<style>
:root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; }
body { max-width: 78rem; margin: 2rem auto; padding: 0 1rem; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1rem 3rem; }
svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; width: 100%; }
td:first-child { white-space: nowrap; }
th, td { text-align: left; padding: .2rem .8rem .2rem 0; border-bottom: 1px solid #8886; }
</style></head><body>
)" + fmt::format("<h1>{}</h1>\n<p>{}</p>\n<main>\n{}{}</main></body></html>\n", xml_text(verdict_of(result)),
                 xml_text(proportions_text(result.problem, false)),
                 section_html("The algorithm: at most " + ratio_text(result.upper),
                              has_plane(words_above(result)) ? plane_graph("", words_above(result), budget)
                                                             : Plot::Panel(),
                              algorithm_in_words(result)),
                 section_html("The adversary: at least " + ratio_text(result.lower),
                              adversary_panel(result, ""), adversary_in_words(result)));
}

}  // namespace gridbound::api
