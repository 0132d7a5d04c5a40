#include "api/request/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "api/formats/numbers.hpp"
#include "api/system/files.hpp"
#include "api/views/plot.hpp"

namespace gridbound::api {

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void Arguments::use_fallbacks(const Options& options) {
  for (const Option& option : options) {
    if (!option.fallback.empty()) fallbacks_[option.name] = option.fallback;
  }
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  if (has(name)) return values_.at(name).back();
  return fallbacks_.contains(name) ? std::optional(fallbacks_.at(name)) : std::nullopt;
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t least,
                                               std::int64_t most) const {
  return get(name, [&](const std::string& typed) { return parse_integer(typed, least, most); });
}

const std::string& Arguments::only_operand(const std::string& what) const {
  if (operands_.size() != 1) throw InputError("give one file: " + what);
  return operands_.front();
}

std::string Arguments::choice(const std::string& name, const std::vector<std::string>& names) const {
  const auto known = [&](const std::string& typed) {
    std::string chosen = canonical_name(typed);
    if (std::ranges::find(names, chosen) != names.end()) return chosen;
    throw InputError("unknown value " + quote(typed) + suggestion(chosen, names));
  };
  return get(name, known).value();
}

std::optional<std::string> Arguments::output_path(const std::string& name) const {
  return get(name, [](const std::string& path) {
    require_writable(path);
    return path;
  });
}

void Arguments::refuse_beside(const std::string& name, const std::vector<std::string>& others) const {
  for (const std::string& other : others) {
    if (has(name) && has(other)) throw RequestError(field(name) + " cannot go with " + field(other));
  }
}

void Arguments::warn(const std::string& where, const std::vector<std::string>& doubts) const {
  for (const std::string& doubt : doubts) {
    if (on_warning) on_warning(fmt::format("{}: {}", where, doubt));
  }
}

void require_separate_files(const Options& options, const Arguments& arguments) {
  // A field's name, or none for an operand, and a path.
  std::vector<std::pair<std::string, std::string>> named;
  for (const std::string& operand : arguments.operands()) named.emplace_back("", operand);
  for (const Option& option : options) {
    for (const std::string& path : arguments.all(option.name)) {
      std::error_code ignored;
      if (option.written || option.value == "FILE" ||
          (option.name == "policy" && std::filesystem::exists(path, ignored)))
        named.emplace_back(option.name, path);
    }
  }
  // A hunt puts a tree that is no worse in the place of its start, unless the question changes.
  const bool same_question =
      !arguments.has("max-bin") && !arguments.has("min-bin") && !arguments.has("randomized");
  for (const Option& output : options) {
    if (!output.written || !arguments.has(output.name)) continue;
    const std::string path = arguments.text(output.name).value();
    if (path == "-")
      throw RequestError(field(output.name) +
                         ": '-' could be standard output or a name; write /dev/stdout or ./-");
    for (const auto& [name, other] : named) {
      const bool goes_on = (output.name == "out" && name == "from" && same_question) ||
                           (output.name == "archive" && name == "merge");
      if (name == output.name || goes_on || !same_file(path, other)) continue;
      throw RequestError(fmt::format("{} would replace {}, {}; give it another name", field(output.name),
                                     quote(other),
                                     name.empty() ? "which is the input" : "the file of " + field(name)));
    }
  }
}

Option output_option(std::string name, std::string help, std::string value) {
  return {.name = std::move(name), .value = std::move(value), .help = std::move(help), .written = true};
}

Option certificate_option() {
  return output_option("certificate", "write a proof for gridbound-check; a name in .zst compresses it");
}

Option coq_option(const std::string& what) {
  return output_option("coq", "write " + what + " as a Coq theorem, for gridbound-coq");
}

Option dot_option(const std::string& what) {
  return output_option("dot", "write " + what + " as a Graphviz graph");
}

Option plot_option(const std::string& what) {
  return output_option("plot", "draw " + what + " (.svg, .pdf, .png, or .tex for TikZ)");
}

Option latex_option() {
  return output_option("latex", "write the result as a theorem with its tables, for LaTeX's \\input");
}

std::optional<std::string> plot_path(const Arguments& arguments) {
  if (const auto path = arguments.text("plot")) blaming(field("plot"), [&] { require_plottable(*path); });
  return arguments.output_path("plot");
}

}  // namespace gridbound::api
