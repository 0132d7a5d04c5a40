#include "api/views/drawings.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "api/views/packing_table.hpp"
#include "api/views/table.hpp"
#include "engine/game/adversary_strategy.hpp"

namespace gridbound::api {
namespace {

// Draws an adversary with its forced moves folded: a box runs from a node to the next real choice.
class StrategyDrawer {
 public:
  StrategyDrawer(const Problem& problem, const AdversaryStrategy& adversary)
      : problem_(problem),
        adversary_(adversary),
        lattice_(problem.instance),
        drawing_(fmt::format("{}\nEvery reply leads to at least {}", problem_text(problem),
                             ratio_text(adversary.guarantee()))) {}

  // After a long search the line need not be this strategy's, so it is marked as far as they agree.
  void mark(const Replay& line) {
    NodeId node = adversary_.root();
    auto packing = line.alg.packings.begin();
    for (const Run& run : line.bins.runs()) {
      for (std::int64_t bin = 0; bin < run.count; ++bin) {
        if (adversary_.graph()[node].bin != run.size) return;
        const ConfigId left = items(node) - lattice_.id(*packing++);
        const std::vector<NodeId> next = replies(node);
        const auto chosen = std::ranges::find(next, left, [&](NodeId reply) { return items(reply); });
        if (chosen == next.end()) return;
        bold_.emplace(node, *chosen);
        node = *chosen;
      }
    }
  }

  Drawing draw() {
    std::vector<std::pair<int, NodeId>> open;  // boxes, with the choice that ends them
    std::map<std::pair<std::string, NodeId>, int> boxes;
    const auto box_at = [&](NodeId start) {
      const auto [label, end] = fold(start);
      const auto [at, fresh] = boxes.try_emplace({label, items(end) == 0 ? 0 : end});
      if (fresh) {
        at->second = drawing_.add_node(label, items(end) == 0 ? Drawing::Shape::kEnd : Drawing::Shape::kMove);
        open.emplace_back(at->second, end);
      }
      return at->second;
    };
    box_at(adversary_.root());
    while (!open.empty()) {
      const auto [box, choice] = open.back();
      open.pop_back();
      for (const NodeId reply : replies(choice)) {
        const Packing packing = lattice_.items(items(choice) - items(reply));
        drawing_.add_edge(box, box_at(reply), packing_text(problem_.instance, packing, problem_.symbols),
                          bold_.contains({choice, reply}));
      }
    }
    return drawing_;
  }

  // A branch off the main line ends in one box, which has its first bins.
  Drawing draw_main_line() {
    constexpr int kMostChoices = 60;
    auto [label, choice] = fold(adversary_.root());
    int box = drawing_.add_node(label, Drawing::Shape::kMove, true);
    for (int choices = 1; items(choice) != 0 && choices <= kMostChoices; ++choices) {
      const std::vector<NodeId> all = replies(choice);
      const auto marked = std::ranges::find_if(all, [&, from = choice](NodeId reply) {
        return bold_.contains({from, reply});
      });
      const NodeId main = marked == all.end() ? all.front() : *marked;
      const int from = box;
      const ConfigId before = items(choice);
      for (const NodeId reply : all) {
        const auto [text, end] = fold(reply);
        const bool goes_on =
            reply == main && choices < kMostChoices && (choices + 2) * all.size() < Drawing::kMaxNodes / 2;
        const int to = drawing_.add_node(
            goes_on || items(end) == 0 ? text : text + "\n… and so on",
            goes_on && items(end) != 0 ? Drawing::Shape::kMove : Drawing::Shape::kEnd, reply == main);
        drawing_.add_edge(
            from, to,
            packing_text(problem_.instance, lattice_.items(before - items(reply)), problem_.symbols),
            reply == main);
        if (reply != main) continue;
        box = to;
        choice = end;
        if (!goes_on) choices = kMostChoices;
      }
    }
    return drawing_;
  }

 private:
  ConfigId items(NodeId node) const { return adversary_.graph()[node].items; }

  std::vector<NodeId> replies(NodeId node) const {
    std::vector<NodeId> targets;
    adversary_.for_each_reply(node, [&](NodeId target, auto /*origins*/) { targets.push_back(target); });
    return targets;
  }

