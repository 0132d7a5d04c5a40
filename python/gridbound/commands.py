"""A function for each command. `gridbound COMMAND --help` describes the keywords.

Each also takes the budgets `threads`, `memory` and `time_limit`, and `progress`. Those that take an instance also take
the keywords of Instance, which go before the instance's own.
"""

import csv
import json
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from .calling import by_policy, call
from .fields import File, Runs, Size, plain, text_of
from .instance import Instance
from .policies import Policy
from .results import Result, Results

GRID_SETTINGS = {"version", "command", "grid", "time-limit", "memory", "threads", "certificate"}
Policies = Policy | Sequence[Policy] | None


def given(named: dict[str, Any], *others: str) -> dict[str, Any]:
    """A function's keywords, from its locals."""
    return {**{key: value for key, value in named.items() if key not in ("more", *others)}, **named["more"]}


def ratio(instance: Instance | None = None, policy: Policies = None, *, any_proportion: bool = False,
          scale: int | None = None, certificate: File | None = None, rules: File | None = None, coq: File | None = None,
          adversary: File | Sequence[File] | None = None, curve: bool = False, latex: File | None = None, plot: File | None = None,
          csv: File | None = None, **more: Any) -> Any:
    """Each policy's competitive ratio, with the counts as proportions. With `curve`, a Curve over all of them."""
    return by_policy(call("ratio", None, given(locals())), policy)


def optimal(instance: Instance | None = None, *, strategy: File | None = None, tree: File | None = None,
            certificate: File | None = None, html: File | None = None, checkpoint: File | None = None,
            seed: int | None = None, rounds: int | None = None, coq: File | None = None, latex: File | None = None,
            plot: File | None = None, phases_only: bool = False, **more: Any) -> Result:
    """The best algorithm and the best adversary that can be found: `lower`, `upper` and `tight`."""
    return call("optimal", None, given(locals()))


def worst(instance: Instance | None = None, policy: Policies = None, *, certificate: File | None = None,
          dot: File | None = None, plot: File | None = None, method: str | None = None, kernel: str | None = None,
          latex: File | None = None, **more: Any) -> Any:
    """Each policy's worst bin sequence on one instance."""
    return by_policy(call("worst", None, given(locals())), policy)


def replay(instance: Instance | None = None, policy: Policies = None, bins: Runs | Result | None = None, *,
           bins_file: File | None = None, plot: File | None = None, **more: Any) -> Any:
    """What the policies and OPT do on these bins: text, sizes, pairs (count, size), or a result that has bins."""
    return by_policy(call("replay", None, given(locals())), policy)


def solve(instance: Instance | None = None, *, at: Size | None = None, no_baseline: bool = False, checkpoint: File | None = None,
          certificate: File | None = None, dot: File | None = None, html: File | None = None, method: str | None = None,
          kernel: str | None = None, **more: Any) -> Result:
    """The best ratio that any online algorithm can guarantee on one instance."""
    return call("solve", None, given(locals()))


def adversary(instance: Instance | None = None, policy: Policies = None, *, all_replies: bool = False,
              dot: File | None = None, **more: Any) -> Any:
    """Theorem 3.1's adversary against each policy."""
    return by_policy(call("adversary", None, given(locals())), policy)


def bounds(*, small: int | Sequence[int] | None = None, large: int | Sequence[int] | None = None,
           size: int | Sequence[int] | None = None, policy: Policies = None, csv: File | None = None,
           plot: File | None = None, latex: File | None = None, **more: Any) -> Result:
    """Theorems 3.1 and 6.3 as S and the number of items grow. `rows` is the table."""
    return call("bounds", None, given(locals()))


def audit(name: str | None = None, *, depth: int | None = None, **more: Any) -> Result:
    """Tests one statement of the paper, or all, on small cases."""
    return call("audit", name, given(locals(), "name"))


