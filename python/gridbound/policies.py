"""Policies that are written in Python."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Protocol, TypeVar

from .fields import File


@dataclass(frozen=True, slots=True)
class Items:
    """What a policy sees of the instance. Sizes ascend, and are whole."""

    sizes: tuple[int, ...]
    counts: tuple[int, ...]
    max_bin: int
    min_bin: int


Pack = Callable[[Items, list[int], list[int], int], tuple[Sequence[int], Sequence[int]]]


class Rules(Protocol):
    """It may also have `start(instance)`, which returns the first memory, and `by_class`."""

    def pack(self, instance: Items, memory: list[int], left: list[int], bin: int, /) -> tuple[Sequence[int], Sequence[int]]:
        ...


Policy = File | Pack | Rules | type[Rules]
Promising = TypeVar("Promising")


def by_class(policy: Promising) -> Promising:
    """A decorator: the promise that all bin sizes of one class get one answer."""
    setattr(policy, "by_class", True)
    return policy


def describe(sizes: list[int], counts: list[int], max_bin: int, min_bin: int) -> Items:
    return Items(tuple(sizes), tuple(counts), max_bin, min_bin)


def named_rules(policy: object) -> tuple[str, object]:
    """A name for the results, and an object with `pack`."""
    name = getattr(policy, "__name__", type(policy).__name__)
    if isinstance(policy, type):
        policy = policy()
    if hasattr(policy, "pack"):
        return name, policy
    if not callable(policy):
        raise ValueError(f"policy: {policy!r} is not a name, a file, a function or a class with pack")
    return name, SimpleNamespace(pack=policy, **{key: getattr(policy, key) for key in ("start", "by_class") if hasattr(policy, key)})
