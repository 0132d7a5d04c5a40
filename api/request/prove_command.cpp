#include "api/commands/prove.hpp"
#include "api/request/command.hpp"
#include "api/request/problem.hpp"
#include "api/request/trees.hpp"
#include "api/system/files.hpp"
#include "verify/certificates/coq_theorem.hpp"

namespace gridbound::api {
namespace {

Task read_prove(const Arguments& arguments) {
  const std::string& operand =
      arguments.only_operand("a batch tree, such as examples/adversaries/four-thirds.toml");
  const std::optional<Size> size = arguments.integer("size", 2, kMaxS);
  const TreeFile file = read_tree(operand, arguments);
  if (size && file.units.epsilon)
    throw RequestError(field("size") + " cannot go with ε, which stands for the limit");
  const auto certificate = arguments.output_path("certificate");
  const auto dot = arguments.output_path("dot");
  const auto coq = arguments.output_path("coq");
  if (coq && arguments.has("randomized"))
    throw RequestError(field("coq") + " proves deterministic bounds only, so it cannot go with " +
                       field("randomized"));
  const ProveRequest request{
      blaming(operand, [&] { return file.scaled(size); }),
      arguments.has("randomized") ? Algorithms::kRandomized : Algorithms::kDeterministic, file.units,
      size.has_value(), dot.has_value()};
  return {[=](Budget& budget) {
    const auto result = std::make_shared<ProveResult>(run(request, budget));
    Report report = report_of(*result);
    if (result->stopped) return report;
    report.add_file("certificate", certificate,
                    [result](const std::string& path) { write_certificate(path, *result); });
    report.add_file("coq", coq, [result](const std::string& path) {
      write_file(path,
                 [&](std::ostream& out) { write_coq_theorem(out, result->request.tree, *result->proof); });
    });
    report.add_file("dot", dot, [result](const std::string& path) { write_drawing(path, *result); });
    return report;
  }};
}

}  // namespace

Command prove_command() {
  return {"prove",
          "Prove what a batch tree forces at every scale.",
          "FILE [FLAGS]",
          {{"size", "N", "prove the bound for this S (default: the limit as S grows)", "", 'S'},
           {"randomized", "", "find weights on the paths, and prove a bound for randomized algorithms"},
           min_bin_option(),
           certificate_option(),
           coq_option("the bound"),
           dot_option("the tree")},
          {"examples/adversaries/four-thirds.toml",
           "examples/adversaries/four-thirds.toml -S 100 --certificate tree.cert"},
          read_prove,
          true};
}

}  // namespace gridbound::api
