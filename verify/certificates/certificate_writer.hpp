#pragma once

#include <ostream>

#include "engine/game/solve.hpp"

namespace gridbound {

// docs/certificates.md specifies the format.
inline constexpr const char* kCertificateHeader = "gridbound-certificate 1\n";
inline constexpr const char* kSecondCertificateHeader = "gridbound-certificate 2\n";

// Claims the ends of the interval that have a strategy; there must be one. The adversary must answer every
// reply.
void write_certificate(std::ostream& out, const Instance& instance, const Solution& solution);

// Claims that the witness's ratio is the policy's worst case.
void write_certificate(std::ostream& out, const PolicyGraph& policy, const Replay& witness);

}  // namespace gridbound
