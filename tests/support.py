"""Runs the built programs as a user would."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
BUILD = Path(os.environ.get("GRIDBOUND_BUILD", ROOT / "build"))
GRIDBOUND = str(BUILD / "bin" / "gridbound")
CHECKER = str(BUILD / "bin" / "gridbound-check")
# Isolated and without site packages, so it has only the standard library.
CHECKERS = [[CHECKER], [sys.executable, "-I", "-S", ROOT / "verify" / "check_certificate.py"]]


def table(name):
    with open(DATA / name, newline="") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def reference_rows(command):
    """(arguments, field, value), as independent programs found them."""
    rows = [row for row in table("reference.tsv") if row[0].startswith(command + " ")]
    assert rows
    return rows


def listed(items, scale=1):
    """Pairs (count, size), as a flag."""
    return "--items " + ",".join(f"{count * scale}x{size}" for count, size in items)


class ProgramTest(unittest.TestCase):
    """Each test runs in a fresh folder."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def call(self, command, code=0, **options):
        done = subprocess.run([str(word) for word in command], cwd=self.folder, capture_output=True,
                              encoding="utf-8", errors="replace", timeout=600, **options)
        self.assertEqual(done.returncode, code, f"{command}\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
        return done

    def run_program(self, line, code=0, **options):
        return self.call([GRIDBOUND, *shlex.split(line)], code, **options)

    def answer(self, line, code=0, **options):
        return json.loads(self.run_program(line + " --json", code, **options).stdout)

    def refused(self, line, *mentions, **options):
        done = self.run_program(line, 2, **options)
        self.assertEqual(done.stdout, "", line)
        for mention in mentions:
            self.assertIn(mention, done.stderr, line)

    def proven(self, line, checkers=CHECKERS):
        """The result of `ratio`, whose certificate is left in c.cert."""
        result = self.answer(line + " --certificate c.cert")["results"][0]
        for checker in checkers:
            self.assertIn(result["upper"], self.call([*checker, "c.cert"]).stdout, line)
        return result

    def replays(self, result, flags):
        """The family's member has the ratio that it should tend to, within half a percent."""
        self.write("bins", str(result["bins"]))
        replayed = self.answer(f"replay {listed(result['instance']['items'])} {flags} --bins-file bins")["results"][0]
        self.assertEqual(replayed["alg"], result["alg"])
        self.assertLessEqual(replayed["opt"], result["opt_upper"])
        self.assertAlmostEqual(Fraction(replayed["ratio"]), Fraction(result["lower"]), delta=0.005, msg=flags)
        self.assertAlmostEqual(Fraction(result["alg"], result["opt_upper"]), Fraction(result["lower"]), delta=0.01, msg=flags)

    def keeps_to(self, claim, items, flags, largest):
        """No bins make the policy pay more than upper·OPT + additive, at small scales and with about `largest` items.

        Returns whether the constant is so small against those items that a third of the ratio's distance from 1 would fail.
        """
        upper, additive = Fraction(claim["upper"]), int(Fraction(claim["additive"]))
        for scale in (1, 2, 3, largest // sum(count for count, _ in items)):
            # worst takes no constant as large as the items' volume.
            volume = scale * sum(count * size for count, size in items)
            taken = additive if additive < volume else 0
            worst = self.answer(f"worst {listed(items, scale)} {flags} --additive {taken}")["results"][0]
            self.assertLessEqual(worst["alg"], upper * worst["opt"] + additive, flags)
        return worst["alg"] > (1 + (upper - 1) / 3) * worst["opt"] + additive

    def follow_tutorial(self):
        """For each of its commands, what the page shows and what is printed."""
        shutil.copy(ROOT / "examples/quota.lua", self.folder)
        steps = re.findall(r"^\$ (.*)\n((?:(?![$`]).*\n)*)", (ROOT / "docs/tutorial.md").read_text(), re.M)
        return [(shown, self.call([BUILD / "bin" / line.split()[0], *shlex.split(line)[1:]]).stdout) for line, shown in steps]

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def snapshot(self):
        """The URL of a repository of the files as they are now, so that a test needs no commit."""
        shutil.copytree(ROOT, self.folder / "source", ignore=shutil.ignore_patterns(".git", "build", "build-*"))
        git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
        for step in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "Snapshot"]):
            self.call(git + step)
        return (self.folder / "source").as_uri()
