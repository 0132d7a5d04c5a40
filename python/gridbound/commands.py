"""A function for each command.

The overloads only tell editors what each call returns. A call without a policy fits two of them, and the first is meant.
"""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, overload

from .answers import (AdversaryResult, AuditResult, BatchRow, BoundsResult, CheckResult, HuntResult, OptimalResult, PlayResult,
                      ProveResult, RatioResult, ReplayResult, SolveResult, WorstResult)
from .calling import Progress, by_policy, call
from .curves import Curve
from .fields import File, Runs, Size
from .grids import WrittenGrid, table_rows
from .helping import documented
from .instance import AnyInstance
from .policies import Policy
from .results import Result, Results

Policies = Policy | Sequence[Policy] | None
Several = list[Any] | tuple[Policy, ...] | None
A_TREE = "a batch tree: a file, or its text"


def given(named: dict[str, Any], *others: str) -> dict[str, Any]:
    """A function's keywords, from its locals."""
    return {**{key: value for key, value in named.items() if key not in ("more", *others)}, **named["more"]}


@overload
def ratio(  # type: ignore[misc]
        instance: AnyInstance | None = None, policy: Several = None, *, any_proportion: bool = False, scale: int | None = None,
        certificate: File | None = None, rules: File | None = None, coq: File | None = None,
        adversary: File | Sequence[File] | None = None, curve: Literal[False] = False, latex: File | None = None,
        plot: File | None = None, csv: File | None = None, threads: int | None = None, memory: Size | None = None,
        time_limit: Size | None = None, progress: Progress = None, **more: Any) -> Results[RatioResult]:
    ...


@overload
def ratio(instance: AnyInstance | None = None, policy: Policy = ..., *, any_proportion: bool = False, scale: int | None = None,
          certificate: File | None = None, rules: File | None = None, coq: File | None = None,
          adversary: File | Sequence[File] | None = None, curve: Literal[False] = False, latex: File | None = None,
          plot: File | None = None, csv: File | None = None, threads: int | None = None, memory: Size | None = None,
          time_limit: Size | None = None, progress: Progress = None, **more: Any) -> RatioResult:
    ...


@overload
def ratio(  # type: ignore[misc]
        instance: AnyInstance | None = None, policy: Several = None, *, curve: Literal[True], certificate: File | None = None,
        adversary: File | Sequence[File] | None = None, latex: File | None = None, plot: File | None = None,
        csv: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
        progress: Progress = None, **more: Any) -> Results[Curve]:
    ...


@overload
def ratio(instance: AnyInstance | None = None, policy: Policy = ..., *, curve: Literal[True], certificate: File | None = None,
          adversary: File | Sequence[File] | None = None, latex: File | None = None, plot: File | None = None,
          csv: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
          progress: Progress = None, **more: Any) -> Curve:
    ...


@documented(RatioResult, Curve)
def ratio(instance: AnyInstance | None = None, policy: Policies = None, *, any_proportion: bool = False, scale: int | None = None,
          certificate: File | None = None, rules: File | None = None, coq: File | None = None,
          adversary: File | Sequence[File] | None = None, curve: bool = False, latex: File | None = None,
          plot: File | None = None, csv: File | None = None, threads: int | None = None, memory: Size | None = None,
          time_limit: Size | None = None, progress: Progress = None, **more: Any) -> Result | Results[Any]:
    """Computes and proves each policy's competitive ratio. The instance's counts are proportions.

    One policy gives one result. A list of them, or none, gives a row for each. With `curve`, each is a Curve.

    >>> gb.ratio(gb.restricted(3, 2), "alternate").ratio
    Fraction(9, 7)
    >>> gb.ratio(policy="memoryless", curve=True)(3, 2)
    Fraction(5, 4)
    """
    whole = call(Result, "ratio", None, given(locals()))
    return by_policy(Curve, whole, policy) if curve else by_policy(RatioResult, whole, policy)


