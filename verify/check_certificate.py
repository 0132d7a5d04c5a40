#!/usr/bin/env python3
"""Check a certificate of `gridbound prove`, `ratio` or `optimal`, in exact arithmetic.

This checker follows docs/batch-trees.md, docs/ratio-certificates.md and docs/curves.md. It shares
no code with gridbound-check, and needs only Python's standard library.

exit status:
  0  the claim is proven, and one sentence says what it is
  1  the file is malformed, or its proof is false
  2  the file cannot be judged: it is unreadable, of another kind or version, or too much work
"""

from __future__ import annotations

import argparse
import math
import operator
import re
import resource
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, NoReturn

MOST_SIZES = 12
DEEPEST_WORD = 200

# These three are not part of the format. A file that exceeds one is left unjudged, never called invalid.
MOST_PACKINGS = 200_000
MOST_CORNERS = 4096
MOST_BINS_PLAYED = 5_000_000

ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"
ZERO = Fraction(0)

Packing = tuple[int, ...]


class Invalid(Exception):
    """The file is malformed, or its proof is false."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"line {line}: {reason}")


class CannotJudge(Exception):
    """The file may be right or wrong."""


def require(holds: object, line: int, reason: str) -> None:
    if not holds:
        raise Invalid(line, reason)


# ---- Lines and numbers ----

NUMBER = re.compile(r"(-?)([0-9]+)(?:/([0-9]+))?")


def digits_value(digits: str) -> int:
    # int() takes quadratic time on a long text, and the time limit cannot interrupt it.
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    shift: int = 10**half
    return digits_value(digits[:-half]) * shift + digits_value(digits[-half:])


def quoted(word: str) -> str:
    return ascii(word if len(word) <= 30 else word[:30] + "...")


@dataclass
class Line:
    """The words of one line, taken from left to right. Where a method has `word`, it reads that instead of the next one."""

    number: int
    words: list[str]
    position: int = 0

    def fail(self, reason: str) -> NoReturn:
        raise Invalid(self.number, reason)

    def require(self, holds: object, reason: str) -> None:
        require(holds, self.number, reason)

    def more(self) -> bool:
        return self.position < len(self.words)

    def take(self) -> str:
        self.require(self.more(), "the line ends too early")
        self.position += 1
        return self.words[self.position - 1]

    def accept(self, keyword: str) -> bool:
        found = self.more() and self.words[self.position] == keyword
        if found:
            self.position += 1
        return found

    def expect(self, *keywords: str) -> str:
        word = self.take()
        if word not in keywords:
            self.fail(f"expected {' or '.join(map(repr, keywords))}, not {quoted(word)}")
        return word

    def fraction(self, word: str | None = None) -> Fraction:
        word = self.take() if word is None else word
        match = NUMBER.fullmatch(word)
        if not match:
            self.fail(f"expected a number, not {quoted(word)}")
        numerator, denominator = digits_value(match[2]), digits_value(match[3] or "1")
        self.require(denominator != 0, "a denominator is 0")
        return Fraction(-numerator if match[1] else numerator, denominator)

    def written_fraction(self) -> tuple[Fraction, str]:
        word = self.take()
        return self.fraction(word), word

    def whole(self, word: str | None = None, least: int | None = None) -> int:
        word = self.take() if word is None else word
        value = self.fraction(word)
        if "/" in word:
            self.fail(f"expected a whole number, not {quoted(word)}")
        if least is not None and value.numerator < least:
            self.fail(f"expected at least {least}, not {quoted(word)}")
        return value.numerator

    def index(self, count: int, what: str, word: str | None = None) -> int:
        word = self.take() if word is None else word
        value = self.whole(word)
        if not 0 <= value < count:
            self.fail(f"there is no {what} {quoted(word)} to refer to")
        return value

    def counts(self, sizes: int) -> Packing:
        parts = self.take().split(",")
        self.require(len(parts) == sizes, "expected one count for each size")
        return tuple(self.whole(part, least=0) for part in parts)

    def halves(self, separator: str) -> Iterator[tuple[str, str]]:
        """The rest of the line, with each word cut at the separator."""
        while self.more():
            word = self.take()
            left, found, right = word.partition(separator)
            if not found:
                self.fail(f"expected '{separator}' in {quoted(word)}")
            yield left, right


class Reader:
    """Hands out lines by their first word. Moving on from a line checks that all of it was read."""

    def __init__(self, data: bytes) -> None:
        self.lines = [
            Line(number, [word.decode("latin-1") for word in text.split()])
            for number, text in enumerate(data.split(b"\n"), 1)
            if text.strip() and not text.lstrip().startswith(b"#")
        ]
        self.position = 0

    def peek(self) -> str | None:
        if self.position > 0:
            last = self.lines[self.position - 1]
            last.require(not last.more(), "the line has too many words")
        return self.lines[self.position].words[0] if self.position < len(self.lines) else None

    def line(self, *keywords: str) -> Line:
        if self.peek() is None:
            raise Invalid(self.lines[-1].number if self.lines else 1, "the file ends too early" if self.lines else "the file is empty")
        line = self.lines[self.position]
        self.position += 1
        line.expect(*keywords)
        return line

    def block(self, *keywords: str, at_least_one: bool = False) -> Iterator[Line]:
        if at_least_one:
            yield self.line(*keywords)
        while self.peek() in keywords:
            yield self.line(*keywords)

    def finish(self) -> None:
        if self.peek() is not None:
            self.lines[self.position].fail("there is text after the end")


# ---- Sizes and packings ----


class Size(NamedTuple):
    """In the limit this is (A, B). For a fixed S it is (A·S + B, 0), so that both compare and cost in one way."""

    cost: int
    offset: int


@dataclass
class Setting:
    """The items and the bins that a claim speaks of."""

    line: int
    scale: int | None  # None in the limit
    amounts: list[Fraction] = field(default_factory=list)
    sizes: list[Size] = field(default_factory=list)
    max_bin: Size = Size(0, 0)
    min_bin: Size | None = None
    packings_seen: dict[tuple[Size, tuple[bool, ...]], list[Packing]] = field(default_factory=dict)

    @property
    def first_bin(self) -> Size:
        return max(self.sizes[0], self.min_bin or self.sizes[0])

    def neighbour(self, size: Size, step: int) -> Size:
        return Size(size.cost, size.offset + step) if self.scale is None else Size(size.cost + step, 0)

    def volume(self, packing: Sequence[int]) -> Size:
        return Size(
            sum(count * size.cost for count, size in zip(packing, self.sizes)),
            sum(count * size.offset for count, size in zip(packing, self.sizes)),
        )

    def room_for(self, item: int, bin_size: Size, packed: Sequence[int] = ()) -> int:
        """How many more items of one size fit beside a packing that fits."""
        size, used = self.sizes[item], self.volume(packed)
        room = Size(bin_size.cost - used.cost, bin_size.offset - used.offset)
        count = room.cost // size.cost
        return count if Size(count * size.cost, count * size.offset) <= room else count - 1

    def packings(self, bin_size: Size, allowed: tuple[bool, ...]) -> list[Packing]:
        """Every packing of the allowed sizes that fits and is not empty."""
        key = (bin_size, allowed)
        if key not in self.packings_seen:
            found: list[Packing] = [()]
            for item, is_allowed in enumerate(allowed):
                longer: list[Packing] = []
                for start in found:
                    most = self.room_for(item, bin_size, start) if is_allowed else 0
                    if len(longer) + most >= MOST_PACKINGS:
                        raise CannotJudge(f"a bin has more than {MOST_PACKINGS:,} packings, which is too many to try")
                    longer.extend(start + (count,) for count in range(most + 1))
                found = longer
            self.packings_seen[key] = found[1:]
        return self.packings_seen[key]

    def best_value(self, duals: Sequence[Fraction], bin_size: Size, allowed: Sequence[bool]) -> Fraction | None:
        """The highest value of a packing that is not empty, or None if no allowed item fits."""
        fitting = [is_allowed and size <= bin_size for is_allowed, size in zip(allowed, self.sizes)]
        gainful = tuple(fits and dual > 0 for fits, dual in zip(fitting, duals))
        if not any(gainful):
            return max((dual for fits, dual in zip(fitting, duals) if fits), default=None)
        # Whole numbers are many times quicker than fractions in this, the innermost loop.
        denominator = math.lcm(*(dual.denominator for dual in duals))
        whole = [dual.numerator * (denominator // dual.denominator) for dual in duals]
        return Fraction(max(sum(map(operator.mul, whole, packing)) for packing in self.packings(bin_size, gainful)), denominator)

    def read_size(self, line: Line) -> Size:
        line.expect("size")
        slope, offset = line.whole(), line.whole()
        size = Size(slope, offset) if self.scale is None else Size(slope * self.scale + offset, 0)
        line.require(size.cost >= 1, "a size must cost at least 1")
        return size

    def show(self, size: Size) -> str:
        if self.scale is not None:
            return str(size.cost)
        return f"{size.cost if size.cost != 1 else ''}S" + (f"{size.offset:+}" if size.offset else "")


def parse_setting(reader: Reader, keyword: str) -> Setting:
    line = reader.line(keyword)
    setting = Setting(line.number, None if line.accept("limit") else line.whole(least=1))
    for line in reader.block("item", at_least_one=True):
        amount, size = line.fraction(), setting.read_size(line)
        line.require(amount >= 0, "an amount is negative")
        line.require(amount > 0 or keyword == "ratio", "a tree's items must have positive amounts")
        line.require(not setting.sizes or setting.sizes[-1] < size, "the sizes must ascend")
        line.require(len(setting.sizes) < MOST_SIZES, f"there are more than {MOST_SIZES} sizes")
        setting.amounts.append(amount)
        setting.sizes.append(size)
    line.require(any(setting.amounts), "there are no items")
    line = reader.line("max-bin")
    setting.max_bin = setting.read_size(line)
    # Without this, only the empty instance would remain, and every ratio holds for that.
    line.require(setting.sizes[0] <= setting.max_bin, "no item fits the largest bin")
    if reader.peek() == "min-bin":
        line = reader.line("min-bin")
        setting.min_bin = setting.read_size(line)
        line.require(setting.min_bin <= setting.max_bin, "the smallest bin is above the largest")
    return setting


def lowest_terms(setting: Setting) -> Packing:
    """The counts p of which the instances in fixed proportions are the multiples."""
    for amount, size in zip(setting.amounts, setting.sizes):
        require(amount == 0 or size <= setting.max_bin, setting.line, "an item does not fit the largest bin")
    denominator = math.lcm(*(amount.denominator for amount in setting.amounts))
    whole = [int(amount * denominator) for amount in setting.amounts]
    divisor = math.gcd(*whole)
    return tuple(count // divisor for count in whole)


# ---- Pieces of curves ----


def dot(factors: Iterable[Fraction | int], counts: Iterable[Fraction | int]) -> Fraction:
    return sum(map(operator.mul, factors, counts), ZERO)


def show_linear(factors: Sequence[int]) -> str:
    terms = (f"{'-' if factor < 0 else '+'}{abs(factor) if abs(factor) != 1 else ''}{name}"
             for factor, name in zip(factors, "sℓ") if factor)
    return f"({''.join(terms).removeprefix('+')})"


@dataclass
class Piece:
    """The claim that a formula in s and ℓ holds at each proportion strictly between two ends."""

    setting: Setting
    ends: list[Packing]
    numerator: tuple[int, int]
    denominator: tuple[int, int]

    def value(self, counts: Packing) -> Fraction:
        return dot(self.numerator, counts) / dot(self.denominator, counts)

    def is_reached(self, values: Sequence[Fraction | int], base: Sequence[Fraction | int], counts: Sequence[Packing]) -> bool:
        """Whether one linear function is at least the formula times another, between the two counts at which both are given."""
        (t00, t01), (t10, t11) = (
            [u * dot(self.denominator, q) - v * dot(self.numerator, q) for q in counts] for u, v in zip(values, base)
        )
        return t00 >= 0 and t11 >= 0 and (t01 + t10 >= 0 or (t01 + t10) ** 2 <= 4 * t00 * t11)

    def show(self) -> str:
        first, second = map(self.value, self.ends)
        return str(first) if first == second else f"{show_linear(self.numerator)}/{show_linear(self.denominator)}"


def parse_piece(reader: Reader, line: Line, setting: Setting, *claim_words: str) -> Piece:
    """Reads the ends from the rest of a line `proportions between`, and then the claim."""
    line.require(setting.amounts == [1, 1], "a piece must have two sizes, each with the count 1")
    s0, l0, s1, l1 = (line.whole(least=0) for _ in range(4))
    line.require(s0 * l1 > l0 * s1, "the piece's ends must ascend")
    line = reader.line("claim")
    for word in claim_words:
        line.expect(word)
    piece = Piece(setting, [(s0, l0), (s1, l1)], (line.whole(), line.whole()), (line.whole(), line.whole()))
    line.require(all(dot(piece.denominator, end) > 0 for end in piece.ends), "the denominator must be positive at both ends")
    line.require(all(piece.value(end) >= 1 for end in piece.ends), "the formula must be at least 1 at both ends")
    return piece


# ---- Trees: the file ----

# An amount or a cost at each end of a piece. Any other tree has just one end.
AtEnds = list[Fraction]


@dataclass
class Batch:
    parent: int
    size: Size
    amounts: AtEnds | None  # None for a closing batch, which has as many bins as are needed


@dataclass
class OptBins:
    line: int
    batch: int
    amounts: AtEnds
    packing: Packing


@dataclass
class Path:
    line: int
    last: int
    weight: Fraction | None
    opt: list[OptBins] = field(default_factory=list)


@dataclass
class Split:
    line: int
    batch: int


@dataclass
class Leaf:
    line: int
    numbers: list[Fraction]


@dataclass
class Tree:
    setting: Setting
    randomized: bool
    claim: Fraction | Piece
    written_claim: str
    batches: dict[int, Batch] = field(default_factory=dict)
    paths: list[Path] = field(default_factory=list)
    proof: list[Split | Leaf] = field(default_factory=list)

    @property
    def items(self) -> Sequence[Sequence[Fraction | int]]:
        """The amount of each size, at each end."""
        if isinstance(self.claim, Piece):
            return self.claim.ends
        return [self.setting.amounts]

    def read_amounts(self, line: Line) -> AtEnds:
        amounts = [line.fraction() for _ in self.items]
        line.require(min(amounts) >= 0, "an amount is negative")
        return amounts

    def read_batch(self, line: Line) -> int:
        batch = line.whole()
        line.require(batch in self.batches, "there is no such batch")
        return batch

    def batches_up_to(self, batch: int) -> list[int]:
        chain = []
        while batch != 0:
            chain.append(batch)
            batch = self.batches[batch].parent
        return chain[::-1]


def parse_batch(line: Line, tree: Tree) -> None:
    setting = tree.setting
    number = line.whole()
    line.require(number == len(tree.batches) + 1, "the batches must count up from 1")
    line.expect("after")
    parent = line.index(number, "earlier batch")
    line.require(parent == 0 or tree.batches[parent].amounts is not None, "a batch follows a closing batch")
    if line.expect("amount", "closing") == "closing":
        tree.batches[number] = Batch(parent, setting.max_bin, None)
        return
    amounts, size = tree.read_amounts(line), setting.read_size(line)
    line.require((setting.min_bin or size) <= size <= setting.max_bin, "the bin is outside the bounds on bins")
    tree.batches[number] = Batch(parent, size, amounts)


def parse_tree(reader: Reader, in_curve: bool = False) -> Tree:
    setting = parse_setting(reader, "tree")
    if in_curve and reader.peek() == "proportions":
        line = reader.line("proportions")
        line.expect("between")
        piece = parse_piece(reader, line, setting, "deterministic")
        tree = Tree(setting, False, piece, piece.show())
    else:
        line = reader.line("claim")
        randomized, (claim, written) = line.expect("deterministic", "randomized") == "randomized", line.written_fraction()
        line.require(claim >= 0, "the claim is negative")
        tree = Tree(setting, randomized, claim, written)
    for line in reader.block("batch", at_least_one=True):
        parse_batch(line, tree)

    for line in reader.block("path", at_least_one=True):
        path = Path(line.number, tree.read_batch(line), None)
        line.require(tree.batches[path.last].amounts is None, "a path must end in a closing batch")
        if tree.randomized:
            line.expect("weight")
            path.weight = line.fraction()
            line.require(path.weight >= 0, "a weight is negative")
        for opt in reader.block("opt"):
            path.opt.append(OptBins(opt.number, tree.read_batch(opt), tree.read_amounts(opt), opt.counts(len(setting.sizes))))
        tree.paths.append(path)
    line.require(not tree.randomized or any(path.weight for path in tree.paths), "every path has the weight 0")

    unproven = 1
    while unproven:
        line = reader.line("split", "leaf")
        if line.words[0] == "split":
            tree.proof.append(Split(line.number, tree.read_batch(line)))
            unproven += 1
        else:
            tree.proof.append(Leaf(line.number, [line.fraction() for _ in line.words[1:]]))
            unproven -= 1
    reader.line("end")
    return tree


# ---- Trees: the proof ----


def opt_cost(tree: Tree, path: Path) -> AtEnds:
    """What OPT pays on a path, once its packing is seen to obey the three rules."""
    setting = tree.setting
    left = [list(items) for items in tree.items]
    costs = [ZERO for _ in left]
    position = 0
    for number in tree.batches_up_to(path.last):
        batch = tree.batches[number]
        used = [ZERO for _ in left]
        while position < len(path.opt) and path.opt[position].batch == number:
            bins = path.opt[position]
            position += 1
            require(any(bins.packing) and setting.volume(bins.packing) <= batch.size, bins.line, "the packing is empty or overfull")
            for end, amount in enumerate(bins.amounts):
                used[end] += amount
                costs[end] += amount * batch.size.cost
                left[end] = [items - amount * count for items, count in zip(left[end], bins.packing)]
                require(batch.amounts is None or used[end] <= batch.amounts[end], bins.line, "OPT uses more bins than the batch has")
                require(min(left[end]) >= 0, bins.line, "OPT packs more items than there are")
        # Between a piece's ends, a bin is skipped if one is at either end, and an item is left if one is at either end.
        if batch.amounts is not None and used != batch.amounts:
            gone = all(amount == 0 for items in left for amount, size in zip(items, setting.sizes) if size <= batch.size)
            require(gone, path.line, f"OPT skips a bin of batch {number} while an item fits")
    if position < len(path.opt):
        raise Invalid(path.opt[position].line, "the batch is not on the path, or is out of order")
    require(not any(map(any, left)), path.line, "OPT leaves items unpacked")
    return costs


class Branch(NamedTuple):
    """One side of a split: every bin of the batch is used, or else all items that fit it are gone."""

    batch: int
    gone: bool


def check_leaf(tree: Tree, opt_costs: list[AtEnds], above: list[Branch], leaf: Leaf) -> None:
    setting = tree.setting
    sizes = len(setting.sizes)
    gone = [branch.batch for branch in above if branch.gone]
    fully_used = {branch.batch for branch in above if not branch.gone}
    expected = len(tree.paths) * (1 + sizes) + len(gone) * sizes
    require(len(leaf.numbers) == expected, leaf.line, f"this leaf must have {expected} numbers")

    # Each rate and dual variable is entered at the last batch that it applies to. Entry 0, the start, ends up with the totals.
    rates = [ZERO] * (len(tree.batches) + 1)
    duals = [[ZERO] * sizes for _ in rates]

    def add_duals(batch: int, more: Iterable[Fraction]) -> None:
        duals[batch] = [dual + extra if extra else dual for dual, extra in zip(duals[batch], more)]

    numbers = iter(leaf.numbers)
    weights = []
    for path, costs in zip(tree.paths, opt_costs):
        weights.append(next(numbers))
        # A piece gives each weight already divided by OPT.
        rates[path.last] += weights[-1] if isinstance(tree.claim, Piece) else weights[-1] / costs[0]
        add_duals(path.last, [next(numbers) for _ in setting.sizes])
    for number in gone:
        own = [next(numbers) for _ in setting.sizes]
        only_fitting = all(dual == 0 or size <= tree.batches[number].size for dual, size in zip(own, setting.sizes))
        require(only_fitting, leaf.line, f"a size that does not fit batch {number} is priced as gone")
        add_duals(number, own)
    require(min(weights) >= 0, leaf.line, "a weight is negative")
    if tree.randomized and any(weights):
        require(weights == [path.weight for path in tree.paths], leaf.line, "the weights are not those of the paths")

    bounds = [ZERO for _ in tree.items]
    # A batch has a higher number than its parent, so its sums are complete when its turn comes.
    for number, batch in reversed(tree.batches.items()):
        rates[batch.parent] += rates[number]
        add_duals(batch.parent, duals[number])
        best_value = setting.best_value(duals[number], batch.size, [True] * sizes)
        if best_value is None:
            continue
        margin = rates[number] * batch.size.cost - best_value
        if batch.amounts is None:
            require(margin >= 0, leaf.line, f"the closing batch {number} has a negative margin")
        elif margin < 0 or number in fully_used:
            bounds = [bound + amount * margin for bound, amount in zip(bounds, batch.amounts)]
    bounds = [bound + dot(duals[0], items) for bound, items in zip(bounds, tree.items)]

    if not any(weights):
        require(min(bounds) >= 0 and any(bounds), leaf.line, "this leaf has no weights, and does not show that no solution exists")
    elif isinstance(tree.claim, Piece):
        weighted_opt = [dot(weights, at_end) for at_end in zip(*opt_costs)]
        require(tree.claim.is_reached(bounds, weighted_opt, tree.claim.ends), leaf.line, "this leaf does not reach the formula")
    else:
        require(bounds[0] >= tree.claim * sum(weights), leaf.line, "this leaf does not reach the claim")


def check_tree(tree: Tree) -> None:
    opt_costs = [opt_cost(tree, path) for path in tree.paths]  # There are items, so none of these is 0.
    above: list[Branch] = []
    for entry in tree.proof:
        if isinstance(entry, Split):
            undecided = tree.batches[entry.batch].amounts is not None and all(branch.batch != entry.batch for branch in above)
            require(undecided, entry.line, "the batch is a closing one, or is split already")
            above.append(Branch(entry.batch, gone=False))
            continue
        check_leaf(tree, opt_costs, above, entry)
        while above and above[-1].gone:
            above.pop()
        if above:
            above[-1] = Branch(above[-1].batch, gone=True)


# ---- Ratios: the policy ----


class Variable(NamedTuple):
    letter: str
    number: int = 0


W = Variable("w")  # In a piece this is w0.
T = Variable("t")
VARIABLE = re.compile(r"[wt]|[wxynca]([0-9]+)")


@dataclass
class Condition:
    constant: int
    terms: dict[Variable, int]


@dataclass(eq=False)
class Option:
    share: int
    packing: Packing
    next_state: int
    adds: dict[Variable, int] = field(default_factory=dict)
    sets: dict[Variable, int] = field(default_factory=dict)
    arrears: Variable | None = None  # None if it is its rule's only option


@dataclass
class Rule:
    number: int
    line: int
    state: int
    least: Size
    largest: Size
    conditions: list[Condition] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)

    def additions(self, chosen: Option) -> dict[Variable, int]:
        """What choosing an option adds to the counters and the arrears."""
        added = dict(chosen.adds)
        added.update((option.arrears, option.share) for option in self.options if option.arrears)
        if chosen.arrears:
            added[chosen.arrears] -= sum(option.share for option in self.options)
        return added


@dataclass
class Policy:
    states: int
    counters: int
    arrears: int = 0
    rules: list[Rule] = field(default_factory=list)
    rules_of_state: dict[int, list[Rule]] = field(default_factory=dict)


def read_terms(line: Line, available: Mapping[str, int]) -> dict[Variable, Fraction]:
    """The rest of a line as terms. `available` says how many variables each letter has here."""
    terms: dict[Variable, Fraction] = {}
    for factor, name in line.halves("*"):
        match = VARIABLE.fullmatch(name)
        variable = Variable(name[0], digits_value(match[1] or "0")) if match else None
        # A single w has no number, and each of a piece's two has one.
        misspelt = name.startswith("w") and (name == "w") != (available.get("w") == 1)
        if variable is None or misspelt or variable.number >= available.get(variable.letter, 0):
            line.fail(f"{quoted(name)} is not a variable that this line may have")
        line.require(variable not in terms, "the line names a variable twice")
        terms[variable] = line.fraction(factor)
        line.require(terms[variable] != 0, "a factor is 0")
    return terms


def parse_option(line: Line, setting: Setting, policy: Policy, rule: Rule) -> Option:
    option = Option(line.whole(least=1), line.counts(len(setting.sizes)), line.index(policy.states, "state"))
    line.require(setting.volume(option.packing) <= rule.least, "the packing does not fit the rule's least bin")
    while line.more():
        changes = option.adds if line.expect("add", "set") == "add" else option.sets
        counter = Variable("c", line.index(policy.counters, "counter"))
        line.require(counter not in option.adds and counter not in option.sets, "the option changes a counter twice")
        changes[counter] = line.whole()
    return option


def parse_policy(reader: Reader, setting: Setting, previous: Policy | None) -> Policy:
    line = reader.line("program")
    if previous and line.accept("same"):
        return previous
    policy = Policy(line.whole(least=1), line.whole(least=0))
    available = {"x": len(setting.sizes), "n": len(setting.sizes), "c": policy.counters}
    for line in reader.block("rule"):
        rule = Rule(len(policy.rules), line.number, line.index(policy.states, "state"), setting.read_size(line), setting.read_size(line))
        for when in reader.block("when"):
            constant, terms = when.whole(), read_terms(when, available)
            when.require(all(factor.denominator == 1 for factor in terms.values()), "a condition's factors must be whole")
            rule.conditions.append(Condition(constant, {variable: int(factor) for variable, factor in terms.items()}))
        rule.options = [parse_option(option, setting, policy, rule) for option in reader.block("option", at_least_one=True)]
        if len(rule.options) > 1:
            for option in rule.options:
                option.arrears = Variable("a", policy.arrears)
                policy.arrears += 1
        policy.rules.append(rule)
        policy.rules_of_state.setdefault(rule.state, []).append(rule)
    return policy


def anything_fits(setting: Setting, items: Packing, bin_size: Size) -> bool:
    return any(count > 0 and size <= bin_size for count, size in zip(items, setting.sizes))


def policy_packing(setting: Setting, option: Option | None, items: Packing, bin_size: Size) -> Packing:
    """The option's packing, cut to the items and then topped up from the largest size down."""
    packing = [min(wanted, left) for wanted, left in zip(option.packing, items)] if option else [0] * len(items)
    for item in reversed(range(len(items))):
        packing[item] += min(items[item] - packing[item], setting.room_for(item, bin_size, packing))
    return tuple(packing)


