#include "api/commands/prove.hpp"
#include "api/request/command.hpp"
#include "api/request/problem.hpp"
#include "api/request/trees.hpp"

namespace gridbound::api {
namespace {

Task read_prove_curve(const Arguments& arguments) {
  arguments.refuse_beside("curve", {"coq", "dot", "small", "large"});
  if (arguments.operands().empty()) arguments.only_operand("a batch tree, such as examples/curves/low.toml");
  TreeCurveRequest request =
      read_linear_trees(arguments.operands(), arguments.integer("size", 2, kMaxS), arguments);
  if (arguments.has("randomized")) request.algorithms = Algorithms::kRandomized;
  return {[request, certificate = arguments.output_path("certificate"),
           latex = arguments.output_path("latex"), plot = plot_path(arguments)](Budget& budget) {
    const auto result = std::make_shared<TreeCurveResult>(run(request, budget));
    Report report = report_of(*result);
    if (result->points.empty() && result->pieces.empty()) return report;
    report.add_certificate(certificate, result);
    report.add_text("latex", latex, result, latex_of);
    report.add_plot(plot, result);
    return report;
  }};
}

ScaledTree read_at_counts(const TreeFile& file, const std::string& path, std::optional<Size> size,
                          const Arguments& arguments) {
  const auto small = arguments.integer("small", 1, kMaxItems);
  const auto large = arguments.integer("large", 1, kMaxItems);
  const std::string counts = field("small") + " and " + field("large");
  if (!file.factors && (small || large))
    throw RequestError(counts + " are for a tree whose amounts are written with s and l");
  if (small.has_value() != large.has_value()) throw RequestError("give both " + counts + ", or neither");
  return blaming(path, [&] { return small ? file.at_counts({*small, *large}, size) : file.scaled(size); });
}

Task read_prove(const Arguments& arguments) {
  if (arguments.has("curve")) return read_prove_curve(arguments);
  const std::string& operand =
      arguments.only_operand("a batch tree, such as examples/adversaries/four-thirds.toml");
  const std::optional<Size> size = arguments.integer("size", 2, kMaxS);
  const TreeFile file = read_tree(operand, arguments);
  refuse_size_with_epsilon(size, file.units);
  const auto latex = arguments.output_path("latex");
  const auto plot = plot_path(arguments);
  const auto certificate = arguments.output_path("certificate");
  const auto dot = arguments.output_path("dot");
  const auto coq = arguments.output_path("coq");
  if (coq && arguments.has("randomized"))
    throw RequestError(field("coq") + " proves deterministic bounds only, so it cannot go with " +
                       field("randomized"));
  const ProveRequest request{
      read_at_counts(file, operand, size, arguments),
      arguments.has("randomized") ? Algorithms::kRandomized : Algorithms::kDeterministic, file.units,
      size.has_value(), dot.has_value()};
  return {[=](Budget& budget) {
    const auto result = std::make_shared<ProveResult>(run(request, budget));
    Report report = report_of(*result);
    if (result->stopped) return report;
    report.add_certificate(certificate, result);
    report.add_coq(coq, result);
    report.add_file("dot", dot, [result](const std::string& path) { write_drawing(path, *result); });
    report.add_text("latex", latex, result, latex_of);
    report.add_plot(plot, result);
    return report;
  }};
}

}  // namespace

Command prove_command() {
  return {"prove",
          "Prove what a batch tree forces at every scale.",
          "(FILE | --curve FILE...) [FLAGS]",
          {{"size", "N", "prove the bound for this S (default: as S grows)", "", 'S'},
           {"randomized", "", "find weights on the paths, and prove a bound for randomized algorithms"},
           {"curve", "",
            "for trees whose amounts are written with s and l: prove what the best of them forces at every "
            "proportion"},
           {"small", "N", "for such a tree: prove the bound for this s", "", 's'},
           {"large", "N", "and for this ℓ", "", 'l'},
           min_bin_option(),
           certificate_option(),
           coq_option("the bound"),
           latex_option(),
           plot_option("the tree, or the curve and its trees"),
           dot_option("the tree")},
          {"examples/adversaries/four-thirds.toml",
           "examples/adversaries/four-thirds.toml -S 100 --certificate tree.cert",
           "--curve examples/curves/low.toml examples/curves/high.toml"},
          read_prove,
          true};
}

}  // namespace gridbound::api
