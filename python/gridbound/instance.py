"""Items and their bounds on bins."""

from . import _core
from .fields import File, Runs, Size, fields_of, runs_text


class Instance:
    """Items as text such as "3xS, 2x2S+1", as {size: count}, as a list of sizes, or from a file.

    Without `size`, S is what each command takes without -S: 100 for one instance, and the limit for every scale.
    """

    def __init__(self, items: Runs | None = None, max_bin: Size | None = None, *, size: int | None = None,
                 min_bin: Size | None = None, additive: Size | None = None, items_file: File | None = None,
                 problem: str | None = None, small: int | None = None, large: int | None = None) -> None:
        given = dict(items=None if items is None else runs_text(items), small=small, large=large, items_file=items_file,
                     problem=problem, max_bin=max_bin, size=size, min_bin=min_bin, additive=additive)
        self.keywords: dict[str, object] = {name: value for name, value in given.items() if value is not None}
        _core.validate(fields_of(self.keywords))

    def __repr__(self) -> str:
        return "Instance(" + ", ".join(f"{name}={value!r}" for name, value in self.keywords.items()) + ")"


def restricted(small: int, large: int, size: int | None = None, *, max_bin: Size | None = None,
               min_bin: Size | None = None, additive: Size | None = None) -> Instance:
    """The paper's problem: items of the sizes S and 2S-1, and bins up to 4S-3."""
    return Instance(small=small, large=large, size=size, max_bin=max_bin, min_bin=min_bin, additive=additive)