# ---- Ratios: the rest of the file ----


@dataclass
class Claim:
    setting: Setting
    proportions: Packing | None  # None for any proportions
    lower: Fraction
    written_lower: str
    upper: Fraction
    written_upper: str
    additive: Fraction
    written_additive: str


def fixed_proportions(claim: Claim | Piece) -> Packing | None:
    return claim.proportions if isinstance(claim, Claim) else None


def ratios_in_w(claim: Claim | Piece) -> dict[Variable, Fraction]:
    """Each w, with the R for which it is ALG − R·OPT."""
    ratios = [claim.upper] if isinstance(claim, Claim) else [claim.value(end) for end in claim.ends]
    return {Variable("w", number): ratio for number, ratio in enumerate(ratios)}


@dataclass(eq=False)
class Form:
    """Equal terms give one object (see Forms), so forms compare and hash by identity."""

    terms: dict[Variable, Fraction]

    def factor(self, variable: Variable) -> Fraction:
        return self.terms.get(variable, ZERO)

    def change(self, additions: Mapping[Variable, int]) -> Fraction:
        return sum((factor * additions[variable] for variable, factor in self.terms.items() if variable in additions), ZERO)


class Forms:
    def __init__(self) -> None:
        self.by_terms: dict[frozenset[tuple[Variable, Fraction | int]], Form] = {}

    def of(self, terms: Mapping[Variable, Fraction | int], sign: int = 1) -> Form:
        key = frozenset((variable, sign * factor) for variable, factor in terms.items())
        if key not in self.by_terms:
            self.by_terms[key] = Form({variable: Fraction(factor) for variable, factor in key})
        return self.by_terms[key]


