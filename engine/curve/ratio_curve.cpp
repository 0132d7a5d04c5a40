#include "engine/curve/ratio_curve.hpp"

namespace gridbound {
namespace {

class RatioCurveSearch final : public CurveSearch {
 public:
  RatioCurveSearch(std::function<Machine(Proportion)> machine_at, Budget& budget, RatioCurve& found)
      : machine_at_(std::move(machine_at)), budget_(budget), memory_(budget), found_(found) {}

 private:
  std::optional<Formula> guess(Proportion at, Proportion towards) override {
    if (!found_.machine) return std::nullopt;
    const auto [chain, ratio] = worst_chain_at(*found_.machine, just_beside(at, towards), budget_);
    chains_[{at, towards > at}] = chain;
    const auto further = [&, &chain = chain](int steps) {
      return solve_chain_at(*found_.machine, just_beside(at, towards, steps), chain, budget_).prices.ratio;
    };
    return formula_beside(at, towards, {ratio, further(2), further(3)});
  }

  Attempt prove(const Piece& piece) override {
    const Machine& machine = *found_.machine;
    const auto [in_the_middle, ratio] = worst_chain_at(machine, piece.middle(), budget_);
    if (ratio != piece.formula.at(piece.middle())) return Attempt::kTooWide;
    if (piece.formula == Formula{{1, 1}, {1, 1}}) return prove_upper(piece, {});
    // Where a chain gives the formula and no run follows it, none does on a part of the piece either.
    Attempt failure = Attempt::kTooWide;
    for (const StepSet& chain :
         {in_the_middle, chains_.at({piece.from, true}), chains_.at({piece.to, false})}) {
      std::optional<EndLegs> legs = legs_on(machine, piece, chain, budget_);
      if (!legs) continue;
      std::optional<PieceFamily> family = family_on(machine, piece, std::move(*legs), budget_);
      if (family) return prove_upper(piece, std::move(family));
      failure = Attempt::kHopeless;
    }
    return failure;
  }

  Attempt prove_upper(const Piece& piece, std::optional<PieceFamily> family) {
    std::optional<Invariant> invariant = invariant_on(*found_.machine, piece, budget_);
    if (!invariant) return Attempt::kTooWide;
    memory_.grow(heap_bytes(*invariant));
    found_.pieces.push_back({piece, std::move(*invariant), std::move(family)});
    return Attempt::kProven;
  }

  std::optional<Curve::Point> prove(Proportion at) override {
    std::shared_ptr<const Machine> machine = std::make_shared<Machine>(machine_at_(at));
    RatioProof proof = trivial_ratio(machine->instance, machine->yardstick, false);
    prove_closely(machine, budget_, proof);
    memory_.grow(heap_bytes(*proof.invariant, *machine));
    found_.points[at] = {machine, proof};
    return Curve::Point{at, proof.lower, proof.upper};
  }

  std::function<Machine(Proportion)> machine_at_;
  Budget& budget_;
  Reservation memory_;
  RatioCurve& found_;
  std::map<std::pair<Proportion, bool>, StepSet> chains_;  // the worst just above or below a proportion
};

}  // namespace

void prove_curve(Machine machine, Budget& budget, RatioCurve& found) {
  while (std::optional<Machine> narrowed = narrowed_machine(machine, budget)) machine = std::move(*narrowed);
  found.machine = std::make_shared<Machine>(std::move(machine));
  const auto machine_at = [&](Proportion at) {
    const Machine& any = *found.machine;
    return machine_of(any.instance.with_counts({static_cast<Count>(at.small), static_cast<Count>(at.large)}),
                      any.yardstick, false, *any.program, budget);
  };
  RatioCurveSearch(machine_at, budget, found)
      .run({Proportion::least(), Proportion::greatest()}, budget, found.curve);
}

void prove_points(const std::function<Machine(Proportion)>& machine_at, Budget& budget, RatioCurve& found) {
  RatioCurveSearch(machine_at, budget, found)
      .run({Proportion::least(), Proportion::greatest()}, budget, found.curve);
}

}  // namespace gridbound
