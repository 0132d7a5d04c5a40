#include "api/views/canvas.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>

#include "api/views/latex.hpp"

namespace gridbound::api {
namespace {

constexpr double kCharacterWidth = 0.58;

// Only octal escapes appear between the quotes, besides letters, so nothing can end the string or
// run a command.
std::string gnuplot_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : unmarked(text)) {
    const unsigned char byte = std::max<unsigned char>(letter, ' ');
    quoted += std::isalpha(byte) != 0 ? std::string(1, letter) : fmt::format("\\{:03o}", byte);
  }
  return quoted + '"';
}

const char* by_anchor(Canvas::Anchor anchor, std::array<const char*, 3> names) {
  return names.at(static_cast<std::size_t>(anchor));
}

}  // namespace

void Canvas::add(const Canvas& other, Point at) {
  for (Layer layer : other.layers) {
    for (Path& path : layer.paths) {
      for (Point& point : path) point = {point.x + at.x, point.y + at.y};
    }
    layers.push_back(std::move(layer));
  }
  for (const Text& text : other.texts) texts.emplace_back(text).at = {text.at.x + at.x, text.at.y + at.y};
  width = std::max(width, at.x + other.width);
  height = std::max(height, at.y + other.height);
}

// A line ends at a space if it has one, and a user's text that it cuts is marked again.
void Canvas::add_lines(const std::string& text, double x, Anchor anchor) {
  const double room = anchor == Anchor::kLeft ? width - x : width;
  for (std::string rest = text; !unmarked(rest).empty(); height += kLineHeight) {
    const auto is_inside_character = [&](std::size_t at) {
      return (static_cast<unsigned char>(rest[at]) & 0xC0U) == 0x80;
    };
    std::size_t end = 0;
    do {
      for (++end; end < rest.size() && is_inside_character(end);) ++end;
    } while (end < rest.size() && (end < 2 || text_width(rest.substr(0, end)) + kCharacterWidth <= room));
    if (const std::size_t space = rest.rfind(' ', end);
        end < rest.size() && space != std::string::npos && space > 1)
      end = space + 1;
    std::string line = rest.substr(0, end);
    rest.erase(0, end);
    if (std::ranges::count(line, kVerbatimMark) % 2 == 1) {
      line += kVerbatimMark;
      rest.insert(0, 1, kVerbatimMark);
    }
    texts.push_back({{x, height + kLineHeight / 2}, line, anchor});
  }
}

Canvas::Path rectangle(Canvas::Point corner, Canvas::Point opposite) {
  return {corner, {opposite.x, corner.y}, opposite, {corner.x, opposite.y}, corner};
}

double text_width(const std::string& text) {
  // As mathematics, a sum has spaces, and perhaps brackets.
  const auto signs = std::ranges::count_if(text, [](char letter) { return letter == '+' || letter == '-'; });
  return kCharacterWidth * static_cast<double>(display_width(unmarked(text)) + 2 * signs);
}

std::string svg_of(const Canvas& canvas) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
      R"(font-family="sans-serif" font-size="{2}" stroke-linejoin="round"><rect width="100%" height="100%" fill="white"/>)"
      "\n",
      canvas.width * kScreenFont, canvas.height * kScreenFont, kScreenFont);
  for (const auto& [style, paths] : canvas.layers) {
    svg += fmt::format(R"(<path stroke="{}" fill="{}" stroke-width="{:.2f}"{} d=")",
                       style.stroke.empty() ? "none" : style.stroke, style.fill.empty() ? "none" : style.fill,
                       style.width * kScreenFont, style.dashed ? R"( stroke-dasharray="7 4")" : "");
    for (const Canvas::Path& path : paths) {
      for (const Canvas::Point& point : path)
        svg += fmt::format("{}{:.2f} {:.2f}", &point == &path.front() ? 'M' : 'L', point.x * kScreenFont,
                           point.y * kScreenFont);
    }
    svg += "\"/>\n";
  }
  for (const auto& [at, text, anchor, upright] : canvas.texts) {
    svg += fmt::format(
        R"svg(<text transform="translate({:.1f} {:.1f}){}" dy="0.35em" text-anchor="{}">{}</text>)svg"
        "\n",
        at.x * kScreenFont, at.y * kScreenFont, upright ? "" : " rotate(-90)",
        by_anchor(anchor, {"start", "middle", "end"}), xml_text(text));
  }
  return svg + "</svg>\n";
}