Facts = dict[Form, Fraction]


def learn(facts: Facts, form: Form, bound: Fraction) -> None:
    if form not in facts or bound < facts[form]:
        facts[form] = bound


@dataclass
class Sum:
    line: int
    form: Form
    parts: list[tuple[Fraction, Form]]


@dataclass
class Always:
    line: int
    form: Form
    bound: Fraction


@dataclass
class Upkeep:
    line: int
    option: Option
    proof: Sum


@dataclass
class Start:
    line: int
    node: int


@dataclass
class Edge:
    line: int
    target: int | None  # None for `never`
    sums: list[Sum]


@dataclass
class Case:
    choice: tuple[int, int] | None  # the rule and the option; None for `none`
    edge: Edge
    shorts: list[tuple[int, Edge]]


@dataclass
class Range:
    line: int
    largest: Size
    cases: list[Case]


@dataclass
class Stop:
    line: int
    forms: list[Form]  # Only a piece has any.


@dataclass
class Pass:
    edge: Edge


@dataclass
class Fork:
    line: int
    form: Form
    bound: int
    yes: Edge
    no: Edge


@dataclass
class Bin:
    line: int
    ranges: list[Range]


@dataclass
class Node:
    state: int
    remainders: Packing
    facts: Facts
    step: Stop | Pass | Fork | Bin