def prove(tree: File | Sequence[File], *, size: int | None = None, randomized: bool = False, min_bin: Size | None = None,
          certificate: File | None = None, dot: File | None = None, coq: File | None = None, curve: bool = False,
          small: int | None = None, large: int | None = None, latex: File | None = None, plot: File | None = None,
          **more: Any) -> Any:
    """What a batch tree, a file or its text, forces at every scale. With `curve`, a Curve for the best of a list of trees."""
    whole = call("prove", tree, given(locals(), "tree"))
    return by_policy(whole, "") if curve else whole


def play(tree: File, policy: Policies = None, *, scale: int | None = None, size: int | None = None,
         min_bin: Size | None = None, plot: File | None = None, **more: Any) -> Any:
    """A batch tree against each policy, on a real instance."""
    return by_policy(call("play", tree, given(locals(), "tree")), policy)


def hunt(*, from_: File | None = None, out: File | None = None, archive: File | None = None,
         merge: File | Sequence[File] | None = None, policy: Policy | None = None, sizes: int | None = None,
         max_bin: Size | None = None, min_bin: Size | None = None, keep_sizes: bool = False, randomized: bool = False,
         scout: bool = False, seed: int | None = None, rounds: int | None = None, **more: Any) -> Result:
    """Searches for a tree that forces more or, with `policy`, for the items on which it does worst."""
    return call("hunt", None, given(locals()))


def check(certificate: File, **more: Any) -> Result:
    """Verifies a certificate: `valid`, and in `message` what it proves or why it does not."""
    return call("check", certificate, given(locals(), "certificate"))


def batch(grid: File | Mapping[str, Any], out: File | None = None, *, dry_run: bool = False, shard: str | None = None,
          merge: bool = False, plot: File | None = None, slurm: bool = False, partition: str | None = None,
          jobs: int | None = None, **more: Any) -> Results:
    """Runs a grid: a file, or a dict of its keys and axes. The rows are those of results.csv, with `ratio` as a Fraction.

    Without `out`, nothing is kept on disk.
    """
    keywords = given(locals(), "grid")
    with tempfile.TemporaryDirectory() as folder:
        whole = call("batch", grid_text(grid) if isinstance(grid, Mapping) else grid,
                     {**keywords, "out": out or (None if slurm else folder)})
        rows = Results(table_rows(Path(whole["table"])) if "table" in whole else [])
    rows.whole = whole
    return rows


def grid_text(grid: Mapping[str, Any]) -> str:
    def value_text(value: object) -> str:
        value = plain(value)
        if isinstance(value, Mapping):
            return "{" + ", ".join(f"{json.dumps(key)} = {value_text(each)}" for key, each in value.items()) + "}"
        if isinstance(value, Iterable) and not isinstance(value, str):
            return "[" + ", ".join(map(value_text, value)) + "]"
        return json.dumps(value if isinstance(value, int) else text_of(value), ensure_ascii=False)

    settings = {key.replace("_", "-"): value for key, value in grid.items() if key.replace("_", "-") in GRID_SETTINGS}
    axes = {key: value for key, value in grid.items() if key.replace("_", "-") not in GRID_SETTINGS}
    whole = {**settings, "grid": {**settings.get("grid", {}), **axes}}
    return "".join(f"{json.dumps(key)} = {value_text(value)}\n" for key, value in whole.items())


def table_rows(path: Path) -> list[Result]:
    def cell_value(key: str, cell: str) -> object:
        if cell.isdigit() or cell in ("", "true", "false"):
            return json.loads(cell.lstrip("0") or ("0" if cell else "null"))
        return float(cell) if key in ("decimal", "lower", "upper", "alg", "opt") else cell

    with open(path, newline="", encoding="utf-8") as file:
        rows = [Result({key: cell_value(key, cell) for key, cell in row.items()}) for row in csv.DictReader(file)]
    for row in rows:
        row["ratio"] = row["numerator"] and Fraction(row["numerator"], row["denominator"])
    return rows
