#include <fmt/format.h>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

#include "api/commands/bounds.hpp"
#include "api/formats/doubts.hpp"
#include "api/formats/numbers.hpp"
#include "api/request/command.hpp"
#include "api/request/policies.hpp"
#include "engine/model/lattice.hpp"

namespace gridbound::api {
namespace {

constexpr std::size_t kMaxRows = 100'000;

std::optional<std::vector<std::int64_t>> read_list(const Arguments& arguments, const std::string& flag,
                                                   std::int64_t least, std::int64_t most) {
  std::vector<std::string> doubts = doubts_about(arguments.text(flag).value_or(""), 0, *arguments.budget);
  std::erase_if(doubts, [](const std::string& doubt) {
    return doubt.find('.') != std::string::npos;
  });  // these numbers are whole
  arguments.warn(field(flag), doubts);
  return arguments.get(flag, [&](const std::string& text) {
    std::vector<std::string> words;
    boost::split(words, plain_punctuation(text), boost::is_any_of(",; \t\n"));
    if (words.size() > 1) std::erase(words, "");
    if (words.empty()) throw InputError("the list is empty");
    std::vector<std::int64_t> numbers;
    numbers.reserve(words.size());
    for (const std::string& word : words) numbers.push_back(parse_integer(word, least, most));
    return numbers;
  });
}

std::vector<BoundsCase> read_cases(const Arguments& arguments) {
  const auto sizes = read_list(arguments, "size", 2, kMaxS);
  const auto smalls = read_list(arguments, "small", 0, kMaxItems);
  const auto larges = read_list(arguments, "large", 0, kMaxItems);
  const std::string counts = field("small") + " and " + field("large");
  if (smalls.has_value() != larges.has_value()) throw RequestError("give both " + counts + ", or neither");
  if (!sizes && !smalls) return default_bounds_cases();
  std::vector<std::pair<Count, Count>> shapes = default_shapes();
  if (smalls) {
    if (smalls->size() * larges->size() * sizes.value_or(default_sizes()).size() > kMaxRows) {
      throw RequestError(fmt::format("{}, {} give more than {} rows", field("size"), counts, kMaxRows));
    }
    shapes.clear();
    for (const std::int64_t small : *smalls) {
      for (const std::int64_t large : *larges) shapes.emplace_back(small, large);
    }
  }
  std::vector<BoundsCase> cases;
  for (const auto& [small, large] : shapes) {
    for (const Size size : sizes.value_or(default_sizes())) cases.push_back({size, small, large});
    blaming(counts, [&] { return Lattice(cases.back().instance()); });
  }
  return cases;
}

Arguments paper_arguments() {
  Arguments arguments;
  arguments.use_fallbacks(problem_options(Scope::kEveryScale));
  return arguments;
}

Task read_bounds(const Arguments& arguments) {
  const auto policies = [arguments](const Problem& problem) {
    return arguments.has("policy") ? read_policies(arguments, problem) : std::vector<NamedPolicy>();
  };
  BoundsRequest request{read_cases(arguments), policies, arguments.has("plot")};
  for (const BoundsCase& of : request.cases) {
    arguments.budget->check();
    for (const NamedPolicy& named : policies({of.instance(), {of.size, of.instance().max_bin()}}))
      require_askable(named, of.instance());
  }
  std::vector<std::string> without_curve;
  for (const std::string& name : request.with_curves ? arguments.all("policy") : std::vector<std::string>()) {
    try {
      request.more_curves.push_back(
          read_ratio_subject(name, read_two_sizes(paper_arguments()), false, arguments));
    } catch (const InputError& error) {
      without_curve.push_back(message_of(error));
    }
  }
  return {[=, csv = arguments.output_path("csv"), latex = arguments.output_path("latex"),
           plot = plot_path(arguments)](Budget& budget) {
    const auto result = std::make_shared<BoundsResult>(run(request, budget));
    Report report = report_of(*result);
    if (result->refuted()) report.exit = Exit::kRefuted;
    if (result->rows.empty()) return report;
    for (const auto& reasons : {without_curve, result->without_curve}) {
      for (const std::string& reason : reasons)
        report.notes.push_back("the plot has worst cases but no curve for " + reason);
    }
    report.add_text("csv", csv, result, csv_of);
    report.add_text("latex", latex, result, latex_of);
    report.add_plot(plot, result);
    return report;
  }};
}

}  // namespace

Command bounds_command() {
  return {"bounds",
          "Check Theorems 3.1 and 6.3 as S and the number of items grow.",
          "[-s LIST -l LIST] [-S LIST] [FLAGS]",
          {{"small", "LIST", "values of s (default: rows for each range of ℓ/s and its borders)", "", 's'},
           {"large", "LIST", "values of ℓ", "", 'l'},
           {"size", "LIST", "values of S, such as 10,100,1000 (default: from 2 to 1000000)", "", 'S'},
           {"policy", "P", "also check the upper bound for this policy; may be repeated", "", '\0', true},
           output_option("csv", "write the table, with exact fractions"),
           latex_option(),
           plot_option("the limit with the measured points, the policies' ratios, and the convergence")},
          {"", "-s 24 -l 16 -S 10,100,1000", "--plot bounds.svg --csv bounds.csv"},
          read_bounds};
}

}  // namespace gridbound::api
