#pragma once

#include <string>

#include "api/views/document.hpp"

// Fragments for \input. They need no package, and keep to the width of the line.

namespace gridbound::api {

// A line of Gridbound's own text, with its notation set as mathematics. What is marked verbatim stays text.
std::string latex_line(std::string_view line);
std::string latex_of(const Document& document);

// `statement` is LaTeX. The environment is defined unless the paper has it.
std::string latex_theorem(const std::string& statement);
// The picture is left out of a paper that has not loaded TikZ.
std::string latex_if_tikz(const std::string& picture);
std::string latex_fragment(const std::string& body);

}  // namespace gridbound::api
