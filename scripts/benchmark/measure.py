"""Times whole processes."""

import json
import shlex
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from typing import Any

GRIDBOUND = "build/bin/gridbound"
LONGEST_SECONDS = 900


@dataclass(order=True)
class Run:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    output: str
    stopped: bool

    @property
    def answer(self) -> dict[str, Any]:
        whole = json.loads(self.output)
        return dict(whole["results"][0] if "results" in whole else whole)

    @property
    def time(self) -> str:
        text = f"{self.seconds * 1000:.0f} ms" if self.seconds < 1 else f"{self.seconds:.1f} s"
        return "over " + text if self.stopped else text

    @property
    def memory(self) -> str:
        return f"{self.mebibytes:.0f} MiB"


def run_once(command: str) -> Run:
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *shlex.split(command)], capture_output=True, text=True,
                          timeout=LONGEST_SECONDS)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 3):
        sys.exit(f"{command} failed:\n{done.stderr}")
    user, system, kibibytes = map(float, done.stderr.split()[-3:])
    return Run(seconds, user + system, kibibytes / 1024, done.stdout, done.returncode == 3)


def side_by_side(*commands: str) -> list[Run]:
    """The median run of each. They take turns, up to nine times, while each has had less than two seconds.

    One that takes under half a minute runs at least three times.
    """
    runs: list[list[Run]] = [[] for _ in commands]
    for _ in range(9):
        for command, earlier in zip(commands, runs):
            if sum(run.seconds for run in earlier) < 2 or (len(earlier) < 3 and earlier[0].seconds < 30):
                earlier.append(run_once(command))
    medians = [next(run for run in each if run.seconds == statistics.median_low(r.seconds for r in each)) for each in runs]
    for command, run in zip(commands, medians):
        print(f"{run.time:>12} {run.memory:>10}  {command}", file=sys.stderr)
    return medians


def gridbound(*lines: str) -> list[Run]:
    return side_by_side(*(f"{GRIDBOUND} {line} --json" for line in lines))


def same_question(*lines: str) -> list[Run]:
    runs = gridbound(*lines)
    if len({run.answer["ratio"] for run in runs if not run.stopped}) != 1:
        sys.exit(f"the answers differ: {lines}")
    return runs


def gain(slow: Run, fast: Run) -> str:
    factor = slow.seconds / fast.seconds
    return ("over " if slow.stopped else "") + (f"{factor:,.0f}×" if factor >= 20 else f"{factor:.2f}×")
