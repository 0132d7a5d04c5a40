#include "engine/kernels/rows.hpp"

#include <algorithm>
#include <numeric>

#include "engine/model/tasks.hpp"

namespace gridbound {

Rows::Rows(const Instance& instance, Budget& budget)
    : classes_(bin_classes(instance)),
      configs_(budget),
      cells_(budget),
      rows_(budget),
      starts_(1, 0, budget),
      segments_(budget),
      segment_starts_(budget) {
  const Lattice lattice(instance);
  cells_.resize(lattice.size());
  configs_.reserve(lattice.size());
  rows_.reserve(lattice.size());
  if (instance.has_paper_sizes()) {
    lay_diagonals(instance, lattice);
  } else {
    lay_grid(instance, lattice);
  }

  segment_starts_.resize(count() * classes_.size() + 1);
  CountedVector<CountedVector<Segment>> by_row(count(), CountedVector<Segment>(budget), budget);
  parallel_tasks(Row{0}, count(), [&](Row row) {
    const auto counts = std::span(segment_starts_).subspan(row * classes_.size() + 1, classes_.size());
    by_row[row] = find_segments(instance, lattice, row, counts, budget);
  });
  std::partial_sum(segment_starts_.begin(), segment_starts_.end(), segment_starts_.begin());
  segments_.reserve(segment_starts_.back());
  for (const auto& found : by_row) segments_.insert(segments_.end(), found.begin(), found.end());
}

void Rows::add_row(ConfigId first, std::int64_t stride, Count length) {
  if (length <= 0) return;
  for (Count at = 0; at < length; ++at) {
    const auto config = static_cast<ConfigId>(first + at * stride);
    cells_[config] = cells();
    configs_.push_back(config);
    rows_.push_back(count());
  }
  starts_.push_back(cells());
}

void Rows::lay_diagonals(const Instance& instance, const Lattice& lattice) {
  const Count small = instance.counts()[0];
  const Count large = instance.counts()[1];
  add_row(0, 1, small + 1);
  add_row(lattice.id({0, 1}), small + 1, large);
  for (Count diagonal = 3; diagonal <= small + 2 * large; ++diagonal) {
    const Count fewest = std::max(1, (diagonal - small + 1) / 2);
    const Count most = std::min(large, (diagonal - 1) / 2);
    add_row(lattice.id({diagonal - 2 * fewest, fewest}), small - 1, most - fewest + 1);
  }
}

void Rows::lay_grid(const Instance& instance, const Lattice& lattice) {
  const auto axis = std::ranges::max_element(instance.counts()) - instance.counts().begin();
  const Count length = instance.counts()[axis] + 1;
  Configuration one(instance.kinds());
  one[axis] = 1;
  const ConfigId stride = lattice.id(one);
  for (ConfigId config = 0; config < lattice.size(); ++config) {
    if (config / stride % length == 0) add_row(config, stride, length);
  }
}

CountedVector<Rows::Segment> Rows::find_segments(const Instance& instance, const Lattice& lattice, Row row,
                                                 std::span<std::size_t> counts, Budget& budget) {
  CountedVector<Segment> found(budget);
  std::vector<std::size_t> open;  // the segments that reach the cell before
  std::vector<std::size_t> still_open;
  for (ClassId bin_class = 0; bin_class < classes_.size(); ++bin_class) {
    const std::size_t before = found.size();
    open.clear();
    for (Cell cell = starts_[row]; cell < starts_[row + 1]; ++cell) {
      if ((cell - starts_[row]) % 256 == 0 || open.size() > 16) budget.check();
      still_open.clear();
      const auto extend = [&](const Packing& packing) {
        const Cell target = cells_[configs_[cell] - lattice.id(packing)];
        const auto same = std::ranges::find_if(open, [&](std::size_t at) {
          return found[at].drop == cell - target && found[at].to_row == rows_[target];
        });
        still_open.push_back(same == open.end() ? found.size() : *same);
        if (same == open.end()) found.push_back({cell, cell, cell - target, rows_[target]});
        found[still_open.back()].last = cell;
      };
      for_each_packing(instance, lattice.items(configs_[cell]), classes_[bin_class].lo,
                       sufficient_choices(instance), extend);
      std::swap(open, still_open);
    }
    counts[bin_class] = found.size() - before;
  }
  return found;
}

}  // namespace gridbound
