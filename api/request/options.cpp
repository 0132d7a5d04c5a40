#include "api/request/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/formats/numbers.hpp"
#include "api/system/files.hpp"
#include "api/views/gnuplot.hpp"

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

void Arguments::warn(const std::string& where, const std::vector<std::string>& doubts) const {
  for (const std::string& doubt : doubts) {
    if (on_warning) on_warning(fmt::format("{}: {}", where, doubt));
  }
}

Option certificate_option() {
  return {"certificate", "FILE", "write a proof for gridbound-check; a name in .zst compresses it"};
}

Option dot_option(const std::string& what) {
  return {"dot", "FILE", "write " + what + " as a Graphviz graph"};
}

Option plot_option(const std::string& what) {
  return {"plot", "FILE", "draw " + what + " (.svg, .pdf or .png)"};
}

std::optional<std::string> plot_path(const Arguments& arguments) {
  if (const auto path = arguments.text("plot")) blaming(field("plot"), [&] { require_plottable(*path); });
  return arguments.output_path("plot");
}

}  // namespace gridbound::api
