#include "cli/input/notation.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <functional>

#include "cli/input/numbers.hpp"
#include "cli/input/text.hpp"

namespace gridbound::cli {
namespace {

// Whether a number, a space and a letter are two list entries ("397 S") and not one size ("2 S").
using SplitRule = std::function<bool(std::int64_t number, const WrittenSize& letter)>;

constexpr std::int64_t kLargestTerm = 1'000'000'000'000'000'000;

class LineParser {
 public:
  LineParser(std::string_view line, const SplitRule& splits) : shown_(trimmed(line)), splits_(splits) {
    text_ = lower_case(plain_punctuation(line));
    for (const char* times : {"\u00D7", "\u00B7", "*"}) boost::replace_all(text_, times, "x");
  }

  bool at_end() { return peek() == '\0' && at_ == text_.size(); }

  // Quotes come from spreadsheets, and brackets from pasted lists.
  bool has_entry() {
    while (std::string_view(",;\"[]").find(peek()) != std::string_view::npos) ++at_;
    entry_ = at_;
    return !at_end();
  }

  WrittenRun run() {
    Ratio amount(1, 1);
    const std::size_t start = at_;
    const std::string_view digits = take_while("0123456789./");
    if (!digits.empty() && accept('x')) {
      amount = parse_fraction(digits);
    } else {
      at_ = start;
    }
    const WrittenSize written = size();
    const bool delimited = at_end() || std::string_view(",;\"]").find(text_[at_]) != std::string_view::npos;
    if (!delimited && text_[at_ - 1] != ' ' && text_[at_ - 1] != '\t') fail();
    return {amount, written};
  }

  WrittenSize size() {
    WrittenSize sum = term();
    const bool symbolic = sum.s != 0 || sum.m != 0;
    while (peek() == '+' || (symbolic && peek() == '-')) {
      const std::int64_t sign = text_[at_++] == '+' ? 1 : -1;
      const WrittenSize next = term();
      sum = {sum.s + sign * next.s, sum.m + sign * next.m, sum.constant + sign * next.constant};
      if (std::max({std::abs(sum.s), std::abs(sum.m), std::abs(sum.constant)}) > kLargestTerm) fail();
    }
    return sum;
  }

  [[noreturn]] void fail() const {
    const std::size_t end = text_.find_first_of(",;", std::max(at_, entry_ + 1));
    const bool whole = entry_ == 0 && end == std::string::npos;
    throw InputError(
        fmt::format("cannot read {}: a size is a whole number, S, L, M or like 2S-1, and a run is like 12x2S",
                    quote(whole ? shown_ : trimmed(std::string_view(text_).substr(entry_, end - entry_)))));
  }

 private:
  char peek() {
    take_while(" \t");
    return at_ < text_.size() ? text_[at_] : '\0';
  }
  bool accept(char wanted) {
    if (peek() != wanted) return false;
    ++at_;
    return true;
  }
  std::string_view take_while(const char* letters) {
    const std::size_t start = at_;
    at_ = std::min(text_.find_first_not_of(letters, at_), text_.size());
    return std::string_view(text_).substr(start, at_ - start);
  }

  std::optional<WrittenSize> letter() {
    if (accept('s')) return WrittenSize{1, 0, 0};
    if (accept('l')) return WrittenSize{2, 0, -1};
    if (accept('m')) return WrittenSize{0, 1, 0};
    return std::nullopt;
  }

  WrittenSize term() {
    if (const auto alone = letter()) return *alone;
    const std::string_view digits = take_while("0123456789");
    if (digits.empty()) fail();
    const std::int64_t number = parse_integer(digits, 0, kLargestTerm);
    const std::size_t end = at_;
    const bool times = accept('x');
    const bool spaced = !times && at_ > end;
    const auto unit = letter();
    if (unit && !(spaced && splits_ && splits_(number, *unit))) {
      return {number * unit->s, number * unit->m, number * unit->constant};
    }
    if (times) fail();
    at_ = end;
    return {0, 0, number};
  }

