// The bound of a batch tree. docs/batch-trees.md derives the inequality that each leaf must meet.

#include "tree.hpp"

#include <algorithm>
#include <optional>

#include "game.hpp"

namespace gridbound::checker {
namespace {

constexpr std::size_t kMaxBatches = 320;

// Each amount has a number for each end of a piece; at one proportion, it has just one.
struct Batch {
  Int parent = 0;
  std::optional<Numbers> amount;  // none for a path's closing bins
  Size size;
  std::vector<Packing> packings;  // all that fit and are not empty
  enum { kOpen, kUsed, kGone } decided = kOpen;
};

struct Path {
  Int last;
  Rational weight;
  Numbers opt;
};

class TreeChecker {
 public:
  explicit TreeChecker(Lines& lines) : lines_(lines), setting_(lines) {}

  Part run(bool in_curve) {
    lines_.require(std::ranges::count(setting_.counts, 0) == 0, "items need positive amounts");
    if (in_curve && lines_.accept("proportions between")) {
      piece_ = read_ends(lines_, setting_);
      counts_.clear();
      for (const Two& end : piece_->ends) counts_.emplace_back(end.begin(), end.end());
      lines_.next();
    }
    lines_.expect("claim");
    randomized_ = !piece_ && lines_.accept("randomized");
    if (!randomized_) lines_.expect("deterministic");
    if (piece_) {
      read_formula(lines_, *piece_);
    } else {
      claim_ = read_amount(lines_);
    }
    for (lines_.next(); lines_.accept("batch"); lines_.next()) read_batch();
    while (lines_.accept("path")) read_path();
    lines_.require(!paths_.empty(), "there is no path");
    check_proof();
    lines_.next("end");
    const std::string sentence = "with " + std::to_string(sizes_.size()) + " item sizes, " + setting_.text() +
                                 ", no " + (randomized_ ? "randomized" : "deterministic") +
                                 " online algorithm has a competitive ratio below " + text_of(claim_) + " (" +
                                 std::to_string(nodes_) + " nodes)";
    return {setting_,
            {randomized_ ? ClaimKind::kRandomizedTree : ClaimKind::kTree, text_of(claim_), "", sentence},
            piece_};
  }

 private:
  Int read_batch_number() { return lines_.integer(lines_.word(), 1, std::ssize(batches_) - 1); }

  Numbers read_amounts() {
    Numbers amounts;
    while (amounts.size() < counts_.size()) amounts.push_back(read_amount(lines_));
    return amounts;
  }

  void read_batch() {
    lines_.require(batches_.size() <= kMaxBatches, "there are too many batches");
    lines_.expect(std::to_string(batches_.size()));
    lines_.expect("after");
    Batch batch{
        lines_.integer(lines_.word(), 0, std::ssize(batches_) - 1), std::nullopt, setting_.max_bin, {}};
    lines_.require(batch.parent == 0 || batches_[batch.parent].amount.has_value(),
                   "nothing follows closing bins");
    if (!lines_.accept("closing")) {
      lines_.expect("amount");
      batch.amount = read_amounts();
      batch.size = setting_.read_size(lines_);
      lines_.require(batch.size <= setting_.max_bin, "a bin is larger than the largest bin");
      lines_.require(batch.size >= setting_.min_bin, "a bin is smaller than the smallest bin");
    }
    batch.packings = setting_.packings(lines_, batch.size);
    lines_.require((packings_ += batch.packings.size()) <= Setting::kMaxPackings,
                   "there are too many packings");
    batches_.push_back(std::move(batch));
  }

  // OPT's packing must be legal: in each batch it uses every bin, or ends with nothing left that fits.
  void read_path() {
    const Int line = lines_.number();
    Path path{read_batch_number(), 0, Numbers(counts_.size())};
    lines_.require(!batches_[path.last].amount && paths_.size() < kMaxBatches,
                   "a path must end with closing bins");
    if (randomized_) {
      lines_.expect("weight");
      path.weight = read_amount(lines_);
    }
    std::vector<Int> way;
    for (Int at = path.last; at != 0; at = batches_[at].parent) way.insert(way.begin(), at);
    std::vector<Numbers> left = counts_;
    lines_.next();
    for (const Int at : way) {
      const Batch& batch = batches_[at];
      Numbers used(left.size());
      for (; lines_.accept("opt " + std::to_string(at)); lines_.next()) {
        const Numbers amounts = read_amounts();
        const Packing packing = lines_.integers(lines_.word(), kMaxItems);
        lines_.require(std::ranges::count(batch.packings, packing) == 1, "the packing is empty or overfull");
        for (std::size_t end = 0; end < left.size(); ++end) {
          for (std::size_t kind = 0; kind < sizes_.size(); ++kind)
            left[end][kind] -= amounts[end] * packing[kind];
          used[end] += amounts[end];
        }
      }
      for (std::size_t end = 0; end < left.size(); ++end) {
        path.opt[end] += used[end] * batch.size.first;
        for (std::size_t kind = 0; kind < sizes_.size(); ++kind) {
          if (left[end][kind] < 0 || (batch.amount && used[end] > (*batch.amount)[end]))
            throw Invalid(line, "OPT uses more than there is");
          if (left[end][kind] > 0 && sizes_[kind] <= batch.size && used != batch.amount)
            throw Invalid(line, "OPT skips a bin while an item fits");
        }
      }
    }
    paths_.push_back(path);
  }

