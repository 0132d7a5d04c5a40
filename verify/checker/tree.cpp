// The bound of a batch tree. docs/batch-trees.md derives the inequality that each leaf must meet.

#include "tree.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <optional>

#include "game.hpp"

namespace gridbound::checker {
namespace {

using Rational = mpq_class;
using Numbers = std::vector<Rational>;  // one per item size
using Packing = std::vector<Int>;
using Size = std::pair<Int, Int>;  // a·S + b. It compares as the pair does, and costs a.

constexpr std::size_t kMaxSizes = 12;
constexpr std::size_t kMaxBatches = 320;
constexpr std::size_t kMaxPackings = 20'000;

struct Batch {
  Int parent = 0;
  std::optional<Rational> amount;  // none for a path's closing bins
  Size size;
  std::vector<Packing> packings;  // all that fit and are not empty
  enum { kOpen, kUsed, kGone } decided = kOpen;
};

struct Path {
  Int last;
  Rational weight;
  Rational opt;
};

class TreeChecker {
 public:
  explicit TreeChecker(Lines& lines) : lines_(lines) {}

  std::string run() {
    if (!lines_.accept("limit")) scale_ = lines_.integer(lines_.word(), 1, kMaxSize);
    for (lines_.next(); lines_.accept("item"); lines_.next()) read_item();
    lines_.require(!sizes_.empty(), "there are no items");
    lines_.expect("max-bin");
    max_bin_ = read_size();
    lines_.require(sizes_.back() <= max_bin_, "an item is larger than the largest bin");
    lines_.next("claim");
    randomized_ = lines_.accept("randomized");
    if (!randomized_) lines_.expect("deterministic");
    claim_ = read_amount();
    for (lines_.next(); lines_.accept("batch"); lines_.next()) read_batch();
    while (lines_.accept("path")) read_path();
    lines_.require(!paths_.empty(), "there is no path");
    check_proof();
    lines_.next("end");
    lines_.expect_end_of_file();
    return "with " + std::to_string(sizes_.size()) + " item sizes, " +
           (scale_ ? (mentions_s_ ? "at S=" + std::to_string(*scale_) : "as listed") : "as S grows") +
           ", no " + (randomized_ ? "randomized" : "deterministic") +
           " online algorithm has a competitive ratio below " + claim_.get_num().get_str() + '/' +
           claim_.get_den().get_str() + " (" + std::to_string(nodes_) + " nodes)";
  }

 private:
  Rational read_number() {
    const std::string word(lines_.word());
    Rational number;
    lines_.require(word.size() <= 2'000 && word.find_first_not_of("-/0123456789") == std::string::npos &&
                       number.set_str(word, 10) == 0 && number.get_den() > 0,
                   "expected a fraction of at most 2000 characters");
    number.canonicalize();
    return number;
  }

  Rational read_amount() {
    Rational amount = read_number();
    lines_.require(amount >= 0, "the number is negative");
    return amount;
  }

  Size read_size() {
    lines_.expect("size");
    const Int a = lines_.integer(lines_.word(), -kMaxSize, kMaxSize);
    const Int b = lines_.integer(lines_.word(), -kMaxSize, kMaxSize);
    mentions_s_ = mentions_s_ || a != 0;
    const Weight cost = scale_ ? Weight{a} * *scale_ + b : a;
    lines_.require(cost >= 1 && cost <= kMaxSize, "the size is out of range");
    return {static_cast<Int>(cost), scale_ ? 0 : b};
  }

  Int read_batch_number() { return lines_.integer(lines_.word(), 1, std::ssize(batches_) - 1); }

  void read_item() {
    counts_.push_back(read_amount());
    const Size size = read_size();
    lines_.require(
        counts_.back() > 0 && (sizes_.empty() || sizes_.back() < size) && sizes_.size() < kMaxSizes,
        "items need positive amounts, and at most 12 ascending sizes");
    sizes_.push_back(size);
  }

  void read_batch() {
    lines_.require(batches_.size() <= kMaxBatches, "there are too many batches");
    lines_.expect(std::to_string(batches_.size()));
    lines_.expect("after");
    Batch batch{lines_.integer(lines_.word(), 0, std::ssize(batches_) - 1), std::nullopt, max_bin_, {}};
    lines_.require(batch.parent == 0 || batches_[batch.parent].amount.has_value(),
                   "nothing follows closing bins");
    if (!lines_.accept("closing")) {
      lines_.expect("amount");
      batch.amount = read_amount();
      batch.size = read_size();
      lines_.require(batch.size <= max_bin_, "a bin is larger than the largest bin");
    }
    std::vector<std::pair<Packing, Size>> found{{Packing(sizes_.size()), batch.size}};  // with the space left
    for (std::size_t kind = 0; kind < sizes_.size(); ++kind) {
      for (std::size_t at = 0; at < found.size(); ++at) {
        auto [packing, space] = found[at];
        if (sizes_[kind] > space) continue;
        lines_.require(++packings_ <= kMaxPackings, "there are too many packings");
        ++packing[kind];
        batch.packings.push_back(packing);
        found.emplace_back(packing,
                           Size(space.first - sizes_[kind].first, space.second - sizes_[kind].second));
      }
    }
    batches_.push_back(std::move(batch));
  }

