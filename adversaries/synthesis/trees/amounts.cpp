#include "adversaries/synthesis/trees/amounts.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "adversaries/synthesis/parameters.hpp"

namespace gridbound {
namespace {

// The solver's tolerances suit amounts near 1. While this lives the outline has those; a power of 2 loses
// nothing.
class InUnits {
 public:
  explicit InUnits(Outline& outline)
      : outline_(outline), unit_(std::exp2(std::ilogb(std::ranges::max(outline.amounts)))) {
    outline.scale(1 / unit_);
  }
  InUnits(const InUnits&) = delete;
  InUnits& operator=(const InUnits&) = delete;
  ~InUnits() { outline_.scale(unit_); }

 private:
  Outline& outline_;
  double unit_;
};

}  // namespace

// Maximises the least, over the cases, of the bound on ALG less ratio·OPT. A column is a packing of OPT's in
// one batch on one path.
class AmountSetter::Program {
 public:
  Program(AmountSetter& setter, Outline& outline, double ratio, Freedom freedom)
      : simplex_(setter.simplex_),
        cases_(setter.cases_),
        menu_(setter.menu_),
        outline_(outline),
        ratio_(ratio),
        freedom_(freedom),
        layout_(outline.layout()),
        batches_(outline.batches()),
        paths_through_(batches_.size()),
        first_kind_(batches_.size()) {
    for (const Layout::Path& path : layout_.paths) {
      for (int at = path.last; at >= 0; at = layout_.steps[at].parent) ++paths_through_[at];
    }
    for (std::size_t at = 0; at < batches_.size(); ++at) {
      if (const int parent = layout_.steps[at].parent; parent >= 0)
        first_kind_[at] =
            batches_[parent]->is_trap() ? kinds_in(batches_[parent]->size) : first_kind_[parent];
    }
    simplex_.clear();
    add_items();
    for (std::size_t path = 0; path < layout_.paths.size(); ++path) add_path(path);
    add_amounts();
  }

  std::size_t size() const { return simplex_.rows() * (simplex_.rows() + columns_.size()); }

  // Writes the solution into the outline.
  void apply() {
    const double crumb = 1e-11 * outline_.volume();
    for (std::size_t kind = 0; kind < items_.size(); ++kind)
      outline_.amounts[kind] = std::max(0.0, simplex_.value(items_[kind]));
    std::vector<double> amounts(batches_.size());
    std::vector<std::map<Affine, double>> before(batches_.size());
    for (const Layout::Path& path : layout_.paths) batches_[path.last]->opt = 0;
    for (const auto& [variable, path, step, bin] : columns_) {
      const double amount = simplex_.value(variable);
      if (amount < crumb) continue;
      batches_[layout_.paths[path].last]->opt += amount * static_cast<double>(bin.a);
      const bool is_new = bin != batches_[step]->size || batches_[step]->is_trap();
      (is_new ? before[step][bin] : amounts[step]) += amount / paths_through_[step];
    }
    // Children come last, so no pointer is used after its batch has moved.
    for (std::size_t step = batches_.size(); step-- > 0;) {
      Branch& batch = *batches_[step];
      // A batch that nothing fits is dropped by tidying.
      if (!batch.is_trap() && amounts[step] == 0) batch.size = {};
      if (!batch.is_trap() && !batch.fixed) batch.amount = amounts[step];
      for (auto added = before[step].rbegin(); added != before[step].rend(); ++added)
        put_before(batch, added->first, added->second);
    }
    tidy(outline_, menu_);
  }

 private:
  struct Column {
    Simplex::Index variable;
    std::size_t path;
    int step;  // it is for this batch, or for a new one before it
    Affine bin;
  };

  std::size_t kinds() const { return outline_.sizes.size(); }
  std::size_t kinds_in(Affine bin) const {
    return std::ranges::upper_bound(outline_.sizes, bin) - outline_.sizes.begin();
  }
  Simplex::Index items_row(std::size_t path, std::size_t kind) const {
    return static_cast<Simplex::Index>(cases_.size() + path * kinds() + kind);
  }
  bool has_items_for(int step, const FixedPacking& packing) const {
    return std::all_of(packing.begin(), packing.begin() + first_kind_[step], std::logical_not());
  }

