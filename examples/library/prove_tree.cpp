// Usage: prove-tree TREE CERTIFICATE
// Reads a batch tree, proves its bound, writes the certificate, and checks it.

#include <gridbound/api.hpp>
#include <iostream>

namespace gb = gridbound;

int main(int count, char** words) {
  if (count != 3) return 2;
  try {
    gb::Budget unlimited;
    const gb::api::ProveResult result =
        run(gb::api::ProveRequest{gb::api::read_tree(words[1]).scaled(std::nullopt)}, unlimited);
    write_certificate(words[2], result);
    const gb::api::CheckResult checked = run(gb::api::CheckRequest{words[2]}, unlimited);
    std::cout << (checked.proven ? "proven " + checked.proven->lower : checked.fault) << '\n';
    return checked.proven ? 0 : 1;
  } catch (const gb::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