  std::pair<std::string, NodeId> fold(NodeId node) const {
    const std::string left = packing_text(problem_.instance, lattice_.items(items(node)), problem_.symbols);
    Bins bins;
    for (; items(node) != 0; node = replies(node).front()) {
      bins.add(1, adversary_.graph()[node].bin);
      if (replies(node).size() > 1) break;
    }
    if (items(node) == 0) bins.add(adversary_.closing_bins(node));
    return {fmt::format("left {}\ngive {}", left,
                        bins.length() == 0 ? "nothing" : bins_text(bins, problem_.symbols)),
            node};
  }

  const Problem& problem_;
  const AdversaryStrategy& adversary_;
  Lattice lattice_;
  Drawing drawing_;
  std::set<std::pair<NodeId, NodeId>> bold_;
};

std::string tally_text(const Problem& problem, const std::map<Packing, std::int64_t>& tally) {
  std::vector<std::string> lines;
  lines.reserve(tally.size());
  for (const auto& [packing, count] : tally) {
    lines.push_back(
        item_count(packing) == 0
            ? fmt::format("{} skipped", count)
            : fmt::format("{} with {}", count, packing_text(problem.instance, packing, problem.symbols)));
  }
  return fmt::format("{}", fmt::join(lines, "\n "));
}

}  // namespace

void write_witness_drawing(const std::string& path, const Problem& problem,
                           const std::vector<NamedReplay>& witnesses) {
  Drawing drawing(problem_text(problem));
  for (const auto& [policy, replay] : witnesses) {
    int last = drawing.add_node(policy, Drawing::Shape::kEnd, true);
    std::map<Packing, std::int64_t> tally;
    const std::vector<FoldedBins> folded = fold_bins(problem.instance, replay);
    auto bins = folded.begin();
    for (const Run& run : replay.bins.runs()) {
      const int node = drawing.add_node("give " + bins_text({run}, problem.symbols), Drawing::Shape::kMove);
      drawing.add_edge(std::exchange(last, node), node, tally_text(problem, tally));
      tally.clear();
      for (; bins != folded.end() && bins->run.size == run.size; ++bins) tally[bins->alg] += bins->run.count;
    }
    const std::string end = fmt::format("ALG {}, OPT {}\n{}", problem.symbols.number(replay.alg.cost),
                                        problem.symbols.number(replay.opt.cost), ratio_text(replay.ratio));
    drawing.add_edge(last, drawing.add_node(end, Drawing::Shape::kEnd), tally_text(problem, tally));
  }
  drawing.write(path);
}

void write_theorem_drawing(const std::string& path, const AdversaryResult& result) {
  const Problem& problem = result.problem;
  const std::vector<BestReply>& replies = result.replies;
  Drawing drawing(problem_text(problem) + "\nk bins take two small items; bold is the best reply", true);
  const Run opening = TheoremAdversary(problem.instance).opening();
  const int root = drawing.add_node(fmt::format("give {}x2S", opening.count), Drawing::Shape::kMove);
  const Ratio forced = forced_reply(replies).ratio;
  for (const BestReply& reply : replies) {
    std::string label =
        fmt::format("Case {}: give {}\nat least {}", reply.continuation.case_name,
                    bins_text(reply.continuation.bins, problem.symbols), ratio_text(reply.ratio));
    for (const auto& [policy, met] : result.encounters)
      label += met.k == reply.k ? '\n' + policy + " goes here" : "";
    const bool best = reply.ratio == forced;
    drawing.add_edge(root, drawing.add_node(label, Drawing::Shape::kEnd, best), fmt::format("k={}", reply.k),
                     best);
  }
  drawing.write(path);
}

void write_strategy_drawing(const std::string& path, const Problem& problem,
                            const AdversaryStrategy& adversary, const std::optional<Replay>& line) {
  StrategyDrawer drawer(problem, adversary);
  if (line) drawer.mark(*line);
  std::optional<Drawing> drawing;
  try {
    drawing = StrategyDrawer(drawer).draw();
  } catch (const InputError&) {
    drawing = drawer.draw_main_line();
  }
  drawing->write(path);
}

}  // namespace gridbound::api
