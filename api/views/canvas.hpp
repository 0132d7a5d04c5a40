#pragma once

#include <string>
#include <vector>

namespace gridbound::api {

// What a plot is made of. Lengths are in units of the font's size, from the top left corner.
struct Canvas {
  struct Point {
    double x;
    double y;
  };
  using Path = std::vector<Point>;
  struct Style {
    std::string stroke = {};  // "#0072B2", or empty for none
    std::string fill = {};
    double width = 0.07;
    bool dashed = false;
  };
  struct Layer {
    Style style;
    std::vector<Path> paths;
  };
  enum class Anchor { kLeft, kCentre, kRight };
  struct Text {
    Point at;  // its middle, in height
    std::string text;
    Anchor anchor = Anchor::kLeft;
    bool upright = true;  // else it reads upwards
  };

  static constexpr double kLineHeight = 1.35;

  double width = 0;
  double height = 0;
  std::vector<Layer> layers = {};
  std::vector<Text> texts = {};

  // It grows to hold the other.
  void add(const Canvas& other, Point at);
  // Below what it has, in lines that fit its width.
  void add_lines(const std::string& text, double x, Anchor anchor);
};

Canvas::Path rectangle(Canvas::Point corner, Canvas::Point opposite);
// An estimate, for all fonts.
double text_width(const std::string& text);

inline constexpr double kScreenFont = 13;  // pixels
inline constexpr double kPaperFont = 7;    // points

// An element, with the screen's font.
std::string svg_of(const Canvas& canvas);
// With the paper's font, or a smaller one if the line or the page has no room.
std::string tikz_of(const Canvas& canvas);
// For one of gnuplot's terminals, whose font is so many points high.
std::string gnuplot_script(const Canvas& canvas, double points_per_unit);

}  // namespace gridbound::api
