// Every tuned number of the searches for trees, strategies and item sets; tolerances for rounding errors
// stand where they are used. None can change a proven result, only what is found and how soon. A move's
// weight is its share of the draws; 0 switches it off.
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
// Two estimates of a tree that are closer are a tie, and a climb that gains less has arrived.
inline constexpr double kSameEstimate = 1e-10;
inline constexpr double kLeastClimb = 1e-13;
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
// Amounts are rounded to within a half first, so that whole numbers win, then four times as finely each time,
// down to what doubles can tell.
inline constexpr double kCoarsestRounding = 0.5;
inline constexpr double kRoundingSteps = 4;
inline constexpr double kExactRounding = 1e-12;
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
// Odds within a move, each as one in so many; all others are even. Known endings mostly suit a new place too,
// and an opening mostly replaces one branch of a fork.
inline constexpr std::size_t kOddsOfNewEnding = 6;
inline constexpr std::size_t kOddsOfOpeningBeforeFork = 3;
inline constexpr std::size_t kOddsOfOpeningForAllBranches = 3;
// A new batch holds up to this part of the items' volume, and a shake scales each amount by at least that.
// The programs then set the amounts, so these need only be in reach.
inline constexpr double kLargestNewBatch = 0.4;
inline constexpr double kLeastShake = 0.4;
// A batch that is cut in two keeps something behind the cut.
inline constexpr double kLargestCut = 0.95;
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
// A trial algorithm's share is drawn from this far beyond 0 and 1, so that some always reply alike.
inline constexpr double kPureShares = 0.2;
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
// Odds within a move, each as one in so many; all others are even. The rarer case is the bolder one, which is
// mostly refused.
inline constexpr std::size_t kOddsOfTrap = 3;         // for a new rule, in place of a batch
inline constexpr std::size_t kOddsOfCappedBatch = 3;  // which does not go on until its items are gone
inline constexpr std::size_t kOddsOfManySmall = 8;    // in a new packing
inline constexpr std::size_t kOddsOfFarRival = 3;  // whose volume may be off by a third, not by a sixteenth
inline constexpr std::size_t kOddsOfWideInsertion = 4;  // on all paths that share the rule before
inline constexpr std::size_t kOddsOfSamePacking = 3;    // on another of those paths
inline constexpr std::size_t kOddsOfBareFork = 3;       // with none of the old path's later rules
inline constexpr std::size_t kOddsOfLastNewRule = 3;    // of a fork
inline constexpr std::size_t kOddsOfFinerUnit = 6;
inline constexpr std::size_t kOddsOfLongOffsetStep = 3;
inline constexpr std::size_t kOddsOfMovingLargerSizes = 3;
inline constexpr std::size_t kOddsOfAnotherMutation = 3;
// Steps in amounts range over e to minus this, and first heats over e to minus that, as the right scale is
// not known.
inline constexpr double kStepScales = 6;
inline constexpr double kHeatScales = 3;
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
// A polishing step starts at this part of the largest amount. Its factors keep it steady if one step in
// twelve gains.
inline constexpr double kFirstPolish = 1e-2;
inline constexpr double kPolishAfterGain = 1.6;
inline constexpr double kPolishAfterLoss = 0.96;
// An annealed tree is polished so long, and rounded to whole numbers up to this if finer ones gain no more.
inline constexpr int kPolishingSteps = 600;
inline constexpr int kFinestSketchGrid = 120;
inline constexpr double kGainOfFinerGrid = 2e-5;
// Before that, each path or rule goes whose loss costs less than this.
inline constexpr double kPruningLoss = 1e-7;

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
// Nor is one that beats the archive's tree of its kind by less.
inline constexpr double kGainToReplace = 1e-6;

// ---- The scout

// It passes over a set whose game at this size does not beat the best tree, and gives the others so many
// rounds.
inline constexpr double kScoutConfigurations = 1'000;
inline constexpr std::uint64_t kScoutPositions = 5'000;
inline constexpr std::uint64_t kScoutRounds = 3;
// One set in so many goes back to a family, in place of a promising set, lest all be alike.
inline constexpr std::size_t kOddsOfFamily = 4;
// The hunt for a policy's worst sizes varies its best few sets into enough new ones to keep many threads
// busy.
inline constexpr std::size_t kPolicySetsKept = 12;
inline constexpr std::size_t kPolicySetsPerRound = 32;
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
// Odds within a move, each as one in so many; all others are even. A new phase mostly starts as a copy, at
// one of the tree's openings, so that the ratio does not jump.
inline constexpr std::size_t kOddsOfAnyClass = 4;
inline constexpr std::size_t kOddsOfOneSidedPhase = 4;
inline constexpr std::size_t kOddsOfShakenPhase = 4;
inline constexpr std::size_t kOddsOfLastDraftMove = 3;
inline constexpr std::size_t kMostMovesAfresh = 3;
// Noise that all but wipes a phase's shares out.
inline constexpr double kHardShake = 3;
// A random level lies in this span of what its sum can reach, so that both phases matter. For bins, that
// reach is taken to be such a part of the items; for one class, that part.
inline constexpr double kLowestLevel = 0.05;
inline constexpr double kSpanOfLevels = 0.75;
inline constexpr double kBinsPerItem = 0.4;
inline constexpr double kClassBinsPerItem = 0.3;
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
// A descent that mends is begun afresh while it leaves less than this part of the excess.
inline constexpr double kLeftAfterMending = 0.25;
// The trusted distance: at first, at most, and its factors after a step that failed or did well.
inline constexpr double kFirstRadius = 0.25;
inline constexpr double kLargestRadius = 0.4;
inline constexpr double kRadiusAfterFailure = 0.85;
inline constexpr double kRadiusAfterSuccess = 1.8;
// A step did well if it kept this part of its promise. With no promise left, the distance shrinks by that
// factor.
inline constexpr double kGoodStep = 0.5;
inline constexpr double kRadiusWhenStuck = 0.25;
// A plane is dropped so many radii away, and until then is taken to err by at least this times its squared
// distance.
inline constexpr double kReachOfPlane = 3;
inline constexpr double kCurvature = 0.02;
// A known chain gives a plane if it is this near the worst. A point is given up after so many that are too
// bad.
inline constexpr double kNearlyWorst = 2e-3;
inline constexpr std::size_t kChainsToGiveUp = 4;
// Each number is rounded within the first of these that keeps the ratio, and so gets the shortest fraction.
inline constexpr std::array kDraftRoundings{0.5, 0.15, 0.05, 0.015, 4e-3, 1e-3, 2e-4, 3e-5, 1e-6, 3e-8};
inline constexpr double kFineRounding = 1e-6;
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
// It gives up after so many rounds in which the gap has not shrunk by one part in so many: a minute or two
// for two sizes.
inline constexpr int kPatience = 100;
inline constexpr int kPartsOfGap = 20;

}  // namespace gridbound::parameters
