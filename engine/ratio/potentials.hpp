#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "engine/ratio/invariant.hpp"

namespace gridbound {

// The forms of an invariant. A potential is ALG − R·OPT less what some weights charge for the way so far; no
// cycle of a step that they cover raises it.
class Potentials {
 public:
  using Index = Invariant::Index;

  struct Potential {
    Index weights;
    Index form;
    std::vector<Rational> gauges;   // the weight of each, for 1 of it
    std::vector<Rational> arrears;  // by counter
    auto owned() const { return std::tie(gauges, arrears); }
  };
  // How one potential follows from another: with this sum, and so much higher.
  struct Derivation {
    Index sum;  // kNone if they are the same
    Rational loss;
  };

  // Adds the plain forms, and the facts about arrears, to the invariant.
  Potentials(const Machine& machine, ChainWalk<Rational>& walk, Invariant& invariant, Reservation& memory);

  Index potential_id(Index weights, Index step, Index zone);
  const Potential& operator[](Index id) const { return potentials_[id]; }

  // The most that one case of the flowchart raises it.
  const Rational& rise(Index id, Index level, const Flowchart::Case& each, SizeSet left);
  // Nothing if the spans do not allow it.
  std::optional<Derivation> derive(Index from, Index to, const std::vector<Span>& spans);
  // Of ALG − R·OPT and the counts alone, once both sides have packed all.
  Index final_sum(Index from);

 private:
  using Terms = std::vector<std::pair<Index, Rational>>;

  Index form_id(Invariant::Form form);
  Index sum_id(Index form, Terms terms);
  // Without the arrears. It also lists the gauges' weights.
  Invariant::Form form_of(Index weights, Index step, Index zone, std::vector<Rational>& gauges) const;
  void add_plain_forms();
  void add_arrears(Index rule);
  std::vector<Rational> arrears_weights(Index weights, Machine::Step step);
  Rational change_of(const Invariant::Form& form, const Packing& packing) const;

  const Machine& machine_;
  ChainWalk<Rational>& walk_;
  Invariant& invariant_;
  Reservation& memory_;
  std::vector<Index> first_arrears_;
  Rational unit_;  // the cost of M
  std::map<Invariant::Form, Index> form_ids_;
  std::map<std::pair<Index, Terms>, Index> sum_ids_;
  std::deque<Potential> potentials_;
  std::map<std::tuple<Index, Index, Index>, Index> by_step_;
  std::map<std::pair<Index, Index>, Index> by_form_;
  std::map<std::tuple<Index, Index, Index, SizeSet>, Rational> rises_;
};

}  // namespace gridbound
