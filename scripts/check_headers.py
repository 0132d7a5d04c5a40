"""Compiles each header alone. Its argument is a build folder that was configured for clang.

A header is compiled on top of the precompiled form of the largest one that it includes. So it sees nothing that it does not
include itself, and the libraries' headers are read only a few times.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@cache
def includes(header: Path) -> frozenset[Path]:
    """All that it reaches. A library's header stands for itself alone."""
    named = re.findall(r'^#include (["<])(.*)[">]', header.read_text(), re.M) if header.is_file() else []
    direct = {ROOT / name if quote == '"' else Path("<" + name) for quote, name in named}
    return frozenset(direct.union(*map(includes, direct)))


def compiler_in(build: Path) -> list[str]:
    """With the include paths and definitions of all targets."""
    commands = [shlex.split(entry["command"].replace("-isystem ", "-isystem"))
                for entry in json.loads((build / "compile_commands.json").read_text())]
    flags = dict.fromkeys(word for command in commands for word in command if word.startswith(("-I", "-isystem", "-D")))
    return [commands[0][0], "-std=c++20", *(flag for flag in flags if flag != "-DNDEBUG")]


def main() -> int:
    compiler = compiler_in(Path(sys.argv[1]))
    listed = subprocess.check_output(["git", "ls-files", "*.hpp"], cwd=ROOT, text=True).split()
    headers = sorted((ROOT / name for name in listed), key=lambda header: len(includes(header)))
    bases = {header: max(sorted(includes(header) & set(headers)), key=lambda own: len(includes(own)), default=None)
             for header in headers}
    jobs: dict[Path, Future[bool]] = {}

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        def precompiled(header: Path) -> str:
            return f"{folder}/{headers.index(header)}.pch"

        def compiles(header: Path) -> bool:
            base = bases[header]
            source = Path(precompiled(header)).with_suffix(".hpp")
            source.write_text(f'#include "{header}"\n')
            before = ["-include-pch", precompiled(base)] if base and jobs[base].result() else []
            output = ["-o", precompiled(header)] if header in bases.values() else ["-fsyntax-only"]
            return subprocess.run([*compiler, *before, "-x", "c++-header", source, *output]).returncode == 0

        for header in headers:
            jobs[header] = pool.submit(compiles, header)
        failed = [header for header, job in jobs.items() if not job.result()]
    for header in failed:
        print(f"{header.relative_to(ROOT)} does not compile alone", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
