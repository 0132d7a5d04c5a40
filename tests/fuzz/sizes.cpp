#include "api/formats/notation.hpp"
#include "api/formats/numbers.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound::api;
  const std::string_view text(data, size);
  unless_refused([&] {
    const Symbols symbols{100, 397};
    const gridbound::Size value = symbols.value(parse_size(text));
    must(symbols.value(parse_size(size_text(value, symbols))) == value);
  });
  unless_refused([&] { must(parse_fraction(text).numerator() >= 0); });
  unless_refused([&] { must(parse_memory(text) > 0); });
  unless_refused([&] { must(parse_duration(text).count() > 0); });
  return 0;
}
