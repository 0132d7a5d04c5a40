#pragma once

#include <array>
#include <optional>
#include <string>

#include "cli/options.hpp"

namespace gridbound::cli {

// Okabe and Ito's palette, which readers with colour blindness can tell apart.
inline constexpr std::array kColours{"#0072B2", "#E69F00", "#009E73", "#CC79A7",
                                     "#D55E00", "#56B4E9", "#F0E442"};

Option plot_option(const std::string& what);

// The file of --plot, if given, after a check of its type, its folder and gnuplot.
std::optional<std::string> plot_path(const Arguments& arguments);

// A gnuplot string that shows exactly this text.
std::string gnuplot_string(std::string_view text);

// Renders a script at a size in pixels, as the file type that the path's extension names.
void write_plot(const std::string& path, int width, int height, const std::string& script);

}  // namespace gridbound::cli
