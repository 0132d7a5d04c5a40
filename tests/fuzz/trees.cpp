#include "api/formats/text.hpp"
#include "api/formats/tree_file.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound::api;
  unless_refused([&] {
    const TreeFile file = parse_tree(decode_text({data, size}));
    unless_refused([&] { must(!file.linear(100).shape().paths().empty()); });
    unless_refused([&] { must(!file.scaled(100).paths().empty()); });
    must(!file.scaled(std::nullopt).paths().empty());
  });
  return 0;
}