@dataclass
class UpperEnd:
    modulus: int
    table: Forms = field(default_factory=Forms)
    forms: list[Form] = field(default_factory=list)
    sums: list[Sum] = field(default_factory=list)
    always: list[Always] = field(default_factory=list)
    upkeeps: list[Upkeep] = field(default_factory=list)
    starts: list[Start] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)

    def read_form(self, line: Line, word: str | None = None) -> Form:
        return self.forms[line.index(len(self.forms), "form", word)]

    def read_sum(self, line: Line) -> Sum:
        return self.sums[line.index(len(self.sums), "sum")]

    def read_edge(self, line: Line) -> Edge:
        if line.expect("to", "never") == "never":
            return Edge(line.number, None, [])
        edge = Edge(line.number, line.whole(least=0), [])
        while line.more():
            edge.sums.append(self.read_sum(line))
        return edge


class Triple(NamedTuple):
    """slope0·m₀ + slope1·m₁ + offset, for large m₀ and m₁. Outside a piece, the file has pairs, and slope1 is 0."""

    slope0: int = 0
    slope1: int = 0
    offset: int = 0

    @property
    def slopes(self) -> tuple[int, int]:
        return self.slope0, self.slope1

    def plus(self, other: Triple, times: int = 1) -> Triple:
        return Triple(self.slope0 + times * other.slope0, self.slope1 + times * other.slope1, self.offset + times * other.offset)

    def is_at_least(self, least: int) -> bool:
        return min(self.slopes) >= 0 and (any(self.slopes) or self.offset >= least)

    def is_negative(self) -> bool:
        """With slopes of both signs, a triple is neither negative nor at least 0."""
        return max(self.slopes) <= 0 and (any(self.slopes) or self.offset < 0)


NOTHING = Triple()
ONCE = Triple(offset=1)


@dataclass
class BinWord:
    line: int
    size: Size
    opt_packing: Packing


@dataclass
class LongWord:
    line: int
    parts: list[tuple[int, int]]  # how many times, and which word


@dataclass
class Give:
    line: int
    times: Triple
    word: int


@dataclass
class LowerEnd:
    line: int
    counts: list[Triple]
    words: list[BinWord | LongWord] = field(default_factory=list)
    gives: list[Give] = field(default_factory=list)


@dataclass
class Ratio:
    claim: Claim | Piece
    policy: Policy
    upper_end: UpperEnd
    lower_end: LowerEnd | None


def parse_claim(reader: Reader) -> Claim:
    setting = parse_setting(reader, "ratio")
    return parse_bounds(reader, setting, fixed=reader.line("proportions").expect("fixed", "any") == "fixed")


def parse_claim_in_curve(reader: Reader) -> Claim | Piece:
    setting = parse_setting(reader, "ratio")
    line = reader.line("proportions")
    return parse_bounds(reader, setting, fixed=True) if line.expect("fixed", "between") == "fixed" else parse_piece(reader, line, setting)


def parse_bounds(reader: Reader, setting: Setting, fixed: bool) -> Claim:
    line = reader.line("claim")
    lower, upper = line.written_fraction(), line.written_fraction()
    line.expect("additive")
    claim = Claim(setting, lowest_terms(setting) if fixed else None, *lower, *upper, *line.written_fraction())
    line.require(1 <= claim.lower <= claim.upper and claim.additive >= 0, "the claim must have 1 <= LOWER <= UPPER and D >= 0")
    return claim


def parse_range(reader: Reader, line: Line, setting: Setting, upper: UpperEnd) -> Range:
    bins = Range(line.number, setting.read_size(line), [])
    for line in reader.block("case", at_least_one=True):
        choice = None if line.accept("none") else (line.whole(least=0), line.whole(least=0))
        edge = upper.read_edge(line)
        shorts = [(short.index(len(setting.sizes), "size"), upper.read_edge(short)) for short in reader.block("short")]
        bins.cases.append(Case(choice, edge, shorts))
    return bins


def parse_step(reader: Reader, claim: Claim | Piece, upper: UpperEnd) -> Stop | Pass | Fork | Bin:
    line = reader.line("stop", "pass", "fork", "bin")
    if line.words[0] == "stop":
        forms = [upper.read_form(line) for _ in line.words[1:]]
        line.require(len(forms) in ((1, 2) if isinstance(claim, Piece) else (0,)), "a stop has one or two forms in a piece, and else none")
        return Stop(line.number, forms)
    if line.words[0] == "pass":
        return Pass(upper.read_edge(line))
    if line.words[0] == "fork":
        form, bound = upper.read_form(line), line.whole()
        return Fork(line.number, form, bound, upper.read_edge(reader.line("yes")), upper.read_edge(reader.line("no")))
    return Bin(line.number, [parse_range(reader, upto, claim.setting, upper) for upto in reader.block("upto", at_least_one=True)])


def parse_upper_end(reader: Reader, claim: Claim | Piece, policy: Policy) -> UpperEnd:
    sizes, fixed = len(claim.setting.sizes), fixed_proportions(claim)
    line = reader.line("modulus")
    upper = UpperEnd(line.whole(least=1))
    line.require(fixed or upper.modulus == 1, "without fixed proportions the modulus must be 1")
    available = {"x": sizes, "y": sizes, "c": policy.counters, "a": policy.arrears, "w": len(ratios_in_w(claim))}
    available.update({"t": 1} if fixed else {"n": sizes})

    for line in reader.block("form"):
        line.require(line.more() or isinstance(claim, Piece), "a form must have a term")
        upper.forms.append(upper.table.of(read_terms(line, available)))
    for line in reader.block("sum"):
        form = upper.read_form(line)
        upper.sums.append(Sum(line.number, form, [(line.fraction(times), upper.read_form(line, part)) for times, part in line.halves("*")]))
    for line in reader.block("always"):
        upper.always.append(Always(line.number, upper.read_form(line), line.fraction()))
    for line in reader.block("upkeep"):
        options = policy.rules[line.index(len(policy.rules), "rule")].options
        upper.upkeeps.append(Upkeep(line.number, options[line.index(len(options), "option")], upper.read_sum(line)))
    for line in reader.block("start", at_least_one=True):
        upper.starts.append(Start(line.number, line.whole(least=0)))
    line.require(len(upper.starts) == upper.modulus, "there must be one start for each remainder")

    for line in reader.block("node", at_least_one=True):
        state, remainders = line.index(policy.states, "state"), line.counts(sizes)
        line.require(max(remainders) < upper.modulus, "a remainder must be below the modulus")
        facts: Facts = {}
        for name, bound in line.halves(":"):
            learn(facts, upper.read_form(line, name), line.fraction(bound))
        upper.nodes.append(Node(state, remainders, facts, parse_step(reader, claim, upper)))
    return upper


def read_triple(line: Line, claim: Claim | Piece) -> Triple:
    triple = Triple(line.whole(), line.whole() if isinstance(claim, Piece) else 0, line.whole())
    line.require(triple.is_at_least(0), "a count may be below 0")
    return triple


