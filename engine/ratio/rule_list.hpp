#pragma once

#include <map>
#include <vector>

#include "engine/model/budget.hpp"
#include "engine/ratio/answers.hpp"

namespace gridbound {

// A policy's answers in every state that it reaches, from any items.
struct AnswerTable {
  static constexpr std::size_t kMaxEntries = 20'000;
  using Key = std::pair<Answers::Index, Configuration>;  // a state, and the items left up to their caps

  std::vector<BinRange> ranges;
  std::map<Key, std::vector<std::vector<Answers::Leaf>>> leaves;  // by range; none where nothing fits
};

// `full` has the caps of the sizes that occur. Throws UnreadableError, and InputError past the limit.
AnswerTable table_of(Answers& answers, const Instance& instance, const Configuration& full,
                     std::vector<BinRange> ranges, Reservation& memory, Budget& budget);

// Few rules that give those answers.
std::vector<CounterProgram::Rule> rules_of(const AnswerTable& table, const Instance& instance,
                                           const Budget& budget);

}  // namespace gridbound
