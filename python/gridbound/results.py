"""A command's JSON, with fractions for ratios."""

import base64
import html
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

TEXT_FIELDS = {"policy", "name", "table", "next"}


def converted(value: Any, key: str = "") -> Any:
    if isinstance(value, dict):
        return Result(value)
    if isinstance(value, list):
        entries = [converted(entry, key) for entry in value]
        return Results(entries) if entries and isinstance(entries[0], Result) else entries
    is_ratio = isinstance(value, str) and key not in TEXT_FIELDS and re.fullmatch(r"-?\d+/\d+", value)
    return Fraction(value) if is_ratio else value


def shown(value: object, longest: int = 80) -> str:
    text = repr(value) if isinstance(value, str) and "\n" in value else str(value)
    return text if len(text) <= longest else text[:longest - 1] + "…"


def picture_of(plot: Path | None) -> str:
    kind = {".svg": "svg+xml", ".png": "png"}.get(plot.suffix.lower()) if plot and plot.is_file() else None
    return f'<img src="data:image/{kind};base64,{base64.b64encode(plot.read_bytes()).decode()}">' if plot and kind else ""


def table(rows: Iterable[Iterable[object]]) -> str:
    cells = ("".join(f'<td style="text-align:left">{html.escape(shown(cell))}</td>' for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


class Result(dict[str, Any]):
    """The JSON's fields, as keys and as attributes. `text` is what the command prints.

    `stopped` is None, or "time", "memory" or "signal"; the fields then hold what was proven.
    """

    text = ""
    notes: tuple[str, ...] = ()
    plot: Path | None = None
    picture = ""  # the plot, as HTML

    def __init__(self, fields: Mapping[str, Any]) -> None:
        super().__init__({key: converted(value, key) for key, value in fields.items()})

    def __getattr__(self, name: str) -> Any:
        if name in self or name == "stopped":
            return self.get(name)
        raise AttributeError(f"the result has no field {name!r}, only {', '.join(self)}")

    def __bool__(self) -> bool:
        """The answer to a question of yes or no is true only for yes."""
        return bool(self.get("valid", self.get("holds", len(self))))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def plain_fields(self) -> dict[str, Any]:
        return {key: value for key, value in self.items() if not isinstance(value, Result | Results)}

    def __repr__(self) -> str:
        return "Result(" + ", ".join(f"{key}={shown(value)}" for key, value in self.plain_fields().items()) + ")"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        details = f"<details><summary>In full</summary><pre>{html.escape(self.text)}</pre></details>" if self.text else ""
        return table(self.plain_fields().items()) + details + self.picture


class Results(list[Result]):
    """Rows, as pandas.DataFrame takes them. The fields of the whole answer are attributes."""

    whole = Result({})

    def __getattr__(self, name: str) -> Any:
        return getattr(self.whole, name)

    def _repr_html_(self) -> str:
        if self and all("pieces" in row for row in self):
            return "".join(row.formulas_html() for row in self) + self.whole.picture
        keys = list(dict.fromkeys(key for row in self for key in row.plain_fields()))
        return table([keys, *([row.get(key, "") for key in keys] for row in self)]) + self.whole.picture


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` holds what was proven."""

    def __init__(self, result: Result) -> None:
        super().__init__("the search was stopped; this exception's `result` holds what was proven")
        self.result = result