std::string tikz_of(const Canvas& canvas) {
  std::string tikz = fmt::format(
      "\\par\\noindent\\resizebox{{!}}{{\\ifdim\\height>.9\\textheight.9\\textheight\\else\\height\\fi}}{{%"
      "\n"
      "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n"
      "\\begin{{tikzpicture}}[x={0}pt, y=-{0}pt, line join=round, inner sep=0pt, "
      "font=\\fontsize{{{0}}}{{8}}\\selectfont]\n"
      "\\useasboundingbox (0,0) rectangle ({1:.2f},{2:.2f});\n",
      kPaperFont, canvas.width, canvas.height);
  for (const auto& [style, paths] : canvas.layers) {
    std::string options =
        fmt::format("line width={:.2f}pt{}", style.width * kPaperFont, style.dashed ? ", dashed" : "");
    for (const auto& [use, colour] : {std::pair("draw", style.stroke), std::pair("fill", style.fill)}) {
      if (colour.empty()) continue;
      tikz += fmt::format("\\definecolor{{gridbound{}}}{{HTML}}{{{}}}\n", use, colour.substr(1));
      options += fmt::format(", {0}=gridbound{0}", use);
    }
    for (const Canvas::Path& path : paths) {
      tikz += "\\path[" + options + ']';
      for (std::size_t at = 0; at < path.size(); ++at)
        tikz += fmt::format("{}{}({:.2f},{:.2f})", at % 8 == 7 ? "\n  " : " ", at == 0 ? "" : "-- ",
                            path[at].x, path[at].y);
      tikz += ";\n";
    }
  }
  for (const auto& [at, text, anchor, upright] : canvas.texts) {
    tikz += fmt::format("\\node[anchor={}{}] at ({:.2f},{:.2f}) {{{}}};\n",
                        by_anchor(anchor, {"mid west", "mid", "mid east"}), upright ? "" : ", rotate=90",
                        at.x, at.y, latex_line(text));
  }
  return tikz + "\\end{tikzpicture}}}\\par\n";
}

std::string gnuplot_script(const Canvas& canvas, double points_per_unit) {
  std::string script = "unset border\nunset tics\nunset key\nset margins 0, 0, 0, 0\n";
  for (const auto& [at, text, anchor, upright] : canvas.texts) {
    script += fmt::format("set label {} at {},{} {} front rotate by {}\n", gnuplot_string(text), at.x, at.y,
                          by_anchor(anchor, {"left", "center", "right"}), upright ? 0 : 90);
  }
  std::string plot = fmt::format("plot [0:{}][{}:0] NaN", canvas.width, canvas.height);
  for (std::size_t at = 0; at < canvas.layers.size(); ++at) {
    const auto& [style, paths] = canvas.layers[at];
    if (paths.empty()) continue;
    script += fmt::format("$layer{} << END\n", at);
    for (const Canvas::Path& path : paths) {
      for (const Canvas::Point& point : path) script += fmt::format("{:.3f} {:.3f}\n", point.x, point.y);
      script += '\n';
    }
    script += "END\n";
    if (!style.fill.empty())
      plot +=
          fmt::format(", $layer{} with filledcurves closed fs solid noborder lc rgb '{}'", at, style.fill);
    if (!style.stroke.empty())
      plot += fmt::format(", $layer{} with lines lw {} dt {} lc rgb '{}'", at, style.width * points_per_unit,
                          style.dashed ? "2" : "solid", style.stroke);
  }
  return script + plot + '\n';
}

}  // namespace gridbound::api
