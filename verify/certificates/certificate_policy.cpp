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

ListedPolicy read_listed_graph(checker::Lines& lines, const Instance& instance) {
  const checker::Game game(lines);
  const auto require_same = [game](const Instance& other) {
    if (game.sizes != other.sizes() || !std::ranges::equal(game.counts, other.counts()) ||
        game.max_bin != other.max_bin() || game.first_bin() != other.first_bin()) {
      throw InputError("the certificate is for another instance: " + game.text());
    }
  };
  require_same(instance);
  if (checker::read_claim(lines).kind == checker::ClaimKind::kLower)
    throw InputError("the certificate has no algorithm, only a lower bound");
  const auto graph = std::make_shared<const PolicyGraph>(
      graph_of(instance, reachable_states(checker::read_algorithm(lines, game), game, Lattice(instance))));
  return {[graph, require_same](const Instance& other) {
    require_same(other);
    return std::make_unique<GraphPolicy>(graph);
  }};
}

ListedPolicy read_curve_policy(checker::Lines& lines, const Instance& instance) {
  lines.next();
  if (lines.accept("tree")) throw InputError("the certificate has no algorithm, only a lower bound");
  lines.expect("ratio");
  ListedPolicy listed = read_listed_program(lines, instance, true);
  for (bool ended = false;; lines.next()) {
    if (lines.accept("program") && !lines.accept("same"))
      throw InputError("the certificate lists other rules for other proportions");
    const bool ends = lines.accept("end");
    if (ends && ended) return listed;
    ended = ends;
    while (lines.more()) lines.word();
  }
}

}  // namespace

ListedPolicy certificate_policy(std::istream& input, const Instance& instance, const Budget& budget) {
  try {
    checker::Lines lines(input, {.poll = [&budget, used = checker::Int{0}](checker::Int bytes) mutable {
                           budget.check_room(std::max<checker::Int>(used += bytes, 0));
                         }});
    const checker::Int version = checker::read_version(lines);
    if (lines.accept("items")) return read_listed_graph(lines, instance);
    if (lines.accept("tree")) throw InputError("the certificate has no algorithm, only a lower bound");
    if (lines.accept("curve")) return read_curve_policy(lines, instance);
    // A pair's tree comes before its strategy.
    if (lines.accept("optimal")) {
      for (lines.next(); !lines.accept("end"); lines.next()) {
        while (lines.more()) lines.word();
      }
      lines.next();
    }
    lines.expect("ratio");
    return version == 1 ? read_scaled_policy(lines, instance) : read_listed_program(lines, instance);
  } catch (const checker::Invalid& error) {
    throw InputError(std::string("not a valid certificate of a policy: ") + error.what());
  }
}

}  // namespace gridbound
