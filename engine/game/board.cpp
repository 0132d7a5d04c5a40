#include "engine/game/board.hpp"

#include <tbb/spin_mutex.h>

#include <bit>
#include <ranges>

#include "engine/model/tasks.hpp"

namespace gridbound {

Board::Board(const Instance& instance, Choices replies, Budget& budget)
    : instance_(instance),
      choices_(replies),
      lattice_(instance),
      rows_(instance, budget),
      memory_(budget, lattice_.size() * sizeof(ConfigId)),  // for levels_
      arena_(budget),
      replies_(budget),
      opt_moves_(budget),
      skipped_(budget),
      bands_(budget),
      table_starts_(budget),
      keys_(budget) {
  list_cells(budget);
  spread_bands(budget);
  table_starts_.resize(lattice_.size());
  std::size_t cells = 0;
  for (const std::vector<ConfigId>& level : levels_) {
    for (const ConfigId items : level)
      table_starts_[items] = std::exchange(cells, cells + bands_[items].size());
  }
}

template <class Fill>
Board::Lists Board::list_by_class(std::vector<std::uint32_t>& scratch, Fill fill) {
  scratch.assign(class_count() + 1, class_count() + 1);
  for (ClassId bin_class = 0; bin_class < class_count(); ++bin_class) {
    fill(bin_class, [&](std::uint32_t entry) { scratch.push_back(entry); });
    scratch[bin_class + 1] = static_cast<std::uint32_t>(scratch.size());
  }
  return {arena_.copy(scratch).data()};
}

// A size with c items takes at most 2·log₂(c + 1) bits, so a lattice's keys take at most 48.
void Board::list_cells(const Budget& budget) {
  std::vector<unsigned> shifts;
  for (const Count count : instance_.counts()) {
    shifts.push_back(std::bit_width(spare_bits_));
    if (count > 0)
      spare_bits_ |= std::uint64_t{1} << (shifts.back() + std::bit_width(static_cast<unsigned>(count)));
  }
  keys_.resize(rows_.cells());
  opt_moves_.resize(rows_.cells());
  parallel_with<std::vector<std::uint32_t>>(Cell{0}, rows_.cells(), budget, [&](Cell cell, auto& scratch) {
    const Configuration items = lattice_.items(rows_.config_of(cell));
    for (std::size_t kind = 0; kind < items.size(); ++kind)
      keys_[cell] |= static_cast<std::uint64_t>(items[kind]) << shifts[kind];
    opt_moves_[cell] = list_by_class(
        scratch, [&](ClassId bin_class, auto add) { rows_.for_each_move(cell, bin_class, add); });
  });
}

void Board::spread_bands(const Budget& budget) {
  levels_ = lattice_.levels(budget);
  replies_.resize(lattice_.size());
  skipped_.resize(lattice_.size());
  bands_.resize(lattice_.size());
  bands_.back() = Band(rows_, std::array{rows_.cell_of(lattice_.full())});
  std::vector<tbb::spin_mutex> locks(lattice_.size());
  for (std::vector<ConfigId>& level : std::views::reverse(levels_)) {
    std::erase_if(level, [&](ConfigId items) { return bands_[items].spans().empty(); });
    parallel_with<std::vector<std::uint32_t>>(level, budget, [&](ConfigId items, auto& scratch) {
      const Configuration left = lattice_.items(items);
      replies_[items] = list_by_class(scratch, [&](ClassId bin_class, auto add) {
        for_each_packing(instance_, left, rows_.classes()[bin_class].lo, choices_,
                         [&](const Packing& packing) { add(items - lattice_.id(packing)); });
        if (scratch.back() == items) ++skipped_[items];
      });
      if (skipped_[items] > 0) bands_[items].close(rows_, skipped_[items]);
      bands_[items].index();
      if (const std::size_t bytes = heap_bytes(bands_[items]); bytes > 0) memory_.grow(bytes);
      for (ClassId bin_class = skipped_[items]; bin_class < class_count(); ++bin_class) {
        budget.check();
        const Band image = bands_[items].after(rows_, bin_class);
        for (const ConfigId reply : replies(items, bin_class)) {
          const tbb::spin_mutex::scoped_lock lock(locks[reply]);
          bands_[reply].include(image);
        }
      }
    });
  }
}

std::span<const Shift> ShiftCache::between(const Board& board, ConfigId from, ClassId bin_class,
                                           ConfigId to) {
  constexpr std::size_t kMostShifts = 1U << 16U;
  if (std::exchange(from_, from) != from || shifts_.size() > kMostShifts) {
    entries_.clear();
    shifts_.clear();
  }
  auto entry = std::ranges::lower_bound(entries_, std::pair(bin_class, to), {},
                                        [](const Entry& at) { return std::pair(at.bin_class, at.to); });
  if (entry == entries_.end() || entry->bin_class != bin_class || entry->to != to) {
    const std::size_t first = shifts_.size();
    board.band(from).add_shifts(board.rows(), bin_class, board.band(to), shifts_);
    entry = entries_.insert(entry, {bin_class, to, first, shifts_.size() - first});
  }
  return std::span(shifts_).subspan(entry->first, entry->count);
}

}  // namespace gridbound
