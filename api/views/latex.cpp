#include "api/views/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>

namespace gridbound::api {
namespace {

constexpr std::size_t kLongestUnbroken = 8;  // letters of a name, or digits

// The longer of two with the same start comes first.
constexpr std::array<std::pair<std::string_view, std::string_view>, 20> kMathSigns{{{">=", "\\ge "},
                                                                                    {"+=", "{+}{=}"},
                                                                                    {"-=", "{-}{=}"},
                                                                                    {"<=", "\\le "},
                                                                                    {"≥", "\\ge "},
                                                                                    {"≤", "\\le "},
                                                                                    {"−", "-"},
                                                                                    {"·", "\\cdot "},
                                                                                    {"*", "\\cdot "},
                                                                                    {"×", "\\times "},
                                                                                    {"ℓ", "\\ell "},
                                                                                    {"ε", "\\varepsilon "},
                                                                                    {"∞", "\\infty "},
                                                                                    {"′", "'"},
                                                                                    {"{", "\\{"},
                                                                                    {"}", "\\}"},
                                                                                    {",", ",\\allowbreak "},
                                                                                    {"/", "/\\allowbreak "},
                                                                                    {"%", "\\%"},
                                                                                    {"_", "\\_"}}};

bool is_letter(char letter) {
  return std::isalpha(static_cast<unsigned char>(letter)) != 0;
}
bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

// Takes one character of UTF-8 off the text.
std::string_view take_character(std::string_view& text) {
  std::size_t length = 1;
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) ++length;
  const std::string_view taken = text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

// The typewriter font has all of ASCII in every encoding. Of the rest, plain pdflatex has only some accented
// letters.
std::string latex_verbatim(std::string_view text) {
  constexpr std::string_view kAccented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ";
  std::string latex = "\\texttt{";
  for (std::size_t unbroken = 1; !text.empty(); ++unbroken) {
    const std::string_view character = take_character(text);
    const auto first = static_cast<unsigned char>(character[0]);
    if (is_letter(character[0]) || is_digit(character[0]) ||
        (character.size() == 2 && kAccented.find(character) != std::string_view::npos)) {
      latex += std::string(character) + (unbroken % (2 * kLongestUnbroken) == 0 ? "\\allowbreak{}" : "");
      continue;
    }
    unsigned code = character.size() == 1 ? first : first & (0xFFU >> (character.size() + 1));
    for (const char byte : character.substr(1))
      code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    latex += code == ' '
                 ? "\\ "
                 : (code < 0x80 ? fmt::format("\\symbol{{{}}}", code) : fmt::format("[U+{:04X}]", code)) +
                       "\\allowbreak{}";
    unbroken = 0;
  }
  return latex + '}';
}

std::string latex_math(std::string_view word) {
  std::string latex;
  for (std::size_t digits = 0, length = word.size(); !word.empty();) {
    const auto* const sign =
        std::ranges::find_if(kMathSigns, [&](const auto& each) { return word.starts_with(each.first); });
    std::size_t taken = 1;
    if (sign != kMathSigns.end()) {
      latex += sign->second;
      taken = sign->first.size();
    } else if (word[0] == 'x' && (digits > 0 || length == 1)) {
      latex += "{\\times}";
    } else if (is_letter(word[0])) {
      taken = std::ranges::find_if_not(word, is_letter) - word.begin();
      latex += taken == 1 ? std::string(1, word[0]) : fmt::format("\\mathrm{{{}}}", word.substr(0, taken));
    } else if (is_digit(word[0]) ||
               std::string_view("()[]+-=<>.:;'").find(word[0]) != std::string_view::npos) {
      latex += std::string(1, word[0]) +
               (digits % kLongestUnbroken == kLongestUnbroken - 1 ? "\\allowbreak " : "");
    } else {
      latex += "\\mbox{" + latex_verbatim(take_character(word)) + '}';
      taken = 0;
    }
    digits = taken > 0 && is_digit(word[0]) ? digits + 1 : 0;
    word.remove_prefix(taken);
  }
  return '$' + latex + '$';
}

// "2x(2S-1)" for "2x2S-1", which as mathematics would be 4S − 1. With `after_times`, the word is a size
// itself.
std::string with_brackets(std::string_view word, bool after_times) {
  std::string all;
  for (; !word.empty(); after_times = false) {
    const std::string_view run = word.substr(0, word.find(','));
    const std::size_t times = run.find('x');
    const bool has_times = times != std::string_view::npos && times > 0 && is_digit(run[times - 1]);
    const std::string_view size = has_times ? run.substr(times + 1) : run;
    const bool is_sum = (has_times || after_times) && !size.starts_with('{') &&
                        size.find_first_of("+-") != std::string_view::npos;
    all += is_sum ? fmt::format("{}({})", run.substr(0, run.size() - size.size()), size) : std::string(run);
    word.remove_prefix(std::min(run.size() + 1, word.size()));
    if (!word.empty()) all += ',';
  }
  return all;
}

std::string latex_word(std::string_view word, bool after_times) {
  const std::size_t end = word.find_last_not_of(".,;:") + 1;
  const std::string_view core = word.substr(0, end);
  const auto letters = std::ranges::count_if(core, is_letter);
  const bool is_plain = std::ranges::all_of(core, [](char each) {
    return is_letter(each) || std::string_view("()-'").find(each) != std::string_view::npos;
  });
  if (core == "-") return "$-$";
  if (core.empty() || (is_plain && (letters != 1 || core == "a" || core == "A") && !core.ends_with("S)") &&
                       !core.ends_with("L)")))
    return std::string(word);
  return latex_math(with_brackets(core, after_times)) + std::string(word.substr(end));
}

// In digits. Signs and capitals take more room.
double cell_width(std::string_view text) {
  auto width = static_cast<double>(display_width(text));
  for (const char letter : text)
    width += letter == '-' || letter == '+' ? 1 : (letter >= 'A' && letter <= 'Z' ? 0.4 : 0);
  return width;
}

// Columns get the widths that they need if the line has room. Else they share it, each with at least its
// longest word.
std::string latex_table(const Table& table) {
  constexpr std::size_t kRowsAtOnce = 12;  // a page can break between such groups
  constexpr double kEmsPerCharacter = 0.58;
  constexpr double kCharactersInAColumn = 50;  // of a paper with two
  constexpr double kGap = 1.5;
  const std::size_t columns = table.front().size();
  std::vector<double> full(columns, 1);
  std::vector<double> least(columns, 1);
  for (const auto& row : table) {
    for (std::size_t at = 0; at < row.size(); ++at) {
      full[at] = std::max(full[at], cell_width(row[at]));
      for (std::string_view rest = row[at]; !rest.empty();) {
        const std::string_view word = rest.substr(0, rest.find(' '));
        least[at] = std::max(least[at], std::min<double>(cell_width(word), word.starts_with(kVerbatimMark)
                                                                               ? 2 * kLongestUnbroken
                                                                               : kLongestUnbroken + 2));
        rest.remove_prefix(std::min(word.size() + 1, rest.size()));
      }
    }
  }
  const double gaps = kGap * static_cast<double>(columns);
  const double all_full = std::reduce(full.begin(), full.end()) + gaps;
  const double all_least = std::reduce(least.begin(), least.end()) + gaps;
  const double spare = all_full > all_least
                           ? std::clamp((kCharactersInAColumn - all_least) / (all_full - all_least), 0.0, 1.0)
                           : 1;
  std::string format;
  for (std::size_t at = 0; at < columns; ++at) {
    const double share =
        (least[at] + spare * (full[at] - least[at]) + kGap) / (all_least + spare * (all_full - all_least));
    format += fmt::format("p{{\\dimexpr{:.3f}\\dimen8-2\\tabcolsep\\relax}}", share - 0.001);
  }
  std::string latex = fmt::format(
      "\\par\\smallskip{{\\{}\\tabcolsep=2.5pt \\dimen8={:.1f}em\n\\ifdim\\dimen8>\\linewidth "
      "\\dimen8=\\linewidth\\fi\n",
      all_least > kCharactersInAColumn ? "scriptsize" : "footnotesize",
      std::min(all_full * kEmsPerCharacter, 99.0));
  for (std::size_t at = 0; at < table.size(); ++at) {
    if (at % kRowsAtOnce == 0)
      latex += "\\noindent\\begin{tabular}{" + format + "}\n" + (at == 0 ? "\\hline\n" : "");
    for (std::size_t column = 0; column < table[at].size(); ++column)
      latex += (column == 0 ? "\\raggedright " : " & \\raggedright ") + latex_line(table[at][column]);
    latex += at == 0 || at + 1 == table.size() ? " \\tabularnewline\\hline\n" : " \\tabularnewline\n";
    if (at % kRowsAtOnce == kRowsAtOnce - 1 || at + 1 == table.size()) latex += "\\end{tabular}\\par\n";
  }
  return latex + "}\\medskip\n\n";
}

}  // namespace

std::string latex_line(std::string_view line) {
  if (line == "-") return "--";  // an empty cell
  std::string latex;
  for (std::string_view last_word; !line.empty();) {
    std::size_t length = 1;
    if (line[0] == kVerbatimMark) {
      length = std::min(line.find(kVerbatimMark, 1), line.size());
      latex += latex_verbatim(line.substr(1, length++ - 1));
    } else if (line[0] == ' ') {
      const bool is_unit = latex.size() > 1 && latex.ends_with('$') && is_digit(latex[latex.size() - 2]) &&
                           line.starts_with(" S");
      latex += is_unit ? "\\," : " ";
    } else {
      length = std::min({line.find(' '), line.find(kVerbatimMark), line.size()});
      latex += latex_word(line.substr(0, length), last_word == "x");
      last_word = line.substr(0, length);
    }
    line.remove_prefix(std::min(length, line.size()));
    // TeX reads lines of a limited length.
    if (constexpr std::size_t kLineLength = 100;
        latex.size() - latex.rfind('\n') > kLineLength && latex.ends_with(' ') && !latex.ends_with("\\ "))
      latex.back() = '\n';
  }
  return latex;
}

std::string latex_of(const Document& document) {
  constexpr const char* kParagraphEnd = "\\par\\smallskip\n\n";
  std::string latex;
  for (const auto& part : document.parts) {
    if (const auto* const table = std::get_if<Table>(&part)) {
      // A table stays with the sentence before it.
      if (latex.ends_with(kParagraphEnd))
        latex.replace(latex.rfind(kParagraphEnd), std::string::npos, "\\par\\nobreak\n");
      latex += latex_table(*table);
      continue;
    }
    for (const std::string& paragraph : paragraphs_of(std::get<std::string>(part)))
      latex += "\\noindent " + latex_line(paragraph) + kParagraphEnd;
  }
  return latex;
}

std::string latex_theorem(const std::string& statement) {
  return "\\ifcsname theorem\\endcsname\\else\\newtheorem{theorem}{Theorem}\\fi\n\\begin{theorem}\n" +
         statement + "\n\\end{theorem}\n\n";
}

std::string latex_if_tikz(const std::string& picture) {
  return "\\ifdefined\\tikzpicture\n" + picture + "\\fi\n\n";
}

std::string latex_fragment(const std::string& body) {
  return "% Written by Gridbound " GRIDBOUND_VERSION
         ", for \\input. It needs no package.\n\\begingroup\\sloppy\n" +
         body + "\\par\\endgroup\n";
}

}  // namespace gridbound::api
