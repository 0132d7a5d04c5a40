#include "cli/policies.hpp"

#include <fmt/format.h>

#include "engine/policies/builtin.hpp"

namespace gridbound::cli {
namespace {

std::string builtin_name(const std::string& typed) {
  std::string name = canonical_name(typed);
  if (!name.starts_with("word") || name.find(':') == std::string::npos) return name;
  std::erase(name, '-');
  std::ranges::replace(name, 's', 'S');
  std::ranges::replace(name, 'l', 'L');
  return name;
}

}  // namespace

Option policy_option() {
  return {"policy", "P",
          fmt::format("{}, or a word such as word:LLS. May be repeated (default: the paper's five on its "
                      "sizes, else the two greedy ones)",
                      fmt::join(builtin_policy_names(), ", ")),
          '\0', true};
}

NamedPolicy load_policy(const std::string& typed, const Instance& instance) {
  const std::string name = builtin_name(typed);
  if (auto policy = blaming("--policy " + name, [&] { return builtin_policy(name, instance); })) {
    return {name, std::move(policy)};
  }
  throw InputError("--policy: unknown policy " + quote(typed) + suggestion(name, builtin_policy_names()));
}

std::vector<NamedPolicy> read_policies(const Arguments& arguments, const Instance& instance) {
  std::vector<NamedPolicy> policies;
  for (const std::string& name : arguments.has("policy") ? arguments.all("policy") : default_policy_names(instance)) {
    policies.push_back(load_policy(name, instance));
  }
  return policies;
}

InputError policy_fault(const std::string& name, const PolicyError& error, const Symbols& symbols) {
  const std::string what = error.what();
  std::string message = what.starts_with(name) ? what : name + ": " + what;
  if (error.bins().length() > 0) message += "\n  reached by --bins " + bins_text(error.bins(), symbols);
  return InputError{message};
}

}  // namespace gridbound::cli
