#include "engine/search/worst.hpp"

#include <fmt/core.h>

#include "cli/certificate_file.hpp"
#include "cli/output/table.hpp"
#include "cli/policies.hpp"
#include "cli/search_options.hpp"
#include "cli/system/files.hpp"
#include "cli/views/drawings.hpp"
#include "cli/views/gnuplot.hpp"
#include "cli/views/packing_plot.hpp"
#include "engine/model/lattice.hpp"
#include "engine/policies/player.hpp"
#include "verify/certificate_writer.hpp"

namespace gridbound::cli {
namespace {

struct Request {
  Problem problem;
  std::vector<NamedPolicy> policies;
  WorstOptions options;
  std::optional<std::string> certificate;
  std::optional<std::string> dot;
  std::optional<std::string> plot;
};

// A stopped search has no ratio. Its sequence, if it has one, still proves a lower bound.
Json worst_json(const std::string& policy, const WorstCase& worst) {
  Json result = {
      {"policy", policy}, {"ratio", nullptr}, {"alg", nullptr}, {"opt", nullptr}, {"bins", nullptr}};
  if (worst.witness) result = result_json(policy, *worst.witness);
  if (worst.stopped) result["lower"] = std::exchange(result["ratio"], nullptr);
  result["states"] = worst.states;
  return result;
}

std::vector<std::string> worst_row(const std::string& policy, const WorstCase& worst,
                                   const Symbols& symbols) {
  if (!worst.witness) return {policy, "stopped"};
  const Replay& witness = *worst.witness;
  return {policy, (worst.stopped ? "stopped at ≥ " : "") + ratio_text(witness.ratio),
          std::to_string(witness.alg.cost), std::to_string(witness.opt.cost),
          bins_text(witness.bins, symbols)};
}

void certify(const std::string& path, const WorstCase& worst, Report& report) {
  report.writes.emplace_back([path, worst] {
    write_certificate_file(
        path, [&](std::ostream& out) { write_certificate(out, *worst.graph, worst.witness.value()); });
  });
}

Report run(const Request& request, Budget& budget) {
  const Problem& problem = request.problem;
  Report report = report_on(problem);
  Table table{{"policy", "worst ratio", "ALG", "OPT", "bins"}};
  std::optional<Stopped> stopped;
  std::vector<NamedReplay> witnesses;
  for (const NamedPolicy& named : request.policies) {
    const WorstCase worst = playing(named, problem.symbols, [&](const Policy& policy) {
      return worst_case(problem.instance, policy, budget, request.options);
    });
    if (worst.stopped) {
      stopped = worst.stopped;
    } else {
      witnesses.push_back({named.name, worst.witness.value()});
      if (request.certificate) certify(*request.certificate, worst, report);
    }
    report.json["results"].push_back(worst_json(named.name, worst));
    table.push_back(worst_row(named.name, worst, problem.symbols));
  }
  report.text += table_text(table);
  if (stopped) {
    report.mark_stopped(*stopped);
    if (request.certificate || request.dot || request.plot) report.notes.emplace_back("no file was written");
    return report;
  }
  if (const auto path = request.dot)
    report.writes.emplace_back([=] { write_witness_drawing(*path, problem, witnesses); });
  if (const auto path = request.plot)
    report.writes.emplace_back([=] { write_packing_plot(*path, problem, witnesses); });
  return report;
}

Task prepare(const Arguments& arguments) {
  const Problem problem = read_problem(arguments);
  const Instance& instance = problem.instance;
  blaming(item_flags(arguments), [&] { return Lattice(instance); });
  const Request request{problem,
                        read_policies(arguments, instance),
                        {read_method(arguments, instance, {"certificate"}), read_kernel(arguments)},
                        output_path(arguments, "certificate"),
                        output_path(arguments, "dot"),
                        plot_path(arguments)};
  if (request.certificate && request.policies.size() != 1) {
    throw InputError("--certificate is for one policy; choose it, as in --policy two-phase");
  }
  for (const NamedPolicy& named : request.policies) {
    blaming("--policy " + named.name, [&] { return uniform_ranges(instance, *named.policy); });
  }
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command worst_command() {
  return {"worst",
          "Find the exact worst bin sequence for each policy.",
          "(-s N -l N | --items LIST) [FLAGS]",
          problem_options() +
              Options{policy_option(), certificate_option(), dot_option("each worst sequence"),
                      plot_option("each policy's packing above OPT's")} +
              search_options(),
          {"-s 96 -l 64", "-s 24 -l 16 --policy two-phase --additive M",
           "--items 3x3,2x5,1x7 --max-bin 12 --json"},
          prepare};
}

}  // namespace gridbound::cli
