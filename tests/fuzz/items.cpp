#include "api/formats/items_file.hpp"
#include "api/formats/text.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound::api;
  unless_refused([&] {
    for (const WrittenRun& run :
         parse_items_file(decode_text({data, size}), std::nullopt, gridbound::Budget::unlimited()).items)
      must(run.amount.numerator() >= 0);
  });
  return 0;
}
