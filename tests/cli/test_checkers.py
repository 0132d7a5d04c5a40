"""Both checkers, on certificates that list their cases."""

import random
import re
import subprocess
from fractions import Fraction

from support import CHECKERS, DATA, ROOT, ProgramTest

FIXTURES = DATA / "certificates"
QUESTIONS = ["ratio -s 3 -l 2 --policy two-phase", "ratio -s 1 -l 1 -S 10 --any-proportion --policy half-gap", "optimal -s 2 -l 1"]


def changed_line(text, pattern, replacement):
    changed = re.sub("^" + pattern, replacement, text, count=1, flags=re.M)
    assert changed != text, pattern
    return changed


class Checkers(ProgramTest):
    def certificate(self, line):
        self.run_program(line + " --certificate c.cert")
        self.judged(self.read("c.cert"), 0)
        return self.read("c.cert")

    def judged(self, text, code):
        return [self.call([*checker, self.write("given.cert", text)], code) for checker in CHECKERS]

    def test_fixtures(self):
        for name in ("ratio-v2", "optimal-v2", "tree-v1", "randomized-v1"):
            text = (FIXTURES / f"{name}.cert").read_text()
            for done in self.judged(text, 0):
                self.assertIn(re.search(r"^claim \D*(\d+/\d+)", text, re.M)[1], done.stdout)
        self.judged((FIXTURES / "later-version.cert").read_text(), 2)
        for name in ("ratio-v1", "worst-v1"):
            self.assertIn("gridbound-check", self.call([*CHECKERS[1], FIXTURES / f"{name}.cert"], 2).stderr)

    def test_a_false_claim_rule_or_multiplier_is_rejected(self):
        for line in QUESTIONS:
            text = self.certificate(line)
            lower, upper, additive = re.search(r"^claim (\S+) (\S+) additive (\S+)", text, re.M).groups()
            less, more = Fraction(upper) - Fraction(1, 1000), Fraction(lower) + Fraction(1, 1000)
            claim = r"claim \S+ \S+ additive \S+"
            for pattern, replacement in [
                (claim, f"claim {less} {less} additive {additive}"), (claim, f"claim {more} {more} additive {additive}"),
                (claim, f"claim {lower} {upper} additive {Fraction(additive) - 1}"),
                (r"(option \d+) 2,0", r"\1 0,1"), (r"(when \S+) .*", r"\1 7*x0 -5*x1"), (r"(sum \d+) \S+\*", r"\1 9/7*"),
                (r"(give|leaf \S+) \S+", r"\1 1000"), (r"case .*\n", ""), (r"(fork \d+) \S+", r"\1 1000"),
            ]:
                for done in self.judged(changed_line(text, pattern, replacement), 1):
                    self.assertRegex(done.stderr, r"line \d+")

    def test_a_false_tree_is_rejected(self):
        for flags in ("theorem-middle.toml", "seven-fifths.toml -S 100", "randomized.toml --randomized"):
            text = self.certificate(f"prove {ROOT / 'examples/adversaries'}/{flags}")
            ratio = Fraction(re.search(r"^claim \w+ (\S+)", text, re.M)[1])
            for pattern, replacement in [(r"(claim \w+) \S+", rf"\1 {ratio + Fraction(1, 1000)}"), (r"opt .*\n", ""),
                                         (r"(leaf .*) \S+$", r"\1 1000"), (r"(max-bin size) \d+", r"\1 9")]:
                self.judged(changed_line(text, pattern, replacement), 1)

    def test_they_agree_on_any_changed_number(self):
        generator, rejected = random.Random(2), 0
        lines = (FIXTURES / "optimal-v2.cert").read_text().splitlines()
        by_kind = {}
        for at, line in enumerate(lines):
            if re.search(r" .*\d", line) and at > 0:
                by_kind.setdefault(line.split()[0], []).append(at)
        for places in by_kind.values():
            for at in generator.choices(places, k=2):
                number = generator.choice(list(re.finditer(r"\d+", lines[at])))
                line = lines[at][:number.start()] + str(int(number[0]) + generator.choice([-1, 1])) + lines[at][number.end():]
                path = self.write("c.cert", "\n".join([*lines[:at], line, *lines[at + 1:], ""]))
                codes = [subprocess.run([*checker, path], capture_output=True).returncode for checker in CHECKERS]
                self.assertIn(codes, [[0, 0], [1, 1]], f"{lines[at]} to {line}")
                rejected += codes[0]
        self.assertGreater(rejected, 30)
