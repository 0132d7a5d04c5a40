#include "verify/certificates/coq_tree.hpp"

#include <fmt/format.h>

#include <map>

#include "adversaries/tree/play.hpp"
#include "verify/certificates/coq_setting.hpp"

namespace gridbound {
namespace {

class CoqTreeWriter {
 public:
  CoqTreeWriter(std::ostream& out, const ScaledTree& tree, const TreeProof& proof)
      : out_(out), tree_(tree), proof_(proof) {
    for (const ScaledTree::Item& item : tree.items()) scale_ = lcm(scale_, item.amount.get_den());
    for (const ScaledTree::Node& node : tree.nodes()) scale_ = lcm(scale_, node.amount.value_or(1).get_den());
    for (const ProgramOptimum& opt : proof.opt) {
      for (const Share& share : opt.shares) scale_ = lcm(scale_, share.amount.get_den());
    }
    for (std::size_t path = 0; path < tree.paths().size(); ++path) path_of_[tree.paths()[path].back()] = path;
  }

  mpz_class write() {
    const CoqSetting setting(tree_);
    std::int64_t wobble = std::abs(setting.lowest.b);
    mpz_class times = 0;
    for (const ScaledTree::Item& item : tree_.items()) {
      wobble = std::max(wobble, std::abs(item.size.b));
      times = gcd(times, mpz_class(item.amount * scale_));
    }
    for (const ScaledTree::Node& node : tree_.nodes()) wobble = std::max(wobble, std::abs(node.size.b));
    const mpz_class first_size = 1 + mpz_class(wobble) * (setting.highest.a / setting.sizes.front().a + 4);
    out_ << fmt::format(
        "Definition the_setting : setting :=\n  {}.\n\nDefinition the_tree : tree :=\n  {}.\n\n",
        setting.record(times, proof_.ratio(), wobble, first_size), tree_after(std::nullopt, ""));
    next_proof();
    out_ << "\nLemma accepted : accepts the_setting the_tree proof_0 = true.\nProof. vm_compute. "
            "reflexivity. Qed.\n\n";
    return times;
  }

 private:
  using Numbers = std::vector<Rational>;

  std::string whole(const Rational& amount) const { return coq_number(amount * scale_); }

  // Several batches after one are forks within forks.
  template <class Describe>
  std::string forks(std::optional<std::size_t> parent, const char* fork, Describe describe) const {
    const std::vector<std::size_t> next = batches_after(tree_, parent);
    std::string text;
    std::string turns;
    for (const std::size_t node : next) {
      const bool last = node == next.back();
      text += last ? describe(node, turns) : fmt::format("({} {} ", fork, describe(node, turns + "true; "));
      turns += "false; ";
    }
    return text + std::string(next.size() - 1, ')');
  }

  std::string tree_after(std::optional<std::size_t> parent, const std::string& route) {
    return forks(parent, "Fork", [&](std::size_t id, const std::string& turns) {
      const ScaledTree::Node& node = tree_.nodes()[id];
      routes_[id] = route + turns;
      if (!node.amount)
        return fmt::format("\n    (Close {} [{}])", whole(proof_.opt[path_of_.at(id)].value),
                           plan_of(path_of_.at(id)));
      return fmt::format("(Give Open {} {} {})", whole(*node.amount), coq_pair(node.size),
                         tree_after(id, route + turns + "true; "));
    });
  }

  std::string plan_of(std::size_t path) const {
    Rational items;
    for (const ScaledTree::Item& item : tree_.items()) items += item.amount;
    std::vector<std::string> steps;
    for (const std::size_t node : tree_.paths()[path]) {
      Rational skipped = tree_.nodes()[node].amount.value_or(items);
      for (const Share& share : proof_.opt[path].shares) {
        if (share.node != node) continue;
        std::vector<std::string> load;
        for (std::size_t kind = 0; kind < share.packing.size(); ++kind)
          load.insert(load.end(), share.packing[kind], coq_pair(tree_.items()[kind].size));
        steps.push_back(fmt::format("({}, [{}])", whole(share.amount), fmt::join(load, "; ")));
        skipped -= share.amount;
      }
      if (skipped > 0) steps.push_back(fmt::format("({}, [])", whole(skipped)));
    }
    return fmt::format("{}", fmt::join(steps, "; "));
  }

