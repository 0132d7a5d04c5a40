#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "engine/kernels/kernel_choice.hpp"
#include "engine/offline/replay.hpp"

namespace gridbound {

class PolicyGraph;

// The fast search, or its reference implementation.
enum class Method { kFast, kPlain };

struct WorstOptions {
  Method method = Method::kFast;
  Kernel kernel = Kernel::kVector;
};

struct WorstCase {
  // Replayed against the policy itself. It is a worst sequence unless the search was stopped; then it is
  // the worst found so far, if any.
  std::optional<Replay> witness;
  std::optional<Stopped> stopped;
  std::shared_ptr<const PolicyGraph> graph;  // null for the plain method
  std::uint64_t states = 0;                  // the graph's nodes, or the plain method's memo entries
  bool rests_on_promise = false;             // by_class was tested on a sample and on the witness only
};

// The largest (ALG − d) / OPT over all bin sequences. It uses the calling thread's TBB arena, and gives the
// same result for any number of threads. Throws PolicyError, with a shortest sequence, if the policy fails.
WorstCase worst_case(const Instance& instance, const Policy& policy, Budget& budget,
                     WorstOptions options = {});

// The largest ALG − ratio·OPT over all bin sequences. Throws Stopped at the end of the budget.
Ratio largest_excess(const PolicyGraph& graph, Ratio ratio, Budget& budget);

}  // namespace gridbound
