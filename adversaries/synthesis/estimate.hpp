#pragma once

#include <deque>
#include <vector>

#include "adversaries/synthesis/sketch.hpp"
#include "engine/lp/simplex.hpp"

namespace gridbound {

// What a sketch forces, in floating point: it ranks candidates, and decides no result. The program is
// prove's, made smaller. A trap is a fixed price per item, and only full packings appear, since packing items
// that are not there never helps the algorithm (Lemma 7.1).
class Estimator {
 public:
  explicit Estimator(const Budget& budget) : budget_(budget) {}

  // 0 outside the space. Returns early, with some value below `wanted`, once the result cannot reach it.
  double estimate(const Sketch& sketch, const HuntSpace& space, double wanted = 0);
  // A measure of the work so far, which unlike time is the same on every run.
  std::uint64_t work() const { return work_; }

 private:
  struct Node {
    std::size_t first_kind;  // the smaller sizes have been trapped
    std::size_t next_kind;   // the same after it
    Simplex::Index first;    // its variables
    Simplex::Index end;
  };

  void add_packings(FixedPacking packing, std::size_t kind, Affine space, std::size_t first_kind);
  void add_bins_row(std::size_t node, double sign);
  void add_items_row(int last, std::size_t kind);
  bool fits(std::size_t node, std::size_t kind) const;
  int first_cheat() const;
  void search(std::size_t depth);

  const Budget& budget_;
  const Sketch* sketch_ = nullptr;
  Layout layout_;
  std::vector<Node> nodes_;
  std::vector<FixedPacking> packings_;  // by variable
  std::vector<Simplex::Term> terms_;
  Simplex simplex_;
  std::deque<Simplex::State> saved_;  // by depth
  double best_ = 0;
  double wanted_ = 0;
  int programs_ = 0;
  bool failed_ = false;
  std::uint64_t work_ = 0;
};

}  // namespace gridbound
