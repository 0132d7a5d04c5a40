#include "api/formats/archive_file.hpp"

#include "api/formats/json.hpp"
#include "api/formats/text.hpp"
#include "api/formats/tree_file.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

constexpr const char* kArchiveFormat = "gridbound-archive";

}  // namespace

void read_archive(const std::string& path, StoredArchive& into) {
  const Json saved = read_stored(path, kArchiveFormat, "a hunt's archive");
  try {
    for (const Json& entry : saved.at("trees"))
      into.trees.push_back(parse_tree(entry.at("tree").get<std::string>()).tree);
    for (const Json& items : saved.at("spent")) into.spent.insert(items.get<std::string>());
  } catch (const Json::exception&) {
    throw InputError(quote(path) + " is damaged");
  }
}

void write_archive(const std::string& path, const Archive& archive) {
  Json saved = stored_header(kArchiveFormat);
  saved["trees"] = Json::array();
  for (const auto& [tree, ratio] : archive.trees()) {
    saved["trees"].push_back(
        {{"ratio", fraction_text(ratio)}, {"tree", tree_text(tree, {}, "Forces " + fraction_text(ratio))}});
  }
  saved["spent"] = archive.spent;
  write_file(path, json_text(saved));
}

}  // namespace gridbound::api
