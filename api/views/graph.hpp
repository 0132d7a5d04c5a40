#pragma once

#include <array>
#include <optional>

#include "api/views/canvas.hpp"

namespace gridbound::api {

// Okabe and Ito's palette, which readers with colour blindness can tell apart.
inline constexpr std::array kColours{"#0072B2", "#E69F00", "#009E73", "#CC79A7",
                                     "#D55E00", "#56B4E9", "#000000"};

// Data between two axes, with a legend below.
struct Graph {
  struct Axis {
    std::string label;
    std::optional<double> lo = {};  // by default, a little beyond the data
    std::optional<double> hi = {};
    double log_base = 0;                                     // 0 for a linear axis
    std::vector<std::pair<double, std::string>> ticks = {};  // by default, round numbers
  };
  struct Series {
    std::string title;  // empty for none in the legend
    Canvas::Style style;
    std::vector<Canvas::Path> paths = {};
    Canvas::Path marks = {};
    int corners = 0;  // of a mark; 0 for a disc
  };

  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series = {};
  double aspect = 0.55;  // its height over its width
  bool grid = true;

  Canvas operator()(double width, double flatness) const;
};

// A line in the colour of this number. Past the palette's end it is dashed.
Canvas::Style line_style(std::size_t number);

}  // namespace gridbound::api
