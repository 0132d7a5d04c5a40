#pragma once

#include <optional>
#include <string>
#include <tuple>

#include "engine/lp/rational.hpp"
#include "engine/model/affine.hpp"
#include "engine/model/bins.hpp"
#include "engine/model/instance.hpp"

namespace gridbound::api {

// A size as written: s·S + m·M + constant + epsilon·ε. L is 2S − 1.
struct WrittenSize {
  Rational s;
  Rational m;
  Rational constant;
  Rational epsilon;

  bool has_letters() const { return s != 0 || m != 0; }
  auto owned() const { return std::tie(s, m, constant, epsilon); }
};

// The engine's sizes are whole, and the user's need not be.
struct Units {
  std::int64_t per_one = 1;  // the engine's steps in 1 of the user's
  bool epsilon = false;      // sizes are like 1/2+ε; the engine has them in steps of ε
  std::int64_t per_s = 1;    // the engine's S is this part of the user's

  // Makes the steps fine enough for this size. Throws InputError if they get too fine.
  void admit(const WrittenSize& size);
  // Throws InputError if the size falls between steps, or uses M and there is none yet.
  Affine affine(const WrittenSize& size, std::optional<Affine> max_bin = std::nullopt) const;
  std::string text(Affine size) const;
  // In the user's units: a decimal where that is exact, else a fraction.
  std::string number(const Rational& steps) const;
};

// What the letters stand for.
struct Symbols {
  Size s;
  std::optional<Size> m;
  bool shown = true;  // whether output uses the letters
  Units units = {};
  bool limit = false;  // `s` only stands for a large S

  // Throws InputError unless the value is from `least` to `most`.
  Size value(const WrittenSize& size, Size least = 1, Size most = kMaxSize) const;
  std::string number(Cost steps) const;
};

// The forms that the parsers read back.
std::string size_text(Size size, const Symbols& symbols);
std::string bins_text(const Bins& bins, const Symbols& symbols);
std::string items_text(const Instance& instance, const Configuration& items, const Symbols& symbols);
// "{S, S, L}"
std::string contents_text(const Instance& instance, const Packing& packing, const Symbols& symbols);

}  // namespace gridbound::api
