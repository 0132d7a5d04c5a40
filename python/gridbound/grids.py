"""A dict as a grid file, and results.csv as rows."""

import csv
import json
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from .answers import BatchRow
from .calling import OwnPolicies, listed
from .fields import plain, text_of
from .instance import Instance

SETTINGS = {"version", "command", "time-limit", "memory", "threads", "certificate"}


def value_text(value: object) -> str:
    value = plain(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(key)} = {value_text(each)}" for key, each in value.items()) + "}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "[" + ", ".join(map(value_text, value)) + "]"
    return json.dumps(value if isinstance(value, int) else text_of(value), ensure_ascii=False)


class WrittenGrid:
    """It has one key on each line, so that a message about a line can name the key."""

    def __init__(self, grid: Mapping[str, Any]) -> None:
        settings = {key: value for key, value in grid.items() if key.replace("_", "-") in SETTINGS}
        axes = {**grid.get("grid", {}), **{key: value for key, value in grid.items() if key not in (*settings, "grid")}}
        if "command" not in settings:
            raise ValueError('grid: the command is missing, as in {"command": "worst", "small": [2, 4], "large": 2}')
        for key, value in axes.items():
            if any(isinstance(each, Instance) for each in listed(value)):
                raise ValueError(f"grid[{key!r}]: give an Instance's keywords, such as items and max_bin, as keys of the grid")
        self.policies = OwnPolicies()
        if "policy" in axes:
            given = plain(axes["policy"])
            policies = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else given
            axes["policy"] = [self.policies.name_of(policy, policies) for policy in listed(policies)]
        self.keys = [*settings, "grid", *axes]
        above, below = ([f"{json.dumps(key)} = {value_text(value)}\n" for key, value in part.items()] for part in (settings, axes))
        self.text = "".join([*above, "[grid]\n", *below])

    def reword(self, message: str) -> str:
        def keyword(place: re.Match[str]) -> str:
            key = self.keys[int(place[1]) - 1]
            return "grid" if key == "grid" else f"grid[{key!r}]"

        return re.sub(r"^grid: line (\d+)", keyword, message)


def table_rows(path: Path) -> list[BatchRow]:
    def cell_value(key: str, cell: str) -> object:
        if cell.isdigit() or cell in ("", "true", "false"):
            return json.loads(cell.lstrip("0") or ("0" if cell else "null"))
        return float(cell) if key in ("decimal", "lower", "upper", "alg", "opt") else cell

    with open(path, newline="", encoding="utf-8") as file:
        rows = [BatchRow({key: cell_value(key, cell) for key, cell in row.items()}) for row in csv.DictReader(file)]
    for row in rows:
        row["ratio"] = row["numerator"] and Fraction(row["numerator"], row["denominator"])
        row.setdefault("error", None)
    return rows
