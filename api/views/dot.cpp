#include "api/views/dot.hpp"

#include <fmt/core.h>

#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

// Boost.Graph's writer leaves backslashes and entities alone, which Graphviz would then interpret.
std::string dot_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '\n') {
      quoted += "\\n";
    } else if (letter == '&') {
      quoted += "&amp;";
    } else {
      if (letter == '"' || letter == '\\') quoted += '\\';
      quoted += static_cast<char>(std::max<unsigned char>(letter, ' '));
    }
  }
  return quoted + '"';
}

}  // namespace

Drawing::Drawing(const std::string& title, bool left_to_right)
    : text_(fmt::format(
          "digraph gridbound {{\n"
          "  graph [label={}, labelloc=t, fontname=Helvetica, rankdir={}, nodesep=0.2, ranksep=0.3];\n"
          "  node [shape=box, fontname=Helvetica, fontsize=11, height=0.3];\n"
          "  edge [fontname=Helvetica, fontsize=10, arrowsize=0.6];\n",
          dot_string(title), left_to_right ? "LR" : "TB")) {}

int Drawing::add_node(const std::string& label, Shape shape, bool bold) {
  if (nodes_ == kMaxNodes) {
    throw InputError(
        fmt::format("the drawing has more than {} nodes, too many to read; use fewer items", kMaxNodes));
  }
  text_ += fmt::format("  n{} [label={}{}{}];\n", nodes_, dot_string(label),
                       shape == Shape::kEnd ? R"(, style="rounded,filled", fillcolor="#eeeeee")" : "",
                       bold ? ", penwidth=2.5" : "");
  return nodes_++;
}

void Drawing::add_edge(int from, int to, const std::string& label, bool bold) {
  text_ += fmt::format("  n{} -> n{} [label={}{}];\n", from, to, dot_string(' ' + label),
                       bold ? ", penwidth=2.5" : "");
}

void Drawing::write(const std::string& path) const {
  write_file(path, text_ + "}\n");
}

}  // namespace gridbound::api