  std::string_view shown_;
  const SplitRule& splits_;
  std::string text_;
  std::size_t at_ = 0;
  std::size_t entry_ = 0;
};

// It would pass for a comment, and hide the rest of its line.
void refuse_spreadsheet_error(std::string_view line) {
  const std::string_view comment = line.substr(std::min(line.find('#'), line.size()));
  for (const char* error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}) {
    if (comment.starts_with(error)) throw InputError(quote(error) + " is a spreadsheet's error, not a size");
  }
}

// Names the line in any InputError, if there are several.
void for_each_run(std::string_view text, const SplitRule& splits,
                  const std::function<void(const WrittenRun&)>& visit) {
  const bool several = text.find('\n') != std::string_view::npos;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const auto read = [&] {
      refuse_spreadsheet_error(line);
      LineParser parser(line.substr(0, line.find_first_of("#\r")), splits);
      while (parser.has_entry()) visit(parser.run());
    };
    several ? blaming(fmt::format("line {}", number), read) : read();
  }
}

std::int64_t whole_amount(const WrittenRun& run, std::int64_t most) {
  if (run.amount.denominator() != 1 || run.amount.numerator() > most) {
    throw InputError(fmt::format("a count must be a whole number of at most {}", most));
  }
  return run.amount.numerator();
}

}  // namespace

Size Symbols::value(const WrittenSize& size, Size least, Size most) const {
  if (size.m != 0 && !m) throw InputError("M cannot be used to define itself");
  const Wide total = Wide{size.s} * s + Wide{size.m} * m.value_or(0) + size.constant;
  if (total < least || total > most) {
    throw InputError(
        fmt::format("the size {} is not from {} to {}{}", total, least, most == m ? "M = " : "", most));
  }
  return static_cast<Size>(total);
}

WrittenSize parse_size(std::string_view text) {
  const SplitRule never;
  LineParser parser(text, never);
  const WrittenSize size = parser.size();
  if (!parser.at_end()) parser.fail();
  return size;
}

std::vector<WrittenRun> parse_runs(std::string_view text) {
  std::vector<WrittenRun> runs;
  for_each_run(text, {}, [&](const WrittenRun& run) { runs.push_back(run); });
  return runs;
}

std::vector<ItemKind> parse_items(std::string_view text, const Symbols& symbols) {
  std::vector<ItemKind> items;
  for_each_run(text, {}, [&](const WrittenRun& run) {
    items.push_back({static_cast<Count>(whole_amount(run, kMaxItems)), symbols.value(run.size)});
  });
  return items;
}

Bins parse_bins(std::string_view text, const Symbols& symbols, const Instance& instance) {
  // A bin below every item is pointless and one above M is impossible, which nearly always decides it.
  const SplitRule splits = [&](std::int64_t number, const WrittenSize& letter) {
    if (number < instance.sizes().front()) return false;
    if (Wide{number} * symbols.value(letter) > instance.max_bin()) return true;
    throw InputError(fmt::format(
        "{} and the letter after it could be one size or two bins; remove the space or add a comma", number));
  };
  Bins bins;
  for_each_run(text, splits, [&](const WrittenRun& run) {
    bins.add(whole_amount(run, kMaxBins), symbols.value(run.size, 1, instance.max_bin()));
    if (bins.length() > kMaxBins) throw InputError(fmt::format("there are more than {} bins", kMaxBins));
  });
  return bins;
}

std::string size_text(Size size, const Symbols& symbols) {
  if (!symbols.shown) return std::to_string(size);
  if (size == symbols.s) return "S";
  if (size == 2 * symbols.s - 1) return "L";
  if (size == symbols.m) return "M";
  const Size multiple = (size + symbols.s / 2) / symbols.s;
  const Size rest = size - multiple * symbols.s;
  if (multiple == 0 || std::abs(rest) > 9) return std::to_string(size);
  return (multiple == 1 ? "S" : fmt::format("{}S", multiple)) + (rest == 0 ? "" : fmt::format("{:+}", rest));
}

std::string bins_text(const Bins& bins, const Symbols& symbols) {
  std::vector<std::string> runs;
  for (const Run& run : bins.runs())
    runs.push_back(fmt::format("{}x{}", run.count, size_text(run.size, symbols)));
  return fmt::format("{}", fmt::join(runs, ","));
}

std::string items_text(const Instance& instance, const Configuration& items, const Symbols& symbols) {
  Bins runs;
  for (std::size_t kind = 0; kind < items.size(); ++kind) runs.add(items[kind], instance.sizes()[kind]);
  return bins_text(runs, symbols);
}

}  // namespace gridbound::cli
