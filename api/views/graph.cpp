#include "api/views/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gridbound::api {
namespace {

using Anchor = Canvas::Anchor;
constexpr double kTickLength = 0.3;
constexpr double kSampleLength = 1.8;  // in the legend

std::string tick_text(double value) {
  if (value >= 1e6) return fmt::format("{:g}M", value / 1e6);
  return value >= 1e4 ? fmt::format("{:g}k", value / 1e3) : fmt::format("{:g}", value);
}

// An axis with its range and its ticks settled.
class Scale {
 public:
  Scale(const Graph::Axis& axis, const std::vector<double>& data, double most_ticks)
      : base_(axis.log_base), ticks_(axis.ticks) {
    constexpr double kMargin = 0.04;
    const double least = data.empty() ? 1 : scaled(std::ranges::min(data));
    const double most = data.empty() ? 1 : scaled(std::ranges::max(data));
    lo_ = axis.lo ? scaled(*axis.lo) : least;
    hi_ = axis.hi ? scaled(*axis.hi) : most;
    const double margin =
        hi_ > lo_ ? kMargin * (hi_ - lo_) : (base_ > 0 ? 1 : std::max(std::abs(hi_), 0.1) * kMargin);
    if (!axis.lo) lo_ -= margin;
    if (!axis.hi || hi_ <= lo_) hi_ += margin;
    if (ticks_.empty()) add_round_ticks(most_ticks);
    if (ticks_.empty() && !data.empty()) ticks_.emplace_back(data.front(), tick_text(data.front()));
  }

  // From 0 to 1.
  double place(double value) const { return (scaled(value) - lo_) / (hi_ - lo_); }
  const std::vector<std::pair<double, std::string>>& ticks() const { return ticks_; }

 private:
  double scaled(double value) const { return base_ > 0 ? std::log(value) / std::log(base_) : value; }

  void add_round_ticks(double most) {
    const double least_step = (hi_ - lo_) / most;
    double step = std::pow(10, std::floor(std::log10(least_step)));
    step *= 2 * step >= least_step ? (step >= least_step ? 1 : 2) : (5 * step >= least_step ? 5 : 10);
    if (base_ > 0) step = std::ceil(least_step);
    constexpr double kRounding = 1e-9;
    for (auto at = std::llround(std::ceil(lo_ / step - kRounding));
         static_cast<double>(at) <= hi_ / step + kRounding; ++at) {
      const double value =
          base_ > 0 ? std::pow(base_, static_cast<double>(at) * step) : static_cast<double>(at) * step;
      ticks_.emplace_back(value, tick_text(value));
    }
  }

  double base_;
  double lo_;
  double hi_;
  std::vector<std::pair<double, std::string>> ticks_;
};

Canvas::Path mark_at(Canvas::Point centre, int corners) {
  constexpr int kCornersOfADisc = 12;
  const int count = corners == 0 ? kCornersOfADisc : corners;
  const double radius = corners == 0 ? 0.2 : 0.32;
  Canvas::Path path;
  for (int at = 0; at <= count; ++at) {
    const double angle = 2 * std::numbers::pi * at / count;
    path.push_back({centre.x + radius * std::sin(angle), centre.y - radius * std::cos(angle)});
  }
  return path;
}

void add_series(Canvas& canvas, const Graph::Series& series, std::vector<Canvas::Path> paths,
                const Canvas::Path& marks) {
  if (!paths.empty()) canvas.layers.push_back({series.style, std::move(paths)});
  if (marks.empty()) return;
  Canvas::Layer& layer = canvas.layers.emplace_back(Canvas::Layer{{"", series.style.stroke}, {}});
  for (const Canvas::Point& at : marks) layer.paths.push_back(mark_at(at, series.corners));
}

// Short entries share a row.
void add_legend(Canvas& canvas, const std::vector<Graph::Series>& all, double left) {
  double x = canvas.width;
  for (const Graph::Series& series : all) {
    if (series.title.empty()) continue;
    const double width = kSampleLength + text_width(series.title) + 1.5;
    x + width <= canvas.width ? canvas.height -= Canvas::kLineHeight : x = left;
    const double y = canvas.height + Canvas::kLineHeight / 2;
    std::vector<Canvas::Path> sample;
    if (!series.paths.empty()) sample = {{{x, y}, {x + kSampleLength, y}}};
    if (!series.style.fill.empty()) sample = {rectangle({x, y - 0.4}, {x + kSampleLength, y + 0.4})};
    add_series(canvas, series, sample,
               series.marks.empty() ? Canvas::Path() : Canvas::Path{{x + kSampleLength / 2, y}});
    canvas.add_lines(series.title, x + kSampleLength + 0.5, Anchor::kLeft);
    x += width;
  }
}

}  // namespace

