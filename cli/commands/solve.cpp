#include "engine/search/solve.hpp"

#include <fmt/core.h>

#include "cli/certificate_file.hpp"
#include "cli/checkpoint.hpp"
#include "cli/input/numbers.hpp"
#include "cli/output/packing_table.hpp"
#include "cli/output/table.hpp"
#include "cli/search_options.hpp"
#include "cli/system/files.hpp"
#include "cli/views/drawings.hpp"
#include "cli/views/game_page.hpp"
#include "engine/model/lattice.hpp"
#include "verify/certificate_writer.hpp"

namespace gridbound::cli {
namespace {

struct Request {
  Problem problem;
  SolveOptions options;
  std::optional<std::string> checkpoint;
  std::optional<std::string> certificate;
  std::optional<std::string> dot;
  std::optional<std::string> html;
};

// Whether some algorithm guarantees the ratio, if the interval tells.
std::optional<bool> verdict(const Interval& proven, Ratio at) {
  if (proven.lower <= at && at < proven.upper) return std::nullopt;
  return at >= proven.upper;
}

void describe(const Request& request, const Solution& solution, Report& report) {
  const auto& [lower, upper] = solution.proven;
  const std::optional<Ratio> value = solution.stopped ? std::nullopt : solution.value();
  report.json["ratio"] = value ? Json(value->text()) : Json();
  report.json["lower"] = lower.text();
  report.json["upper"] = upper.text();
  report.json["states"] = solution.states;
  if (const std::optional<Ratio> at = request.options.at) {
    const std::optional<bool> holds = verdict(solution.proven, *at);
    report.json["at"] = at->text();
    report.json["holds"] = holds ? Json(*holds) : Json();
    report.text += holds ? fmt::format("{} online algorithm guarantees {} on this instance.\n",
                                       *holds ? "An" : "No", at->text())
                         : fmt::format("Whether an algorithm guarantees {} is undecided.\n", at->text());
  }

  Table table;
  if (value) {
    table.push_back({"value of this instance", ratio_text(*value)});
  } else {
    table = {{"value at least", ratio_text(lower)}, {"value at most", ratio_text(upper)}};
  }
  if (request.problem.instance.is_restricted() && solution.baseline) {
    report.json["two_phase"] = solution.baseline->text();
    const bool beaten = upper < *solution.baseline;
    table.push_back(
        {"two-phase's worst case", ratio_text(*solution.baseline) +
                                       (beaten ? " (not optimal here)" : (value ? " (optimal here)" : ""))});
  }
  if (const std::optional<Replay>& line = solution.line) {
    report.json["line"] = {{"alg", line->alg.cost}, {"opt", line->opt.cost}, {"bins", bins_json(line->bins)}};
    table.push_back({"a line of best play", bins_text(line->bins, request.problem.symbols)});
  }
  report.text += table_text(table);
  if (solution.line) report.text += '\n' + packing_table(request.problem, "ALG", *solution.line);
}

void add_files(const Request& request, const Solution& solution, Report& report) {
  const Problem& problem = request.problem;
  if (const auto path = request.certificate) {
    if (solution.adversary || solution.algorithm) {
      report.writes.emplace_back([=] {
        write_certificate_file(
            *path, [&](std::ostream& out) { write_certificate(out, problem.instance, solution); });
      });
    }
    if (!solution.adversary && !solution.algorithm) {
      report.notes.emplace_back("no certificate was written: neither side has a strategy yet");
    } else if (!solution.adversary || !solution.algorithm) {
      report.notes.push_back(
          fmt::format("the certificate leaves out the {} bound: this run found no strategy for it",
                      solution.adversary ? "upper" : "lower"));
    }
  }
  if (const auto path = request.dot; path && solution.adversary) {
    report.writes.emplace_back(
        [=] { write_strategy_drawing(*path, problem, *solution.adversary, solution.line); });
  } else if (path) {
    report.notes.emplace_back("--dot was not written: this run found no adversary");
  }
  if (const auto path = request.html; path && solution.line) {
    report.writes.emplace_back(
        [=] { blaming("--html", [&] { write_game_page(*path, problem, solution); }); });
  } else if (path) {
    report.notes.emplace_back("--html was not written: the game is not solved");
  }
}

Report run(const Request& request, Budget& budget) {
  const Instance& instance = request.problem.instance;
  Report report = report_on(request.problem);
  SolveOptions options = request.options;
  const auto save = [path = request.checkpoint, instance](const Interval& proven) {
    if (path) blaming("--checkpoint", [&] { write_checkpoint(*path, instance, proven); });
  };
  options.on_interval = [&](const Interval& proven) { report.attempt([&] { save(proven); }); };
  const Solution solution = solve(instance, budget, options);
  describe(request, solution, report);
  if (solution.stopped) report.mark_stopped(*solution.stopped);
  report.writes.emplace_back([save, proven = solution.proven] { save(proven); });
  add_files(request, solution, report);
  return report;
}

Task prepare(const Arguments& arguments) {
  Request request{read_problem(arguments),
                  {},
                  output_path(arguments, "checkpoint"),
                  output_path(arguments, "certificate"),
                  output_path(arguments, "dot"),
                  output_path(arguments, "html")};
  const Instance& instance = request.problem.instance;
  blaming(item_flags(arguments), [&] { return Lattice(instance, kMaxSolveConfigurations); });
  request.options.method = read_method(arguments, instance, {"certificate", "dot", "html"});
  request.options.kernel = read_kernel(arguments);
  request.options.at = arguments.get("at", parse_fraction);
  request.options.every_reply = request.certificate || request.dot || request.html;
  if (request.html && request.options.at)
    throw InputError("--html needs the game's value, so it cannot go with --at");
  if (request.html) blaming("--html", [&] { require_playable(instance); });
  if (request.checkpoint) {
    request.options.known =
        blaming("--checkpoint", [&] { return read_checkpoint(*request.checkpoint, instance); });
  }
  return [request](Budget& budget) { return run(request, budget); };
}

}  // namespace

Command solve_command() {
  return {"solve",
          "Find the best ratio that any online algorithm can guarantee.",
          "(-s N -l N | --items LIST) [FLAGS]",
          problem_options() +
              Options{{"at", "P/Q", "only decide whether some algorithm guarantees this ratio"},
                      {"checkpoint", "FILE", "keep the proven interval in this file, and go on from it"},
                      certificate_option(),
                      dot_option("the adversary's strategy against every reply"),
                      {"html", "FILE", "write a page on which you play against the adversary"}} +
              search_options(),
          {"-s 24 -l 16", "-s 24 -l 16 --at 5/4", "--items 10xS,5x2S-1,2x2S+1 --max-bin 4S"},
          prepare};
}

}  // namespace gridbound::cli