  // OPT's packing must be legal: in each batch it uses every bin, or ends with nothing left that fits.
  void read_path() {
    const Int line = lines_.number();
    Path path{read_batch_number(), 0, 0};
    lines_.require(!batches_[path.last].amount && paths_.size() < kMaxBatches,
                   "a path must end with closing bins");
    if (randomized_) {
      lines_.expect("weight");
      path.weight = read_amount();
    }
    std::vector<Int> way;
    for (Int at = path.last; at != 0; at = batches_[at].parent) way.insert(way.begin(), at);
    Numbers left = counts_;
    lines_.next();
    for (const Int at : way) {
      const Batch& batch = batches_[at];
      Rational used;
      for (; lines_.accept("opt " + std::to_string(at)); lines_.next()) {
        const Rational amount = read_amount();
        const Packing packing = lines_.integers(lines_.word(), kMaxItems);
        lines_.require(std::ranges::count(batch.packings, packing) == 1, "the packing is empty or overfull");
        for (std::size_t kind = 0; kind < sizes_.size(); ++kind) left[kind] -= amount * packing[kind];
        used += amount;
      }
      path.opt += used * batch.size.first;
      for (std::size_t kind = 0; kind < sizes_.size(); ++kind) {
        if (left[kind] < 0 || (batch.amount && used > *batch.amount))
          throw Invalid(line, "OPT uses more than there is");
        if (left[kind] > 0 && sizes_[kind] <= batch.size && used != batch.amount) {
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

  // Σ weight·ALG/OPT is the items' prices, plus for each used bin its weighted cost less its items' prices.
  void check_leaf() {
    lines_.expect("leaf");
    Numbers rates(batches_.size());  // what a unit of cost in each batch adds to that sum
    std::vector<Numbers> prices(batches_.size(), Numbers(sizes_.size()));
    Rational bound;
    const auto add_prices = [&](Int last, const Rational& rate) {
      for (Int at = last; at != 0; at = batches_[at].parent) rates[at] += rate;
      for (std::size_t kind = 0; kind < sizes_.size(); ++kind) {
        const Rational price = read_number();
        lines_.require(price == 0 || sizes_[kind] <= batches_[last].size,
                       "an item that does not fit has a price");
        for (Int at = last; at != 0; at = batches_[at].parent) prices[at][kind] += price;
        bound += price * counts_[kind];
      }
    };
    Rational total;
    bool as_announced = true;
    for (const Path& path : paths_) {
      const Rational weight = read_amount();
      total += weight;
      as_announced = as_announced && weight == path.weight;
      add_prices(path.last, weight / path.opt);
    }
    for (const Int at : gone_) add_prices(at, 0);
    lines_.require(!randomized_ || total == 0 || as_announced, "the weights are not those of the paths");

    for (std::size_t at = 1; at < batches_.size(); ++at) {
      const Batch& batch = batches_[at];
      std::optional<Rational> least;
      if (batch.decided != Batch::kUsed) least = 0;  // a bin may be skipped
      for (const Packing& packing : batch.packings) {
        Rational margin = rates[at] * batch.size.first;
        for (std::size_t kind = 0; kind < sizes_.size(); ++kind) margin -= prices[at][kind] * packing[kind];
        if (!least || margin < *least) least = margin;
      }
      lines_.require(batch.amount || least == 0, "the prices exceed the cost of a closing bin");
      bound += batch.amount.value_or(0) * least.value_or(0);
    }
    lines_.require(total == 0 ? bound > 0 : bound >= claim_ * total, "this leaf does not reach the claim");
  }

  Lines& lines_;
  std::optional<Int> scale_;
  bool mentions_s_ = false;
  std::vector<Size> sizes_;
  Numbers counts_;
  Size max_bin_;
  bool randomized_ = false;
  Rational claim_;
  std::vector<Batch> batches_{1};  // the first stands for the start
  std::size_t packings_ = 0;
  std::vector<Path> paths_;
  std::vector<Int> gone_;
  Int nodes_ = 0;
};

}  // namespace

std::string check_tree(Lines& lines) {
  return TreeChecker(lines).run();
}

}  // namespace gridbound::checker
