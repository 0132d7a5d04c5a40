#include "engine/policies/word.hpp"

#include "engine/model/packings.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound {

WordPolicy::WordPolicy(Instance instance, std::string word)
    : instance_(std::move(instance)), word_(std::move(word)) {
  if (word_.empty() || word_.find_first_not_of("SL") != std::string::npos) {
    throw InputError("a word is one or more of the letters S and L, as in word:LLS");
  }
  require_paper_sizes(instance_);
}

Packing WordPolicy::pack(Memory& position, const Configuration& left, Size bin) const {
  if (!is_choice(instance_, left, bin)) return largest_first(instance_, left, bin);
  const char letter = word_[position[0]];
  position[0] = (position[0] + 1) % std::ssize(word_);
  return letter == 'S' ? small_only(instance_, left, bin) : largest_first(instance_, left, bin);
}

}  // namespace gridbound
