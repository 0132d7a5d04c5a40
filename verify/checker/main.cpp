#include <algorithm>
#include <iostream>
#include <system_error>

#include "certificate.hpp"

namespace {

constexpr const char* kUsage = R"(Usage: gridbound-check FILE...

Verifies certificates that gridbound wrote, plain or compressed with zstd.
It shares no code with the search, and says for each file what is proven.

Example:
  gridbound solve -s 24 -l 16 --certificate value.cert
  gridbound-check value.cert

Exit codes: 0 all proven, 1 one is invalid, 2 one cannot be read,
3 out of memory.
)";

int check_file(const std::string& path) {
  namespace checker = gridbound::checker;
  try {
    const std::string proven = checker::check(*checker::open_certificate(path == "-" ? "/dev/stdin" : path));
    std::cout << path << ": proven: " << proven << ".\n";
    return 0;
  } catch (const checker::Invalid& error) {
    std::cerr << path << ": invalid: " << error.what() << '\n';
    return 1;
  } catch (const std::system_error& error) {
    std::cerr << path << ": cannot be read: " << error.what() << '\n';
    return 2;
  } catch (const std::bad_alloc&) {
    std::cerr << path << ": not checked: out of memory\n";
    return 3;
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> paths(argv + 1, argv + argc);
  // These two exit 0 only when they stand alone, so that no list of files passes unchecked.
  if (paths.size() == 1 && (paths[0] == "--help" || paths[0] == "-h" || paths[0] == "--version")) {
    std::cout << (paths[0] == "--version" ? "gridbound-check " GRIDBOUND_VERSION "\n" : kUsage);
    return 0;
  }
  if (paths.empty()) {
    std::cerr << kUsage;
    return 2;
  }
  int exit = 0;
  for (const std::string& path : paths) exit = std::max(exit, check_file(path));
  return exit;
}
