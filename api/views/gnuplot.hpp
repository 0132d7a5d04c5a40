#pragma once

#include <array>
#include <optional>
#include <string>

#include "api/formats/text.hpp"

namespace gridbound::api {

// Okabe and Ito's palette, which readers with colour blindness can tell apart.
inline constexpr std::array kColours{"#0072B2", "#E69F00", "#009E73", "#CC79A7",
                                     "#D55E00", "#56B4E9", "#F0E442"};

// Throws InputError unless the file's type is known and gnuplot is installed.
void require_plottable(const std::string& path);

// A gnuplot string that shows exactly this text.
std::string gnuplot_string(std::string_view text);

// Renders a script at a size in pixels, as the file type that the path's extension names.
void write_plot(const std::string& path, int width, int height, const std::string& script);

}  // namespace gridbound::api
