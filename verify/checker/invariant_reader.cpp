#include "invariant.hpp"

namespace gridbound::checker {
namespace {

class InvariantReader {
 public:
  InvariantReader(Lines& lines, RatioGame& game) : lines_(lines), game_(game) {}

  ListedInvariant read() {
    lines_.expect("modulus");
    read_.line = lines_.number();
    read_.modulus = lines_.integer(lines_.word(), 1, game_.any_proportion ? 1 : kMaxModulus);
    for (lines_.next(); lines_.accept("form"); lines_.next()) {
      Terms terms = read_terms(lines_, game_, game_.any_proportion ? "xncayw" : "xtcayw");
      lines_.require(!terms.empty() || game_.piece, "a form has no term");
      const auto [entry, fresh] = read_.form_ids.try_emplace(terms, read_.forms.size());
      if (fresh) read_.forms.push_back(std::move(terms));
      forms_.push_back(entry->second);
    }
    for (; lines_.accept("sum"); lines_.next()) read_sum();
    for (; lines_.accept("always"); lines_.next()) add_fact(read_.always, lines_.word(), {});
    for (; lines_.accept("upkeep"); lines_.next()) {
      const std::size_t rule = read_index(lines_, game_.program.rules.size());
      const std::size_t option = read_index(lines_, game_.program.rules[rule].options.size());
      read_.upkeeps.emplace(std::pair(rule, option), read_index(lines_, read_.sums.size()));
    }
    for (Int remainder = 0; remainder < read_.modulus; ++remainder, lines_.next()) {
      lines_.expect("start");
      read_.starts.push_back(read_index(lines_, kMaxNumber));
    }
    while (lines_.accept("node")) read_node();
    return std::move(read_);
  }

 private:
  using Node = ListedInvariant::Node;
  static constexpr Int kMaxModulus = 1'000;

  std::size_t form_in(std::string_view text) const {
    lines_.require(!forms_.empty(), "there is no form");
    return forms_[lines_.integer(text, 0, std::ssize(forms_) - 1)];
  }

  // Without a bound, it is the next word.
  void add_fact(ListedInvariant::Facts& facts, std::string_view form, std::optional<std::string_view> bound) {
    const std::size_t id = form_in(form);
    const Rational number = number_in(lines_, bound ? *bound : lines_.word());
    Rational& least = facts.try_emplace(id, number).first->second;
    least = std::min(least, number);
    lines_.keep(100);
  }

  void read_sum() {
    ListedInvariant::Sum& sum =
        read_.sums.emplace_back(ListedInvariant::Sum{lines_.number(), form_in(lines_.word()), {}});
    while (lines_.more()) {
      const auto [times, form] = lines_.split(lines_.word(), '*');
      lines_.require(sum.multiples.emplace_back(form_in(form), number_in(lines_, times)).second > 0,
                     "a multiplier must be positive");
      lines_.keep(100);
    }
  }

  // Moves on to the next line.
  ListedInvariant::Edge read_edge() {
    ListedInvariant::Edge edge{lines_.number(), {}, {}};
    if (!lines_.accept("never")) {
      lines_.expect("to");
      edge.node = read_index(lines_, kMaxNumber);
      while (lines_.more()) edge.sums.push_back(read_index(lines_, read_.sums.size()));
    }
    lines_.keep(100);
    lines_.next();
    return edge;
  }

  void read_ranges(Node& node) {
    for (lines_.next(); lines_.accept("upto");) {
      std::vector<ListedInvariant::Case>& cases =
          node.ranges
              .emplace_back(ListedInvariant::Range{lines_.number(), game_.setting.read_size(lines_), {}})
              .cases;
      for (lines_.next(); lines_.accept("case");) {
        const auto rule = lines_.accept("none")
                              ? std::nullopt
                              : std::optional(read_index(lines_, game_.program.rules.size()));
        cases.push_back({rule,
                         rule ? read_index(lines_, game_.program.rules[*rule].options.size()) : 0,
                         read_edge(),
                         {}});
        while (lines_.accept("short")) {
          const std::size_t kind = read_index(lines_, game_.kinds());
          cases.back().shorts.emplace_back(kind, read_edge());
        }
      }
    }
  }

  void read_node() {
    Node& node = read_.nodes.emplace_back(
        Node{lines_.number(), read_index(lines_, game_.program.states), read_counts(lines_, game_), {}});
    lines_.keep(2 * sizeof node);
    while (lines_.more()) {
      const auto [form, bound] = lines_.split(lines_.word(), ':');
      add_fact(node.facts, form, bound);
    }
    lines_.next();
    if (lines_.accept("pass")) {
      node.step = Node::Step::kPass;
      node.edges = {read_edge()};
    } else if (lines_.accept("fork")) {
      node.step = Node::Step::kFork;
      node.question.first = form_in(lines_.word());
      node.question.second = read_whole(lines_);
      lines_.next("yes");
      node.edges = {read_edge()};
      lines_.expect("no");
      node.edges.push_back(read_edge());
    } else if (lines_.accept("bin")) {
      node.step = Node::Step::kBin;
      read_ranges(node);
    } else {
      lines_.expect("stop");
      if (game_.piece) node.last_forms = {form_in(lines_.word())};
      if (game_.piece && lines_.more()) node.last_forms.push_back(form_in(lines_.word()));
      lines_.next();
    }
  }

  Lines& lines_;
  RatioGame& game_;
  ListedInvariant read_;
  std::vector<std::size_t> forms_;  // by line
};

}  // namespace

ListedInvariant read_invariant(Lines& lines, RatioGame& game) {
  return InvariantReader(lines, game).read();
}

}  // namespace gridbound::checker