def parse_lower_end(reader: Reader, claim: Claim | Piece) -> LowerEnd:
    setting = claim.setting
    line = reader.line("family")
    lower = LowerEnd(line.number, [read_triple(line, claim) for _ in setting.sizes])
    depths: list[int] = []
    for line in reader.block("bin", "word"):
        if line.words[0] == "bin":
            word = BinWord(line.number, setting.read_size(line), line.counts(len(setting.sizes)))
            line.require(setting.first_bin <= word.size <= setting.max_bin, "the bin is outside the bounds on bins")
            line.require(setting.volume(word.opt_packing) <= word.size, "OPT's packing does not fit the bin")
            lower.words.append(word)
            depths.append(0)
        else:
            parts = [(line.whole(times, least=1), line.index(len(depths), "earlier word", part)) for times, part in line.halves("*")]
            line.require(parts, "a word must have a part")
            lower.words.append(LongWord(line.number, parts))
            depths.append(1 + max(depths[part] for _, part in parts))
            line.require(depths[-1] <= DEEPEST_WORD, f"words nest more than {DEEPEST_WORD} deep")
    for line in reader.block("give"):
        lower.gives.append(Give(line.number, read_triple(line, claim), line.index(len(lower.words), "word")))
    return lower


def parse_ratio(reader: Reader, claim: Claim | Piece, previous: Policy | None = None) -> Ratio:
    """Reads all that follows the claim. `previous` is the policy of the part before, in a curve."""
    policy = parse_policy(reader, claim.setting, previous)
    upper_end = parse_upper_end(reader, claim, policy)
    lower = claim.lower if isinstance(claim, Claim) else max(map(claim.value, claim.ends))
    lower_end = parse_lower_end(reader, claim) if lower > 1 or reader.peek() == "family" else None
    reader.line("end")
    return Ratio(claim, policy, upper_end, lower_end)


# ---- Ratios: the upper end ----

# What is known at some moment: the least bound on a form, or None. It is a function because an edge asks for few of the forms.
Known = Callable[[Form], Fraction | None]


def at_most(known: Known, form: Form, bound: Fraction | int) -> bool:
    best = known(form)
    return best is not None and best <= bound


def knowing(known: Known, more: Facts) -> Known:
    def least_bound(form: Form) -> Fraction | None:
        old, new = known(form), more.get(form)
        return new if old is None else old if new is None else min(old, new)

    return least_bound


def sum_bound(known: Known, proof: Sum) -> Fraction | None:
    total = ZERO
    for times, form in proof.parts:
        bound = known(form)
        if bound is None:
            return None
        total += times * bound
    return total


class Span(NamedTuple):
    """The whole numbers that a count may be."""

    lo: int
    hi: int | None

    @property
    def is_gone(self) -> bool:
        return self.hi is not None and self.hi <= 0


class Offer(NamedTuple):
    """All that decides what one bin of a range can do to the y and to w."""

    least: Size
    largest: Size
    policy_pays: bool
    opt_may_have: tuple[bool, ...]
    opt_surely_has: Size | None  # the smallest such size


