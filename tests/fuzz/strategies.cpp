#include "api/formats/strategy_file.hpp"
#include "api/formats/text.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound;
  const Instance instance = Instance::restricted(2, 1, 100);
  const api::Symbols symbols{100, instance.max_bin()};
  unless_refused([&] {
    std::vector<std::string> warnings;
    must(!api::parse_strategy(api::decode_text({data, size}), instance, symbols, warnings).phases.empty());
  });
  return 0;
}
