#include "adversaries/synthesis/strategies/strategy_search.hpp"

#include <algorithm>

#include "adversaries/synthesis/strategies/redraft.hpp"
#include "adversaries/synthesis/strategies/tuner.hpp"
#include "engine/model/tasks.hpp"

namespace gridbound {

using parameters::DraftRole;

void StrategySearch::start_from(const CounterProgram& program, double ratio) {
  best_ = {space_.draft_of(program), ratio};
  while (best_.draft.phases.size() > parameters::kMostPhases) best_.draft.phases.pop_back();
  while (!comparisons_ && !space_.is_plain(best_.draft)) best_.draft.phases.pop_back();
  wanderer_ = best_.draft;
}

RankedDraft StrategySearch::attempt(DraftRole role, std::uint64_t round, std::mt19937_64& random,
                                    const Goal& goal) const {
  const bool compares = comparisons_ && role != DraftRole::kPlain && round >= parameters::kPlainRounds;
  Redrafter redrafter(space_, goal.tree, goal.proof, compares, random);
  const bool afresh = role == DraftRole::kAfresh || role == DraftRole::kPlain;
  Draft draft = afresh ? redrafter.afresh() : (role == DraftRole::kWander ? wanderer_ : best_.draft);
  for (bool more = !afresh; more; more = !one_in(random, parameters::kOddsOfLastDraftMove))
    redrafter.change(draft);
  // With many sizes each phase is dear, so the first rounds have few.
  while (draft.phases.size() > std::max<std::uint64_t>(round + 1, best_.draft.phases.size()))
    draft = without_phase(draft, 1 + below(random, draft.phases.size() - 1));
  Tuner tuner(space_, std::move(draft), compares, budget_);
  tuner.descend(parameters::kFullDescent, goal.ratio);
  // No strategy beats a tree, so floating point has failed.
  const bool is_false = tuner.ratio() < goal.ratio - parameters::kMet;
  return {tuner.draft(), is_false ? std::numeric_limits<double>::infinity() : tuner.ratio()};
}

void StrategySearch::play_round(std::uint64_t seed, std::uint64_t round, const Goal& goal) {
  std::vector<RankedDraft> drafts(round == 0 ? parameters::kFirstDrafts : parameters::kDraftRoles.size());
  parallel_jobs(drafts.size(), [&](std::size_t at) {
    std::mt19937_64 random = dice_for(seed, round, parameters::kTreeRoles.size() + at);
    drafts[at] = attempt(parameters::kDraftRoles.at(at), round, random, goal);
  });
  const auto cost = [&](const RankedDraft& ranked) {
    const double gap = std::max(ranked.estimate - goal.ratio, 1e-9);
    return gap * (1 + parameters::kCostOfDraftPart * static_cast<double>(ranked.draft.complexity()));
  };
  for (std::size_t at = 0; at < drafts.size(); ++at) {
    RankedDraft& found = drafts[(at + round) % drafts.size()];
    if (found.estimate < best_.estimate + parameters::kAsGood * (best_.estimate - goal.ratio))
      wanderer_ = found.draft;
    if (cost(found) < cost(best_)) best_ = std::move(found);
  }
}

Draft StrategySearch::simplified(const Draft& draft, double goal, double allowed) const {
  const bool compares = !space_.is_plain(draft);
  for (std::size_t phase = draft.phases.size(); phase-- > 0 && draft.phases.size() > 1;) {
    Tuner shorter(space_, without_phase(draft, phase), compares, budget_);
    shorter.descend(parameters::kAfterDrop, goal);
    if (shorter.ratio() <= allowed) return simplified(shorter.draft(), goal, allowed);
  }
  Tuner tuner(space_, draft, compares, budget_);
  tuner.descend(parameters::kAfterDrop, goal);
  tuner.simplify(goal, std::max(allowed, tuner.ratio()));
  return tuner.draft();
}

std::optional<Strategy> StrategySearch::written(const Draft& draft) const {
  try {
    return space_.strategy_of(draft);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<Strategy> StrategySearch::rough() const {
  Tuner tuner(space_, best_.draft, true, budget_);
  tuner.round_finely();
  return written(tuner.draft());
}

std::optional<Strategy> StrategySearch::simplest(double goal, double allowed) const {
  return written(simplified(best_.draft, goal, allowed));
}

}  // namespace gridbound
