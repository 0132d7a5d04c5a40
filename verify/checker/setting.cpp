#include "setting.hpp"

#include "game.hpp"

namespace gridbound::checker {

Rational number_in(const Lines& lines, std::string_view text) {
  Rational number;
  lines.require(text.find_first_not_of("-/0123456789") == std::string::npos &&
                    number.set_str(std::string(text), 10) == 0 && number.get_den() > 0,
                "expected a fraction");
  number.canonicalize();
  return number;
}

Rational read_number(Lines& lines) {
  return number_in(lines, lines.word());
}

Rational read_amount(Lines& lines) {
  Rational amount = read_number(lines);
  lines.require(amount >= 0, "the number is negative");
  return amount;
}

std::string text_of(const Rational& number) {
  return number.get_num().get_str() + '/' + number.get_den().get_str();
}

Setting::Setting(Lines& lines) {
  if (!lines.accept("limit")) scale = lines.integer(lines.word(), 1, kMaxSize);
  for (lines.next(); lines.accept("item"); lines.next()) {
    counts.push_back(read_amount(lines));
    const Size size = read_size(lines);
    lines.require((sizes.empty() || sizes.back() < size) && sizes.size() < kMaxSizes,
                  "items need at most 12 ascending sizes");
    sizes.push_back(size);
  }
  lines.require(std::ranges::count(counts, 0) < std::ssize(counts), "there are no items");
  lines.expect("max-bin");
  max_bin = read_size(lines);
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    lines.require(counts[kind] == 0 || sizes[kind] <= max_bin, "an item is larger than the largest bin");
  }
  lines.next();
  if (!lines.accept("min-bin")) return;
  min_bin = read_size(lines);
  lines.require(min_bin <= max_bin, "the smallest bin is larger than the largest");
  lines.next();
}

Size Setting::read_size(Lines& lines) {
  lines.expect("size");
  const Int a = lines.integer(lines.word(), -kMaxSize, kMaxSize);
  const Int b = lines.integer(lines.word(), -kMaxSize, kMaxSize);
  mentions_s = mentions_s || a != 0;
  const Weight cost = scale ? Weight{a} * *scale + b : a;
  lines.require(cost >= 1 && cost <= kMaxSize, "the size is out of range");
  return {static_cast<Int>(cost), scale ? 0 : b};
}

Size Setting::volume(const Packing& packing) const {
  Size sum;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    sum = {sum.first + packing[kind] * sizes[kind].first, sum.second + packing[kind] * sizes[kind].second};
  }
  return sum;
}

std::vector<Packing> Setting::packings(const Lines& lines, Size bin) const {
  std::vector<Packing> found{Packing(sizes.size())};
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    for (std::size_t at = 0; at < found.size(); ++at) {
      Packing more = found[at];
      ++more[kind];
      if (volume(more) <= bin) found.push_back(std::move(more));
      lines.require(found.size() <= kMaxPackings + 1, "there are too many packings");
    }
  }
  found.erase(found.begin());
  return found;
}

std::string Setting::size_text(Size size) const {
  if (scale) return std::to_string(size.first);
  return (size.first == 1 ? "" : std::to_string(size.first)) + 'S' + (size.second > 0 ? "+" : "") +
         (size.second == 0 ? "" : std::to_string(size.second));
}

std::string Setting::text() const {
  return (min_bin == Size() ? "" : "and no bin below " + size_text(min_bin) + ", ") +
         (scale ? (mentions_s ? "at S=" + std::to_string(*scale) : "as listed") : "as S grows");
}

std::string Setting::items_text() const {
  std::string text = "items ";
  for (std::size_t kind = 0; kind < sizes.size(); ++kind)
    text += (kind == 0 ? "" : ",") + counts[kind].get_str() + 'x' + size_text(sizes[kind]);
  return text + " with bins up to " + size_text(max_bin);
}

}  // namespace gridbound::checker
