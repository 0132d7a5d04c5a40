#pragma once

#include <string>

namespace gridbound::api {

// A Graphviz drawing. Labels may hold any text; a line break is "\n".
class Drawing {
 public:
  static constexpr int kMaxNodes = 500;
  enum class Shape { kMove, kEnd };

  explicit Drawing(const std::string& title, bool left_to_right = false);

  // Returns the node's number. Throws InputError past kMaxNodes.
  int add_node(const std::string& label, Shape shape, bool bold = false);
  void add_edge(int from, int to, const std::string& label, bool bold = false);
  void write(const std::string& path) const;

 private:
  std::string text_;
  int nodes_ = 0;
};

}  // namespace gridbound::api
