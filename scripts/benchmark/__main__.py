"""Writes docs/performance.md."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from .measure import GRIDBOUND, Run, gain, gridbound, run_once, same_question, side_by_side
from .searches import matching_pairs, solvers

Row = list[str]
WORST = "worst --policy two-phase"


def section(title: str, text: str, headings: Row, rows: Iterable[Row]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in [headings, ["---"] * len(headings), *rows]]
    return f"\n## {title}\n\n{text}\n\n" + "\n".join(lines) + "\n"


def references() -> Iterator[Row]:
    for line in [f"{WORST} -s 24 -l 16", "solve -s 9 -l 6"]:
        fast, plain = same_question(line, f"{line} --method plain --time-limit 20")
        yield [f"`{line}`", fast.time, plain.time, plain.memory, gain(plain, fast)]


def growth() -> Iterator[Row]:
    for line in [f"{command} -s {3 * n} -l {2 * n}" for command in (WORST, "solve --no-baseline") for n in (12, 40, 120, 320)]:
        (run,) = gridbound(line)
        yield [f"`{line}`", run.answer["ratio"], f"{run.answer['states']:,}", run.time, run.memory]


def model() -> list[Row]:
    return [line.split("\t") for line in run_once("build/tests/gridbound-parallelism-bench").output.splitlines()]


def python() -> Iterator[Row]:
    own, built_in = side_by_side(*(f"{sys.executable} scripts/benchmark/python_policy.py {kind}" for kind in ("python", "built-in")))
    if own.output != built_in.output:
        sys.exit("the Python policy is not alternate")
    yield [built_in.time, own.time, gain(own, built_in)]


def sizes() -> Iterator[Row]:
    for line in [f"{WORST} -s 144 -l 96", "solve -s 72 -l 48"]:
        yield [f"`{line}`", *(run.time for run in gridbound(*(f"{line} -S {10**power}" for power in (1, 2, 6, 9, 11))))]


def parallel() -> Iterator[Row]:
    for line in [f"{WORST} -s 360 -l 240", "solve -s 240 -l 160", "solve --items 24xS,12xL,5x2S+1 --max-bin 4S"]:
        one, two, many = same_question(*(f"{line} --threads {threads}" for threads in (1, 2, 16)))
        yield [f"`{line}`", one.time, two.time, gain(one, two), f"{many.answer['states'] / one.answer['states']:.2f}",
               f"{many.cpu_seconds / one.cpu_seconds:.2f}"]


def vectors() -> Iterator[Row]:
    for line in [f"{WORST} -s 240 -l 160", "solve -s 120 -l 80", "solve --items 20xS,10xL,4x2S+1 --max-bin 4S"]:
        scalar, vector = same_question(line + " --threads 1 --kernel scalar", line + " --threads 1")
        yield [f"`{line}`", scalar.time, vector.time, gain(scalar, vector)]


def bandwidth(lines: list[str]) -> Iterator[Row]:
    for kibibytes, copy, vector, scalar in map(str.split, lines):
        yield [f"{int(kibibytes):,} KiB", copy, vector, scalar, f"{float(vector) / float(copy):.0%}"]


def checking(folder: Path) -> Iterator[Row]:
    path = folder / "c.zst"
    for line in [f"{WORST} -s 48 -l 32", f"{WORST} -s 96 -l 64", "solve -s 48 -l 32", "solve -s 96 -l 64",
                 "solve --items 10xS,5xL,2x2S+1 --max-bin 4S"]:
        search, check = side_by_side(f"{GRIDBOUND} {line} --certificate {path}", f"{GRIDBOUND}-check {path}")
        nodes = int(re.findall(r"(\d+) nodes", check.output)[0])
        yield [f"`{line}`", f"{nodes:,}", f"{path.stat().st_size / 1024:,.0f} KiB", f"{search.time}, {search.memory}",
               f"{check.time}, {check.memory}", gain(check, search)]


def batches(folder: Path) -> Iterator[Row]:
    def fresh(threads: int) -> Run:
        shutil.rmtree(folder / "out", ignore_errors=True)
        return run_once(f"{GRIDBOUND} batch {folder}/grid.toml --out {folder}/out --threads {threads}")

    for tasks in (1_000, 4_000):
        (folder / "grid.toml").write_text(f"command = 'worst'\n[grid]\nsize = {{ from = 3, to = {2 + tasks // 100} }}\n"
                                          "small = { from = 7, to = 16 }\nlarge = { from = 1, to = 10 }\npolicy = 'two-phase'")
        one, two = (statistics.median_low(runs) for runs in zip(*((fresh(1), fresh(2)) for _ in range(3))))
        yield [f"{tasks:,}", one.time, two.time, gain(one, two)]


def page(folder: Path) -> str:
    kernel = subprocess.run(["build/tests/gridbound-kernel-bench"], capture_output=True, text=True, check=True)
    instructions, *rates = kernel.stdout.splitlines()
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return "".join([
        "# Performance\n\n`scripts/bench` writes this page. Each time is a whole process, the median of up to nine runs that\n"
        "take turns with those beside it. S is 100 and all CPUs are used, unless a table says otherwise.\n\n"
        f"Machine: {processor}, {len(os.sched_getaffinity(0))} CPUs, Highway target {instructions}. "
        "[Limits](limits.md#speed) says where the time goes.\n",
        section("Against the reference implementations", "`--method plain` has one thread. A time marked \"over\" is where it was stopped.",
                ["Command", "Fast", "Plain", "Plain's memory", "Gain"], references()),
        section("Growth", "States are the policy graph's nodes for `worst`, and the positions searched for `solve`.",
                ["Command", "Ratio", "States", "Time", "Memory"], growth()),
        section("Cost in S", "Only the integer width depends on S: 32, 64 or 128 bits. There are no 128-bit vectors.",
                ["Command", "S = 10", "100", "10⁶", "10⁹", "10¹¹"], sizes()),
        section("Threads", "The last two columns are the work repeated between threads: 16 of them, over one.",
                ["Command", "1 thread", "2 threads", "Gain", "States", "CPU time"], parallel()),
        section("More cores: a model", "Only this machine's CPUs are measured. The model takes each task's least time in three runs on\n"
                "one thread. A loop costs its even share, its longest task and the measured time to start and join it; the rest,\n"
                "which includes the depth-first search, is serial. It leaves out memory bandwidth, and that `solve` sweeps its\n"
                "baseline beside that search.",
                ["Command", "One thread", "Outside loops", "Measured here", "Model here", "8 cores", "32", "128"], model()),
        section("Python", "`worst` at s, ℓ = 240, 160 from Python, with the interpreter's start. The policy is `alternate`.",
                ["Built in", "Written in Python", "Factor"], python()),
        section("Vector kernels", "Whole runs on one thread, with `--kernel scalar` and without.",
                ["Command", "Scalar", "Vector", "Gain"], vectors()),
        section("Cache bandwidth", "The sweep's kernel alone, on one long row of 64-bit cells, beside `memcpy` on the same\n"
                "two arrays. Rates are GB/s of one array. The kernel also reads what it overwrites.",
                ["Both arrays", "`memcpy`", "Vector", "Scalar", "Vector against `memcpy`"], bandwidth(rates)),
        section("Matching pairs", "`optimal --threads 1 --time-limit 60`, once each. "
                "[Nearly tight](strategies.md#irrational-ratios) is within 2·10⁻⁷.",
                ["Items", "M", "Lower end", "Gap", "Time"], matching_pairs()),
        section("Linear programs", "Programs are recorded as the commands solve them, and each solver gets the same "
                "starting basis. Loading\n"
                "is not timed. The last columns are a library's time over ours. GLPK's exact method takes and returns doubles, so\n"
                "it could not serve.",
                ["From", "Method", "Programs", "Ours, each", "CLP", "GLPK", "QSopt_ex"], solvers()),
        section("Checking", "The search includes writing the compressed certificate.",
                ["Command", "Nodes", "File", "Search", "Check", "Check against search"], checking(folder)),
        section("Batches", "Grids of `worst` for two-phase, with s up to 16 and ℓ up to 10, into an empty folder.",
                ["Tasks", "1 thread", "2 threads", "Gain"], batches(folder)),
    ])


with tempfile.TemporaryDirectory() as scratch:
    Path("docs/performance.md").write_text(page(Path(scratch)), encoding="utf-8")
