// The proof of a ratio's upper end: facts that hold at the nodes of a graph.
#pragma once

#include "program.hpp"

namespace gridbound::checker {

struct ListedInvariant {
  using Facts = std::map<std::size_t, Rational>;  // by form: its least bound

  struct Sum {
    Int line;
    std::size_t form;
    std::vector<std::pair<std::size_t, Rational>> multiples;
  };
  struct Edge {
    Int line;
    std::optional<std::size_t> node;  // none for "never"
    std::vector<std::size_t> sums;
  };
  struct Case {
    std::optional<std::size_t> rule;
    std::size_t option;
    Edge edge;
    std::vector<std::pair<std::size_t, Edge>> shorts;  // with the size
  };
  struct Range {
    Int line;
    Size hi;
    std::vector<Case> cases;
  };
  struct Node {
    enum class Step { kStop, kPass, kFork, kBin };
    Int line;
    std::size_t state;
    Packing remainders;
    Facts facts;
    Step step = Step::kStop;
    std::pair<std::size_t, Rational> question = {};
    std::vector<std::size_t> last_forms = {};  // those that a stop names, in a piece
    std::vector<Edge> edges = {};
    std::vector<Range> ranges = {};
  };

  Int line = 0;
  Int modulus = 1;
  // Forms with the same terms have one number here.
  std::vector<Terms> forms;
  std::map<Terms, std::size_t> form_ids;
  std::vector<Sum> sums;
  Facts always;
  std::multimap<std::pair<std::size_t, std::size_t>, std::size_t> upkeeps;  // by rule and option
  std::vector<std::size_t> starts;
  std::vector<Node> nodes;
};

// From the line "modulus" to the line after the last node.
ListedInvariant read_invariant(Lines& lines, RatioGame& game);
// Throws Invalid.
void check_invariant(const Lines& lines, const RatioGame& game, const ListedInvariant& invariant);

}  // namespace gridbound::checker
