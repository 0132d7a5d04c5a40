"""What each command answers. help() lists the fields with these words. One that does not apply to a question is absent."""

from fractions import Fraction
from typing import Annotated

from .records import (Bins, BoundsRow, Claim, Fork, Leg, Line, Number, PackedBins, Problem, Reply, Rule, TreePath, Weights,
                      WrittenSize)
from .results import Result, Results


class OnItems(Result):
    """The answer to a question about items."""

    instance: Annotated[Problem, "the items and the bounds on bins"]
    limit: Annotated[Fraction, "on the paper's problem: the ratio of its theorems"]


class RatioResult(OnItems):
    """A policy's competitive ratio."""

    policy: Annotated[str, "its name"]
    ratio: Annotated[Fraction | None, "the competitive ratio; None unless lower and upper meet"]
    lower: Annotated[Fraction, "what the family forces"]
    upper: Annotated[Fraction, "ALG ≤ upper·OPT + additive at every scale"]
    additive: Annotated[Fraction | None, "that constant; as S grows, in units of S"]
    proportions: Annotated[list[int], "the counts on which the policy is worst"]
    family: Annotated[Results[Leg], "its worst sequences: the bins of each stretch, in order"]
    prices: Annotated[Results[Weights], "the weights that prove upper, in no order: alg is u, opt is v, thresholds is π"]
    rules: Annotated[Results[Rule], "the policy as it was analysed"]
    as_s_grows: Annotated[bool, "False if the answer is for one S"]
    any_proportion: Annotated[bool, "as asked"]
    rests_on_promise: Annotated[bool, "present if the rules were read from a function"]
    forced: Annotated[Fraction, "with adversary: what the tree forces on every algorithm"]
    bins: Annotated[Bins, "with scale: one worst sequence, as runs [count, size]"]
    size: Annotated[int, "with scale: its S"]
    alg: Annotated[Number, "with scale: what the policy pays on it"]
    opt_upper: Annotated[Number, "with scale: what OPT pays at most"]


class OptimalResult(OnItems):
    """The best algorithm and adversary that were found."""

    ratio: Annotated[Fraction | None, "the best competitive ratio; None unless tight"]
    lower: Annotated[Fraction, "what the tree forces on every deterministic algorithm"]
    upper: Annotated[Fraction, "what the strategy guarantees"]
    tight: Annotated[bool, "whether they are equal"]
    nearly_tight: Annotated[bool, "whether they are within 2e-7 of what seems to be an irrational ratio"]
    additive: Annotated[Fraction | None, "the strategy's additive constant"]
    strategy: Annotated[str | None, "the text of its file, which serves as a policy"]
    tree: Annotated[str | None, "the text of its file, which prove and play take"]
    as_s_grows: Annotated[bool, "False if the answer is for one S"]
    rounds: Annotated[int, "of the search"]
    seed: Annotated[int, "of the search"]


class Played(OnItems):
    """A policy on one bin sequence."""

    policy: Annotated[str, "its name"]
    ratio: Annotated[Fraction | None, "(alg - additive) / opt; None after a stop"]
    alg: Annotated[Number, "what the policy pays"]
    opt: Annotated[Number, "what OPT pays"]
    bins: Annotated[Bins, "the sequence, as runs [count, size]"]


class WorstResult(Played):
    """A policy's worst sequence."""

    states: Annotated[int, "of the policy, on this instance"]
    lower: Annotated[Fraction, "after a stop: the ratio of bins"]
    rests_on_promise: Annotated[bool, "present if only a sample of by_class was tested"]


class ReplayResult(Played):
    """A policy and OPT on given bins."""

    packings: Annotated[Results[PackedBins], "what went into each bin"]
    added_bins: Annotated[int, "how many of size M had to follow"]
    lower: Annotated[Fraction, "after a stop: the ratio is at least this"]
    upper: Annotated[Fraction, "and at most this"]
    opt_lower: Annotated[Number, "after a stop: OPT pays at least this"]
    opt_upper: Annotated[Number, "and at most this"]


