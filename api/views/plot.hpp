#pragma once

#include <functional>

#include "api/views/graph.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {

// Panels that are laid out for the screen, or for a column of a paper.
struct Plot {
  // With `flatness` above 1, a graph is so many times lower than it would like.
  using Panel = std::function<Canvas(double width, double flatness)>;

  std::string title;
  std::vector<Panel> panels;
  std::size_t columns = 1;  // on the screen
  double width = 56;        // of a panel there, in units of the font's size

  std::string svg() const;
  std::string tikz() const;
};

// Throws InputError unless the file's type is known, and gnuplot is installed if that type needs it.
void require_plottable(const std::string& path);

// As the file type that the path's extension names.
void write_plot(const std::string& path, const Plot& plot, const Budget& budget);

}  // namespace gridbound::api
