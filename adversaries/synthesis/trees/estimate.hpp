#pragma once

#include <deque>
#include <vector>

#include "adversaries/synthesis/trees/outline.hpp"
#include "engine/lp/simplex.hpp"

namespace gridbound {

// The dual solution of one case of the algorithm's replies. It bounds the algorithm's cost in that case
// whatever the amounts are.
struct ReplyCase {
  using Duals = std::array<double, kMaxHuntSizes>;
  struct Step {
    double weight = 0;  // of a unit of cost, summed over the paths through the batch
    Duals duals{};      // of an item that is packed there
    bool used = false;  // in this case the algorithm uses all of its bins
  };
  std::vector<Step> steps;
  Duals duals{};  // of an item at the start
};

// What a tree forces, in floating point: it ranks candidates, and decides no result. The program is prove's,
// made smaller. A trap has no amount, and only full packings appear, since packing items that are not there
// never helps the algorithm (Lemma 7.1).
class Estimator {
 public:
  explicit Estimator(const Budget& budget) : budget_(budget) {}

  // 0 outside the space. Returns early, with some value below `wanted`, once the result cannot reach it.
  double estimate(const Sketch& sketch, const HuntSpace& space, double wanted = 0);
  // Also lists cases that cover all replies. The algorithm minimises its worst ratio plus `blend` times each
  // path's, so that no path is without weight.
  double estimate(const Outline& outline, double blend, std::vector<ReplyCase>& cases);
  // A measure of the work so far, which unlike time is the same on every run.
  std::uint64_t work() const { return work_; }

 private:
  struct Node {
    std::size_t first_kind;  // the smaller sizes have been trapped
    std::size_t next_kind;   // the same after it
    Simplex::Index first;    // its variables
    Simplex::Index end;
  };
  // What a row asks for, by the end of a batch.
  struct Demand {
    enum class Kind { kPacked, kCost, kAtMost, kAllUsed };
    Kind kind;
    int node;
    std::size_t index = 0;  // the size or the path
  };

  double solve(bool weighted);
  void add_packings(FixedPacking packing, std::size_t kind, Affine space, std::size_t first_kind);
  void add_columns();
  void add_row(Demand demand, double bound);
  void add_bins_row(int node, Demand::Kind kind);
  void add_items_row(int last, std::size_t kind);
  bool fits(std::size_t node, std::size_t kind) const;
  bool cheats_in(int node) const;
  ReplyCase present_case() const;
  void search(std::size_t depth);

  const Budget& budget_;
  Few<Affine, kMaxHuntSizes> sizes_;
  std::array<double, kMaxHuntSizes> amounts_{};
  Layout layout_;
  std::vector<Node> nodes_;
  std::vector<FixedPacking> packings_;  // by variable
  std::vector<Demand> demands_;         // by row
  std::vector<Simplex::Term> terms_;
  Simplex simplex_;
  std::deque<Simplex::State> saved_;  // by depth
  std::vector<ReplyCase>* cases_ = nullptr;
  double blend_ = 0;
  double best_ = 0;
  double wanted_ = 0;
  int programs_ = 0;
  bool failed_ = false;
  std::uint64_t work_ = 0;
};

}  // namespace gridbound