@documented(OptimalResult)
def optimal(instance: AnyInstance | None = None, *, strategy: File | None = None, tree: File | None = None,
            certificate: File | None = None, html: File | None = None, checkpoint: File | None = None, seed: int | None = None,
            rounds: int | None = None, coq: File | None = None, latex: File | None = None, plot: File | None = None,
            phases_only: bool = False, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
            progress: Progress = None, **more: Any) -> OptimalResult:
    """Finds the best algorithm for these items at every scale, and an adversary that shows it.

    >>> best = gb.optimal(gb.restricted(2, 1))
    >>> best.ratio, gb.prove(best.tree).ratio
    (Fraction(5, 4), Fraction(5, 4))
    """
    return call(OptimalResult, "optimal", None, given(locals()))


@overload
def worst(  # type: ignore[misc]
        instance: AnyInstance | None = None, policy: Several = None, *, certificate: File | None = None, dot: File | None = None,
        plot: File | None = None, method: str | None = None, kernel: str | None = None, latex: File | None = None,
        threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
        **more: Any) -> Results[WorstResult]:
    ...


@overload
def worst(instance: AnyInstance | None = None, policy: Policy = ..., *, certificate: File | None = None, dot: File | None = None,
          plot: File | None = None, method: str | None = None, kernel: str | None = None, latex: File | None = None,
          threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
          **more: Any) -> WorstResult:
    ...


@documented(WorstResult)
def worst(instance: AnyInstance | None = None, policy: Policies = None, *, certificate: File | None = None,
          dot: File | None = None, plot: File | None = None, method: str | None = None, kernel: str | None = None,
          latex: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
          progress: Progress = None, **more: Any) -> WorstResult | Results[WorstResult]:
    """Finds each policy's worst bin sequence on one instance.

    One policy gives one result. A list of them, or none, gives a row for each.

    >>> gb.worst(gb.restricted(24, 16), "alternate").ratio
    Fraction(1795, 1398)
    """
    return by_policy(WorstResult, call(Result, "worst", None, given(locals())), policy)


@overload
def replay(  # type: ignore[misc]
        instance: AnyInstance | None = None, policy: Several = None, bins: Runs | Result | None = None, *,
        bins_file: File | None = None, plot: File | None = None, threads: int | None = None, memory: Size | None = None,
        time_limit: Size | None = None, progress: Progress = None, **more: Any) -> Results[ReplayResult]:
    ...


@overload
def replay(instance: AnyInstance | None = None, policy: Policy = ..., bins: Runs | Result | None = None, *,
           bins_file: File | None = None, plot: File | None = None, threads: int | None = None, memory: Size | None = None,
           time_limit: Size | None = None, progress: Progress = None, **more: Any) -> ReplayResult:
    ...


@documented(ReplayResult, bins="text such as '12x2S, 24xS', sizes, pairs (count, size), or a result that has bins")
def replay(instance: AnyInstance | None = None, policy: Policies = None, bins: Runs | Result | None = None, *,
           bins_file: File | None = None, plot: File | None = None, threads: int | None = None, memory: Size | None = None,
           time_limit: Size | None = None, progress: Progress = None, **more: Any) -> ReplayResult | Results[ReplayResult]:
    """Shows what the policies and OPT do on given bins.

    One policy gives one result. A list of them, or none, gives a row for each.

    >>> gb.replay(gb.restricted(2, 1), "prefer-small", [200, 100, 100]).alg
    597
    """
    return by_policy(ReplayResult, call(Result, "replay", None, given(locals())), policy)


@documented(SolveResult)
def solve(instance: AnyInstance | None = None, *, at: Size | None = None, no_baseline: bool = False,
          checkpoint: File | None = None, certificate: File | None = None, dot: File | None = None, html: File | None = None,
          method: str | None = None, kernel: str | None = None, threads: int | None = None, memory: Size | None = None,
          time_limit: Size | None = None, progress: Progress = None, **more: Any) -> SolveResult:
    """Finds the best ratio that any online algorithm can guarantee on one instance.

    >>> gb.solve(gb.restricted(6, 4), at="3/2").holds
    True
    """
    return call(SolveResult, "solve", None, given(locals()))