class UpperCheck:
    def __init__(self, ratio: Ratio) -> None:
        self.claim, self.setting, self.policy, self.proof = ratio.claim, ratio.claim.setting, ratio.policy, ratio.upper_end
        self.proportions, self.ratios = fixed_proportions(self.claim), ratios_in_w(self.claim)
        self.items = range(len(self.setting.sizes))
        self.caps = [self.setting.room_for(item, self.setting.max_bin) for item in self.items]
        self.variables = {letter: [Variable(letter, item) for item in self.items] for letter in "xy"}
        self.plain = {variable: self.proof.table.of({variable: 1}) for variable in self.variables["x"] + self.variables["y"]}
        self.negated = {variable: self.proof.table.of({variable: -1}) for variable in self.plain}
        always = {form: ZERO for form in self.negated.values()}
        for fact in self.proof.always:
            learn(always, fact.form, fact.bound)
        self.always: Known = always.get
        self.opt_rises: dict[tuple[Form, Offer], Fraction] = {}

    def run(self) -> None:
        for proof in self.proof.sums:
            self.check_sum(proof)
        self.check_always()
        for remainder, start in enumerate(self.proof.starts):
            self.check_start(remainder, start)
        for number, node in enumerate(self.proof.nodes):
            self.check_step(number, node)

    def node(self, number: int, line: int) -> Node:
        require(number < len(self.proof.nodes), line, "there is no such node")
        return self.proof.nodes[number]

    def spans(self, known: Known, letter: str) -> list[Span]:
        spans = []
        for variable in self.variables[letter]:
            above = known(self.plain[variable])
            spans.append(Span(math.ceil(-(known(self.negated[variable]) or ZERO)), None if above is None else math.floor(above)))
        return spans

    @staticmethod
    def check_sum(proof: Sum) -> None:
        rest = dict(proof.form.terms)
        for times, form in proof.parts:
            require(times > 0, proof.line, "a multiplier must be positive")
            for variable, factor in form.terms.items():
                rest[variable] = rest.get(variable, ZERO) - times * factor
        require(not any(rest.values()), proof.line, "the two sides of the sum differ")

    def check_always(self) -> None:
        for fact in self.proof.always:
            require(all(variable.letter == "a" for variable in fact.form.terms), fact.line, "this fact may have only arrears")
            require(fact.bound >= 0, fact.line, "this fact fails at the start")
        upkeeps: dict[tuple[Option, Form], list[Sum]] = {}
        for upkeep in self.proof.upkeeps:
            upkeeps.setdefault((upkeep.option, upkeep.proof.form), []).append(upkeep.proof)

        for rule in self.policy.rules:
            for number, chosen in enumerate(rule.options):
                if chosen.arrears is None:
                    continue
                known = knowing(self.always, {
                    self.proof.table.of({other.arrears: 1, chosen.arrears: -1}): Fraction(chosen.share - other.share)
                    for other in rule.options if other.arrears and other is not chosen
                })
                additions = rule.additions(chosen)
                for fact in self.proof.always:
                    rise = fact.form.change(additions)
                    if rise > 0:
                        bounds = (sum_bound(known, proof) for proof in upkeeps.get((chosen, fact.form), []))
                        kept = any(bound is not None and bound + rise <= fact.bound for bound in bounds)
                        require(kept, fact.line, f"no upkeep shows that option {number} of rule {rule.number} keeps this fact")

    def check_start(self, remainder: int, start: Start) -> None:
        node, proportions = self.node(start.node, start.line), self.proportions
        remainders = tuple(remainder * count % self.proof.modulus for count in proportions or [0] * len(self.items))
        require(node.state == 0 and node.remainders == remainders, start.line, "the node has not the start's state and remainders")
        for form, bound in node.facts.items():
            # At the start x = y = n, and every other variable but t is 0.
            factors = [sum((form.factor(Variable(letter, item)) for letter in "xyn"), ZERO) for item in self.items]
            if proportions:
                per_scale = form.factor(T) + sum(factor * count for factor, count in zip(factors, proportions))
                holds = per_scale <= min(bound, ZERO)
            else:
                holds = bound >= 0 and all(factor <= 0 or cap == 0 for factor, cap in zip(factors, self.caps))
            if not holds:
                raise Invalid(start.line, f"the fact on form {self.proof.forms.index(form)} does not hold at the start")

    def check_edge(self, edge: Edge, known: Known, state: int, remainders: Packing) -> None:
        if edge.target is None:
            spans = zip(self.spans(known, "x"), remainders)
            ruled_out = any(span.lo == span.hi and span.lo % self.proof.modulus != remainder for span, remainder in spans)
            require(ruled_out, edge.line, "no remainder rules this edge out")
            return
        target = self.node(edge.target, edge.line)
        if not isinstance(target.step, Stop):
            require(target.state == state and target.remainders == remainders, edge.line, "the node has another state or other remainders")
        derived: Facts = {}
        for proof in edge.sums:
            bound = sum_bound(known, proof)
            if bound is None:
                raise Invalid(edge.line, f"the sum on line {proof.line} uses a form with no known bound")
            learn(derived, proof.form, bound)
        for form, bound in target.facts.items():
            if not (at_most(derived.get, form, bound) or at_most(known, form, bound)):
                raise Invalid(edge.line, f"the fact of node {edge.target} on form {self.proof.forms.index(form)} does not follow")

    def check_step(self, number: int, node: Node) -> None:
        known, step = knowing(self.always, node.facts), node.step

        def check_edge_without_bin(edge: Edge, more: Facts) -> None:
            self.check_edge(edge, knowing(known, more), node.state, node.remainders)
            # A circle of such edges would prove anything.
            if edge.target is not None and edge.target >= number:
                require(isinstance(self.proof.nodes[edge.target].step, Bin), edge.line, "the edge must lead to an earlier node or to a bin")

        if isinstance(step, Stop):
            require(all(span.is_gone for span in self.spans(known, "x") + self.spans(known, "y")), step.line, "items may be left")
            if isinstance(self.claim, Piece):
                self.check_stop_of_piece(self.claim, step, known)
            else:
                require(at_most(known, self.proof.table.of({W: 1}), self.claim.additive), step.line, "w may exceed the additive constant")
        elif isinstance(step, Pass):
            check_edge_without_bin(step.edge, {})
        elif isinstance(step, Fork):
            terms = step.form.terms
            whole = all(variable.letter != "w" and factor.denominator == 1 for variable, factor in terms.items())
            require(whole, step.line, "the form may not be whole")
            check_edge_without_bin(step.yes, {step.form: Fraction(step.bound)})
            check_edge_without_bin(step.no, {self.proof.table.of(terms, sign=-1): Fraction(-step.bound - 1)})
        else:
            self.check_bin(node, step, known)

    def check_stop_of_piece(self, piece: Piece, stop: Stop, known: Known) -> None:
        def terms_in_n_at_ends(form: Form, other_terms: Mapping[Variable, Fraction | int]) -> list[Fraction]:
            require(known(form) is not None, stop.line, "a form has no known bound")
            others = {variable: factor for variable, factor in form.terms.items() if variable.letter != "n"}
            require(others == other_terms, stop.line, "besides terms in n, two forms must have just w0 and just w1, and one form nothing")
            return [dot((form.factor(Variable("n", item)) for item in self.items), end) for end in piece.ends]

        if len(stop.forms) == 1:
            values = terms_in_n_at_ends(stop.forms[0], {})
            require(min(values) >= 0 and any(values), stop.line, "infinitely many instances of one proportion may stop here")
            return
        # eij is eᵢ(pⱼ), and the forms are wᵢ − eᵢ.
        (e00, e01), (e10, e11) = ([-value for value in terms_in_n_at_ends(form, {w: 1})] for form, w in zip(stop.forms, self.ratios))
        require(e00 <= 0 and e11 <= 0, stop.line, "the ratio may exceed the formula at an end")
        d0, d1 = (dot(piece.denominator, end) for end in piece.ends)
        require(d0 * e01 + d1 * e10 <= 0, stop.line, "the cross term is positive")

    def check_bin(self, node: Node, step: Bin, known: Known) -> None:
        xs, ys = self.spans(known, "x"), self.spans(known, "y")
        require(any(span.lo >= 1 for span in xs + ys), step.line, "the run may have ended before this bin")
        require(all(span.lo >= 1 or span.is_gone for span in xs), step.line, "it is not known which sizes the policy has left")
        items = tuple(cap if span.hi is None else max(0, min(span.hi, cap)) for span, cap in zip(xs, self.caps))
        opt_may_have = tuple(not span.is_gone for span in ys)
        opt_surely_has = next((size for size, span in zip(self.setting.sizes, ys) if span.lo >= 1), None)

        least = self.setting.first_bin
        for bins in step.ranges:
            require(least <= bins.largest <= self.setting.max_bin, bins.line, "the range is empty, or goes past the largest bin")
            pays = anything_fits(self.setting, items, bins.largest)
            require(pays == anything_fits(self.setting, items, least), bins.line, "the policy can use only some bins of the range")
            choices = self.choices(node.state, known, least, bins) if pays else [None]
            if choices != [case.choice for case in bins.cases]:
                names = ", ".join(f"{choice[0]} {choice[1]}" if choice else "none" for choice in choices)
                raise Invalid(bins.line, f"the range's cases must be: {names}")
            for case in bins.cases:
                self.check_case(node, xs, items, Offer(least, bins.largest, pays, opt_may_have, opt_surely_has), case)
            least = self.setting.neighbour(bins.largest, 1)
        require(step.ranges[-1].largest == self.setting.max_bin, step.ranges[-1].line, "the ranges stop short of the largest bin")

    def choices(self, state: int, known: Known, least: Size, bins: Range) -> list[tuple[int, int] | None]:
        """Every rule and option that the policy may take in a range."""
        found: list[tuple[int, int] | None] = []
        for rule in self.policy.rules_of_state.get(state, []):
            if min(rule.largest, bins.largest) < max(rule.least, least):
                continue
            verdicts = [self.decide(condition, known) for condition in rule.conditions]
            if False in verdicts:
                continue
            require(rule.least <= least and bins.largest <= rule.largest, bins.line, f"rule {rule.number} holds only part of the range")
            found.extend((rule.number, option) for option in range(len(rule.options)))
            if all(verdicts):
                return found
        return found + [None]

    def decide(self, condition: Condition, known: Known) -> bool | None:
        """Whether a condition holds, or None if that is not known."""
        terms: dict[Variable, int] = {}
        for variable, factor in condition.terms.items():
            if variable.letter == "n" and self.proportions:
                terms[T] = terms.get(T, 0) + factor * self.proportions[variable.number]
            elif variable.letter != "n" or self.caps[variable.number] > 0:
                terms[variable] = factor
        divisor = math.gcd(*terms.values())
        if divisor == 0:
            return condition.constant >= 0
        terms = {variable: factor // divisor for variable, factor in terms.items() if factor}
        threshold = -(condition.constant // divisor)
        if at_most(known, self.proof.table.of(terms, sign=-1), -threshold):
            return True
        return False if at_most(known, self.proof.table.of(terms), threshold - 1) else None

    def check_case(self, node: Node, xs: list[Span], items: Packing, offer: Offer, case: Case) -> None:
        line = case.edge.line
        option, state, additions = None, node.state, {}
        if case.choice:
            rule = self.policy.rules[case.choice[0]]
            option = rule.options[case.choice[1]]
            state, additions = option.next_state, rule.additions(option)
        packing = policy_packing(self.setting, option, items, offer.least)
        require(packing == policy_packing(self.setting, option, items, offer.largest), line, "the packing changes within the range")

        short_sizes = [item for item in self.items if xs[item].lo < packing[item]]
        require(not short_sizes or self.proof.modulus == 1, line, "the policy may run short, which a modulus above 1 does not allow")
        require([item for item, _ in case.shorts] == short_sizes, line, f"the case must have 'short' lines for the sizes {short_sizes}")

        def after_bin(packing_rise: Callable[[Form], Fraction]) -> Known:
            raised: Facts = {}
            for form, bound in node.facts.items():
                if option is None or option.sets.keys().isdisjoint(form.terms):
                    raised[form] = bound + form.change(additions) + packing_rise(form) + self.opt_rise(form, offer)
            return knowing(self.always, raised)

        def most_for_any_packing(form: Form) -> Fraction:
            duals = [-form.factor(variable) for variable in self.variables["x"]]
            return max(ZERO, self.setting.best_value(duals, offer.largest, [not span.is_gone for span in xs]) or ZERO)

        packed = {variable: -count for variable, count in zip(self.variables["x"], packing) if count}
        remainders = tuple((remainder - count) % self.proof.modulus for remainder, count in zip(node.remainders, packing))
        self.check_edge(case.edge, after_bin(lambda form: form.change(packed)), state, remainders)
        if case.shorts:
            known = after_bin(most_for_any_packing)
            for item, edge in case.shorts:
                self.check_edge(edge, knowing(known, {self.plain[Variable("x", item)]: ZERO}), state, remainders)

    def opt_rise(self, form: Form, offer: Offer) -> Fraction:
        """The most that OPT's move and both payments can raise a form."""
        key = (form, offer)
        if key not in self.opt_rises:
            # With no move at all, the node's facts contradict each other. No run is there, so any answer is sound.
            self.opt_rises[key] = max(self.rises_by_move(form, offer), default=ZERO)
        return self.opt_rises[key]

    def rises_by_move(self, form: Form, offer: Offer) -> Iterator[Fraction]:
        per_cost_if_skipped = sum(map(form.factor, self.ratios), ZERO) if offer.policy_pays else ZERO
        per_cost_if_used = per_cost_if_skipped - dot(map(form.factor, self.ratios), self.ratios.values())
        last_skipped = offer.largest
        if offer.opt_surely_has is not None:
            last_skipped = min(last_skipped, self.setting.neighbour(offer.opt_surely_has, -1))
        if offer.least <= last_skipped:
            yield per_cost_if_skipped * offer.least.cost
            yield per_cost_if_skipped * last_skipped.cost

        duals = [(item, -form.terms[variable]) for item, variable in enumerate(self.variables["y"]) if variable in form.terms]
        for packing in self.setting.packings(offer.largest, offer.opt_may_have):
            worst_bin = offer.largest if per_cost_if_used >= 0 else max(offer.least, self.setting.volume(packing))
            yield sum((dual * packing[item] for item, dual in duals if packing[item]), per_cost_if_used * worst_bin.cost)


# ---- Ratios: the lower end ----

# The values of x, n, c and a. A variable that is missing is 0.
Corner = dict[Variable, Triple]


def movement(before: Corner, after: Corner) -> Corner:
    """By how much each variable has changed, if at all. Playing adds variables to a corner, but never takes one away."""
    return {variable: value.plus(before.get(variable, NOTHING), -1) for variable, value in after.items()
            if value != before.get(variable, NOTHING)}


def shifted(corner: Corner, steps: Mapping[Variable, int], times: Triple = ONCE) -> Corner:
    return corner | {variable: corner.get(variable, NOTHING).plus(times, step) for variable, step in steps.items()}


def satisfies(corner: Corner, condition: Condition) -> bool | None:
    """Whether a condition holds, or None if that depends on m₁/m₀."""
    total = Triple(offset=condition.constant)
    for variable, factor in condition.terms.items():
        total = total.plus(corner.get(variable, NOTHING), factor)
    return True if total.is_at_least(0) else False if total.is_negative() else None


def chosen_option(corner: Corner, rule: Rule) -> Option | None:
    """The option that the policy takes, or None if that may depend on m₁/m₀."""
    priorities = [(corner.get(option.arrears, NOTHING) if option.arrears else NOTHING).plus(ONCE, option.share) for option in rule.options]
    best = max(priorities)  # If one is at least each of the others, it is also the greatest as a tuple.
    certain = all(best.plus(other, -1).is_at_least(0) for other in priorities)
    return rule.options[priorities.index(best)] if certain else None


class Position(NamedTuple):
    state: int
    corners: list[Corner]


class PolicyRun:
    """Plays words against the policy. Each method gives the position afterwards, and what the policy pays in one pass."""

    def __init__(self, ratio: Ratio, lower: LowerEnd) -> None:
        self.setting, self.policy, self.words = ratio.claim.setting, ratio.policy, lower.words
        self.caps = {Variable("x", item): self.setting.room_for(item, self.setting.max_bin) for item in range(len(lower.counts))}

    def repeat(self, position: Position, word: int, times: Triple, line: int) -> tuple[Position, int]:
        if times == NOTHING:
            return position, 0
        if times == ONCE:
            return self.play(position, word)
        state, corners = position
        trial, _ = self.play(Position(state, corners[:1]), word)
        require(trial.state == state, line, "a repeated word must end in the state in which it began")
        moved = movement(corners[0], trial.corners[0])
        # Only `set` can move a variable by a multiple of m, and it cannot do so twice in a row.
        require(not any(any(step.slopes) for step in moved.values()), line, "the passes of a repeated word differ")
        if 2 * len(corners) > MOST_CORNERS:
            raise CannotJudge(f"the repeated words nest so deeply that they need more than {MOST_CORNERS:,} corners")

        steps = {variable: step.offset for variable, step in moved.items()}
        both = corners + [shifted(corner, steps, times.plus(ONCE, -1)) for corner in corners]
        after, paid = self.play(Position(state, both), word)
        alike = after.state == state and all(movement(old, new) == moved for old, new in zip(both, after.corners))
        require(alike, line, "the passes of a repeated word differ")
        return Position(state, after.corners[len(corners):]), paid

    def play(self, position: Position, number: int) -> tuple[Position, int]:
        word = self.words[number]
        if isinstance(word, BinWord):
            return self.play_bin(position, word)
        total = 0
        for times, part in word.parts:
            position, paid = self.repeat(position, part, Triple(offset=times), word.line)
            total += times * paid
        return position, total

    def play_bin(self, position: Position, word: BinWord) -> tuple[Position, int]:
        state, corners = position
        require(all(corner[x].is_at_least(0) for corner in corners for x in self.caps), word.line, "the items may run out before this bin")
        capped = {tuple(cap if corner[x].is_at_least(cap) else corner[x].offset for x, cap in self.caps.items()) for corner in corners}
        require(len(capped) == 1, word.line, "the policy's items, up to their caps, differ between the passes of this bin")
        items = capped.pop()
        if not anything_fits(self.setting, items, word.size):
            return position, 0

        option = None
        rule = self.rule_taken(position, word)
        if rule:
            option = chosen_option(corners[0], rule)
            if option is None or any(chosen_option(corner, rule) is not option for corner in corners[1:]):
                raise Invalid(word.line, "the policy's option differs between the passes of this bin")
            additions, sets = rule.additions(option), {counter: Triple(offset=value) for counter, value in option.sets.items()}
            state, corners = option.next_state, [shifted(corner, additions) | sets for corner in corners]
        packed = {variable: -count for variable, count in zip(self.caps, policy_packing(self.setting, option, items, word.size))}
        return Position(state, [shifted(corner, packed) for corner in corners]), word.size.cost

    def rule_taken(self, position: Position, word: BinWord) -> Rule | None:
        for rule in self.policy.rules_of_state.get(position.state, []):
            if rule.least <= word.size <= rule.largest:
                verdicts = [{satisfies(corner, condition) for corner in position.corners} for condition in rule.conditions]
                if {False} not in verdicts:
                    holds = all(verdict == {True} for verdict in verdicts)
                    require(holds, word.line, f"rule {rule.number} neither holds nor fails for one reason in all passes of this bin")
                    return rule
        return None


def refuse_endless_play(lower: LowerEnd) -> None:
    """Words that share their parts can spell exponentially many bins in a few lines."""
    plays: list[int] = []
    for word in lower.words:
        plays.append(1 if isinstance(word, BinWord) else sum(min(times, 2) * plays[part] for times, part in word.parts))
    if sum(plays[give.word] for give in lower.gives if give.times != NOTHING) > MOST_BINS_PLAYED:
        raise CannotJudge(f"the lower end needs more than {MOST_BINS_PLAYED:,} bins to be played one by one")


def policy_slopes(ratio: Ratio, lower: LowerEnd) -> tuple[int, int]:
    refuse_endless_play(lower)
    run = PolicyRun(ratio, lower)
    position = Position(0, [{Variable(letter, item): count for letter in "xn" for item, count in enumerate(lower.counts)}])
    cost = NOTHING
    for give in lower.gives:
        position, paid = run.repeat(position, give.word, give.times, give.line)
        cost = cost.plus(give.times, paid)
    return cost.slopes


class OptPass(NamedTuple):
    """What OPT does in one pass of a word."""

    items: Packing
    cost: int
    largest_skipped: Size


def opt_slopes(setting: Setting, lower: LowerEnd) -> tuple[int, int]:
    no_bin = Size(0, 0)
    passes: list[OptPass] = []
    for word in lower.words:
        if isinstance(word, BinWord):
            used = any(word.opt_packing)
            passes.append(OptPass(word.opt_packing, word.size.cost if used else 0, no_bin if used else word.size))
        else:
            passes.append(OptPass(
                tuple(sum(times * passes[part].items[item] for times, part in word.parts) for item in range(len(lower.counts))),
                sum(times * passes[part].cost for times, part in word.parts),
                max(passes[part].largest_skipped for _, part in word.parts),
            ))

    left, cost = lower.counts, NOTHING  # Only their slopes count.
    for give in lower.gives:
        if any(give.times.slopes):
            one = passes[give.word]
            may_skip = not any(any(count.slopes) for count, size in zip(left, setting.sizes) if size <= one.largest_skipped)
            require(may_skip, give.line, "OPT skips a bin while an item fits")
            left = [count.plus(give.times, -packed) for count, packed in zip(left, one.items)]
            require(all(min(count.slopes) >= 0 for count in left), give.line, "OPT packs more items than there are")
            cost = cost.plus(give.times, one.cost)
    require(not any(any(count.slopes) for count in left), lower.line, "OPT leaves items unpacked")
    return cost.slopes


def is_multiple(counts: Sequence[int], proportions: Packing) -> bool:
    """The multiple is whole if the proportions are in lowest terms."""
    return all(count * sum(proportions) == part * sum(counts) for count, part in zip(counts, proportions))


def check_lower_end(ratio: Ratio, lower: LowerEnd) -> None:
    claim, setting = ratio.claim, ratio.claim.setting
    *slopes, offsets = zip(*lower.counts)
    if isinstance(claim, Piece):
        at_ends = all(any(counts) and is_multiple(counts, end) for counts, end in zip(slopes, claim.ends))
        require(at_ends and not any(offsets), lower.line, "the family's slopes must be multiples of the piece's ends, and its offsets 0")
    else:
        require(any(slopes[0]), lower.line, "the family does not grow")
        if claim.proportions:
            in_proportion = is_multiple(slopes[0], claim.proportions) and is_multiple(offsets, claim.proportions)
            require(in_proportion, lower.line, "the family is not in the claim's proportions")
    all_fit = all(count == NOTHING or size <= setting.max_bin for count, size in zip(lower.counts, setting.sizes))
    require(all_fit, lower.line, "the family has items above the largest bin")
    opt, paid = opt_slopes(setting, lower), policy_slopes(ratio, lower)
    forced = claim.is_reached(paid, opt, slopes) if isinstance(claim, Piece) else paid[0] >= claim.lower * opt[0]
    require(forced, lower.line, "the family does not force the claim's lower end")


def check_ratio(ratio: Ratio) -> None:
    UpperCheck(ratio).run()
    if ratio.lower_end:
        check_lower_end(ratio, ratio.lower_end)


# ---- Curves ----

# A value of ℓ/s. The only float is infinity, which compares exactly with any fraction.
Proportion = Fraction | float


def proportion(counts: Sequence[Fraction | int]) -> Proportion:
    return Fraction(counts[1], counts[0]) if counts[0] else math.inf


@dataclass
class Part:
    """What one proof of a curve claims."""

    setting: Setting
    start: Proportion
    end: Proportion  # The same as the start just for a point.
    values: tuple[Fraction, Fraction]  # A piece's at its two ends; a point's lower and upper end.
    shown: str

    @property
    def is_point(self) -> bool:
        return self.start == self.end


def part_of(proof: Tree | Ratio) -> Part:
    setting = proof.setting if isinstance(proof, Tree) else proof.claim.setting
    require(len(setting.sizes) == 2 and all(setting.amounts), setting.line, "a curve's part must have two sizes with positive counts")
    require(setting.sizes[1] <= setting.max_bin, setting.line, "an item does not fit the largest bin")
    claim = proof.claim
    if isinstance(claim, Piece):
        first, second = claim.ends
        return Part(setting, proportion(first), proportion(second), (claim.value(first), claim.value(second)), claim.show())
    lower, upper = (claim.lower, claim.upper) if isinstance(claim, Claim) else (claim, claim)
    at = proportion(setting.amounts)
    return Part(setting, at, at, (lower, upper), str(lower) if lower == upper else f"from {lower} to {upper}")


def check_parts_agree(parts: list[Part]) -> None:
    for before, part in zip(parts, parts[1:]):
        one, other = ((each.scale, each.sizes, each.min_bin, each.max_bin) for each in (before.setting, part.setting))
        require(one == other, part.setting.line, "this part and the one before are for different sizes or bins")
        require(before.end <= part.start and before.start < part.end, part.setting.line, "the parts must ascend, and not overlap")


def covers_all(parts: list[Part]) -> bool:
    joined = all(before.end == part.start and before.is_point != part.is_point for before, part in zip(parts, parts[1:]))
    return joined and parts[0].start == 0 and parts[-1].end == math.inf


def describe_parts(parts: list[Part]) -> str:
    points = {part.start: part for part in parts if part.is_point}
    phrases: dict[tuple[Proportion, Proportion], str] = {}

    def sign_at(end: Proportion, value: Fraction) -> str:
        """A point with the formula's value joins the piece, and is then not listed again."""
        if end in points and points[end].values == (value, value):
            del points[end]
            return "≤"
        return "<"

    for part in parts:
        if not part.is_point:
            above = f"{part.start} {sign_at(part.start, part.values[0])} "
            below = f" {sign_at(part.end, part.values[1])} {part.end}" if part.end != math.inf else ""
            phrases[part.start, part.end] = f"{part.shown} for {above}ℓ/s{below}"
    phrases.update(((at, at), f"{point.shown} at ℓ/s = {at}") for at, point in points.items())
    coverage = "that is every proportion" if covers_all(parts) else "other proportions are not covered"
    return f"{'; '.join(phrases[key] for key in sorted(phrases))} ({coverage})"


# ---- Verdicts ----


def describe_bins(setting: Setting) -> str:
    least = f"from {setting.show(setting.min_bin)} " if setting.min_bin else ""
    scale = "in the limit of large S (a bin aS+b costs a)" if setting.scale is None else f"at S = {setting.scale}"
    return f"with bins {least}up to {setting.show(setting.max_bin)}, {scale}"


def describe_instances(setting: Setting, proportions: Packing | None) -> str:
    if proportions:
        items = ", ".join(f"{count} x {setting.show(size)}" for count, size in zip(proportions, setting.sizes))
        instances = f"the whole multiples of the items {items}"
    else:
        sizes = ", ".join(setting.show(size) for size in setting.sizes if size <= setting.max_bin)
        instances = f"any numbers of items of the sizes {sizes}"
    return f"on {instances}, {describe_bins(setting)}"


def describe_tree(tree: Tree, bound: str) -> str:
    who = "randomized online algorithm, against an oblivious adversary," if tree.randomized else "deterministic online algorithm"
    return f"no {who} has a competitive ratio below {bound}, whatever the additive constant"


def describe_policy(claim: Claim) -> str:
    return (f"the file's policy has ALG <= {claim.written_upper} * OPT + {claim.written_additive} for every bin sequence, "
            f"and meets no ratio below {claim.written_lower} with any additive constant")


def judge_tree(reader: Reader) -> str:
    tree = parse_tree(reader)
    reader.finish()
    check_tree(tree)
    return f"{describe_instances(tree.setting, lowest_terms(tree.setting))}, {describe_tree(tree, tree.written_claim)}"


def judge_ratio(reader: Reader) -> str:
    claim = parse_claim(reader)
    ratio = parse_ratio(reader, claim)
    reader.finish()
    check_ratio(ratio)
    return f"{describe_instances(claim.setting, claim.proportions)}, {describe_policy(claim)}"


def judge_optimal(reader: Reader) -> str:
    reader.line("optimal")
    tree, claim = parse_tree(reader), parse_claim(reader)
    ratio = parse_ratio(reader, claim)
    reader.finish()
    one, other = ((each.scale is None, each.sizes, each.amounts, each.min_bin, each.max_bin) for each in (tree.setting, claim.setting))
    require(one == other, claim.setting.line, "the tree and the policy are for different items or bins")
    check_tree(tree)
    check_ratio(ratio)
    return (f"{describe_instances(claim.setting, claim.proportions)}, the best competitive ratio of a deterministic online algorithm "
            f"is at least {tree.written_claim} and at most {claim.written_upper}; {describe_policy(claim)}")


def judge_curve(reader: Reader) -> str:
    reader.line("curve")
    trees: list[Tree] = []
    ratios: list[Ratio] = []
    while reader.peek() == "tree":
        trees.append(parse_tree(reader, in_curve=True))
        require(trees[-1].randomized == trees[0].randomized, trees[-1].setting.line, "only some of the parts are randomized")
    if not trees:
        ratios.append(parse_ratio(reader, parse_claim_in_curve(reader)))
        while reader.peek() == "ratio":
            ratios.append(parse_ratio(reader, parse_claim_in_curve(reader), ratios[-1].policy))
    reader.line("end")
    reader.finish()

    parts = [part_of(proof) for proof in trees or ratios]
    check_parts_agree(parts)
    for tree in trees:
        check_tree(tree)
    for ratio in ratios:
        check_ratio(ratio)

    setting, curve = parts[0].setting, describe_parts(parts)
    small, large = map(setting.show, setting.sizes)
    instances = f"on s items of size {small} and ℓ of size {large}, {describe_bins(setting)}"
    if trees:
        return f"{instances}, {describe_tree(trees[0], curve)}"
    whose = "the file's policy" if all(ratio.policy is ratios[0].policy for ratio in ratios) else "each part's own policy"
    return f"{instances}, the competitive ratio of {whose} is {curve}"


def judge(data: bytes) -> str:
    """Says what a certificate proves, or raises Invalid or CannotJudge."""
    if data.startswith(ZSTD_MAGIC):
        raise CannotJudge("it is compressed with zstd; 'zstd -dc FILE | check_certificate.py -' decompresses and checks it")
    reader = Reader(data)
    version = reader.line("gridbound-certificate").whole(least=1)
    if version > 2:
        raise CannotJudge("it is of a later version than this checker reads")
    kind = reader.peek()
    if kind not in ("tree", "ratio", "optimal", "curve", "items"):
        reader.line("tree", "ratio", "optimal", "curve", "items")  # This fails, and says what was expected.
    if kind == "items":
        raise CannotJudge("it is a certificate of worst or solve; gridbound-check reads those")
    if kind == "tree":
        if version != 1:
            raise CannotJudge("it is a tree's proof of a later version than this checker reads")
        return judge_tree(reader)
    if kind == "curve":
        reader.lines[0].require(version == 2, "version 1 has no curves")
        return judge_curve(reader)
    if version == 1:
        raise CannotJudge(f"it is a certificate of {kind} in version 1, and this checker reads version 2; gridbound-check reads both")
    return judge_ratio(reader) if kind == "ratio" else judge_optimal(reader)


# ---- The command ----


def positive(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,7}", text):
        raise argparse.ArgumentTypeError("expected a whole number from 1 to 99999999")
    return int(text)


def limit_memory(mebibytes: int) -> None:
    current, hard = resource.getrlimit(resource.RLIMIT_AS)
    if current == resource.RLIM_INFINITY or mebibytes << 20 < current:
        try:
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20, hard))
        except (OSError, ValueError):
            pass  # Some systems have no such limit, and a verdict does not depend on it.