  // Writes a definition for each part of the proof, and returns the name of this one.
  std::string next_proof() {
    std::string name = fmt::format("proof_{}", step_);
    const ProofStep& step = proof_.algorithm.proof.at(step_++);
    std::string text;
    if (step.split) {
      used_.push_back(*step.split);
      const std::string first = next_proof();
      used_.pop_back();
      gone_.push_back(*step.split);
      const std::string& route = routes_.at(*step.split);
      text = fmt::format("Split [{}] {} {}", route.substr(0, route.size() - 2), first, next_proof());
      gone_.pop_back();
    } else {
      text = "Leaf " + dual_of(step.dual);
    }
    out_ << fmt::format("Definition {} : proof := {}.\n", name, text);
    return name;
  }

  std::string dual_of(const Numbers& leaf) const {
    const auto kinds = std::ssize(tree_.items());
    Numbers rates(tree_.nodes().size());
    std::vector<Numbers> own(rates.size(), Numbers(kinds));
    auto next = leaf.begin();
    const auto read_duals = [&](std::size_t node) {
      own[node].assign(next, next + kinds);
      next += kinds;
    };
    for (std::size_t path = 0; path < tree_.paths().size(); ++path) {
      rates[tree_.paths()[path].back()] = *next++ / proof_.opt[path].value;
      read_duals(tree_.paths()[path].back());
    }
    std::ranges::for_each(gone_, read_duals);
    mpz_class unit = 1;
    std::vector<Numbers> duals = own;
    for (std::size_t id = rates.size(); id-- > 0;) {
      unit = lcm(unit, rates[id].get_den());
      for (const Rational& dual : own[id]) unit = lcm(unit, dual.get_den());
      const std::optional<std::size_t> parent = tree_.nodes()[id].parent;
      if (!parent) continue;
      rates[*parent] += rates[id];
      for (std::ptrdiff_t kind = 0; kind < kinds; ++kind) duals[*parent][kind] += duals[id][kind];
    }
    const std::function<std::string(std::size_t, const std::string&)> describe =
        [&](std::size_t id, const std::string& /*turns*/) {
          const ScaledTree::Node& node = tree_.nodes()[id];
          Numbers margins(std::ranges::count(used_, id) > 0 && !node.packings.empty() ? 0 : 1);
          for (const Packing& packing : node.packings) {
            Rational& margin = margins.emplace_back(rates[id] * node.size.a);
            for (std::ptrdiff_t kind = 0; kind < kinds; ++kind) margin -= duals[id][kind] * packing[kind];
          }
          std::vector<std::string> listed;
          for (const Rational& dual : own[id]) listed.push_back(Rational(dual * unit).get_str());
          const std::string rest =
              fmt::format("[{}] {}", fmt::join(listed, "; "), coq_number(std::ranges::min(margins) * unit));
          return node.amount ? fmt::format("(AtGive {} {})", rest, forks(id, "AtFork", describe))
                             : fmt::format("(AtClose {} {})", coq_number(rates[id] * unit), rest);
        };
    return forks(std::nullopt, "AtFork", describe);
  }

  std::ostream& out_;
  const ScaledTree& tree_;
  const TreeProof& proof_;
  mpz_class scale_ = 1;                         // makes every amount whole
  std::map<std::size_t, std::size_t> path_of_;  // by closing batch
  std::map<std::size_t, std::string> routes_;
  std::size_t step_ = 0;
  std::vector<std::size_t> used_;
  std::vector<std::size_t> gone_;
};

}  // namespace

mpz_class write_coq_tree(std::ostream& out, const ScaledTree& tree, const TreeProof& proof) {
  return CoqTreeWriter(out, tree, proof).write();
}

}  // namespace gridbound
