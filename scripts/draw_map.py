"""Runs `optimal` for each entry of the map in docs/bounds-found.md, saves both sides in examples/map, and prints the table.

An entry goes on from its saved files. Arguments are flags for `optimal`, such as --time-limit 60 --seed 2.
"""

import json
import math
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SIZES = [("2S", "3S-1", "6S-3"), ("2S", "3S+1", "6S+1"), ("S", "2S-1", "4S-3"), ("S", "2S+1", "4S+1"),
         ("2S", "5S-1", "10S-3"), ("2S", "5S+1", "10S+1"), ("S", "3S-1", "6S-3"), ("S", "3S+1", "6S+1")]
PROPORTIONS = [(4, 1), (2, 1), (3, 2), (1, 1)]


def optimal(flags: list[str]) -> dict[str, str]:
    done = subprocess.run([ROOT / "build/bin/gridbound", "optimal", "--json", *flags], stdout=subprocess.PIPE, text=True, check=False)
    answer: dict[str, str] = json.loads(done.stdout)
    return answer


def entry(items: str, max_bin: str) -> str:
    files = {side: ROOT / "examples/map" / f"{items.replace(',', '_')}.{side}.toml" for side in ("tree", "strategy")}
    with tempfile.TemporaryDirectory() as folder:
        checkpoint = Path(folder) / "checkpoint.json"
        flags = ["--items", items, "--max-bin", max_bin, "--checkpoint", str(checkpoint)]
        found = optimal([*flags, "--rounds", "0"])
        if files["tree"].exists():
            saved = {side: path.read_text(encoding="utf-8") for side, path in files.items()}
            checkpoint.write_text(json.dumps({**json.loads(checkpoint.read_text(encoding="utf-8")), **saved}), encoding="utf-8")
            found = optimal([*flags, "--rounds", "0"])
        if Fraction(found["upper"]) - Fraction(found["lower"]) > Fraction(2, 10**7):
            found = optimal([*flags, *sys.argv[1:], "--tree", str(files["tree"]), "--strategy", str(files["strategy"])])
    lower, upper = Fraction(found["lower"]), Fraction(found["upper"])
    if lower == upper:
        return f"**{lower}**"
    if upper - lower <= Fraction(2, 10**7):
        return f"{float(lower):.6f}"
    return f"{math.floor(lower * 10**4) / 10**4:.4f}–{math.ceil(upper * 10**4) / 10**4:.4f}"


print("| Sizes | M | " + " | ".join(f"{s}:{ell}" for s, ell in PROPORTIONS) + " |\n" + "|---" * (2 + len(PROPORTIONS)) + "|")
for small, large, most in SIZES:
    cells = [entry(f"{s}x{small},{ell}x{large}", most) for s, ell in PROPORTIONS]
    print("| " + " | ".join([f"{small}, {large}", most, *cells]).replace("-", "−") + " |", flush=True)
