#include "game.hpp"

#include <algorithm>

namespace gridbound::checker {

Fraction read_fraction(Lines& lines) {
  const auto [p, q] = lines.split(lines.word(), '/');
  return {lines.integer(p, 0, kMaxNumber), lines.integer(q, 1, kMaxNumber)};
}

Game::Game(Lines& lines) {
  Int total = 0;
  while (lines.more()) {
    const auto [count, size] = lines.split(lines.word(), 'x');
    sizes.push_back(lines.integer(size, sizes.empty() ? 1 : sizes.back() + 1, kMaxSize));
    counts.push_back(lines.integer(count, 0, kMaxItems - total));
    units.push_back(all + 1);
    total += counts.back();
    all += counts.back() * units.back();
    lines.require(all < lines.settings().max_configurations && std::ssize(sizes) <= kMaxKinds,
                  "the items exceed the limit of 2^24 configurations or 1000 sizes");
  }
  lines.require(total > 0, "there are no items");
  lines.next("max-bin");
  max_bin = lines.integer(lines.word(), 1, kMaxSize);
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    lines.require(counts[kind] == 0 || sizes[kind] <= max_bin, "an item is larger than the largest bin");
  }
  lines.next();
  if (lines.accept("min-bin")) {
    min_bin = lines.integer(lines.word(), 1, max_bin);
    lines.next();
  }
  lines.expect("additive");
  additive = lines.integer(lines.word(), 0, volume(all) - 1);
}

std::string Game::text() const {
  std::string text = "items ";
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    text += (kind == 0 ? "" : ",") + std::to_string(counts[kind]) + 'x' + std::to_string(sizes[kind]);
  }
  return text + " with bins " + (min_bin > 1 ? "from " + std::to_string(min_bin) + ' ' : "") + "up to " +
         std::to_string(max_bin) + " and additive constant " + std::to_string(additive);
}

Items Game::read_items(const Lines& lines, std::string_view word) const {
  const std::vector<Int> digits = lines.integers(word, kMaxItems);
  lines.require(digits.size() == sizes.size(), "expected one count for each item size");
  Items items = 0;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    lines.require(digits[kind] <= counts[kind], "there are more items than the instance has");
    items += digits[kind] * units[kind];
  }
  return items;
}

Int Game::volume(Items items) const {
  return excess(items, 0);
}

Int Game::excess(Items items, Items other) const {
  Int sum = 0;
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    sum += std::max<Int>(0, count(items, kind) - count(other, kind)) * sizes[kind];
  }
  return sum;
}

Int Game::smallest(Items items) const {
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    if (count(items, kind) > 0) return sizes[kind];
  }
  return max_bin + 1;
}

void Game::require_thrifty(const Lines& lines, Items before, Items after, Int lo, Int hi) const {
  lines.require(excess(after, before) == 0, "the packing takes items that are not left");
  const Int packed = volume(before - after);
  lines.require(packed <= lo, "the packing is overfull");
  lines.require(hi - packed < smallest(after), "the packing is not thrifty: another item fits");
}

std::vector<Items> Game::thrifty_results(Items before, Int bin) const {
  std::vector<std::pair<Items, Int>> partial{{before, bin}};  // what is left, and the space
  for (std::size_t kind = 0; kind < sizes.size(); ++kind) {
    for (std::size_t at = 0; at < partial.size(); ++at) {
      const auto [left, space] = partial[at];
      if (sizes[kind] <= space && count(left, kind) > 0)
        partial.emplace_back(left - units[kind], space - sizes[kind]);
    }
  }
  std::vector<Items> results;
  for (const auto& [left, space] : partial) {
    if (space < smallest(left)) results.push_back(left);
  }
  std::ranges::sort(results);
  return results;
}

}  // namespace gridbound::checker
