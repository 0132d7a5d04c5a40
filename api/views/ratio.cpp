#include <fmt/format.h>

#include "api/commands/ratio.hpp"
#include "api/formats/rules_file.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/views/latex.hpp"
#include "api/views/plane_plot.hpp"
#include "api/views/plot.hpp"
#include "api/views/problem.hpp"
#include "api/views/weighting.hpp"

namespace gridbound::api {
namespace {

bool is_exact(const RatioProof& proof) {
  return proof.finished() && proof.lower == proof.upper;
}

bool leaves_comparisons_open(const Machine& machine) {
  for (Machine::Index at = 0; at < machine.chart.gauges.first_size; ++at) {
    const auto is_open = [&](const Machine::Component& component) {
      return component.slider != Machine::kNone && component.slider != at &&
             component.node != Machine::kNone && has_gauge(component.weighted, at) &&
             !has_gauge(component.signs.at_least | component.signs.at_most, at);
    };
    if (machine.gauges()[at].kind == Gauge::Kind::kLoose || std::ranges::any_of(machine.components, is_open))
      return true;
  }
  return false;
}

std::string remarks_on(const RatioResult::Answer& answer) {
  const RatioSubject& subject = answer.subject;
  std::string text = unmarked(caveats_on(subject, answer.rules_were_read));
  if (answer.proof.finished() && !is_exact(answer.proof)) {
    text += fmt::format("For {}, the upper end may not be reached: {}.\n", subject.name,
                        leaves_comparisons_open(*answer.machine)
                            ? "it lets a comparison go either way at any time,\nsince another can flip back "
                              "and forth too, or its counter is set back"
                            : "no run on these instances was found to give its bins");
  }
  if (const auto& member = answer.member) {
    const auto& [instance, symbols] = member->first;
    Symbols plain = symbols;
    plain.m.reset();
    text += fmt::format("A sequence for {}{}: items {}, M = {}, bins\n{}  {}\n", subject.name,
                        symbols.shown && symbols.units.per_one == 1 ? fmt::format(" at S={}", symbols.s) : "",
                        items_text(instance, instance.counts(), plain), size_text(instance.max_bin(), plain),
                        subject.name, bins_text(member->second, symbols));
    text += fmt::format(
        "On replay it pays {}, and an offline packing {}, so the ratio of these bins is at least {}.\n",
        symbols.number(answer.member_alg), symbols.number(answer.member_offline),
        Ratio(answer.member_alg, answer.member_offline).decimal());
  }
  return text;
}

}  // namespace

std::string caveats_on(const RatioSubject& subject, bool rules_were_read) {
  std::string text;
  if (rules_were_read) {
    text += fmt::format(
        "The answer for {} is about the rules that were read from it. That it follows them,\nand keeps {}, "
        "was tested on a sample.\n",
        verbatim(subject.name),
        subject.at_another_s ? "its by_class promise at every S" : "any by_class promise");
  }
  if (subject.problem.symbols.units.per_s > 1)
    text += fmt::format("For {}, S grows through the multiples of {}.\n", verbatim(subject.name),
                        subject.problem.symbols.units.per_s);
  return text;
}

std::string text_of(const RatioResult& result) {
  Table table{{"policy", "competitive ratio", "additive"}};
  if (result.any_proportion) table[0].emplace_back("worst proportions");
  std::string remarks;
  for (const RatioResult::Answer& answer : result.answers) {
    const RatioProof& proof = answer.proof;
    const Problem& problem = answer.subject.problem;
    table.push_back({answer.subject.name,
                     is_exact(proof) ? ratio_text(proof.upper)
                                     : ratio_text(proof.lower) + " to " + ratio_text(proof.upper),
                     proof.finished() ? RatioWords{*answer.machine, proof, problem}.additive() : "-"});
    if (result.any_proportion && proof.family)
      table.back().push_back(items_text(problem.instance, proof.family->counts, problem.symbols));
    remarks += remarks_on(answer);
  }
  if (result.forced)
    remarks += "The adversary forces " + ratio_text(result.forced->second.ratio()) +
               " on every deterministic algorithm.\n";
  const RatioResult::Answer& first = result.answers.front();
  std::string text = proportions_text(first.subject.problem, result.any_proportion) + "\n\n" +
                     table_text(table) + (remarks.empty() ? "" : '\n' + remarks);
  if (result.answers.size() > 1) return text + "\nAsk for one policy to see its proof.\n";
  if (!first.machine) return text;
  const RatioWords words{*first.machine, first.proof, first.subject.problem};
  return text + '\n' + (words.rules() + words.both_ends()).text();
}

std::string latex_of(const RatioResult& result) {
  std::string latex;
  for (const RatioResult::Answer& answer : result.answers) {
    const RatioProof& proof = answer.proof;
    const Problem& problem = answer.subject.problem;
    const RatioWords words{*answer.machine, proof, problem};
    const std::string any =
        "any numbers of items of the sizes " + sizes_text(~0U, problem.instance, problem.symbols);
    std::string statement =
        fmt::format("{} The competitive ratio of {} {}{}, and ALG ≤ {}·OPT + {}.",
                    premise_text(problem, result.any_proportion ? any : ""), verbatim(answer.subject.name),
                    is_exact(proof) ? "is " : "lies between " + proof.lower.get_str() + " and ",
                    proof.upper.get_str(), proof.upper.get_str(), words.additive());
    if (result.forced)
      statement += " No deterministic online algorithm has a ratio below " +
                   result.forced->second.ratio().get_str() + '.';
    Document proof_text = caveats_on(answer.subject, answer.rules_were_read) + '\n' + words.rules();
    if (result.any_proportion && proof.family)
      proof_text += "The worst proportions are " +
                    items_text(problem.instance, proof.family->counts, problem.symbols) + ".\n";
    latex += latex_theorem(latex_line(statement)) + latex_of(proof_text + words.both_ends());
  }
  return latex_fragment(latex);
}

// A spreadsheet would read 5/4 as a date.
std::string csv_of(const RatioResult& result) {
  Table table{{"policy", "numerator", "denominator", "decimal", "lower_numerator", "lower_denominator",
               "upper_numerator", "upper_denominator", "additive_numerator", "additive_denominator"}};
  for (const RatioResult::Answer& answer : result.answers) {
    const RatioProof& proof = answer.proof;
    std::vector<std::string>& row = table.emplace_back(1, answer.subject.name);
    const auto add = [&](const Rational& number) {
      row.insert(row.end(), {number.get_num().get_str(), number.get_den().get_str()});
    };
    if (is_exact(proof)) {
      add(proof.upper);
      row.push_back(decimal_text(proof.upper, 9));
    }
    row.resize(4);
    add(proof.lower);
    add(proof.upper);
    if (proof.finished())
      add(RatioWords{*answer.machine, proof, answer.subject.problem}.cost(proof.additive));
    row.resize(table.front().size());
  }
  return csv_text(table);
}

void write_plot(const std::string& path, const RatioResult& result, const Budget& budget) {
  const bool several = result.answers.size() > 1;
  Plot plot{proportions_text(result.answers.front().subject.problem, result.any_proportion),
            {},
            several ? 2U : 1U,
            several ? 42.0 : 56.0};
  std::vector<std::string> coloured;
  for (const RatioResult::Answer& answer : result.answers) {
    const RatioProof& proof = answer.proof;
    const RatioWords words{*answer.machine, proof, answer.subject.problem};
    if (!has_plane(words))
      throw InputError("the worst proportions have only one size, so there is no plane to draw");
    Graph graph =
        plane_graph(verbatim(answer.subject.name) + ": ratio " +
                        (is_exact(proof) ? "" : proof.lower.get_str() + " to ") + proof.upper.get_str(),
                    words, budget, &coloured);
    // The lower axis and the two ways are named once, below the last.
    if (&answer != &result.answers.back()) graph.x.label.clear();
    for (Graph::Series& series : graph.series) {
      if (!series.marks.empty() && &answer != &result.answers.back()) series.title.clear();
    }
    plot.panels.emplace_back(std::move(graph));
  }
  write_plot(path, plot, budget);
}

std::string rules_text(const RatioResult& result) {
  const RatioResult::Answer& answer = result.answers.front();
  const auto& [instance, symbols] = answer.subject.problem;
  // Without a limit, the rules are for these numbers, whatever S is taken to be when they are read.
  Symbols written = symbols;
  written.shown = symbols.limit;
  return rules_text(*answer.machine->program, instance, written,
                    "The first rule that applies packs the bin; without one, largest first.");
}

Json json_of(const RatioResult& result) {
  const Problem& problem = result.answers.front().subject.problem;
  Json json = problem_json(problem);
  if (result.any_proportion) json.erase("limit");
  json.update({{"as_s_grows", problem.symbols.limit}, {"any_proportion", result.any_proportion}});
  if (result.forced) json["forced"] = fraction_text(result.forced->second.ratio());
  for (const RatioResult::Answer& answer : result.answers) {
    const RatioProof& proof = answer.proof;
    Json row{{"policy", answer.subject.name},
             {"ratio", is_exact(proof) ? Json(fraction_text(proof.upper)) : Json()},
             {"lower", fraction_text(proof.lower)},
             {"upper", fraction_text(proof.upper)},
             {"additive", nullptr},
             {"proportions", proof.family ? proof.family->counts : problem.instance.counts()},
             {"family", Json::array()},
             {"prices", Json::array()},
             {"rules", Json::array()}};
    if (answer.machine) {
      const RatioWords words{*answer.machine, proof, answer.subject.problem};
      row.update(
          {{"family", words.family_json()}, {"prices", words.weights_json()}, {"rules", words.rules_json()}});
      if (proof.finished()) row["additive"] = fraction_text(words.cost(proof.additive));
    }
    if (answer.rules_were_read) row["rests_on_promise"] = true;
    if (const auto& member = answer.member) {
      if (member->first.symbols.shown) row["size"] = member->first.symbols.s;
      row.update({{"instance", instance_json(member->first.instance, member->first.symbols)},
                  {"bins", bins_json(member->second, member->first.symbols)},
                  {"alg", number_json(answer.member_alg, member->first.symbols)},
                  {"opt_upper", number_json(answer.member_offline, member->first.symbols)}});
    }
    json["results"].push_back(std::move(row));
  }
  return json;
}

}  // namespace gridbound::api
