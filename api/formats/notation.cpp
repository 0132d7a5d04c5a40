#include "api/formats/notation.hpp"

#include <fmt/format.h>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

#include "api/formats/numbers.hpp"
#include "api/formats/text.hpp"
#include "engine/model/counted.hpp"

namespace gridbound::api {
namespace {

class LineParser {
 public:
  LineParser(std::string_view line, const SplitRule& splits) : shown_(trimmed(line)), splits_(splits) {
    text_ = lower_case(plain_punctuation(line));
    for (const char* times : {"\u00D7", "\u00B7", "*"}) boost::replace_all(text_, times, "x");
    for (const char* epsilon : {"epsilon", "\u03B5", "\u03F5"}) boost::replace_all(text_, epsilon, "eps");
  }

  bool at_end() { return peek() == '\0' && at_ == text_.size(); }

  // Quotes come from spreadsheets, and brackets from pasted lists.
  bool has_entry() {
    while (std::string_view(",;\"[]").find(peek()) != std::string_view::npos) ++at_;
    entry_ = at_;
    return !at_end();
  }

  WrittenRun run(int line) {
    const Ratio amount = parse_fraction(amount_digits());
    return {amount, last_size(), line};
  }

  WrittenBatch batch() {
    Rational amount = parse_amount(amount_digits());
    return {std::move(amount), last_size()};
  }

  WrittenSize size() {
    WrittenSize sum = term();
    const bool symbolic = sum.has_letters();
    while (peek() == '+' || (peek() == '-' && (symbolic || subtracts_epsilon()))) {
      const int sign = text_[at_++] == '+' ? 1 : -1;
      const WrittenSize next = term();
      sum = {sum.s + sign * next.s, sum.m + sign * next.m, sum.constant + sign * next.constant,
             sum.epsilon + sign * next.epsilon};
    }
    return sum;
  }

  [[noreturn]] void fail() const {
    const std::size_t end = text_.find_first_of(",;", std::max(at_, entry_ + 1));
    const bool whole = entry_ == 0 && end == std::string::npos;
    throw InputError(
        fmt::format("cannot read {}: a size is a number, S, L, M or like 2S-1, and a run is like 12x2S",
                    quote(whole ? shown_ : trimmed(std::string_view(text_).substr(entry_, end - entry_)))));
  }

 private:
  static constexpr const char* kNumber = "0123456789./";

  std::string_view amount_digits() {
    const std::size_t start = at_;
    const std::string_view digits = take_while(kNumber);
    if (!digits.empty() && accept('x')) return digits;
    at_ = start;
    return "1";
  }

  // The size that ends an entry.
  WrittenSize last_size() {
    WrittenSize written = size();
    const bool delimited = at_end() || std::string_view(",;\"]").find(text_[at_]) != std::string_view::npos;
    if (!delimited && text_[at_ - 1] != ' ' && text_[at_ - 1] != '\t') fail();
    return written;
  }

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

  // After a plain number, a minus sign before anything else would be a range or a negative size.
  bool subtracts_epsilon() const {
    const std::size_t next = text_.find_first_not_of("0123456789 x", at_ + 1);
    return next != std::string::npos && text_.compare(next, 3, "eps") == 0;
  }

  std::optional<WrittenSize> letter() {
    if (accept('s')) return WrittenSize{1, 0, 0, 0};
    if (accept('l')) return WrittenSize{2, 0, -1, 0};
    if (accept('m')) return WrittenSize{0, 1, 0, 0};
    if (text_.compare(at_, 3, "eps") != 0) return std::nullopt;
    at_ += 3;
    return WrittenSize{0, 0, 0, 1};
  }

  WrittenSize term() {
    if (auto alone = letter()) return std::move(*alone);
    const std::string_view digits = take_while(kNumber);
    if (digits.empty()) fail();
    const Rational number = rational(parse_fraction(digits));
    const std::size_t end = at_;
    const bool times = accept('x');
    const bool spaced = !times && at_ > end;
    const auto unit = letter();
    if (unit && !(spaced && splits_ && splits_(number, *unit))) {
      return {number * unit->s, number * unit->m, number * unit->constant, number * unit->epsilon};
    }
    if (times) fail();
    at_ = end;
    return {0, 0, number, 0};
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

// `read` takes one entry off the parser. The line's number is 0 in a text of one line.
void for_each_entry(std::string_view text, const SplitRule& splits,
                    const std::function<void(LineParser&, int)>& read, const Budget& budget) {
  for_each_line(
      text,
      [&](int number, std::string_view line) {
        LineParser parser(line, splits);
        for (int entries = 1; parser.has_entry(); ++entries) {
          if (entries % 1024 == 0) budget.check();
          read(parser, line.size() == text.size() ? 0 : number);
        }
      },
      budget);
}

}  // namespace

void for_each_line(std::string_view text, const std::function<void(int, std::string_view)>& visit,
                   const Budget& budget) {
  const bool several = text.find('\n') != std::string_view::npos;
  for (int number = 1; !text.empty(); ++number) {
    if (number % 1024 == 0) budget.check();
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const auto read = [&] {
      refuse_spreadsheet_error(line);
      visit(number, line.substr(0, line.find_first_of("#\r")));
    };
    several ? blaming(fmt::format("line {}", number), read) : read();
  }
}

void for_each_run(std::string_view text, const SplitRule& splits, const RunVisitor& visit,
                  const Budget& budget) {
  for_each_entry(
      text, splits, [&](LineParser& parser, int line) { visit(parser.run(line)); }, budget);
}

std::int64_t whole_amount(const WrittenRun& run, std::int64_t most) {
  if (run.amount.denominator() != 1 || run.amount.numerator() > most) {
    throw InputError(fmt::format("a count must be a whole number of at most {}", most));
  }
  return run.amount.numerator();
}

WrittenSize parse_size(std::string_view text) {
  const SplitRule never;
  LineParser parser(text, never);
  WrittenSize size = parser.size();
  if (!parser.at_end()) parser.fail();
  return size;
}

WrittenRuns parse_runs(std::string_view text, const Budget& budget) {
  WrittenRuns runs;
  for_each_run(
      text, {},
      [&](const WrittenRun& run) {
        runs.push_back(run);
        check_growth(runs, budget);
      },
      budget);
  return runs;
}

std::vector<WrittenBatch> parse_batches(std::string_view text, const Budget& budget) {
  std::vector<WrittenBatch> batches;
  for_each_entry(
      text, {},
      [&](LineParser& parser, int /*line*/) {
        budget.check();  // an amount may have thousands of digits
        batches.push_back(parser.batch());
        check_growth(batches, budget);
      },
      budget);
  return batches;
}

std::vector<ItemKind> items_of(const WrittenRuns& runs, const Symbols& symbols, const Budget& budget) {
  std::vector<ItemKind> items;
  for (const WrittenRun& run : runs) {
    if (items.size() % 1024 == 1023) budget.check();
    const auto add = [&] {
      items.push_back({static_cast<Count>(whole_amount(run, kMaxItems)), symbols.value(run.size)});
    };
    run.line == 0 ? add() : blaming(fmt::format("line {}", run.line), add);
  }
  return items;
}

}  // namespace gridbound::api
