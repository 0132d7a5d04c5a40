"""Python's values as the text that a request's fields take."""

import math
import os
import warnings
from collections.abc import ItemsView, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

Size = int | float | str | Fraction | Decimal
File = str | os.PathLike[str]
Runs = str | Mapping[Any, int] | Iterable[Size] | Iterable[tuple[int, Size]]
Fields = list[tuple[str, bytes]]
LARGEST_TYPED_DENOMINATOR = 10_000


def plain(value: Any) -> Any:
    """NumPy's arrays and numbers, and pandas's columns, as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def warn_if_rounded(value: float) -> None:
    """Python makes 0.6666666666666666 of 2/3, and an exact answer about the one may be wrong for the other."""
    if math.isfinite(value):
        meant = Fraction(value).limit_denominator(LARGEST_TYPED_DENOMINATOR)
        if float(meant) == value and meant != Fraction(str(value)):
            warnings.warn(f'{value} is read as that decimal, which is not {meant}; for the fraction, give "{meant}"', stacklevel=2)


def text_of(value: object) -> str:
    """A float stands for the decimal that it prints as."""
    if isinstance(value, float):
        warn_if_rounded(value)
    if isinstance(value, float | Decimal):
        return format(Decimal(str(value)), "f")
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return " ".join(map(text_of, value))
    return str(value)


def runs_text(runs: Runs) -> str:
    """From text, {size: count}, a list of sizes, or a list of (count, size)."""
    if isinstance(runs, str):
        return runs
    if not isinstance(runs, Iterable):
        raise ValueError(f"{runs!r} is not text, a list or a dict")
    if isinstance(runs, bytes | bytearray) or hasattr(runs, "columns"):
        raise ValueError(f"a {type(runs).__name__} could be read in several ways; give text, a list or a dict")
    # A Series that has the label 0 is numbered by position, since 0 is no size.
    if hasattr(runs, "to_dict") and 0 not in runs.to_dict():
        raise ValueError("the Series could be a list of sizes or {size: count}; give its .tolist() or its .to_dict()")
    by_size: Any = runs.items() if isinstance(runs, Mapping) else runs
    pairs: Iterable[Any] = [(count, size) for size, count in by_size] if isinstance(by_size, ItemsView) else runs
    parts = []
    for run in pairs:
        count, *size = run if isinstance(run, Iterable) and not isinstance(run, str) else (None, run)
        if len(size) != 1:
            raise ValueError(f"{run!r} is not a size or a pair (count, size)")
        parts.append(("" if count is None else text_of(count) + "x") + text_of(size[0]))
    return "; ".join(parts)


def fields_of(keywords: Mapping[str, object]) -> Fields:
    """None and False leave a field out. The name "" is the command's operand."""
    def text(name: str, value: object) -> str:
        is_rough = name == "time_limit" and isinstance(value, float)
        return "" if value is True else text_of(Decimal(str(value)) if is_rough else value)

    return [(name.rstrip("_").replace("_", "-"), os.fsencode(text(name, value)))
            for name, value in keywords.items() if value is not None and value is not False]
