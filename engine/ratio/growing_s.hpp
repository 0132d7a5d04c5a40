#pragma once

#include <optional>
#include <span>

#include "engine/ratio/member.hpp"

// As S grows, one instance with a very large S stands for all. These choose that S, and change it.
namespace gridbound {

// The largest power of ten, up to `most`, at which these sizes and M fit a Size. Nothing if sums of them do
// not yet compare there as they do for all larger S. Each size is a positive multiple of S, and an offset.
std::optional<Yardstick> yardstick_for(std::span<const Affine> sizes, Affine max_bin, Size most);

// Whether two programs differ only in S. The second's unit is S/`finer`, where the first's is S.
bool same_but_for_s(CounterProgram first, Yardstick of_first, const CounterProgram& second,
                    Yardstick of_second, std::int64_t finer);

// A family's sequence at an S that is easier to read: a million, if the sizes' offsets allow.
struct RescaledMember {
  Yardstick yardstick;
  Instance instance;
  Bins bins;
};
RescaledMember at_readable_s(const FamilyMember& member, Yardstick from);

}  // namespace gridbound
