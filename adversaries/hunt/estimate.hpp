#pragma once

#include <deque>

#include "adversaries/hunt/sketch.hpp"
#include "adversaries/hunt/tableau.hpp"

namespace gridbound {

// What a layout forces, in floating point: it ranks candidates, and decides no result. The program is
// prove's, made smaller. A trap is a fixed price per item, and only full packings appear, since packing items
// that are not there never helps the algorithm (Lemma 7.1).
class Estimator {
 public:
  // Returns early, with some value below `wanted`, once the result cannot reach it.
  double estimate(const Layout& layout, Algorithms algorithms, double wanted);

 private:
  struct Node {
    double amount;
    Affine size;
    int parent;
    std::size_t first_kind;  // the smaller sizes have been trapped
    std::size_t first;       // its variables
    std::size_t end;
  };

  int add_node(const Layout::Step& step, int parent, std::size_t first_kind);
  void add_fills(Fill fill, std::size_t kind, Affine space, std::size_t first_kind);
  // Each sets `factors_`.
  void bins_used(const Node& node, double factor);
  void items_packed(int last, std::size_t kind);
  bool fits(const Node& node, std::size_t kind) const;
  int first_cheat(const Tableau& tableau);
  void search(std::size_t depth);

  const Layout* layout_ = nullptr;
  std::vector<Node> nodes_;
  std::vector<Fill> fills_;  // by variable
  std::vector<double> factors_;
  std::deque<Tableau> tableaus_{1};  // by depth
  double best_ = 0;
  double wanted_ = 0;
  int programs_ = 0;
  bool failed_ = false;
};

}  // namespace gridbound
