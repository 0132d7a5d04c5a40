"""Compiles each header alone. Its argument is a build folder that was configured for clang.

Most of the time would go into reading the libraries' headers again and again. So a few of our headers are precompiled, and a
header starts from one of them only if it includes that one: it still sees nothing that it does not include itself.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PRECOMPILING_COST = 1.5  # Against reading the same text once.


def compiler_in(build: Path) -> list[str]:
    """With the include paths and definitions of all targets, and with assertions."""
    commands = [shlex.split(entry["command"].replace("-isystem ", "-isystem"))
                for entry in json.loads((build / "compile_commands.json").read_text())]
    flags = dict.fromkeys(word for command in commands for word in command if word.startswith(("-I", "-isystem", "-D")))
    return [commands[0][0], "-std=c++20", "-xc++-header", *(flag for flag in flags if flag != "-DNDEBUG")]


def files_read(compiler: list[str], headers: list[str], folder: str) -> dict[str, frozenset[str]]:
    """For each header, itself and all that it includes. An error is left for the compilation to report."""
    database = Path(folder, "headers.json")
    database.write_text(json.dumps([{"directory": folder, "file": header, "arguments": [*compiler, "-c", header]} for header in headers]))
    scan = subprocess.run(["clang-scan-deps-16", "--compilation-database", database], stdout=subprocess.PIPE, text=True)
    reads = {header: frozenset([header]) for header in headers}
    for rule in scan.stdout.replace("\\\n", " ").splitlines():
        _, *names = (name.replace("\\ ", " ") for name in re.split(r"(?<!\\)\s+", rule.strip()))
        reads[names[0]] = frozenset(names)
    return reads


def choose_bases(reads: dict[str, frozenset[str]]) -> dict[str, str]:
    """For a header, the precompiled one that it starts from. Picks greedily by the bytes that need not be read."""
    size = cache(os.path.getsize)
    weight = {header: sum(map(size, files)) for header, files in reads.items()}
    users = {base: [header for header, files in reads.items() if base in files] for base in reads}
    bases: dict[str, str] = {}

    def gain(base: str, user: str) -> int:
        return max(0, weight[base] - (weight[bases[user]] if user in bases else 0))

    def saving(base: str) -> float:
        return sum(gain(base, user) for user in users[base]) - PRECOMPILING_COST * weight[base]

    while saving(best := max(reads, key=saving)) > 0:
        bases.update({user: best for user in users[best] if gain(best, user)})
    return bases


def failing(compiler: list[str], headers: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        bases = choose_bases(files_read(compiler, headers, folder))
        precompiled = {base: f"{folder}/{headers.index(base)}.pch" for base in bases.values()}

        def compiles(header: str) -> bool:
            # Through a file that includes it, because `#pragma once` does not count in the main file.
            source = Path(folder, f"{headers.index(header)}.hpp")
            source.write_text(f'#include "{header}"\n')
            if header in precompiled:
                return subprocess.run([*compiler, source, "-fpch-instantiate-templates", "-o", precompiled[header]]).returncode == 0
            start = precompiled[bases[header]] if header in bases else None
            flags = ["-include-pch", start] if start and Path(start).exists() else []
            return subprocess.run([*compiler, *flags, source, "-fsyntax-only"]).returncode == 0

        # Two rounds: the precompiled headers must be there before the others start.
        rounds = [list(precompiled), [header for header in headers if header not in precompiled]]
        return [header for batch in rounds for header, fine in zip(batch, pool.map(compiles, batch)) if not fine]


def main() -> int:
    listed = subprocess.check_output(["git", "ls-files", "*.hpp"], cwd=ROOT, text=True).split()
    failed = failing(compiler_in(Path(sys.argv[1])), [str(ROOT / name) for name in listed])
    for header in failed:
        print(f"{os.path.relpath(header, ROOT)} does not compile alone", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
