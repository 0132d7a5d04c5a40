#include "verify/certificates/certificate_policy.hpp"

#include "engine/policies/graph_policy.hpp"
#include "engine/policies/policy_graph.hpp"
#include "verify/checker/certificate.hpp"
#include "verify/checker/strategies.hpp"

namespace gridbound {
namespace {

// States that the start cannot reach are left out.
std::vector<PolicyState> reachable_states(const checker::Algorithm& algorithm, const checker::Game& game,
                                          const Lattice& lattice) {
  std::vector<bool> reached(algorithm.size());
  reached.back() = true;
  for (std::size_t id = algorithm.size(); id-- > 0;) {
    for (const checker::Answer& answer : algorithm[id].answers)
      reached[answer.next] = reached[answer.next] || reached[id];
  }
  std::vector<PolicyState> states;
  std::vector<std::uint32_t> renumbered(algorithm.size());
  for (std::size_t id = 0; id < algorithm.size(); ++id) {
    if (!reached[id]) continue;
    renumbered[id] = static_cast<std::uint32_t>(states.size());
    Configuration left;
    for (std::size_t kind = 0; kind < game.sizes.size(); ++kind)
      left.push_back(static_cast<Count>(game.count(algorithm[id].left, kind)));
    PolicyState& state = states.emplace_back(PolicyState{lattice.id(left), {}});
    for (const auto& [lo, hi, next] : algorithm[id].answers)
      state.answers.push_back({{lo, hi}, renumbered[next]});
  }
  return states;
}

}  // namespace

std::unique_ptr<Policy> certificate_policy(std::istream& input, const Instance& instance) {
  try {
    checker::Lines lines(input, {.poll = [used = checker::Int{0}](checker::Int bytes) mutable {
                           Budget::check_watched(std::max<checker::Int>(used += bytes, 0));
                         }});
    checker::read_version(lines);
    lines.next("items");
    const checker::Game game(lines);
    if (game.sizes != instance.sizes() || !std::ranges::equal(game.counts, instance.counts()) ||
        game.max_bin != instance.max_bin() || game.first_bin() != instance.first_bin()) {
      throw InputError("the certificate is for another instance: " + game.text());
    }
    if (checker::read_claim(lines).kind == checker::ClaimKind::kLower)
      throw InputError("the certificate has no algorithm, only a lower bound");
    const std::vector<PolicyState> states =
        reachable_states(checker::read_algorithm(lines, game), game, Lattice(instance));
    return std::make_unique<GraphPolicy>(std::make_shared<PolicyGraph>(graph_of(instance, states)));
  } catch (const checker::Invalid& error) {
    throw InputError(std::string("not a valid certificate of a policy: ") + error.what());
  }
}

}  // namespace gridbound
