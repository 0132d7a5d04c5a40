#pragma once

#include <string>

#include "api/commands/problem.hpp"
#include "api/formats/json.hpp"
#include "api/views/document.hpp"
#include "engine/ratio/ratio.hpp"

namespace gridbound::api {

// A machine's proof in words and tables.
struct RatioWords {
  const Machine& machine;
  const RatioProof& proof;
  const Problem& problem;

  // In the user's units; in the limit, in units of S.
  Rational cost(const Rational& in_yardstick) const;
  std::string additive() const;

  // "-" for nothing.
  std::string packing_text(const Packing& packing) const;
  std::string load_text(Machine::Index load) const;

  Document rules() const;
  Json rules_json() const;
  Table family_table() const;
  Json family_json() const;
  // The family; then the weights, where they hold, and, if they are few, the inequalities.
  Document both_ends() const;
  Json weights_json() const;
};

// "items 3xS,2xL per unit of scale, M = 4S-3, as S grows"
std::string proportions_text(const Problem& problem, bool any_proportion);
// "Let the items be ...", for a theorem. Without `items`, a phrase for its counts, they are the problem's.
std::string premise_text(const Problem& problem, const std::string& items = "");

}  // namespace gridbound::api
