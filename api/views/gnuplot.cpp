#include "api/views/gnuplot.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "api/system/files.hpp"
#include "api/system/process.hpp"

namespace gridbound::api {
namespace {

std::string terminal(const std::string& path, int width, int height) {
  const std::string type = lower_case(std::filesystem::path(path).extension().string());
  if (type == ".svg") return fmt::format("svg size {},{} font 'sans-serif,13'", width, height);
  if (type == ".png") return fmt::format("pngcairo size {},{} font 'sans,10'", width, height);
  if (type == ".pdf") return fmt::format("pdfcairo size {}/96.0,{}/96.0 font 'sans,13'", width, height);
  throw InputError(quote(path) + " must end in .svg, .pdf or .png");
}

}  // namespace

void require_plottable(const std::string& path) {
  terminal(path, 1, 1);
  require_program("gnuplot", "gnuplot-nox");
}

// Only octal escapes appear between the quotes, besides letters, so nothing can end the string or
// run a command.
std::string gnuplot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const unsigned char byte = std::max<unsigned char>(letter, ' ');
    quoted += std::isalpha(byte) != 0 ? std::string(1, letter) : fmt::format("\\{:03o}", byte);
  }
  return quoted + '"';
}

void write_plot(const std::string& path, int width, int height, const std::string& script) {
  const std::string setup = fmt::format(
      "set encoding utf8\nset terminal {} noenhanced background 'white'\nset border 3\nset tics nomirror "
      "out\n",
      terminal(path, width, height));
  write_file(path, run_program({"gnuplot", "--default-settings"}, setup + script));
}

}  // namespace gridbound::api
