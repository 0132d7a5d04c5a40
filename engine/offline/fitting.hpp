#pragma once

#include <optional>
#include <random>
#include <tuple>
#include <vector>

#include "engine/lp/simplex.hpp"
#include "engine/offline/knapsack.hpp"

namespace gridbound {

// Bins of one size that are paid for, and take the item sizes from `first_kind` up.
struct PaidBins {
  Size size;
  std::size_t first_kind;
  std::int64_t count;
};

// For each group of paid bins, packings for some of them. Items may be left over.
using Assignment = std::vector<std::vector<Packing>>;

// Asks whether the items fit given bins, by Gilmore and Gomory's program over packings. It works in floating
// point and only proposes: profits that may refute the bins, or an assignment.
class FittingProgram {
 public:
  FittingProgram(const Instance& instance, std::vector<PaidBins> groups, Budget& budget);

  // The profits at which the items seem worth more than the bins can hold, if there are such.
  std::optional<std::vector<Knapsack::Profit>> refutation();
  // Rounds the solution a packing at a time. Without `random`, it takes the most used one.
  Assignment dive(std::mt19937_64* random);

 private:
  struct Column {
    Simplex::Index variable;
    std::size_t group;
    Packing packing;
    auto owned() const { return std::tie(packing); }
  };

  void optimise();
  bool take(const Column& column, Assignment& assignment);

  const Instance& instance_;
  std::vector<PaidBins> groups_;
  Budget& budget_;
  Reservation memory_;
  Reservation simplex_memory_;
  Configuration left_;
  Knapsack knapsack_;
  Simplex simplex_;
  std::vector<Column> columns_;
  std::vector<Knapsack::Profit> profits_;
};

// Tries every packing of every bin. `steps` is how many it may try, and ends below 0 if that was not enough.
std::optional<Assignment> fit_exhaustively(const Instance& instance, const std::vector<PaidBins>& groups,
                                           std::int64_t& steps, Budget& budget);

}  // namespace gridbound
