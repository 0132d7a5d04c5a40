#include <fmt/format.h>

#include "api/commands/curve.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/views/curve.hpp"
#include "api/views/curve_plot.hpp"
#include "api/views/latex.hpp"
#include "api/views/weighting.hpp"

namespace gridbound::api {
namespace {

std::string two_sizes_text(const Problem& problem) {
  return fmt::format("s items of size {} and ℓ of size {}", sizes_text(1, problem.instance, problem.symbols),
                     sizes_text(2, problem.instance, problem.symbols));
}

std::string curve_heading(const Problem& problem) {
  const std::string text = proportions_text(problem, true);
  return two_sizes_text(problem) + text.substr(text.find(';'));
}

std::string curve_remarks(const RatioCurveResult::Answer& answer) {
  const std::string name = verbatim(answer.subject.name);
  std::string text = caveats_on(answer.subject, answer.rules_were_read);
  if (!answer.why_no_formula.empty())
    return text + fmt::format(
                      "For {} there are only points, as no one list of rules serves all proportions:\n  {}\n",
                      name, verbatim(answer.why_no_formula));
  return answer.curve.is_complete() ? text : text + "For " + name + ", " + gaps_text(answer.curve);
}

// Legs of the two ends that are alike and follow each other are shown as one.
Table piece_family_table(const RatioWords& words, const Piece& piece, const PieceFamily& family) {
  std::vector<std::pair<std::vector<std::array<std::string, 3>>, std::vector<std::array<Rational, 2>>>> legs;
  for (const auto& [end, leg] : family.legs) {
    std::vector<std::array<std::string, 3>> cells;
    for (const auto& [bin, amount] : leg.bins)
      cells.push_back({size_text(bin.size, words.problem.symbols),
                       words.packing_text(words.machine.moves[bin.move].packing), words.load_text(bin.load)});
    if (legs.empty() || legs.back().first != cells) legs.emplace_back(cells, cells.size());
    for (std::size_t at = 0; at < cells.size(); ++at) legs.back().second[at].at(end) += leg.bins[at].second;
  }
  Table table{{"amount", "bin", "the policy packs", "OPT packs"}};
  for (const auto& [cells, amounts] : legs) {
    for (std::size_t at = 0; at < cells.size(); ++at) {
      table.push_back({sum_text(piece.sum_with(amounts[at])) +
                           (at + 1 == cells.size() ? "" : (at == 0 ? " in turn with" : " and")),
                       cells[at][0], cells[at][1], cells[at][2]});
    }
  }
  return table;
}

Document curve_proof(const RatioCurveResult::Answer& answer) {
  constexpr std::size_t kMostFamilies = 12;
  if (answer.pieces.empty()) return {};
  const RatioProof none;
  const RatioWords words{*answer.machine, none, answer.subject.problem};
  Document text = "\n" + words.rules();
  for (const RatioCurve::ProvenPiece& proven : answer.pieces) {
    if (!proven.family || answer.pieces.size() > kMostFamilies) continue;
    text += fmt::format("\nLower bound for {}: these bins, in this order.\n", slopes_text({proven.piece})) +
            Document(piece_family_table(words, proven.piece, *proven.family));
  }
  return text +
         "\nUpper bound: the certificate has weights for both ends of each range, and their mixtures hold in "
         "between.\n";
}

}  // namespace

std::string text_of(const RatioCurveResult& result) {
  Table table{{"policy", "proportions", "competitive ratio"}};
  const auto add = [&](const std::string& name, const Curve& curve) {
    const Table own = curve_table(curve, "");
    if (own.size() == 1) table.push_back({name, "-", "-"});
    for (std::size_t at = 1; at < own.size(); ++at)
      table.push_back({at == 1 ? name : "", own[at][0], own[at][1]});
  };
  std::string remarks;
  for (const RatioCurveResult::Answer& answer : result.answers) {
    add(answer.subject.name, answer.curve);
    remarks += curve_remarks(answer);
  }
  if (result.forced) add("every algorithm, at least", result.forced->curve);
  const Document text = curve_heading(result.answers.front().subject.problem) + "\n\n" + Document(table) +
                        (remarks.empty() ? "" : '\n' + remarks);
  return (text + (result.answers.size() > 1 ? "\nAsk for one policy to see its proof.\n"
                                            : curve_proof(result.answers.front())))
      .text();
}

Json json_of(const RatioCurveResult& result) {
  const Problem& problem = result.answers.front().subject.problem;
  Json json{{"instance", instance_json(problem.instance, problem.symbols)},
            {"as_s_grows", problem.symbols.limit}};
  if (result.forced) json["forced"] = curve_json(result.forced->curve);
  for (const RatioCurveResult::Answer& answer : result.answers) {
    Json row{{"policy", answer.subject.name}};
    row.update(curve_json(answer.curve));
    if (answer.rules_were_read) row["rests_on_promise"] = true;
    json["results"].push_back(std::move(row));
  }
  return json;
}

std::string latex_of(const RatioCurveResult& result) {
  std::string latex;
  for (const RatioCurveResult::Answer& answer : result.answers) {
    const Problem& problem = answer.subject.problem;
    latex +=
        latex_theorem(latex_line(premise_text(problem, two_sizes_text(problem)) + scope_text(answer.curve) +
                                 "the competitive ratio of " + verbatim(answer.subject.name) + " is ") +
                      curve_latex(answer.curve, "competitive ratio")) +
        latex_of(curve_remarks(answer) + curve_proof(answer));
  }
  return latex_fragment(latex) + (result.forced ? latex_of(*result.forced) : "");
}

std::string csv_of(const RatioCurveResult& result) {
  std::vector<std::pair<std::string, const Curve*>> curves;
  for (const RatioCurveResult::Answer& answer : result.answers)
    curves.emplace_back(answer.subject.name, &answer.curve);
  return csv_text(curve_cells("policy", curves));
}

void write_plot(const std::string& path, const RatioCurveResult& result, const Budget& budget) {
  const Problem& problem = result.answers.front().subject.problem;
  std::vector<NamedCurve> curves;
  if (result.forced) curves.push_back({"forced by the adversary", result.forced->curve, true});
  for (const RatioCurveResult::Answer& answer : result.answers)
    curves.push_back({verbatim(answer.subject.name), answer.curve});
  const bool is_papers = problem.instance.is_restricted() && problem.symbols.limit;
  write_plot(path, curve_plot(curve_heading(problem), curves, is_papers), budget);
}

}  // namespace gridbound::api
