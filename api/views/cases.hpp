#pragma once

#include "api/views/weighting.hpp"

namespace gridbound::api {

// The upper end's proof for a reader: how the weights bound a run, and then each case with its inequalities.
Document cases_text(const RatioWords& words);

}  // namespace gridbound::api