@overload
def adversary(  # type: ignore[misc]
        instance: AnyInstance | None = None, policy: Several = None, *, all_replies: bool = False, dot: File | None = None,
        threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
        **more: Any) -> Results[AdversaryResult]:
    ...


@overload
def adversary(instance: AnyInstance | None = None, policy: Policy = ..., *, all_replies: bool = False, dot: File | None = None,
              threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
              **more: Any) -> AdversaryResult:
    ...


@documented(AdversaryResult)
def adversary(instance: AnyInstance | None = None, policy: Policies = None, *, all_replies: bool = False, dot: File | None = None,
              threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
              **more: Any) -> AdversaryResult | Results[AdversaryResult]:
    """Plays Theorem 3.1's adversary against each policy.

    One policy gives one result. A list of them, or none, gives a row for each.

    >>> gb.adversary(gb.restricted(24, 6), "prefer-large").case
    'I.1'
    """
    return by_policy(AdversaryResult, call(Result, "adversary", None, given(locals())), policy)


@documented(BoundsResult, policy="also check the upper bound for this policy, or for each of a list")
def bounds(*, small: int | Sequence[int] | None = None, large: int | Sequence[int] | None = None,
           size: int | Sequence[int] | None = None, policy: Policies = None, csv: File | None = None, plot: File | None = None,
           latex: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
           progress: Progress = None, **more: Any) -> BoundsResult:
    """Checks Theorems 3.1 and 6.3 as S and the number of items grow.

    >>> gb.bounds(small=6, large=4, size=[10, 100]).holds
    True
    """
    return call(BoundsResult, "bounds", None, given(locals()))


@documented(AuditResult, name="one statement of the paper (default: all)")
def audit(name: str | None = None, *, depth: int | None = None, threads: int | None = None, memory: Size | None = None,
          time_limit: Size | None = None, progress: Progress = None, **more: Any) -> AuditResult:
    """Tests statements of the paper exhaustively on small cases.

    >>> gb.audit("Lemma 7.1", depth=1).claims[0].holds
    True
    """
    return call(AuditResult, "audit", name, given(locals(), "name"))


@overload
def prove(tree: File | Sequence[File], *, size: int | None = None, randomized: bool = False, min_bin: Size | None = None,
          certificate: File | None = None, dot: File | None = None, coq: File | None = None, curve: Literal[False] = False,
          small: int | None = None, large: int | None = None, latex: File | None = None, plot: File | None = None,
          threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
          **more: Any) -> ProveResult:
    ...


@overload
def prove(tree: File | Sequence[File], *, size: int | None = None, randomized: bool = False, min_bin: Size | None = None,
          curve: Literal[True], certificate: File | None = None, latex: File | None = None, plot: File | None = None,
          threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
          **more: Any) -> Curve:
    ...


@documented(ProveResult, Curve, tree=A_TREE + "; with curve, also a list of them")
def prove(tree: File | Sequence[File], *, size: int | None = None, randomized: bool = False, min_bin: Size | None = None,
          certificate: File | None = None, dot: File | None = None, coq: File | None = None, curve: bool = False,
          small: int | None = None, large: int | None = None, latex: File | None = None, plot: File | None = None,
          threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None,
          **more: Any) -> Result | Results[Curve]:
    """Proves what a batch tree forces at every scale. With `curve`, it gives a Curve for the best of the trees.

    >>> gb.prove(gb.optimal(gb.restricted(4, 1)).tree).ratio
    Fraction(7, 6)
    """
    whole = call(ProveResult, "prove", tree, given(locals(), "tree"))
    return by_policy(Curve, whole, "") if curve else whole


@overload
def play(  # type: ignore[misc]
        tree: File, policy: Several = None, *, scale: int | None = None, size: int | None = None, min_bin: Size | None = None,
        plot: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
        progress: Progress = None, **more: Any) -> Results[PlayResult]:
    ...