def judge_file(name: str, seconds: int | None) -> str:
    try:
        with open(0 if name == "-" else name, "rb") as file:
            data = file.read()
    except OSError as error:
        raise CannotJudge(f"it cannot be read ({error.strerror})") from error

    # Numbers may have any length, so counting steps would not bound the work. A clock does.
    seconds = seconds or 20 + len(data) // 10_000

    def give_up(*_: object) -> NoReturn:
        raise CannotJudge(f"it needs more than {seconds} s of processor time; --time-limit allows more")

    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        return judge(data)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def announce(sentence: str) -> int:
    try:
        with open(1, "w", encoding="utf-8", closefd=False) as output:  # sys.stdout would report a failure only at exit.
            print(f"valid: {sentence}.", file=output)
    except OSError as error:
        print(f"the verdict cannot be written ({error.strerror}).", file=sys.stderr)
        return 2
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", metavar="FILE", help="the certificate, or - for standard input")
    parser.add_argument("--time-limit", type=positive, metavar="SECONDS", help="processor time (default: 20, and 1 more per 10 kB of FILE)")
    parser.add_argument("--memory", type=positive, default=1024, metavar="MIB", help="memory (default: 1024)")
    arguments = parser.parse_args()

    sys.set_int_max_str_digits(0)
    # End as other commands do, without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    limit_memory(arguments.memory)
    try:
        sentence = judge_file(arguments.file, arguments.time_limit)
    except Invalid as error:
        print(f"invalid: {error}", file=sys.stderr)
        return 1
    except CannotJudge as error:
        reason = str(error)
    except MemoryError:
        reason = ""  # The message is made below, when the memory is free again.
    else:
        return announce(sentence)
    reason = reason or f"it needs more than {arguments.memory} MiB; --memory allows more"
    print(f"cannot judge {'standard input' if arguments.file == '-' else arguments.file}: {reason}.", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
