#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "adversaries/synthesis/simplify.hpp"

namespace gridbound {

// The best tree of each kind that a hunt has met, and the item sets that it need not try again.
class Archive {
 public:
  static constexpr std::size_t kMaxTrees = 64;

  // Whether `add` would keep a tree like this one, with about this ratio.
  bool wants(const BatchTree& tree, double ratio) const;
  void add(const ProvenTree& found);
  const std::vector<ProvenTree>& trees() const { return trees_; }  // best first

  // Items, as text, on which some strategy was proven to do no worse than the best tree of that time forced;
  // and that strategy's ratio, where it is known.
  std::set<std::string> spent;
  std::map<std::string, Rational> spent_at;
  // For each tree that the hunt was given: its ratio, if it lies in the hunt's space as it is.
  std::vector<std::optional<Rational>> recalled;

 private:
  std::vector<ProvenTree> trees_;
};

}  // namespace gridbound
