"""The parts that results have within them. docs/commands.md describes the JSON that they come from."""

from fractions import Fraction

from .results import Result, Results

Number = int | Fraction  # a size or a cost, in the user's units
WrittenSize = int | Fraction | str  # text such as "2S-1" where S is left open
Packing = list[int]  # a count for each size, smallest first
Bins = list[list[Number]]  # runs [count, size]


class Problem(Result):
    """The items are under the key "items", as pairs [count, size]."""

    max_bin: WrittenSize
    min_bin: WrittenSize
    additive: Number
    step: Number


class LegBins(Result):
    """So many bins of one size for each unit of scale, with both sides' packings."""

    amount: Fraction
    size: WrittenSize
    alg: Packing
    opt: Packing


class Leg(Result):
    """A stretch of a worst sequence, in which these bins take turns."""

    bins: Results[LegBins]


class Weights(Result):
    """One weighting argument: for an item of the policy's, for one of OPT's, and for each sum that the rules compare."""

    alg: list[Fraction]
    opt: list[Fraction]
    thresholds: list[Fraction]


class Rule(Result):
    """The entries that it has in a strategy file."""

    state: str
    bins: str
    when: str
    pack: str
    then: str
    next: str


class PackedBins(Result):
    """A run of equal bins, with both sides' packing of each."""

    count: int
    size: Number
    alg: Packing
    opt: Packing


class Line(Result):
    """A play in which both sides are at their best."""

    alg: Number
    opt: Number
    bins: Bins


class Reply(Result):
    """The best that any algorithm can do after putting two small items in k of the opening bins."""

    ratio: Fraction
    alg: Number
    opt: Number
    case: str
    k: int
    formula_alg: Number | None
    formula_opt: Number | None


class PolicyBound(Result):
    """A policy's worst case, and the additive constant that it needs for the theorems' ratio."""

    policy: str
    ratio: Fraction
    excess: Fraction
    rests_on_promise: bool


class BoundsRow(Result):
    """One instance. `limit` is the theorems' ratio."""

    size: int
    small: int
    large: int
    limit: Fraction
    forced: Fraction
    value: Fraction
    two_phase: Fraction
    two_phase_excess: Fraction
    two_phase_ratio: Fraction
    policies: Results[PolicyBound]
    holds: bool
    failures: list[str]


class Claim(Result):
    """A statement of the paper."""

    name: str
    holds: bool
    cases: int
    counterexample: str | None
    known_slip: bool
    statement: str


class Share(Result):
    """So many of a batch's bins get this packing."""

    amount: Fraction
    packing: Packing


class TreeBatch(Result):
    """A batch, as OPT and the best reply pack it."""

    bins: str
    opt: Results[Share]
    alg: Results[Share]


class TreePath(Result):
    """A path of a tree, with both costs."""

    alg: Fraction
    opt: Fraction
    batches: Results[TreeBatch]


class Branch(Result):
    """A way on from a fork, and the ratio that it would force."""

    next: str
    forces: Fraction


class Fork(Result):
    """The items left at a fork. `taken` counts from 1."""

    left: list[int]
    branches: Results[Branch]
    taken: int


class Piece(Result):
    """(a·s + b·l) / (c·s + d·l), from [a, b] and [c, d], on a range of l/s. A `to` of None has no end."""

    from_: Fraction
    to: Fraction | None
    numerator: list[int]
    denominator: list[int]
    includes_from: bool
    includes_to: bool


class Point(Result):
    """What is proven at one l/s that no piece includes."""

    at: Fraction
    lower: Fraction
    upper: Fraction