  // The first rows are the cases, each with a margin so that the least is not negative.
  void add_items() {
    constexpr double kMargin = 32;
    for (std::size_t row = 0; row < cases_.size(); ++row) {
      double worth = kMargin;
      for (std::size_t kind = 0; kind < kinds() && !freedom_.items; ++kind)
        worth += cases_[row].duals[kind] * outline_.amounts[kind];
      simplex_.add_row({}, false, worth);
      terms_.push_back({static_cast<Simplex::Index>(row), 1});
    }
    add_column(-1);
    for (std::size_t row = 0; row < layout_.paths.size() * kinds(); ++row)
      simplex_.add_row({}, false, freedom_.items ? 0 : -outline_.amounts[row % kinds()]);
    if (!freedom_.items) return;
    simplex_.add_row({}, true, outline_.volume());
    for (std::size_t kind = 0; kind < kinds(); ++kind) {
      for (Simplex::Index row = 0; row < cases_.size(); ++row)
        terms_.push_back({row, -cases_[row].duals[kind]});
      for (std::size_t path = 0; path < layout_.paths.size(); ++path)
        terms_.push_back({items_row(path, kind), 1});
      terms_.push_back(
          {static_cast<Simplex::Index>(simplex_.rows() - 1), static_cast<double>(outline_.sizes[kind].a)});
      items_.push_back(add_column(0));
    }
  }

  Simplex::Index add_column(double cost) {
    std::erase_if(terms_, [](const Simplex::Term& term) { return term.factor == 0; });
    const Simplex::Index variable = simplex_.add_column(cost, terms_);
    terms_.clear();
    return variable;
  }

  // What a bin at this place adds to a case's bound: its weight, less the most that its items are worth.
  double gain(const ReplyCase& bound, int step, Affine bin, bool is_new) const {
    const ReplyCase::Step& place = bound.steps[step];
    double worth = 0;
    for (auto load = menu_.loads.begin(); load != menu_.loads.end() && load->bin <= bin; ++load) {
      double sum = 0;
      for (std::size_t kind = 0; kind < kinds(); ++kind) sum += place.duals[kind] * load->packing[kind];
      worth = std::max(worth, sum);
    }
    const double net = place.weight * static_cast<double>(bin.a) - worth;
    return place.used && !is_new ? net : std::min(net, 0.0);
  }

  void add_load(std::size_t path, int step, Affine bin, const FixedPacking& packing,
                const std::vector<double>& gains) {
    for (Simplex::Index row = 0; row < cases_.size(); ++row) {
      const double weight = cases_[row].steps[layout_.paths[path].last].weight;
      terms_.insert(terms_.begin() + row, {row, ratio_ * weight * static_cast<double>(bin.a) - gains[row]});
    }
    for (std::size_t kind = 0; kind < kinds(); ++kind)
      terms_.push_back({items_row(path, kind), -1.0 * packing[kind]});
    columns_.push_back({add_column(0), path, step, bin});
  }

  std::vector<double> gains(int step, Affine bin, bool is_new) const {
    std::vector<double> all;
    all.reserve(cases_.size());
    for (const ReplyCase& bound : cases_)
      all.push_back(gain(bound, step, bin, is_new) / paths_through_[step]);
    return all;
  }

  void add_batch(std::size_t path, int step) {
    const Branch& batch = *batches_[step];
    const bool is_held = batch.fixed || (paths_through_[step] > 1 && !freedom_.shared);
    const auto row = static_cast<Simplex::Index>(simplex_.rows());
    if (is_held || paths_through_[step] > 1) simplex_.add_row({}, true, is_held ? batch.amount : 0);
    if (!is_held && paths_through_[step] > 1) shared_rows_[step].push_back({row, -1});
    const std::vector<double> each = gains(step, batch.size, false);
    for (const auto& [packing, volume, bin] : menu_.loads) {
      if (bin > batch.size || !has_items_for(step, packing)) continue;
      if (volume + outline_.sizes[first_kind_[step]] <= batch.size) continue;  // it is not full
      if (row < simplex_.rows()) terms_.push_back({row, 1});
      add_load(path, step, batch.size, packing, each);
    }
  }

  // A new batch goes between two traps, before the first batch there that is larger.
  void add_new_batches(std::size_t path, int trap) {
    std::vector<int> places{trap};
    for (int at = layout_.steps[trap].parent; at >= 0 && paths_through_[at] == 1 && !batches_[at]->is_trap();
         at = layout_.steps[at].parent)
      places.insert(places.begin(), at);
    for (const BinMenu::Load& load : menu_.loads) {
      const auto place = std::find_if(places.begin(), places.end() - 1,
                                      [&](int at) { return batches_[at]->size >= load.bin; });
      if (has_items_for(trap, load.packing) && (*place == trap || batches_[*place]->size != load.bin))
        add_load(path, *place, load.bin, load.packing, gains(*place, load.bin, true));
    }
  }

  void add_path(std::size_t path) {
    for (int step = layout_.paths[path].last; step >= 0; step = layout_.steps[step].parent) {
      if (!batches_[step]->is_trap()) {
        add_batch(path, step);
      } else if (freedom_.new_batches && paths_through_[step] == 1) {
        add_new_batches(path, step);
      }
    }
  }

