#pragma once

#include <ostream>

#include "adversaries/tree/prove.hpp"

namespace gridbound {

// Defines the_setting, the_tree and proof_0, and proves `accepted` of them. Returns how many times the stock
// holds its lowest terms.
mpz_class write_coq_tree(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

}  // namespace gridbound
