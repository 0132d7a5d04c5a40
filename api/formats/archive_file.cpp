#include "api/formats/archive_file.hpp"

#include "api/formats/json.hpp"
#include "api/formats/text.hpp"
#include "api/formats/tree_file.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kArchiveFormat = "gridbound-archive";
constexpr int kArchiveVersion = 2;  // version 1 has no spent_at

Rational stored_bound(const Json& text) {
  Rational bound;
  if (bound.set_str(text.get<std::string>(), 10) != 0 || bound.get_den() <= 0)
    throw InputError("a bound is no fraction");
  bound.canonicalize();
  return bound;
}

}  // namespace

void read_archive(const std::string& path, StoredArchive& into, const Budget& budget) {
  const Json saved = read_stored(path, kArchiveFormat, "a hunt's archive", kArchiveVersion, budget);
  try {
    for (const Json& entry : saved.at("trees")) {
      into.entries.push_back({entry.value("ratio", ""), entry.at("tree").get<std::string>()});
      const TreeFile file = parse_tree(into.entries.back().text, budget);
      file.require_numbers();
      into.trees.push_back(file.tree);
    }
    for (const Json& items : saved.at("spent")) into.spent.insert(items.get<std::string>());
    const Json bounds = saved.value("spent_at", Json::object());
    for (const auto& [items, text] : bounds.items()) {
      Rational& least = into.spent_at.try_emplace(items, stored_bound(text)).first->second;
      least = std::min(least, stored_bound(text));
    }
  } catch (const Json::exception&) {
    throw InputError(quote(path) + " is damaged");
  }
}

void write_archive(const std::string& path, const Archive& archive,
                   const std::vector<StoredArchive::Entry>& before) {
  Json saved = stored_header(kArchiveFormat, kArchiveVersion);
  Json& trees = saved["trees"] = Json::array();
  const auto add = [&](const std::string& ratio, const std::string& text) {
    const Json entry{{"ratio", ratio}, {"tree", text}};
    if (std::ranges::find(trees, entry) == trees.end()) trees.push_back(entry);
  };
  for (const auto& [tree, ratio] : archive.trees())
    add(fraction_text(ratio), tree_text(tree, {}, "Forces " + fraction_text(ratio)));
  for (std::size_t at = 0; at < before.size(); ++at) {
    const std::optional<Rational>& ratio = archive.recalled.at(at);
    if (!ratio || fraction_text(*ratio) != before[at].ratio) add(before[at].ratio, before[at].text);
  }
  saved["spent"] = archive.spent;
  saved["spent_at"] = Json::object();
  for (const auto& [items, bound] : archive.spent_at) saved["spent_at"][items] = fraction_text(bound);
  write_file(path, json_text(saved));
}

}  // namespace gridbound::api
