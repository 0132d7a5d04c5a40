#pragma once

#include <fmt/core.h>

#include <ostream>

#include "engine/curve/proportions.hpp"
#include "verify/certificates/certificate_writer.hpp"

namespace gridbound {

// A piece's lines "proportions" and "claim". `kind` follows the word "claim".
inline std::string piece_lines(const Piece& piece, const std::string& kind) {
  const auto& [numerator, denominator] = piece.formula;
  return fmt::format("proportions between {} {} {} {}\nclaim{} {} {} {} {}\n", piece.from.small,
                     piece.from.large, piece.to.small, piece.to.large, kind, numerator.small.get_str(),
                     numerator.large.get_str(), denominator.small.get_str(), denominator.large.get_str());
}

// A curve's certificate, with its pieces and points in ascending order.
template <class Proven, class WritePiece, class WritePoint>
void write_curve(std::ostream& out, const Proven& curve, WritePiece write_piece, WritePoint write_point) {
  out << kSecondCertificateHeader << "curve\n";
  auto piece = curve.pieces.begin();
  for (const auto& [at, point] : curve.points) {
    while (piece != curve.pieces.end() && piece->piece.from < at) write_piece(*piece++);
    write_point(at, point);
  }
  while (piece != curve.pieces.end()) write_piece(*piece++);
  out << "end\n";
}

}  // namespace gridbound
