#pragma once

#include <string>

#include "engine/kernels/kernel_choice.hpp"
#include "engine/model/bins.hpp"
#include "engine/model/budget.hpp"
#include "engine/model/ratio.hpp"

namespace gridbound {

class SweepPlan;

// The largest q·ALG − p·OPT over all bin sequences, and a sequence that reaches it.
struct Heaviest {
  Wide weight;
  Bins bins;
};

// `plan` covers the whole graph.
Heaviest heaviest_sequence(const SweepPlan& plan, Ratio trial, Kernel kernel, Budget& budget);

// Its weight alone, which needs no checkpoints.
Wide heaviest_weight(const SweepPlan& plan, Ratio trial, Budget& budget);

}  // namespace gridbound