  void check_proof() {
    ++nodes_;
    if (!lines_.accept("split")) return check_leaf();
    const Int at = read_batch_number();
    lines_.require(batches_[at].amount && batches_[at].decided == Batch::kOpen,
                   "this batch cannot be split here");
    batches_[at].decided = Batch::kUsed;
    lines_.next();
    check_proof();
    batches_[at].decided = Batch::kGone;
    gone_.push_back(at);
    lines_.next();
    check_proof();
    gone_.pop_back();
    batches_[at].decided = Batch::kOpen;
  }

  // Σ weight·ALG/OPT is the items' dual variables, plus for each used bin its weighted cost less its items'
  // dual variables.
  void check_leaf() {
    lines_.expect("leaf");
    Numbers rates(batches_.size());  // what a unit of cost in each batch adds to that sum
    std::vector<Numbers> duals(batches_.size(), Numbers(sizes_.size()));
    Two bound;  // by end
    Two opt;
    const auto add_duals = [&](Int last, const Rational& rate) {
      for (Int at = last; at != 0; at = batches_[at].parent) rates[at] += rate;
      for (std::size_t kind = 0; kind < sizes_.size(); ++kind) {
        const Rational dual = read_number(lines_);
        lines_.require(dual == 0 || sizes_[kind] <= batches_[last].size,
                       "an item that does not fit has a price");
        for (Int at = last; at != 0; at = batches_[at].parent) duals[at][kind] += dual;
        for (std::size_t end = 0; end < counts_.size(); ++end) bound[end] += dual * counts_[end][kind];
      }
    };
    Rational total;
    bool as_announced = true;
    for (const Path& path : paths_) {
      const Rational weight = read_amount(lines_);
      total += weight;
      as_announced = as_announced && weight == path.weight;
      // In a piece, the number is the rate itself.
      const Rational rate = piece_ ? weight : Rational(weight / path.opt[0]);
      for (std::size_t end = 0; end < counts_.size(); ++end) opt[end] += rate * path.opt[end];
      add_duals(path.last, rate);
    }
    for (const Int at : gone_) add_duals(at, 0);
    lines_.require(!randomized_ || total == 0 || as_announced, "the weights are not those of the paths");

    for (std::size_t at = 1; at < batches_.size(); ++at) {
      const Batch& batch = batches_[at];
      std::optional<Rational> least;
      if (batch.decided != Batch::kUsed) least = 0;  // a bin may be skipped
      for (const Packing& packing : batch.packings) {
        Rational margin = rates[at] * batch.size.first;
        for (std::size_t kind = 0; kind < sizes_.size(); ++kind) margin -= duals[at][kind] * packing[kind];
        if (!least || margin < *least) least = margin;
      }
      lines_.require(batch.amount || least == 0, "the prices exceed the cost of a closing bin");
      for (std::size_t end = 0; batch.amount && end < counts_.size(); ++end)
        bound[end] += (*batch.amount)[end] * least.value_or(0);
    }
    lines_.require((total > 0 || bound[0] + bound[1] > 0) &&
                       (piece_ ? piece_->is_reached(piece_->ends, bound, opt) : bound[0] >= claim_ * total),
                   "this leaf does not reach the claim");
  }

  Lines& lines_;
  Setting setting_;
  const std::vector<Size>& sizes_ = setting_.sizes;
  std::vector<Numbers> counts_{setting_.counts};  // by end
  std::optional<Piece> piece_;
  bool randomized_ = false;
  Rational claim_;
  std::vector<Batch> batches_{1};  // the first stands for the start
  std::size_t packings_ = 0;
  std::vector<Path> paths_;
  std::vector<Int> gone_;
  Int nodes_ = 0;
};

}  // namespace

std::pair<Setting, Verdict> check_tree(Lines& lines) {
  const Part whole = TreeChecker(lines).run(false);
  return {whole.setting, whole.verdict};
}

Part check_tree_part(Lines& lines) {
  return TreeChecker(lines).run(true);
}

}  // namespace gridbound::checker
