#include "api/views/plot.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "api/system/files.hpp"
#include "api/system/process.hpp"

namespace gridbound::api {
namespace {

constexpr double kPaperWidth = 32.5;  // 228 points, which a column of two has

std::string type_of(const std::string& path) {
  std::string type = lower_case(std::filesystem::path(path).extension().string());
  if (type == ".svg" || type == ".png" || type == ".pdf" || type == ".tex") return type;
  throw InputError(quote(path) + " must end in .svg, .pdf, .png or .tex");
}

// The title goes with the first row.
std::vector<Canvas> rows_of(const Plot& plot, std::size_t columns, double width, double flatness = 1) {
  std::vector<Canvas> rows{{width * static_cast<double>(columns)}};
  rows[0].add_lines(plot.title, rows[0].width / 2, Canvas::Anchor::kCentre);
  const double below_title = rows[0].height;
  for (std::size_t at = 0; at < plot.panels.size(); ++at) {
    if (at > 0 && at % columns == 0) rows.emplace_back();
    rows.back().add(plot.panels[at](width, flatness),
                    {width * static_cast<double>(at % columns), at < columns ? below_title : 0});
  }
  return rows;
}

Canvas stacked(const std::vector<Canvas>& rows) {
  Canvas all;
  for (const Canvas& row : rows) all.add(row, {0, all.height});
  return all;
}

// Graphs are made flatter until all fit a page with a caption, or would be hard to read.
std::vector<Canvas> paper_rows_of(const Plot& plot) {
  constexpr double kPageHeight = 70;
  constexpr double kFlattest = 3;
  constexpr double kStep = 1.15;
  for (double flatness = 1;; flatness *= kStep) {
    std::vector<Canvas> rows = rows_of(plot, 1, kPaperWidth, flatness);
    double height = 0;
    for (const Canvas& row : rows) height += row.height;
    if (height <= kPageHeight || flatness > kFlattest) return rows;
  }
}

std::string through_gnuplot(const std::string& terminal, const std::string& script, const Budget& budget) {
  return run_program(
      {"gnuplot", "--default-settings"},
      "set encoding utf8\nset terminal " + terminal + " noenhanced background 'white'\n" + script, budget);
}

}  // namespace

std::string Plot::svg() const {
  return svg_of(stacked(rows_of(*this, columns, width)));
}

// Each row is a picture of its own, so that a page can end between them.
std::string Plot::tikz() const {
  constexpr std::size_t kMostPaths = 8'000;  // TeX keeps a page in a memory of fixed size
  std::string text;
  std::size_t paths = 0;
  for (const Canvas& row : paper_rows_of(*this)) {
    for (const Canvas::Layer& layer : row.layers) paths += layer.paths.size();
    text += tikz_of(row);
  }
  if (paths > kMostPaths)
    throw InputError(
        fmt::format("TikZ takes at most {} shapes; use fewer items, or write a .pdf", kMostPaths));
  return text;
}

void require_plottable(const std::string& path) {
  if (const std::string type = type_of(path); type == ".png" || type == ".pdf")
    require_program("gnuplot", "gnuplot-nox");
}

void write_plot(const std::string& path, const Plot& plot, const Budget& budget) {
  constexpr double kPointsPerInch = 72;
  // Cairo draws a font of this many points with 4/3 as many units of length.
  constexpr double kCairoFont = 0.72;
  const std::string type = type_of(path);
  if (type == ".svg") return write_file(path, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n" + plot.svg());
  if (type == ".tex")
    return write_file(path, "% Written by Gridbound " GRIDBOUND_VERSION
                            ", for \\input. It needs \\usepackage{tikz}.\n" +
                                plot.tikz());
  if (type == ".png") {
    const Canvas canvas = stacked(rows_of(plot, plot.columns, plot.width));
    return write_file(
        path,
        through_gnuplot(fmt::format("pngcairo size {:.0f},{:.0f} font 'sans,{}'", canvas.width * kScreenFont,
                                    canvas.height * kScreenFont, kScreenFont * kCairoFont),
                        gnuplot_script(canvas, kScreenFont), budget));
  }
  const Canvas canvas = stacked(paper_rows_of(plot));
  write_file(
      path, through_gnuplot(fmt::format("pdfcairo size {},{} fontscale 1 font 'sans,{}'",
                                        canvas.width * kPaperFont / kPointsPerInch,
                                        canvas.height * kPaperFont / kPointsPerInch, kPaperFont * kCairoFont),
                            gnuplot_script(canvas, 2 * kPaperFont), budget));
}

}  // namespace gridbound::api