class PlayResult(ReplayResult):
    """A policy against a tree."""

    scale: Annotated[int, "as asked"]
    path: Annotated[int, "the one that the tree took, counting from 1"]
    forks: Annotated[Results[Fork], "why it took that one"]


class AdversaryResult(Played):
    """A policy against Theorem 3.1's adversary."""

    case: Annotated[str, "of the theorem's proof"]
    k: Annotated[int, "the opening bins that got two small items"]
    formula_alg: Annotated[Number | None, "what the proof says ALG pays at least"]
    formula_opt: Annotated[Number | None, "what it says OPT pays"]
    forced: Annotated[Fraction | None, "on every algorithm"]
    replies: Annotated[Results[Reply], "with all_replies: the best for each k"]


class SolveResult(OnItems):
    """The value of the game on one instance."""

    ratio: Annotated[Fraction | None, "the best ratio that an algorithm can guarantee; None unless solved"]
    lower: Annotated[Fraction, "it is at least this"]
    upper: Annotated[Fraction, "and at most this"]
    line: Annotated[Line, "a best play"]
    two_phase: Annotated[Fraction | None, "on the paper's problem: that policy's worst case"]
    states: Annotated[int, "the positions searched"]
    at: Annotated[Fraction, "as asked"]
    holds: Annotated[bool | None, "with at: whether some algorithm guarantees it"]


class BoundsResult(Result):
    """The theorems' bounds on many instances."""

    holds: Annotated[bool | None, "whether all do"]
    rows: Annotated[Results[BoundsRow], "one for each instance"]


class AuditResult(Result):
    """The paper's statements on small cases."""

    claims: Annotated[Results[Claim], "one for each statement"]


class ProveResult(Result):
    """What a tree forces."""

    ratio: Annotated[Fraction | None, "on every algorithm; None after a stop"]
    paths: Annotated[Results[TreePath], "OPT's packings and the best reply"]
    weights: Annotated[list[Fraction], "with randomized: of the paths"]
    lower: Annotated[Fraction, "after a stop: the ratio is at least this"]
    upper: Annotated[Fraction, "and at most this"]


class HuntResult(Result):
    """The best that a hunt found."""

    ratio: Annotated[Fraction | None, "what the tree forces, or the policy's ratio"]
    tree: Annotated[str, "the text of its file"]
    rounds: Annotated[int, "of the search"]
    candidates: Annotated[int, "how many were tried"]
    seed: Annotated[int, "of the search"]
    policy: Annotated[str, "with policy: its name; result['items'] has the items"]
    max_bin: Annotated[str, "with policy: M"]
    min_bin: Annotated[WrittenSize, "with policy: the least bin, if there is one"]


class CheckResult(Result):
    """What a certificate proves."""

    valid: Annotated[bool | None, "None after a stop"]
    message: Annotated[str, "what it proves, or why it does not"]
    claim: Annotated[str, "the kind of claim"]
    lower: Annotated[Fraction | None, "the lower end that it proves"]
    upper: Annotated[Fraction | None, "the upper end"]


class BatchRow(Result):
    """A row of results.csv. It also has the grid's keys."""

    status: Annotated[str, "ok, stopped, failed or pending"]
    ratio: Annotated[Fraction | None, "exactly"]
    numerator: Annotated[int | None, "of it"]
    denominator: Annotated[int | None, "of it"]
    decimal: Annotated[float | None, "the ratio, rounded"]
    lower: Annotated[float | None, "what is proven of it, rounded outwards"]
    upper: Annotated[float | None, "likewise"]
    alg: Annotated[float | None, "the algorithm's cost on the worst bins"]
    opt: Annotated[float | None, "OPT's"]
    error: Annotated[str | None, "why the task failed"]
