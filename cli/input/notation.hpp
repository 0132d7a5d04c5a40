#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/model/instance.hpp"

namespace gridbound::cli {

// A size as written: s·S + m·M + constant. L is 2S − 1.
struct WrittenSize {
  std::int64_t s = 0;
  std::int64_t m = 0;
  std::int64_t constant = 0;
};

// "amount x size", from a list.
struct WrittenRun {
  Ratio amount;
  WrittenSize size;
};

// What the letters stand for.
struct Symbols {
  Size s;
  std::optional<Size> m;
  bool shown = true;  // whether output uses the letters

  // Throws InputError unless the value is from `least` to `most`.
  Size value(const WrittenSize& size, Size least = 1, Size most = kMaxSize) const;
};

inline constexpr std::int64_t kMaxBins = 2 * std::int64_t{kMaxItems};  // the longest witness

// Each throws InputError. Letters come in either case, × and * mean x, and spaces may stand anywhere
// between the parts. Lists split at commas, semicolons, spaces and lines; # starts a comment.
WrittenSize parse_size(std::string_view text);
std::vector<WrittenRun> parse_runs(std::string_view text);
std::vector<ItemKind> parse_items(std::string_view text, const Symbols& symbols);
Bins parse_bins(std::string_view text, const Symbols& symbols, const Instance& instance);

// The forms that the parsers read back.
std::string size_text(Size size, const Symbols& symbols);
std::string bins_text(const Bins& bins, const Symbols& symbols);
std::string items_text(const Instance& instance, const Configuration& items, const Symbols& symbols);

}  // namespace gridbound::cli
