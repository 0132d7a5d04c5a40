#include <array>

#include "api/commands/check.hpp"

namespace gridbound::api {

std::string text_of(const CheckResult& result) {
  if (result.proven) return "proven: " + result.proven->sentence + ".\n";
  return result.stopped ? "not checked\n" : "invalid: " + result.fault + '\n';
}

Json json_of(const CheckResult& result) {
  if (!result.proven) return {{"valid", result.stopped ? Json() : Json(false)}, {"message", result.fault}};
  constexpr std::array kKinds{"value", "interval",        "lower", "upper",   "worst",
                              "tree",  "randomized tree", "ratio", "optimal", "curve"};
  const auto& [kind, lower, upper, sentence] = *result.proven;
  return {{"valid", true},
          {"claim", kKinds.at(static_cast<std::size_t>(kind))},
          {"lower", lower.empty() ? Json() : Json(lower)},
          {"upper", upper.empty() ? Json() : Json(upper)},
          {"message", sentence}};
}

}  // namespace gridbound::api
