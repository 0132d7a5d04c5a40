#pragma once

#include <boost/container/small_vector.hpp>
#include <span>

#include "engine/kernels/band.hpp"

namespace gridbound {

// Bins that the algorithm skips without changing its state, and what one adds if OPT pays for it.
template <class W>
struct Loop {
  ClassId bin_class;
  W gain;
};

// Raises a state's values by any number of loops. OPT only moves to smaller cells, so in ascending order
// each cell reads finished ones. The band must be closed under the loops.
template <class W>
void close_loops(const Rows& rows, const Band& band, std::span<const Loop<W>> loops, const Kernels<W>& kernel,
                 W* values) {
  struct Within {
    Cell first;
    Cell last;
    Cell drop;
    W gain;
  };
  boost::container::small_vector<Within, 8> within_row;
  for (const Band::Span& span : band.spans()) {
    within_row.clear();
    for (const Loop<W>& loop : loops) {
      Band::for_each_part(rows, span, loop.bin_class, [&](const Rows::Segment& move, Cell first, Cell last) {
        if (move.drop == 0) return;
        if (move.to_row == span.row) {
          within_row.push_back({first, last, move.drop, loop.gain});
          return;
        }
        const Shift shift{span.offset + first - span.first, band.offset(move.to_row, first - move.drop),
                          last - first + 1, 1};
        kernel.relax(values, values, &shift, 1, {0, loop.gain});
      });
    }
    if (within_row.empty()) continue;
    for (Cell cell = span.first; cell <= span.last; ++cell) {
      const std::uint32_t at = span.offset + cell - span.first;
      for (const Within& move : within_row) {
        if (move.first <= cell && cell <= move.last) {
          values[at] = std::max<W>(values[at], values[at - move.drop] + move.gain);
        }
      }
    }
  }
}

}  // namespace gridbound
