#include "cli/output/packing_table.hpp"

#include <fmt/format.h>

#include "cli/output/table.hpp"

namespace gridbound::cli {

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
  const Symbols item_symbols{symbols.s, std::nullopt, symbols.shown};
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
  for (const FoldedBins& bins : fold_bins(instance, replay)) {
    auto& row = table.emplace_back(1, bins_text({bins.run}, problem.symbols));
    for (const Packing& packing : {bins.alg, bins.opt}) {
      const Cost paid = item_count(packing) == 0 ? 0 : bins.run.count * bins.run.size;
      row.insert(row.end(),
                 {packing_text(instance, packing, problem.symbols),
                  std::to_string(paid - bins.run.count * instance.volume(packing)), std::to_string(paid)});
    }
  }
  auto& totals = table.emplace_back(1, "total");
  for (const Cost cost : {replay.alg.cost, replay.opt.cost}) {
    totals.insert(totals.end(),
                  {"", std::to_string(cost - instance.volume(instance.counts())), std::to_string(cost)});
  }
  return table_text(table);
}

}  // namespace gridbound::cli
