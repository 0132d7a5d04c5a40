#pragma once

#include <ostream>

#include "adversaries/tree/prove.hpp"

namespace gridbound {

void write_certificate(std::ostream& out, const ScaledTree& tree, const TreeProof& proof);

}  // namespace gridbound
