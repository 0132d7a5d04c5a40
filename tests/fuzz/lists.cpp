#include "api/formats/bins_file.hpp"
#include "api/formats/doubts.hpp"
#include "api/formats/items_file.hpp"
#include "api/formats/text.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound;
  const api::Symbols symbols{100, 397};
  const Instance instance = Instance::restricted(4, 4, 100);
  unless_refused([&] {
    const Bins bins =
        api::WrittenBins(api::decode_text({data, size}), {}, Budget::unlimited()).bins(symbols, instance);
    must(api::WrittenBins(api::bins_text(bins, symbols), {}, Budget::unlimited()).bins(symbols, instance) ==
         bins);
  });
  unless_refused([&] {
    must(Instance(api::items_of(api::parse_items_file({data, size}, {}, Budget::unlimited()).items, symbols),
                  kMaxSize)
             .kinds() > 0);
  });
  unless_refused([&] { must(api::doubts_about({data, size}, 397, Budget::unlimited()).size() <= 4); });
  return 0;
}
