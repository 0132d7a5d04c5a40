#include <sstream>

#include "tests/fuzz/fuzz.hpp"
#include "verify/checker/certificate.hpp"

// A low limit on configurations keeps each case quick; the parser is the same.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  std::istringstream text(std::string(data, size));
  try {
    must(!gridbound::checker::check(text, {.max_configurations = 4096}).sentence.empty());
  } catch (const gridbound::checker::Unreadable& error) {
    must(std::string_view(error.what()).starts_with("it is of version"));
  } catch (const gridbound::checker::Invalid& error) {
    must(std::string_view(error.what()).starts_with("line "));
  }
  return 0;
}
