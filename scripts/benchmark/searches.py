"""The tables on the search for matching pairs, and on the solvers of linear programs."""

import json
import subprocess
import time
from collections.abc import Iterator
from fractions import Fraction

from .measure import GRIDBOUND

ITEM_SETS = [
    ("4xS,1x2S+1", "4S+1"), ("2xS,1x2S+1", "4S+1"), ("1xS,1x2S+1", "4S+1"), ("4xS,1x3S-1", "6S-3"), ("1xS,1x3S+1", "6S+1"),
    ("2xS,1x3S+1", "6S+1"), ("3x2S,2x5S-1", "10S-3"), ("4x2S,1x5S+1", "10S+1"), ("3x2S,2x3S-1", "6S-3"),
    ("10xS,5x2S-1,2x2S+1", "4S"), ("6xS,3x2S+1,1x3S+1", "4S+1"), ("4xS,2x2S+2,1x2S+3", "4S+5")]


def matching_pair(items: str, max_bin: str) -> list[str]:
    start = time.monotonic()
    done = subprocess.run([GRIDBOUND, "optimal", "--items", items, "--max-bin", max_bin, "--threads", "1", "--time-limit", "60", "--json"],
                          capture_output=True, text=True, check=False)
    found = json.loads(done.stdout)
    lower, upper = Fraction(found["lower"]), Fraction(found["upper"])
    gap = "tight" if found["tight"] else "nearly tight" if found["nearly_tight"] else f"{float(upper / lower - 1):.3%}"
    return [f"`{items}`", max_bin, found["ratio"] or f"{float(lower):.7f}", gap, f"{time.monotonic() - start:.0f} s"]


def matching_pairs() -> Iterator[list[str]]:
    return (matching_pair(items, max_bin) for items, max_bin in ITEM_SETS)


def solvers() -> Iterator[list[str]]:
    table = subprocess.run(["build/tests/gridbound-solvers-bench"], capture_output=True, text=True, check=True).stdout
    return ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
