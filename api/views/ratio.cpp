#include <fmt/format.h>

#include "api/commands/ratio.hpp"
#include "api/formats/rules_file.hpp"
#include "api/views/problem.hpp"
#include "api/views/weighting.hpp"

namespace gridbound::api {
namespace {

bool is_exact(const RatioProof& proof) {
  return proof.finished() && proof.lower == proof.upper;
}

bool leaves_comparisons_open(const Machine& machine) {
  for (Machine::Index at = 0; at < machine.chart.gauges.first_size; ++at) {
    const auto is_open = [&](const Machine::Region& region) {
      return region.slider != Machine::kNone && region.slider != at && region.node != Machine::kNone &&
             has_gauge(region.priced, at) && !has_gauge(region.signs.at_least | region.signs.at_most, at);
    };
    if (machine.gauges()[at].kind == Gauge::Kind::kLoose || std::ranges::any_of(machine.regions, is_open))
      return true;
  }
  return false;
}

std::string remarks_on(const RatioResult::Answer& answer) {
  const RatioSubject& subject = answer.subject;
  std::string text;
  if (answer.rules_were_read) {
    text += fmt::format(
        "The answer for {} is about the rules that were read from it. That it follows them,\nand keeps {}, "
        "was tested on a sample.\n",
        subject.name, subject.at_another_s ? "its by_class promise at every S" : "any by_class promise");
  }
  if (subject.problem.symbols.units.per_s > 1)
    text += fmt::format("For {}, S grows through the multiples of {}.\n", subject.name,
                        subject.problem.symbols.units.per_s);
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
  text += '\n' + words.rules();
  if (first.proof.family)
    text += "\nBelow: these bins per unit of scale, in this order.\n" + table_text(words.family_table());
  return first.proof.finished() ? text + '\n' + words.weighting() : text;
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
          {{"family", words.family_json()}, {"prices", words.prices_json()}, {"rules", words.rules_json()}});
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
