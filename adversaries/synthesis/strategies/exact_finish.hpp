#pragma once

#include "adversaries/synthesis/strategies/draft.hpp"

namespace gridbound {

// For a strategy whose ratio exceeds the goal by about the error of a double: solves, in rationals, for the
// shares that make its binding families equal to the goal. Nothing if no such shares are found, or they are
// too long.
std::optional<Strategy> finished_exactly(const Instance& instance, Yardstick yardstick, Strategy strategy,
                                         const Rational& goal, Budget& budget);

}  // namespace gridbound
