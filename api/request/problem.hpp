#pragma once

#include "api/commands/problem.hpp"
#include "api/formats/notation.hpp"
#include "api/request/options.hpp"

namespace gridbound::api {

inline constexpr Size kUsualS = 100;

// The fields that give items and bins. For a question about every scale, the counts are proportions, there is
// no additive constant, and S grows unless it is given.
enum class Scope { kOneInstance, kEveryScale };
Options problem_options(Scope scope = Scope::kOneInstance);
Option min_bin_option();

// Those fields, before they are given units and a value for S.
struct WrittenProblem {
  WrittenRuns items;
  WrittenSize max_bin;
  std::optional<WrittenSize> min_bin;
  bool bins_hold_every_item = false;
  std::optional<WrittenSize> additive;
  std::optional<Size> size;
  std::string source;  // the fields that gave the items, for messages
  Units units;
  const Budget* budget = &Budget::unlimited();

  bool has_letters() const;
  // Each throws InputError.
  Problem on_one_instance() const;
  // For the limit, at an S so large that it stands for all, and that is a multiple of `per_s`.
  Problem at_every_scale(std::int64_t per_s = 1) const;

 private:
  Problem with(Symbols symbols) const;
};

WrittenProblem read_written_problem(const Arguments& arguments);

// For a curve: one item of each of two sizes, which are the paper's if none are given.
WrittenProblem read_two_sizes(Arguments arguments);

inline Problem read_problem(const Arguments& arguments) {
  return read_written_problem(arguments).on_one_instance();
}

// Throws InputError if S is given and the sizes have ε.
void refuse_size_with_epsilon(std::optional<Size> size, const Units& units);

// The number of configurations, up to a large one.
std::uint64_t effort_of(const Instance& instance);

// Throws InputError, naming the commands that would serve, if a search cannot list the configurations.
void require_searchable(const WrittenProblem& written, const Instance& instance, std::uint64_t most,
                        const std::string& instead);

}  // namespace gridbound::api