Canvas Graph::operator()(double width, double flatness) const {
  const double height = width * aspect / flatness;
  std::array<std::vector<double>, 2> data;
  const auto note = [&](const Canvas::Path& path) {
    for (const Canvas::Point& point : path) {
      data[0].push_back(point.x);
      data[1].push_back(point.y);
    }
  };
  for (const Series& each : series) {
    std::ranges::for_each(each.paths, note);
    note(each.marks);
  }
  const Scale across(x, data[0], width / 5);
  const Scale up(y, data[1], std::max(height / 3, 4.0));
  Canvas canvas{width, 0.3};
  canvas.add_lines(title, width / 2, Anchor::kCentre);
  double left = 0;
  for (const auto& [value, text] : up.ticks()) left = std::max(left, text_width(text));
  left += 2.4;
  const double right = width - 1.2;
  const double top = canvas.height + 0.5;
  const double bottom = top + height;
  const auto placed = [&](Canvas::Path path) {
    for (Canvas::Point& point : path)
      point = {left + (right - left) * across.place(point.x), bottom - (bottom - top) * up.place(point.y)};
    return path;
  };
  Canvas::Layer lines{{"#DDDDDD"}, {}};
  Canvas::Layer frame{{"#000000"}, {{{left, top}, {left, bottom}, {right, bottom}}}};
  canvas.height = bottom + 0.4;
  const double room = (right - left) / static_cast<double>(std::max<std::size_t>(across.ticks().size(), 1));
  for (const auto& [value, text] : across.ticks()) {
    const double at = left + (right - left) * across.place(value);
    lines.paths.push_back({{at, top}, {at, bottom}});
    frame.paths.push_back({{at, bottom}, {at, bottom + kTickLength}});
    Canvas label{x.ticks.empty() ? width : room};
    label.add_lines(text, 0, Anchor::kCentre);
    label.width = 0;
    canvas.add(label, {at, bottom + 0.4});
  }
  double last = std::numeric_limits<double>::max();
  for (const auto& [value, text] : up.ticks()) {
    const double at = bottom - (bottom - top) * up.place(value);
    if (last - at < 1) continue;  // its label has no room
    last = at;
    lines.paths.push_back({{left, at}, {right, at}});
    frame.paths.push_back({{left - kTickLength, at}, {left, at}});
    canvas.texts.push_back({{left - 2 * kTickLength, at}, text, Anchor::kRight});
  }
  if (grid) canvas.layers.push_back(lines);
  for (const Series& each : series) {
    std::vector<Canvas::Path> paths = each.paths;
    std::ranges::transform(paths, paths.begin(), placed);
    add_series(canvas, each, std::move(paths), placed(each.marks));
  }
  canvas.layers.push_back(frame);
  canvas.texts.push_back({{0.8, (top + bottom) / 2}, y.label, Anchor::kCentre, false});
  canvas.add_lines(x.label, (left + right) / 2, Anchor::kCentre);
  add_legend(canvas, series, 2);
  canvas.height += 0.5;
  return canvas;
}

Canvas::Style line_style(std::size_t number) {
  return {kColours.at(number % kColours.size()), "", 0.14, number >= kColours.size()};
}

}  // namespace gridbound::api
