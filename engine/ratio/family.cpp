#include "engine/ratio/family.hpp"

namespace gridbound {
namespace {

// The run is found for m = 2 to this power. No constant comes near it, so it holds for all larger m too.
constexpr int kLargeBits = 320;
constexpr int kAttempts = 16;

Growing growing_of(const mpz_class& value) {
  const mpz_class slope = (value + (mpz_class(1) << (kLargeBits - 1))) >> kLargeBits;
  return {slope, value - (slope << kLargeBits)};
}

// In any proportion, the supplies' shares in lowest terms.
std::optional<Configuration> family_counts(const Machine& machine, const std::vector<Rational>& supplies,
                                           const Rational& items) {
  Configuration counts = machine.instance.counts();
  if (!machine.any_proportion) return counts;
  mpz_class whole = 1;
  for (const Rational& supply : supplies) whole = lcm(whole, Rational(supply / items).get_den());
  if (whole > std::numeric_limits<Count>::max()) return std::nullopt;
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    counts[kind] = static_cast<Count>(Rational(supplies[kind] / items * whole).get_num().get_si());
  return counts;
}

}  // namespace

std::optional<Family> family_of(const Machine& machine, const StepSet& chain,
                                const ChainOptimum<Rational>& optimum, Budget& budget) {
  Rational items;
  for (const Rational& supply : optimum.supplies) items += supply;
  const std::optional<Configuration> counts =
      items == 0 ? std::nullopt : family_counts(machine, optimum.supplies, items);
  if (!counts) return std::nullopt;
  Router router(machine, legs_of(machine, chain, optimum, item_count(*counts) / items), budget);
  const mpz_class scale = router.period() << kLargeBits;
  const Configuration caps = caps_of(machine.instance);
  std::mt19937 random(1);
  // Each attempt has other remainders.
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    std::vector<mpz_class> large;
    for (std::size_t kind = 0; kind < counts->size(); ++kind) {
      const mpz_class more = machine.any_proportion ? mpz_class(random() % (attempt * caps[kind] + 1))
                                                    : mpz_class(attempt) * machine.supplies()[0][kind];
      large.emplace_back(scale * (*counts)[kind] + more);
    }
    const std::optional<Route> route = router.find_at_large(large, scale, attempt);
    if (!route) continue;
    Family family{*counts, router.legs()};
    std::ranges::transform(large, std::back_inserter(family.run_counts), growing_of);
    for (const auto& [times, word] : *route) family.run.emplace_back(growing_of(times), word);
    return family;
  }
  return std::nullopt;
}

}  // namespace gridbound
