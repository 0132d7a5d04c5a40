#include "engine/curve/piece_proof.hpp"

namespace gridbound {
namespace {

// The run is found with m₀ = 2 to this power, and m₁ its square. Its numbers are then read off as digits.
constexpr unsigned kDigitBits = 320;
constexpr int kRouteAttempts = 16;

PieceFamily::Times times_of(mpz_class value) {
  PieceFamily::Times times;
  for (const unsigned end : {1U, 0U}) {
    const unsigned bits = (end + 1) * kDigitBits;
    times.slopes.at(end) = (value + (mpz_class(1) << (bits - 1))) >> bits;
    value -= times.slopes.at(end) << bits;
  }
  times.offset = value;
  return times;
}

// With m₁ far above m₀, and the other way round. What holds for one reason at both holds for all large m₀ and
// m₁.
std::array<mpz_class, 2> extremes_of(const PieceFamily::Times& times) {
  const auto& [first, second] = times.slopes;
  return {(((second << kDigitBits) + first) << kDigitBits) + times.offset,
          (((first << kDigitBits) + second) << kDigitBits) + times.offset};
}

bool holds_throughout(const Machine& machine, const PieceFamily& family, Budget& budget) {
  const WordPlayer player(machine, budget);
  const std::array small = extremes_of(family.counts[0]);
  const std::array large = extremes_of(family.counts[1]);
  WordPlayer::Corners corners{player.start({small[0], large[0]}), player.start({small[1], large[1]})};
  return std::ranges::all_of(family.run, [&](const auto& stretch) {
    const std::array times = extremes_of(stretch.first);
    return times[0] >= 0 && times[1] >= 0 && player.repeat(corners, *stretch.second, times);
  });
}

}  // namespace

// In each step, the legs of one end's solution and then those of the other's. Each keeps to the chain's
// signs, so both do.
std::optional<EndLegs> legs_on(const Machine& machine, const Piece& piece, const StepSet& chain,
                               Budget& budget) {
  const std::array ends{piece.from, piece.to};
  std::array<ChainOptimum<Rational>, 2> optima;
  for (const std::size_t end : {0, 1}) {
    // Of the optimal solutions at an end, only the one that those inside tend to may fit the formula.
    ChainOptimum<Rational>& optimum = optima.at(end) =
        solve_chain_at(machine, just_beside(ends.at(end), ends.at(1 - end)), chain, budget);
    if (optimum.supplies[0] == 0) return std::nullopt;
    for (auto& [cycle, amount] : optimum.laps) amount = limit_of(amount / optimum.supplies[0]);
    std::erase_if(optimum.laps, [](const auto& cycle) { return cycle.second == 0; });
  }
  EndLegs legs;
  for (const Machine::Index step : chain.steps) {
    for (const std::size_t end : {0, 1}) {
      for (Leg& leg : legs_of(machine, {{step}, {}}, optima.at(end), ends.at(end).small + ends.at(end).large))
        legs.emplace_back(end, std::move(leg));
    }
  }
  std::array<Rational, 2> alg;
  std::array<Rational, 2> opt;
  std::array<Amounts, 2> packed;
  for (const auto& [end, leg] : legs) {
    for (const auto& [bin, amount] : leg.bins) {
      const Rational cost = amount * machine.yardstick.cost(bin.size);
      if (item_count(machine.moves[bin.move].packing) > 0) alg.at(end) += cost;
      if (bin.load == Cycle<Rational>::kSkips) continue;
      const Packing& load = machine.loads.packings[bin.load];
      opt.at(end) += cost;
      packed.at(end) = packed.at(end) + amount * Amounts{load[0], load[1]};
    }
  }
  const bool packs_all = packed[0] == piece.from.counts() && packed[1] == piece.to.counts();
  return packs_all && piece.is_reached(alg, opt) ? std::optional(legs) : std::nullopt;
}

std::optional<PieceFamily> family_on(const Machine& machine, const Piece& piece, EndLegs end_legs,
                                     Budget& budget) {
  PieceFamily family{{}, {}, std::move(end_legs)};
  mpz_class period = 1;
  std::vector<Leg> legs;
  for (const auto& [end, leg] : family.legs) {
    for (auto& [bin, amount] : legs.emplace_back(leg).bins) {
      period = lcm(period, amount.get_den());
      amount <<= (end + 1) * kDigitBits;
    }
  }
  // The counts have no offset, so that each proportion inside has multiples among them.
  family.counts = {{{period * piece.from.small, period * piece.to.small}, 0},
                   {{period * piece.from.large, period * piece.to.large}, 0}};
  Router router(machine, std::move(legs), budget);
  for (int attempt = 0; attempt < kRouteAttempts; ++attempt) {
    const std::optional<Route> route = router.find_at_large(
        {extremes_of(family.counts[0])[0], extremes_of(family.counts[1])[0]}, period, attempt);
    if (!route) continue;
    family.run.clear();
    for (const auto& [times, word] : *route) family.run.emplace_back(times_of(times), word);
    if (holds_throughout(machine, family, budget)) return family;
  }
  return std::nullopt;
}

}  // namespace gridbound
