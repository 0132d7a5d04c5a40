#pragma once

#include <functional>

#include "engine/ratio/family.hpp"

namespace gridbound {

// One sequence of a family.
struct FamilyMember {
  Instance instance;
  Bins bins;  // with those of size M that either side needs
  // Both are played bin by bin. The second follows the family's packings for OPT, which pays at most as much.
  Schedule alg;
  Schedule offline;
};

// The instance has `scale` times the family's counts, or the next multiple on which a run can follow
// the family. With any proportion it may have a few items more. Throws InputError if that is too
// many items.
FamilyMember member_of(const Machine& machine, const Family& family, std::int64_t scale,
                       const std::function<std::unique_ptr<Policy>(const Instance&)>& make, Budget& budget);

// What a member's packings cost if the bins have these sizes instead.
Cost cost_on(const Bins& bins, const Schedule& schedule);

}  // namespace gridbound
