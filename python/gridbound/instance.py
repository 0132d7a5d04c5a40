"""Items and their bounds on bins."""

import json
import math
from fractions import Fraction
from functools import cached_property
from typing import cast

from . import _core
from .fields import File, Runs, Size, fields_of, runs_text
from .records import Problem, WrittenSize
from .results import Result


class Instance:
    """Items as text such as "3xS, 2x2S+1", as {size: count}, as a list of sizes, or from a file.

    Without `size`, S is left open: a question about one instance takes 100, and one about every scale lets it grow. The
    sizes are then text. Instances with the same items and bounds are equal, however they were written.

    >>> restricted(3, 2).sizes, restricted(3, 2, size=10).sizes
    (('S', '2S-1'), (10, 19))
    """

    def __init__(self, items: Runs | None = None, max_bin: Size | None = None, *, size: int | None = None,
                 min_bin: Size | None = None, additive: Size | None = None, items_file: File | None = None,
                 problem: str | None = None, small: int | None = None, large: int | None = None) -> None:
        given = dict(items=None if items is None else runs_text(items), small=small, large=large, items_file=items_file,
                     problem=problem, max_bin=max_bin, size=size, min_bin=min_bin, additive=additive)
        self.keywords: dict[str, object] = {name: value for name, value in given.items() if value is not None}
        self._read  # bad input is refused here

    @cached_property
    def _read(self) -> Result:
        return Result(json.loads(_core.instance(fields_of(self.keywords))))

    @property
    def sizes(self) -> tuple[WrittenSize, ...]:
        """Ascending, and each once."""
        return tuple(self._read["sizes"])

    @property
    def counts(self) -> tuple[int, ...]:
        """By size."""
        return tuple(self._read["counts"])

    @property
    def max_bin(self) -> WrittenSize:
        return cast(WrittenSize, self._read["max_bin"])

    @property
    def min_bin(self) -> WrittenSize | None:
        return cast(WrittenSize | None, self._read["min_bin"])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._read == other._read

    def __hash__(self) -> int:
        return hash((self.sizes, self.counts, self.max_bin))

    def __repr__(self) -> str:
        return "Instance(" + ", ".join(f"{name}={value!r}" for name, value in self.keywords.items()) + ")"


AnyInstance = Instance | Problem


def instance_of(given: object) -> Instance:
    """An Instance, or a result's `instance`."""
    if isinstance(given, Instance):
        return given
    if not isinstance(given, Problem):
        raise ValueError(f"{given!r} is not an Instance; make one with Instance or restricted")
    numbers = [*(size for _, size in given["items"]), given["max_bin"], given.get("min_bin"), given["additive"]]
    step = Fraction(1, math.lcm(*(number.denominator for number in numbers if isinstance(number, Fraction))))
    if given.get("step", step) != step:
        raise ValueError(f"that result's bins come in steps of {given['step']}, and those of its items in steps of {step}; "
                         "make the Instance that you mean")
    return Instance(given["items"], given["max_bin"], min_bin=given.get("min_bin"), additive=given["additive"] or None)


def restricted(small: int, large: int, size: int | None = None, *, max_bin: Size | None = None,
               min_bin: Size | None = None, additive: Size | None = None) -> Instance:
    """The paper's problem: items of the sizes S and 2S-1, and bins up to 4S-3."""
    return Instance(small=small, large=large, size=size, max_bin=max_bin, min_bin=min_bin, additive=additive)
