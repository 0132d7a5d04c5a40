#include "api/commands/worst.hpp"
#include "api/formats/certificate_file.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "api/request/problem.hpp"
#include "api/request/search_options.hpp"
#include "api/views/drawings.hpp"
#include "api/views/packing_plot.hpp"
#include "engine/model/lattice.hpp"
#include "verify/certificates/certificate_writer.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kInsteadOfWorst =
    "For larger instances, replay plays given bins, and ratio answers for every scale";

Task read_worst(const Arguments& arguments) {
  const WrittenProblem written = read_written_problem(arguments);
  const Problem problem = written.on_one_instance();
  const Instance& instance = problem.instance;
  require_searchable(written, instance, Lattice::kMaxSize, kInsteadOfWorst);
  const WorstRequest request{problem,
                             read_policies(arguments, problem),
                             {read_method(arguments, instance, {"certificate"}), read_kernel(arguments)}};
  const auto certificate = arguments.output_path("certificate");
  const auto dot = arguments.output_path("dot");
  const auto plot = plot_path(arguments);
  const auto latex = arguments.output_path("latex");
  require_one_policy(arguments, request.policies.size());
  for (const NamedPolicy& named : request.policies) require_askable(named, instance);

  const auto task = [=](Budget& budget) {
    const WorstResult result = run(request, budget);
    Report report = report_of(result);
    if (result.stopped) {
      if (result.stopped->reason() == StopReason::kMemory) report.notes.emplace_back(kInsteadOfWorst);
      if (certificate || dot || plot || latex) report.notes.emplace_back("no file was written");
      return report;
    }
    std::vector<NamedReplay> witnesses;
    for (const auto& [policy, worst] : result.cases) witnesses.push_back({policy, worst.witness.value()});
    report.add_file(
        "certificate", certificate,
        [worst = result.cases.front().second](const std::string& path, const Budget& rest) {
          write_certificate_file(
              path, [&](std::ostream& out) { write_certificate(out, *worst.graph, worst.witness.value()); },
              rest);
        });
    report.add_file("dot", dot,
                    [=](const std::string& path) { write_witness_drawing(path, problem, witnesses); });
    report.add_file("plot", plot, [=](const std::string& path, const Budget& rest) {
      write_packing_plot(path, problem, witnesses, rest);
    });
    report.add_text("latex", latex, std::make_shared<WorstResult>(result), latex_of);
    return report;
  };
  return {task, instance_json(instance, problem.symbols), effort_of(instance)};
}

}  // namespace

Command worst_command() {
  return {"worst",
          "Find the exact worst bin sequence for each policy.",
          "(-s N -l N | --items LIST) [FLAGS]",
          problem_options() +
              Options{policy_option(), certificate_option(), dot_option("each worst sequence"),
                      plot_option("each policy's packing above OPT's"), latex_option()} +
              search_options(),
          {"-s 96 -l 64", "-s 24 -l 16 --policy two-phase --additive M",
           "--items 3x3,2x5,1x7 --max-bin 12 --json"},
          read_worst};
}

}  // namespace gridbound::api
