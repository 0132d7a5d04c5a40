#include "api/views/packing_table.hpp"

#include <fmt/format.h>

#include "api/views/table.hpp"

namespace gridbound::api {
namespace {

// The group of rows from `first` whose repeats cover the most rows: its length, and how often it comes.
std::pair<std::size_t, std::size_t> repeats_at(const std::vector<FoldedBins>& rows, std::size_t first) {
  constexpr std::size_t kLongestGroup = 24;
  std::pair<std::size_t, std::size_t> best{1, 1};
  for (std::size_t length = 2; length <= kLongestGroup; ++length) {
    std::size_t end = first + length;
    while (end < rows.size() && rows[end] == rows[end - length]) ++end;
    const std::size_t times = (end - first) / length;
    if ((times - 1) * length > std::max<std::size_t>(3, (best.second - 1) * best.first))
      best = {length, times};
  }
  return best;
}

}  // namespace

std::vector<FoldedBins> fold_bins(const Instance& instance, const Replay& replay) {
  const Packing nothing(instance.kinds());
  std::vector<FoldedBins> folded;
  BinStream stream(replay.bins, instance.max_bin());
  for (std::int64_t at = 0; at < replay.bins.length(); ++at) {
    const Size size = stream.next();
    const Packing& alg = at < std::ssize(replay.alg.packings) ? replay.alg.packings[at] : nothing;
    const Packing& opt = at < std::ssize(replay.opt.packings) ? replay.opt.packings[at] : nothing;
    if (folded.empty() || folded.back().run.size != size || folded.back().alg != alg ||
        folded.back().opt != opt) {
      folded.push_back({{0, size}, alg, opt});
    }
    ++folded.back().run.count;
  }
  return folded;
}

std::string packing_text(const Instance& instance, const Packing& packing, const Symbols& symbols) {
  Symbols item_symbols = symbols;
  item_symbols.m.reset();
  std::vector<std::string> parts;
  for (std::size_t kind = 0; kind < packing.size(); ++kind) {
    std::string size = size_text(instance.sizes()[kind], item_symbols);
    if (size.find_first_of("+-") != std::string::npos) size = fmt::format("({})", size);
    if (packing[kind] > 0)
      parts.push_back(packing[kind] == 1 ? size : fmt::format("{}×{}", packing[kind], size));
  }
  return parts.empty() ? "-" : fmt::format("{}", fmt::join(parts, " + "));
}

std::string packing_table(const Problem& problem, const std::string& player, const Replay& replay) {
  const Instance& instance = problem.instance;
  Table table{{"bins", player + " packs", "wastes", "pays", "OPT packs", "wastes", "pays"}};
  const Symbols& symbols = problem.symbols;
  const std::vector<FoldedBins> rows = fold_bins(instance, replay);
  for (std::size_t first = 0; first < rows.size();) {
    const auto [length, times] = repeats_at(rows, first);
    if (times > 1) table.push_back({fmt::format("{} times:", times)});
    for (const FoldedBins& bins : std::span(rows).subspan(first, length)) {
      auto& row = table.emplace_back(1, (times > 1 ? "  " : "") + bins_text({bins.run}, symbols));
      const Cost count = bins.run.count * static_cast<Cost>(times);
      for (const Packing& packing : {bins.alg, bins.opt}) {
        const Cost paid = item_count(packing) == 0 ? 0 : count * bins.run.size;
        row.insert(row.end(),
                   {packing_text(instance, packing, symbols),
                    symbols.number(paid - count * instance.volume(packing)), symbols.number(paid)});
      }
    }
    first += length * times;
  }
  auto& totals = table.emplace_back(1, "total");
  for (const Cost cost : {replay.alg.cost, replay.opt.cost}) {
    totals.insert(totals.end(),
                  {"", symbols.number(cost - instance.volume(instance.counts())), symbols.number(cost)});
  }
  return table_text(table);
}

}  // namespace gridbound::api
