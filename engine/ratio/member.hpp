#pragma once

#include "engine/ratio/family.hpp"

namespace gridbound {

// One sequence of a family.
struct FamilyMember {
  Instance instance;
  Bins bins;
};

// The instance has `scale` times the family's counts. Only for an automaton that cannot be steered there, or
// with any proportion, may it have a few items more or fewer. Throws InputError if that is too many items.
FamilyMember member_of(const Machine& machine, const Family& family, std::int64_t scale,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make, Budget& budget);

}  // namespace gridbound
