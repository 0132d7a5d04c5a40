"""Exact worst cases, competitive ratios and lower bounds for online Grid Scheduling.

There is a function for each command of the program `gridbound`, with a keyword for each flag. help() on one lists
its arguments and its result's fields.
"""

from ._core import version as __version__
from .answers import (AdversaryResult, AuditResult, BatchRow, BoundsResult, CheckResult, HuntResult, OptimalResult, PlayResult,
                      ProveResult, RatioResult, ReplayResult, SolveResult, WorstResult)
from .commands import adversary, audit, batch, bounds, check, hunt, optimal, play, prove, ratio, replay, solve, worst
from .curves import Curve
from .instance import Instance, restricted
from .policies import Items, by_class
from .results import Interrupted, Result, Results

__all__ = ["AdversaryResult", "AuditResult", "BatchRow", "BoundsResult", "CheckResult", "Curve", "HuntResult", "Instance",
           "Interrupted", "Items", "OptimalResult", "PlayResult", "ProveResult", "RatioResult", "ReplayResult", "Result",
           "Results", "SolveResult", "WorstResult", "__version__", "adversary", "audit", "batch", "bounds", "by_class", "check",
           "hunt", "optimal", "play", "prove", "ratio", "replay", "restricted", "solve", "worst"]
