#include "engine/policies/builtin.hpp"

#include <charconv>
#include <functional>

#include "engine/policies/greedy.hpp"
#include "engine/policies/paper_programs.hpp"
#include "engine/policies/two_phase.hpp"
#include "engine/policies/word.hpp"

namespace gridbound {
namespace {

enum class DefaultOn { kPaperSizes, kOtherItems, kNothing };

struct Builtin {
  std::string name;
  DefaultOn default_on;
  std::function<std::unique_ptr<Policy>(const Instance&)> make;
};

template <class Kind, class... Arguments>
Builtin entry(const char* name, DefaultOn default_on, Arguments... arguments) {
  return {name, default_on, [=](const Instance& on) { return std::make_unique<Kind>(on, arguments...); }};
}

Builtin entry(const char* name, CounterProgram (*program)(const Instance&)) {
  return {name, DefaultOn::kNothing, [=](const Instance& on) {
            return std::make_unique<ProgramPolicy>(on, std::make_shared<CounterProgram>(program(on)));
          }};
}

const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> table{
      entry<WordPolicy>("prefer-small", DefaultOn::kPaperSizes, "S"),
      entry<WordPolicy>("prefer-large", DefaultOn::kPaperSizes, "L"),
      entry<WordPolicy>("alternate", DefaultOn::kPaperSizes, "LS"),
      entry<WordPolicy>("two-to-one", DefaultOn::kPaperSizes, "LLS"),
      entry<TwoPhasePacker>("two-phase", DefaultOn::kPaperSizes),
      entry("half-gap", half_gap_program),
      entry("memoryless", memoryless_program),
      entry<LargestFirst>("largest-first", DefaultOn::kOtherItems),
      entry<Fullest>("fullest", DefaultOn::kOtherItems),
  };
  return table;
}

}  // namespace

std::optional<Ratio> fill_share(std::string_view name) {
  constexpr std::string_view kFill = "fill:";
  if (!name.starts_with(kFill)) return std::nullopt;
  const char* const end = name.data() + name.size();
  int top = 0;
  int bottom = 1;
  auto read = std::from_chars(name.data() + kFill.size(), end, top);
  if (read.ec == std::errc() && read.ptr != end && *read.ptr == '/')
    read = std::from_chars(read.ptr + 1, end, bottom);
  if (read.ec != std::errc() || read.ptr != end || bottom < 1)
    throw InputError("the share to fill is a fraction, as in fill:2/3");
  return Ratio(top, bottom);
}

std::unique_ptr<Policy> builtin_policy(std::string_view name, const Instance& instance) {
  constexpr std::string_view kWord = "word:";
  if (name.starts_with(kWord)) {
    return std::make_unique<WordPolicy>(instance, std::string(name.substr(kWord.size())));
  }
  if (const std::optional<Ratio> share = fill_share(name))
    return std::make_unique<FillingRule>(instance, *share);
  for (const Builtin& builtin : builtins()) {
    if (builtin.name == name) return builtin.make(instance);
  }
  return nullptr;
}

std::vector<std::string> builtin_policy_names() {
  std::vector<std::string> names;
  for (const Builtin& builtin : builtins()) names.push_back(builtin.name);
  return names;
}

std::vector<std::string> default_policy_names(const Instance& instance) {
  const DefaultOn wanted = instance.has_paper_sizes() ? DefaultOn::kPaperSizes : DefaultOn::kOtherItems;
  std::vector<std::string> names;
  for (const Builtin& builtin : builtins()) {
    if (builtin.default_on == wanted) names.push_back(builtin.name);
  }
  return names;
}

void require_paper_sizes(const Instance& instance) {
  if (instance.has_paper_sizes()) return;
  throw InputError(
      "this policy needs the paper's sizes S and 2S-1, with M at most 4S-3; "
      "largest-first and fullest work for any items");
}

}  // namespace gridbound
