// Every tuned number of the searches for trees, strategies and item sets. None can change a proven result,
// only what is found and how soon. A move's weight is its share of the draws; 0 switches it off.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "adversaries/synthesis/dice.hpp"

namespace gridbound::parameters {

// ---- Estimates and proofs of trees

// Past these an estimate takes as long as hundreds of others, and the tree is passed over.
inline constexpr std::size_t kMostPackings = 500;
inline constexpr int kMostPrograms = 400;
// The memory for a candidate's exact proof. One that needs more is too long to print or to wait for.
inline constexpr std::size_t kProofMemory = 12U << 20U;
// An S at which the sizes that the searches make compare as they do in the limit.
inline constexpr std::int64_t kLargeS = 1'000'000;

// ---- Setting a tree's amounts

// The packings that OPT chooses from. Each is a column for every trap of every path.
inline constexpr std::size_t kMostLoads = 150;
// For throwing an item away, in costs of the largest. Any packing must be cheaper.
inline constexpr double kFine = 10;
// A step mostly moves a ratio by less, so a case that is further above it does not hold the step back.
inline constexpr double kNearlyBinding = 0.01;
// Steps converge as Newton's do, and seldom need five.
inline constexpr int kMostAmountSteps = 20;

// A new path binds only once its own amounts are good. So at first all paths have weight, and the shared
// batches stay. A tree that is then still far short of what is wanted is given up.
struct WarmUp {
  double blend;
  bool shared_may_change;
  double shortfall;
};
inline constexpr std::array<WarmUp, 4> kWarmUp{
    {{1, false, 1}, {0.05, false, 0.2}, {0.05, true, 0.08}, {0.01, true, 0.04}}};

// Doubles pin an amount to about 11 places. An irrational one seldom passes for such a fraction, and then
// only wastes rounds.
inline constexpr std::int64_t kSimpleDenominator = 10'000;
// What each side may give up for shorter numbers where the best ones are irrational. They then have about 4
// digits.
inline constexpr double kRoundingLoss = 3e-8;
// In a hunt the items' amounts are rounded too, to whole numbers up to this, for a loss that a table does not
// show.
inline constexpr int kFinestItemGrid = 400;
inline constexpr double kHuntRoundingLoss = 5e-6;

// ---- Grafting: the shapes of trees for fixed sizes

enum class GraftMove {
  kAddOpening,  // a batch with a choice, and endings after it
  kAddEnding,
  kCopyEnding,  // to another place, which may be in the middle of a batch
  kInsertBatch,
  kInsertTrap,
  kResize,
  kDropBatch,
  kDropEnding,
  kSwap,
  kShake,
};
// Nearly every gain is a further opening, or an ending that keeps the algorithm from preparing for one.
inline constexpr std::array<Weighted<GraftMove>, 10> kGraftMoves{{
    {GraftMove::kAddOpening, 6},
    {GraftMove::kAddEnding, 2},
    {GraftMove::kCopyEnding, 5},
    {GraftMove::kInsertBatch, 3},
    {GraftMove::kInsertTrap, 1},
    {GraftMove::kResize, 3},
    {GraftMove::kDropBatch, 1},
    {GraftMove::kDropEnding, 2},
    {GraftMove::kSwap, 1},
    {GraftMove::kShake, 2},
}};
// The cases double with each path, and the best trees known have three or four.
inline constexpr std::size_t kMostGraftPaths = 8;
// A tree this much worse is sometimes taken. That is about what a second opening gains.
inline constexpr double kGraftHeat = 0.002;
// In a round. A million is some hundred trees, which mostly finds the best for two sizes.
inline constexpr std::uint64_t kPairGraftWork = 1'000'000;
inline constexpr std::uint64_t kHuntGraftWork = 4'000'000;

// ---- Trees read off the game

// About 38 items of each of two sizes: enough to show a second opening, and solved in a tenth of a second.
inline constexpr double kGameConfigurations = 1'500;
// The configurations double from here while a game is easy. One is given up after about a second's work.
inline constexpr double kFirstGameConfigurations = 40;
inline constexpr std::uint64_t kEasyGameWork = 100'000;
inline constexpr std::uint64_t kMostGameWork = 1'000'000;
inline constexpr std::size_t kGameMemory = 64U << 20U;
// Enough to meet each common ending a few times.
inline constexpr int kGamePlays = 48;

// ---- Annealing: trees whose sizes change too

enum class SketchMove { kChangeAmounts, kChangeRules, kFork, kDropPath, kChangeSize, kAddSize, kDropSize };
// A change of shape pays only once the amounts have followed, so those change as often.
inline constexpr std::array<Weighted<SketchMove>, 7> kSketchMoves{{
    {SketchMove::kChangeAmounts, 34},
    {SketchMove::kChangeRules, 36},
    {SketchMove::kFork, 6},
    {SketchMove::kDropPath, 3},
    {SketchMove::kChangeSize, 10},
    {SketchMove::kAddSize, 9},
    {SketchMove::kDropSize, 2},
}};
enum class RuleMove { kInsert, kErase, kMove, kReplace, kRivalPacking, kRandomPacking, kToggleLimit };
// As many rules go as come, so that paths do not drift in length.
inline constexpr std::array<Weighted<RuleMove>, 7> kRuleMoves{{
    {RuleMove::kInsert, 3},
    {RuleMove::kErase, 3},
    {RuleMove::kMove, 1},
    {RuleMove::kReplace, 1},
    {RuleMove::kRivalPacking, 1},
    {RuleMove::kRandomPacking, 1},
    {RuleMove::kToggleLimit, 2},
}};
// Of S in a size, and its offset. Finer sizes only add packings.
inline constexpr std::int64_t kLargestMultiple = 60;
inline constexpr std::int64_t kLargestOffset = 40;
// A chain of about a second. Large trees take fewer steps, at so much work for each.
inline constexpr int kAnnealingSteps = 20'000;
inline constexpr double kWorkPerStep = 1'500;
// The hottest start. It lets a tree lose about what a new size costs before that size pays.
inline constexpr double kAnnealingHeat = 0.012;
// Parts that do nothing slow every estimate, and would pile up at no other cost.
inline constexpr double kCostOfPart = 4e-5;
inline constexpr double kCostOfOffset = 3e-6;
// An annealed tree is polished so long, and rounded to whole numbers up to this if finer ones gain no more.
inline constexpr int kPolishingSteps = 600;
inline constexpr int kFinestSketchGrid = 120;
inline constexpr double kGainOfFinerGrid = 2e-5;

// ---- A round of the hunt

enum class ChainStart { kGoOn, kLeader, kAnyKept, kGoodKept };
// By the rank of an annealing chain in the last round: the weaker ones go on from elsewhere.
inline constexpr std::array kChainStarts{ChainStart::kGoOn,    ChainStart::kGoOn,  ChainStart::kGoOn,
                                         ChainStart::kGoOn,    ChainStart::kGoOn,  ChainStart::kGoodKept,
                                         ChainStart::kAnyKept, ChainStart::kLeader};
// So often the leader's chain goes back to the first tree, lest all end in one valley.
inline constexpr std::uint64_t kRoundsPerRestart = 4;
// Annealing finds sizes, and grafting then finds their best tree.
enum class GraftStart { kBestKept, kGoodKept, kAnyKept, kGameOfKept };
inline constexpr std::array kGraftStarts{GraftStart::kBestKept, GraftStart::kGoodKept, GraftStart::kAnyKept,
                                         GraftStart::kGameOfKept};
// Trees below this are not worth a proof.
inline constexpr double kLeastRatio = 1.01;

// ---- The scout

// It passes over a set whose game at this size does not beat the best tree, and gives the others so many
// rounds.
inline constexpr double kScoutConfigurations = 1'000;
inline constexpr std::uint64_t kScoutPositions = 5'000;
inline constexpr std::uint64_t kScoutRounds = 3;
enum class SetMove {
  kCount,
  kOffset,
  kMultiple,
  kSizeAsSum,
  kMaxBinAsSum,
  kMaxBin,
  kAddSize,
  kDropSize,
  kFinerUnit
};
// Nothing is known that would favour one.
inline constexpr std::array<Weighted<SetMove>, 9> kSetMoves{{
    {SetMove::kCount, 1},
    {SetMove::kOffset, 1},
    {SetMove::kMultiple, 1},
    {SetMove::kSizeAsSum, 1},
    {SetMove::kMaxBinAsSum, 1},
    {SetMove::kMaxBin, 1},
    {SetMove::kAddSize, 1},
    {SetMove::kDropSize, 1},
    {SetMove::kFinerUnit, 1},
}};
// With more items in a bin, or longer numbers, an exact analysis takes minutes.
inline constexpr std::int64_t kMostInABin = 10;
inline constexpr std::int64_t kMostTerm = 400;

// ---- Strategies

enum class DraftMove {
  kAddThreshold,       // on the items packed of a size, or on the bins with a choice
  kAddClassThreshold,  // on the bins of one class
  kAddCapacity,        // on how many items of a size all bins so far could hold
  kAddTwoWayComparison,
  kDropPhase,
  kShakeAll,
  kShakePhase,
  kFollowBestReply,
};
// A draft is mostly stuck until it gets two new phases at once. Two-way comparisons take thrice as long to
// tune.
inline constexpr std::array<Weighted<DraftMove>, 8> kDraftMoves{{
    {DraftMove::kAddThreshold, 4},
    {DraftMove::kAddClassThreshold, 5},
    {DraftMove::kAddCapacity, 4},
    {DraftMove::kAddTwoWayComparison, 2},
    {DraftMove::kDropPhase, 2},
    {DraftMove::kShakeAll, 2},
    {DraftMove::kShakePhase, 2},
    {DraftMove::kFollowBestReply, 1},
}};
// The chains about double with each phase.
inline constexpr std::size_t kMostPhases = 5;
// With more, a single evaluation takes seconds.
inline constexpr std::size_t kMostShares = 20'000;
// The share of the gap that a part of a draft must close to earn its place. A phase is about ten parts.
inline constexpr double kCostOfDraftPart = 0.002;

// A descent ends after so many steps, or after a few in a row that promise less than a part of the way to its
// goal. One that makes up for a dropped phase or a rounded number mostly succeeds at once or never.
struct Descent {
  int steps;
  double least_promise;
};
inline constexpr Descent kFullDescent{300, 0.003};
inline constexpr Descent kAfterDrop{80, 0.05};
inline constexpr Descent kAfterRounding{40, 0.15};
inline constexpr int kMostPoorSteps = 3;
// It also ends when a stretch of steps closes less than this part of the gap.
inline constexpr int kStretch = 25;
inline constexpr double kLeastPace = 0.02;
// Rounding that costs more than this is not made up for.
inline constexpr double kMostToMend = 0.02;
// The trusted distance: at first, at most, and its factors after a step that failed or did well.
inline constexpr double kFirstRadius = 0.25;
inline constexpr double kLargestRadius = 0.4;
inline constexpr double kRadiusAfterFailure = 0.85;
inline constexpr double kRadiusAfterSuccess = 1.8;
// The bad chains and the planes that are remembered. More make each step dearer than the steps that they
// save.
inline constexpr std::size_t kMostChains = 40;
inline constexpr std::size_t kMostPlanes = 120;

// ---- A round of the search for a matching pair

enum class TreeRole { kImproveBest, kReadOffGame };
inline constexpr std::array kTreeRoles{TreeRole::kImproveBest, TreeRole::kReadOffGame};
// Trees settle in the first rounds, so after those they are searched only now and then.
inline constexpr std::uint64_t kEarlyRounds = 3;
inline constexpr std::uint64_t kRoundsPerTreeSearch = 4;

enum class DraftRole {
  kRefineBest,
  kWander,  // from the latest draft that was as good, since many are, and few of them lead further
  kAfresh,
  kPlain,  // afresh with plain thresholds, which are the simplest where they suffice
};
// Nearly all late gains come from wandering.
inline constexpr std::array kDraftRoles{DraftRole::kPlain,  DraftRole::kWander,     DraftRole::kWander,
                                        DraftRole::kWander, DraftRole::kRefineBest, DraftRole::kAfresh};
// The first round has one phase, for which so many tries are enough. So many first rounds are plain
// throughout.
inline constexpr std::size_t kFirstDrafts = 2;
inline constexpr std::uint64_t kPlainRounds = 3;
// A draft is as good as the best if it is within this part of the gap.
inline constexpr double kAsGood = 0.02;
// Rounding and proving a draft takes as long as some rounds. So it must have closed this part of the gap, and
// may give back that part of what remains.
inline constexpr double kWorthProving = 0.15;
inline constexpr double kGivenForSimplicity = 0.03;
// Two estimates of the same ratio differ by less.
inline constexpr double kNoise = 3e-9;
// The exact finish needs a step for each binding family, and a few more.
inline constexpr int kMostExactSteps = 30;
// Irrational ends are as near as they get within this.
inline constexpr double kMet = 2e-7;
// It gives up after so many rounds in which the gap has not shrunk by a twentieth: a minute or two for two
// sizes.
inline constexpr int kPatience = 100;

}  // namespace gridbound::parameters
