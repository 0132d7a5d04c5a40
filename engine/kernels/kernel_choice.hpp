#pragma once

#include <string>

namespace gridbound {

// The searches' inner loops: the widest vectors that this processor has, or their reference implementations.
enum class Kernel { kVector, kScalar };

// The instruction set behind Kernel::kVector here, such as "AVX2".
std::string vector_instruction_set();

}  // namespace gridbound
