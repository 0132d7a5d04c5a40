#include "engine/game/board.hpp"

#include <tbb/spin_mutex.h>

#include <bit>

#include "engine/model/tasks.hpp"

namespace gridbound {

Board::Board(const Instance& instance, Choices replies, Budget& budget)
    : instance_(instance),
      choices_(replies),
      lattice_(instance),
      rows_(instance, budget),
      memory_(budget, lattice_.size() * (sizeof(Band) + 64 + 16 * rows_.classes().size())) {
  list_moves(budget);
  pack_keys();
  spread_bands(budget);
}

void Board::Lists::add(std::uint32_t entry, Reservation& memory) {
  if (entries.size() == entries.capacity()) memory.grow(entries.size() * sizeof entry);
  entries.push_back(entry);
}

void Board::list_moves(const Budget& budget) {
  skipped_.resize(lattice_.size());
  replies_.starts.reserve(std::size_t{lattice_.size()} * class_count() + 1);
  opt_moves_.starts.reserve(replies_.starts.capacity());
  for (ConfigId items = 0; items < lattice_.size(); ++items) {
    budget.check();
    const Configuration left = lattice_.items(items);
    for (const BinRange& bins : rows_.classes()) {
      for_each_packing(instance_, left, bins.lo, choices_,
                       [&](const Packing& packing) { replies_.add(items - lattice_.id(packing), memory_); });
      replies_.starts.push_back(replies_.entries.size());
      if (replies_.entries.back() == items) ++skipped_[items];
    }
  }
  for (ClassId bin_class = 0; bin_class < class_count(); ++bin_class) {
    budget.check();
    for (Cell cell = 0; cell < rows_.cells(); ++cell) {
      rows_.for_each_move(cell, bin_class, [&](Cell next) { opt_moves_.add(next, memory_); });
      opt_moves_.starts.push_back(opt_moves_.entries.size());
    }
  }
}

// A size with c items takes at most 2·log₂(c + 1) bits, so a lattice's keys take at most 48.
void Board::pack_keys() {
  keys_.resize(rows_.cells());
  for (Cell cell = 0; cell < rows_.cells(); ++cell) {
    const Configuration items = lattice_.items(rows_.config_of(cell));
    unsigned shift = 0;
    for (std::size_t kind = 0; kind < items.size(); ++kind) {
      if (instance_.counts()[kind] == 0) continue;
      keys_[cell] |= static_cast<std::uint64_t>(items[kind]) << shift;
      shift += std::bit_width(static_cast<unsigned>(instance_.counts()[kind]));
      spare_bits_ |= std::uint64_t{1} << shift++;
    }
  }
}

void Board::spread_bands(const Budget& budget) {
  levels_ = lattice_.levels(budget);
  bands_.resize(lattice_.size());
  bands_.back() = Band(rows_, std::array{rows_.cell_of(lattice_.full())});
  std::vector<tbb::spin_mutex> locks(lattice_.size());
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    std::erase_if(*level, [&](ConfigId items) { return bands_[items].size() == 0; });
    parallel_tasks(std::size_t{0}, level->size(), [&](std::size_t at) {
      const ConfigId items = (*level)[at];
      if (skipped_[items] > 0) bands_[items].close(rows_, skipped_[items]);
      bands_[items].index();
      memory_.grow(bands_[items].bytes());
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

}  // namespace gridbound
