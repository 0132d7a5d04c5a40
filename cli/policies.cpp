#include "cli/policies.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "engine/policies/builtin.hpp"
#include "engine/policies/lua_policy.hpp"
#include "verify/certificate_policy.hpp"
#include "verify/checker/lines.hpp"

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

std::unique_ptr<Policy> policy_from_certificate(const std::string& path, const Instance& instance) {
  try {
    return certificate_policy(*checker::open_certificate(path), instance);
  } catch (const std::system_error& error) {
    throw InputError(std::string("cannot read it: ") + error.what());
  }
}

}  // namespace

Option policy_option() {
  return {"policy", "P",
          fmt::format("{}, a word such as word:LLS, a .lua file, or a certificate from solve. May be "
                      "repeated (default: the paper's five on its "
                      "sizes, else the two greedy ones)",
                      fmt::join(builtin_policy_names(), ", ")),
          '\0', true};
}

bool names_a_file(const std::string& typed) {
  return typed.find_first_of("./") != std::string::npos;
}

NamedPolicy load_policy(const std::string& typed, const Instance& instance) {
  if (lower_case(typed).ends_with(".lua")) {
    return {typed, blaming("--policy", [&] { return lua_policy(read_text(typed), typed, instance); })};
  }
  const std::string name = builtin_name(typed);
  if (auto policy = blaming("--policy " + name, [&] { return builtin_policy(name, instance); })) {
    return {name, std::move(policy)};
  }
  if (std::error_code ignored; names_a_file(typed) || std::filesystem::is_regular_file(typed, ignored)) {
    return {typed, blaming("--policy " + typed, [&] { return policy_from_certificate(typed, instance); })};
  }
  throw InputError("--policy: unknown policy " + quote(typed) + suggestion(name, builtin_policy_names()));
}

std::vector<NamedPolicy> read_policies(const Arguments& arguments, const Instance& instance) {
  std::vector<NamedPolicy> policies;
  for (const std::string& name :
       arguments.has("policy") ? arguments.all("policy") : default_policy_names(instance)) {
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