@overload
def play(tree: File, policy: Policy = ..., *, scale: int | None = None, size: int | None = None, min_bin: Size | None = None,
         plot: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
         progress: Progress = None, **more: Any) -> PlayResult:
    ...


@documented(PlayResult, tree=A_TREE)
def play(tree: File, policy: Policies = None, *, scale: int | None = None, size: int | None = None, min_bin: Size | None = None,
         plot: File | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
         progress: Progress = None, **more: Any) -> PlayResult | Results[PlayResult]:
    """Runs a batch tree against each policy on a real instance.

    One policy gives one result. A list of them, or none, gives a row for each.

    >>> gb.play(gb.optimal(gb.restricted(2, 1)).tree, "prefer-small").ratio > 1.25
    True
    """
    return by_policy(PlayResult, call(Result, "play", tree, given(locals(), "tree")), policy)


@documented(HuntResult, policy="hunt for the sizes on which this policy has its highest ratio")
def hunt(*, from_: File | None = None, out: File | None = None, archive: File | None = None,
         merge: File | Sequence[File] | None = None, policy: Policy | None = None, sizes: int | None = None,
         max_bin: Size | None = None, min_bin: Size | None = None, keep_sizes: bool = False, randomized: bool = False,
         scout: bool = False, seed: int | None = None, rounds: int | None = None, threads: int | None = None,
         memory: Size | None = None, time_limit: Size | None = None, progress: Progress = None, **more: Any) -> HuntResult:
    """Searches for a tree that forces more or, with `policy`, for the items on which that does worst.

    >>> gb.hunt(rounds=0).ratio
    Fraction(5, 4)
    """
    return call(HuntResult, "hunt", None, given(locals()))


@documented(CheckResult, certificate="its file")
def check(certificate: File, *, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
          progress: Progress = None, **more: Any) -> CheckResult:
    """Verifies a certificate, as gridbound-check does.

    >>> _ = gb.ratio(gb.restricted(3, 2), "two-phase", certificate="ratio.cert")
    >>> gb.check("ratio.cert").upper
    Fraction(5, 4)
    """
    return call(CheckResult, "check", certificate, given(locals(), "certificate"))


@documented(BatchRow, grid="a file, or a dict of the command and its keywords, each with a value or a list",
            out="the folder for the results; a rerun does only what is missing (default: nothing is kept on disk)")
def batch(grid: File | Mapping[str, Any], out: File | None = None, *, dry_run: bool = False, shard: str | None = None,
          merge: bool = False, plot: File | None = None, slurm: bool = False, partition: str | None = None,
          jobs: int | None = None, threads: int | None = None, memory: Size | None = None, time_limit: Size | None = None,
          progress: Progress = None, **more: Any) -> Results[BatchRow]:
    """Runs a grid of tasks, and gives rows that pandas.DataFrame takes.

    A dict's policies may be functions. Their tasks run anew in each call, and only in this process. An exception
    from one ends the batch. A task whose policy breaks a rule has the status "failed", and its `error` says why.

    >>> [row.ratio for row in gb.batch({"command": "ratio", "small": [2, 4], "large": 1, "policy": "two-phase"})]
    [Fraction(5, 4), Fraction(7, 6)]
    """
    keywords = given(locals(), "grid")
    if isinstance(grid, list | tuple):
        raise ValueError("grid: give one dict or one file, not a list")
    with tempfile.TemporaryDirectory() as folder:
        keywords["out"] = out or (None if slurm else folder)
        if isinstance(grid, Mapping):
            written = WrittenGrid(grid)
            whole = call(Result, "batch", written.text, keywords, written.policies, written.reword)
        else:
            whole = call(Result, "batch", grid, keywords)
        rows = Results(table_rows(Path(whole["table"])) if "table" in whole else [])
    if not out:
        whole.text = whole.text.partition("The table is ")[0]
    rows.whole = whole
    return rows
