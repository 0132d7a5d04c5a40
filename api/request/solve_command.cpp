#include <fmt/format.h>

#include "api/commands/solve.hpp"
#include "api/formats/certificate_file.hpp"
#include "api/formats/checkpoint.hpp"
#include "api/formats/numbers.hpp"
#include "api/request/command.hpp"
#include "api/request/problem.hpp"
#include "api/request/search_options.hpp"
#include "api/views/drawings.hpp"
#include "api/views/game_page.hpp"
#include "verify/certificates/certificate_writer.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kInsteadOfSolve =
    "For larger instances, optimal answers for every scale, and replay plays given bins";

struct SolveFiles {
  std::optional<std::string> checkpoint;
  std::optional<std::string> certificate;
  std::optional<std::string> dot;
  std::optional<std::string> html;
};

void add_files(const SolveFiles& files, const SolveResult& result, Report& report) {
  if (result.adversary || result.algorithm) {
    report.add_file("certificate", files.certificate, [result](const std::string& path, const Budget& rest) {
      write_certificate_file(
          path, [&](std::ostream& out) { write_certificate(out, result.problem.instance, result); }, rest);
    });
  }
  if (files.certificate && !result.adversary && !result.algorithm) {
    report.notes.emplace_back("no certificate was written: neither side has a strategy yet");
  } else if (files.certificate && (!result.adversary || !result.algorithm)) {
    report.notes.push_back(
        fmt::format("the certificate leaves out the {} bound: this run found no strategy for it",
                    result.adversary ? "upper" : "lower"));
  }
  if (result.adversary) {
    report.add_file("dot", files.dot, [result](const std::string& path) {
      write_strategy_drawing(path, result.problem, *result.adversary, result.line);
    });
  } else if (files.dot) {
    report.notes.push_back(field("dot") + " was not written: this run found no adversary");
  }
  if (result.line) {
    report.add_file("html", files.html,
                    [result](const std::string& path) { write_game_page(path, result.problem, result); });
  } else if (files.html) {
    report.notes.push_back(field("html") + " was not written: the game is not solved");
  }
}

Report report_solve(SolveRequest request, const SolveFiles& files, Budget& budget) {
  Report saving;
  const auto save = [problem = request.problem, stored = request.options.known](const std::string& path,
                                                                                const Interval& proven) {
    write_checkpoint(path, problem.instance, problem.symbols, overlap(proven, stored).value_or(proven));
  };
  request.options.on_interval = [&](const Interval& proven) {
    if (files.checkpoint) saving.attempt("checkpoint", [&] { save(*files.checkpoint, proven); });
  };
  const SolveResult result = run(request, budget);
  Report report = report_of(result, saving.notes);
  if (result.stopped && result.stopped->reason() == StopReason::kMemory)
    report.notes.emplace_back(kInsteadOfSolve);
  if (!overlap(result.proven, request.options.known))
    report.notes.push_back(field("checkpoint") + ": its interval is not true, and is replaced");
  report.add_file("checkpoint", files.checkpoint,
                  [save, proven = result.proven](const std::string& path) { save(path, proven); });
  add_files(files, result, report);
  return report;
}

Task read_solve(const Arguments& arguments) {
  const WrittenProblem written = read_written_problem(arguments);
  SolveRequest request{written.on_one_instance()};
  const auto& [instance, symbols] = request.problem;
  const SolveFiles files{arguments.output_path("checkpoint"), arguments.output_path("certificate"),
                         arguments.output_path("dot"), arguments.output_path("html")};
  require_searchable(written, instance, kMaxSolveConfigurations, kInsteadOfSolve);
  request.options.method = read_method(arguments, instance, {"certificate", "dot", "html"});
  request.options.kernel = read_kernel(arguments);
  request.options.at = arguments.get("at", parse_fraction);
  request.options.baseline = !arguments.has("no-baseline");
  request.options.every_reply = files.certificate || files.dot || files.html;
  if (files.html && request.options.at)
    throw RequestError(field("html") + " needs the game's value, so it cannot go with " + field("at"));
  if (files.html) blaming(field("html"), [&] { require_playable(request.problem.instance); });
  if (files.checkpoint) {
    request.options.known = blaming(field("checkpoint"), [&] {
      return read_checkpoint(*files.checkpoint, request.problem.instance, request.problem.symbols,
                             *arguments.budget);
    });
  }
  return {[request, files](Budget& budget) { return report_solve(request, files, budget); },
          instance_json(instance, symbols), effort_of(instance)};
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "Find the best ratio that any online algorithm can guarantee.",
      "(-s N -l N | --items LIST) [FLAGS]",
      problem_options() +
          Options{{"at", "P/Q", "only decide whether some algorithm guarantees this ratio"},
                  {"no-baseline", "", "leave out two-phase's worst case, which takes most of the time"},
                  output_option("checkpoint", "keep the interval in this file; a rerun looks there first"),
                  certificate_option(),
                  dot_option("the adversary's strategy against every reply"),
                  output_option("html", "write a page on which you play against the adversary")} +
          search_options(),
      {"-s 24 -l 16", "-s 24 -l 16 --at 5/4", "--items 10xS,5x2S-1,2x2S+1 --max-bin 4S"},
      read_solve};
}

}  // namespace gridbound::api
