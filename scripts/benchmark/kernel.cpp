// Prints, for buffers of several sizes, the bytes per second that the sweep's kernel and memcpy move.

#include <fmt/core.h>

#include <chrono>
#include <cstring>
#include <vector>

#include "engine/kernels/kernels.hpp"

namespace {

template <class Pass>
double gigabytes_per_second(std::size_t bytes, Pass pass) {
  using Clock = std::chrono::steady_clock;
  const std::size_t passes = (std::size_t{1} << 30U) / bytes;
  double best = 0;
  for (int attempt = 0; attempt < 7; ++attempt) {
    const auto start = Clock::now();
    for (std::size_t count = 0; count < passes; ++count) pass();
    best = std::max(best, static_cast<double>(passes * bytes) /
                              std::chrono::duration<double, std::nano>(Clock::now() - start).count());
  }
  return best;
}

}  // namespace

// Both read one array and write another, and the rate counts one of the two. The kernel's input is off by a
// cell, as in a sweep.
int main() {
  using namespace gridbound;
  fmt::print("{}\n", vector_instruction_set());
  for (const std::uint32_t kibibytes : {16, 256, 8'192, 262'144}) {
    const std::uint32_t cells = kibibytes * 64;
    std::vector<std::int64_t> in(cells + 1, 1);
    std::vector<std::int64_t> out(cells);
    const Shift shift{0, 1, cells, 0};
    const auto relax = [&](Kernel choice) {
      const Kernels<std::int64_t> kernel = kernels<std::int64_t>(choice);
      return gigabytes_per_second(cells * 8, [&] { kernel.relax(out.data(), in.data(), &shift, 1, {1, 1}); });
    };
    void* (*volatile copy)(void*, const void*, std::size_t) = std::memcpy;
    fmt::print("{} {:.1f} {:.1f} {:.1f}\n", kibibytes,
               gigabytes_per_second(cells * 8, [&] { copy(out.data(), in.data(), cells * 8); }),
               relax(Kernel::kVector), relax(Kernel::kScalar));
  }
}