  // OPT fills equally many bins of a shared batch on each path.
  void add_amounts() {
    for (const auto& [step, terms] : shared_rows_) simplex_.add_column(0, terms);
  }

  Simplex& simplex_;
  const std::vector<ReplyCase>& cases_;
  const BinMenu& menu_;
  Outline& outline_;
  double ratio_;
  Freedom freedom_;
  Layout layout_;
  std::vector<Branch*> batches_;  // by step, like the next two
  std::vector<int> paths_through_;
  std::vector<std::size_t> first_kind_;  // the smaller sizes have been trapped
  std::map<int, std::vector<Simplex::Term>> shared_rows_;
  std::vector<Simplex::Index> items_;
  std::vector<Column> columns_;
  std::vector<Simplex::Term> terms_;
};

double AmountSetter::estimate(Outline& outline, double blend) {
  const InUnits units(outline);
  return estimator_.estimate(outline, blend, cases_);
}

bool AmountSetter::step(Outline& outline, double ratio, Freedom freedom) {
  const InUnits units(outline);
  Program program(*this, outline, ratio, freedom);
  work_ += program.size() / 4;
  if (simplex_.solve(budget_) != Simplex::Status::kOptimal) return false;
  program.apply();
  return std::ranges::all_of(outline.layout().paths, [](const Layout::Path& path) { return path.opt > 0; });
}

// The outline's costs must be true.
RankedOutline AmountSetter::climb(Outline outline, Freedom freedom) {
  RankedOutline best{outline, estimate(outline)};
  for (int steps = 0;
       steps < parameters::kMostAmountSteps && best.estimate > 0 && step(outline, best.estimate, freedom);
       ++steps) {
    const double reached = estimate(outline);
    const double gain = reached - best.estimate;
    if (gain > -parameters::kLeastClimb) best = {outline, reached};
    if (gain < parameters::kLeastClimb) break;
  }
  return best;
}

RankedOutline AmountSetter::tuned(Outline outline, double wanted) {
  budget_.check();
  tidy(outline, menu_);
  for (const auto& [blend, shared, shortfall] : parameters::kWarmUp) {
    const double ratio = estimate(outline, blend);
    const Freedom freedom{.shared = shared, .items = shared && !space_.keep_amounts};
    if (ratio == 0 || ratio < wanted - shortfall ||
        !step(outline, wanted > 1 ? wanted : std::clamp(ratio, 1.0, 2.0), freedom))
      return {};
  }
  return climb(std::move(outline), {.items = !space_.keep_amounts});
}

RankedOutline AmountSetter::with_whole_items(const RankedOutline& found, double least) {
  const double largest = std::ranges::max(found.outline.amounts);
  RankedOutline best;
  for (int grid = 1; grid <= parameters::kFinestItemGrid && best.estimate < least; ++grid) {
    Outline scaled = found.outline;
    scaled.scale(grid / largest);
    for (double& amount : scaled.amounts) amount = std::round(amount);
    if (estimate(scaled) == 0 || !step(scaled, found.estimate, {})) continue;
    if (RankedOutline reached = climb(std::move(scaled), {}); reached.estimate > best.estimate)
      best = std::move(reached);
  }
  return best;
}

// One amount at a time is rounded and fixed, and the others make up for it.
RankedOutline AmountSetter::rounded(RankedOutline found, double loss) {
  const double least = found.estimate - loss;
  if (!space_.keep_amounts) found = with_whole_items(found, least);
  const double floor = std::min(least, found.estimate - parameters::kExactRounding);
  constexpr Freedom kAsItIs{.new_batches = false};
  for (double tolerance = parameters::kCoarsestRounding;
       tolerance > parameters::kExactRounding && found.estimate > 0;
       tolerance /= parameters::kRoundingSteps) {
    for (std::size_t at = 0; at < found.outline.batches().size(); ++at) {
      Outline next = found.outline;
      Branch& batch = *next.batches()[at];
      if (batch.is_trap() || batch.fixed) continue;
      const double amount = approximate(rational(simplest_near(batch.amount, tolerance)));
      batch.fixed = true;
      if (amount == 0) {
        batch.size = {};
        tidy(next, menu_);
      } else {
        batch.amount = amount;
      }
      if (estimate(next) == 0 || !step(next, found.estimate, kAsItIs)) continue;
      if (RankedOutline reached = climb(std::move(next), kAsItIs); reached.estimate >= floor)
        found = std::move(reached);
    }
  }
  for (Branch* batch : found.outline.batches()) batch->fixed = false;
  return found;
}

}  // namespace gridbound
