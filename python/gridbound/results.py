"""A command's JSON, with fractions for ratios."""

import base64
import html
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_type_hints

TEXT_FIELDS = {"policy", "name", "table", "next", "error"}


def record_in(hint: object) -> type["Result"] | None:
    """The kind of result that a field of this type holds, alone or in a list."""
    if isinstance(hint, type) and issubclass(hint, Result):
        return hint
    return next(filter(None, map(record_in, get_args(hint))), None)


@cache
def records_of(kind: type["Result"]) -> dict[str, type["Result"] | None]:
    return {name: record_in(hint) for name, hint in get_type_hints(kind).items()}


def converted(value: Any, key: str, kind: type["Result"]) -> Any:
    if isinstance(value, dict):
        return kind(value)
    if isinstance(value, list):
        entries = [converted(entry, key, kind) for entry in value]
        return Results(entries) if entries and isinstance(entries[0], Result) else entries
    is_ratio = isinstance(value, str) and key not in TEXT_FIELDS and re.fullmatch(r"-?\d+/\d+", value)
    return Fraction(value) if is_ratio else value


def in_full(value: object) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(in_full, value)) + "]"
    return repr(value) if isinstance(value, str) and "\n" in value else str(value)


def shown(value: object, longest: int = 80) -> str:
    text = in_full(value)
    return text if len(text) <= longest or isinstance(value, Result | Results) else text[:longest - 1] + "…"


def picture_of(plot: Path | None) -> str:
    kind = {".svg": "svg+xml", ".png": "png"}.get(plot.suffix.lower()) if plot and plot.is_file() else None
    return f'<img src="data:image/{kind};base64,{base64.b64encode(plot.read_bytes()).decode()}">' if plot and kind else ""


def table(rows: Iterable[Iterable[object]]) -> str:
    cells = ("".join(f'<td style="text-align:left">{html.escape(shown(cell))}</td>' for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


class Result(dict[str, Any]):
    """The JSON's fields, as keys and as attributes. Each command has a subclass that gives their types."""

    stopped: Annotated[str | None, 'None, or "time", "memory" or "signal"; the fields then hold what was proven']
    text: Annotated[str, "what the command prints"] = ""
    notes: tuple[str, ...] = ()
    plot: Path | None = None
    picture = ""  # the plot, as HTML

    def __init__(self, fields: Mapping[str, Any]) -> None:
        records = records_of(type(self))
        super().__init__({key: converted(value, key, records.get(key) or Result) for key, value in fields.items()})

    def __getattr__(self, name: str) -> Any:
        key = name if name in self or name.startswith("_") else name.rstrip("_").replace("_", "-")  # from_, and a grid's max-bin
        if key in self or key == "stopped":
            return self.get(key)
        raise AttributeError(f"the result has no field {name!r}, only {', '.join(self)}")

    def __bool__(self) -> bool:
        """The answer to a question of yes or no is true only for yes."""
        return bool(self.get("valid", self.get("holds", len(self))))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def plain_fields(self) -> dict[str, Any]:
        return {key: value for key, value in self.items() if not isinstance(value, Result | Results)}

    def shown_fields(self) -> dict[str, Any]:
        """A command's answer leaves its long parts out, and each of those shows in full."""
        return self.plain_fields() if self.text else self

    def __repr__(self) -> str:
        shown_fields = self.shown_fields()
        parts = (f"{key}={shown(value) if key in shown_fields else '…'}" for key, value in self.items())
        return f"{type(self).__name__}({', '.join(parts)})"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        details = f"<details><summary>In full</summary><pre>{html.escape(self.text)}</pre></details>" if self.text else ""
        return table(self.shown_fields().items()) + details + self.picture


Row = TypeVar("Row", bound=Result)


class Results(list[Row]):
    """Rows, as pandas.DataFrame takes them. The fields of the whole answer are attributes."""

    whole = Result({})

    def __getattr__(self, name: str) -> Any:
        return getattr(self.whole, name)

    def _repr_html_(self) -> str:
        if self and all("pieces" in row for row in self):
            return "".join(row.formulas_html() for row in self) + self.whole.picture
        keys = list(dict.fromkeys(key for row in self for key in row.shown_fields()))
        return table([keys, *([row.get(key, "") for key in keys] for row in self)]) + self.whole.picture


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` holds what was proven."""

    def __init__(self, result: Result) -> None:
        super().__init__("the search was stopped; this exception's `result` holds what was proven")
        self.result = result
