#include "cli/input/notation.hpp"
#include "cli/input/text.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound;
  const cli::Symbols symbols{100, 397};
  const Instance instance = Instance::restricted(4, 4, 100);
  unless_refused([&] {
    const Bins bins = cli::parse_bins(cli::decode_text({data, size}), symbols, instance);
    must(cli::parse_bins(cli::bins_text(bins, symbols), symbols, instance) == bins);
  });
  unless_refused([&] { must(Instance(cli::parse_items({data, size}, symbols), kMaxSize).kinds() > 0); });
  return 0;
}
