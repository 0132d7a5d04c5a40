"""`ratio --curve` and `prove --curve`."""

import csv
import io
import random
import re
import xml.etree.ElementTree as ElementTree
from fractions import Fraction

from cli.test_counting import either, random_body
from support import CHECKERS, DATA, ROOT, ProgramTest

TREES = [ROOT / f"examples/curves/{name}.toml" for name in ("low", "middle", "high")]
PROVE = "prove --curve " + " ".join(map(str, TREES))
THEOREM = [("0/1", "1/2", [1, 3], [1, 2]), ("1/2", "5/6", [5, 5], [4, 4]), ("5/6", None, [5, 6], [3, 6])]
# It looks at the counts once, at its first bin.
JUMPING = "memory = {memory[1] or (left[1] >= 3 * left[2] and 1 or 2)}\n" + either("memory[1] == 1")


def value_at(curve, slope):
    """By the documented meaning of the JSON."""
    values = [Fraction(point["upper"]) for point in curve["points"] if Fraction(point["at"]) == slope]
    for piece in curve["pieces"]:
        start, end = Fraction(piece["from"]), Fraction(piece["to"] or slope + 1)
        if start < slope < end or (slope == start and piece["includes_from"]) or (slope == end and piece["includes_to"]):
            (a, b), (c, d) = piece["numerator"], piece["denominator"]
            values.append((a + b * slope) / (c + d * slope))
    (value,) = set(values)
    return value


class Curves(ProgramTest):
    def curve(self, line, checkers=CHECKERS):
        (curve,) = self.answer(line + " --certificate c.cert")["results"]
        for checker in checkers:
            self.assertEqual("every proportion" in self.call([*checker, "c.cert"]).stdout, curve["complete"], line)
        return curve

    def lua(self, body):
        self.write("p.lua", (DATA / "policies/packings.lua").read_text() + f"function pack(instance, memory, left, bin)\n{body}\nend\n")
        return "p.lua"

    def agrees_with_ratio(self, curve, sizes, flags, generator):
        slopes = [Fraction(piece["from"]) for piece in curve["pieces"][1:]]
        for slope in slopes + [Fraction(generator.randint(1, 40), generator.randint(1, 30)) for _ in range(4)]:
            line = f"ratio --items {slope.denominator}x{sizes[0]},{slope.numerator}x{sizes[1]} {flags}"
            self.assertEqual(value_at(curve, slope), Fraction(self.answer(line)["results"][0]["ratio"]), line)

    def test_both_sides_give_the_papers_theorem(self):
        for line in ("ratio --curve --policy memoryless", PROVE):
            curve = self.curve(line)
            self.assertEqual([(piece["from"], piece["to"], piece["numerator"], piece["denominator"]) for piece in curve["pieces"]], THEOREM)
            self.assertEqual((curve["points"], curve["complete"]), ([], True))
            self.assertRegex(self.run_program(line).stdout,
                             r"ℓ/s ≤ 1/2 +1 \+ 1/\(2 \+ s/ℓ\)\s+1/2 ≤ ℓ/s ≤ 5/6 +5/4\s+5/6 ≤ ℓ/s +1 \+ 2/\(3 \+ 6ℓ/s\)\n")

    def test_the_four_simple_policies(self):
        generator = random.Random(1)
        for policy, size in [("prefer-small", ""), ("prefer-large", "-S 7"), ("alternate", ""), ("two-to-one", "")]:
            curve = self.curve(f"ratio --curve --policy {policy} {size}")
            self.assertTrue(curve["complete"])
            self.agrees_with_ratio(curve, "SL", f"--policy {policy} {size}", generator)

    def test_a_break_that_is_no_fraction_leaves_out_no_instance(self):
        flags = "--policy alternate -S 100"
        curve = self.curve("ratio --curve " + flags)
        below, above = Fraction(curve["pieces"][1]["to"]), Fraction(curve["pieces"][2]["from"])
        self.assertEqual((curve["complete"], above - below), (False, Fraction(1, below.denominator * above.denominator)))
        self.assertGreater(sum(below.as_integer_ratio() + above.as_integer_ratio()), 10**6)
        self.agrees_with_ratio(curve, "SL", flags, random.Random(2))
        self.assertIn("two formulas cross", self.run_program("ratio --curve " + flags).stdout)

    def test_random_comparisons(self):
        generator = random.Random(25)
        for _ in range(6):
            sizes = sorted(generator.sample(range(4, 13), 2))
            flags = f"--max-bin {sizes[1] + generator.randint(3, 8)} --policy {self.lua(random_body(generator, 2))}"
            curve = self.curve(f"ratio --curve --items {sizes[0]},{sizes[1]} {flags}", CHECKERS[:1])
            self.assertTrue(curve["complete"], self.read("p.lua"))
            self.agrees_with_ratio(curve, sizes, flags, generator)

    def test_a_jump(self):
        flags = "--policy " + self.lua(JUMPING)
        curve = self.curve("ratio --curve " + flags)
        self.assertTrue(curve["complete"])
        self.assertEqual([piece["from"] for piece in curve["pieces"] if not piece["includes_from"]], ["1/3"])
        self.agrees_with_ratio(curve, "SL", flags, random.Random(3))
        self.assertIn("1/3 < ℓ/s", self.run_program("ratio --curve " + flags).stdout)

    def test_rules_for_one_proportion_give_points(self):
        theorem = self.curve(PROVE)
        for policy in ("two-phase", ROOT / "examples/two-phase.lua"):
            curve = self.curve(f"ratio --curve --policy {policy}", CHECKERS[:1])
            self.assertEqual((curve["pieces"], len(curve["points"])), ([], 29))
            for point in curve["points"]:
                self.assertEqual({Fraction(point["lower"]), Fraction(point["upper"])}, {value_at(theorem, Fraction(point["at"]))})
        self.refused("ratio -s 3 -l 2 --policy c.cert", "other rules")

    def test_counts_are_ignored_and_a_certificate_is_a_policy(self):
        curve = self.curve("ratio --curve --policy half-gap")
        for flags in ("-s 0 -l 0 --policy half-gap", "--items 7xL,2xS,1xL --policy half-gap", "-l 5 --policy c.cert"):
            self.assertEqual(self.answer("ratio --curve " + flags)["results"][0]["pieces"], curve["pieces"])

    def test_a_tree_agrees_with_its_numbers_at_one_proportion(self):
        generator = random.Random(4)
        for _ in range(8):
            sizes = ["S", "L", "2S", "3S-1", "3S", "M"]
            first = [(generator.randint(0, 2), generator.randint(1, 2), "2S")]
            paths = [first + [(generator.randint(0, 3), generator.randint(0, 3), generator.choice(sizes)) for _ in range(2)]
                     for _ in range(3)]

            def tree(amount):
                lists = (", ".join(f"{amount(a, b)} x {size}" for a, b, size in path) for path in paths)
                return f"items = '{amount(4, 0)} x S, {amount(0, 4)} x L'\nmax_bin = '4S-3'\npaths = {list(lists)}\n"

            self.write("t.toml", tree(lambda a, b: f"({a}s + {b}l)/4"))
            curve = self.curve("prove --curve t.toml -S 10")
            self.assertEqual((curve["pieces"][0]["from"], curve["pieces"][-1]["to"]), ("0/1", None), paths)
            for small, large in [(generator.randint(1, 20), generator.randint(1, 20)) for _ in range(3)]:
                self.write("n.toml", tree(lambda a, b: a * small + b * large))
                for line in ("prove n.toml", f"prove t.toml -s {small} -l {large}"):
                    self.assertEqual(value_at(curve, Fraction(large, small)), Fraction(self.answer(line + " -S 10")["ratio"]), paths)

    def test_a_tree_holds_only_where_no_amount_is_negative(self):
        curve = self.curve(f"prove --curve {TREES[0]}")
        self.assertEqual(([piece["to"] for piece in curve["pieces"]], curve["complete"]), (["1/2"], False))
        self.assertEqual(self.answer(f"ratio --curve --policy fullest --adversary {TREES[0]}")["forced"], curve)
        self.refused(f"prove {TREES[0]} -s 1 -l 1", "negative", "ℓ/s ≤ 1/2")
        self.assertEqual(self.answer(f"ratio -s 4 -l 1 --policy fullest --adversary {TREES[0]}")["forced"], "7/6")
        all_three = "".join(f" --adversary {tree}" for tree in TREES)
        self.assertTrue(self.answer("ratio --curve --policy fullest" + all_three)["forced"]["complete"])
        self.refused("ratio -s 4 -l 1" + all_three, "--curve")
        randomized = self.curve(f"prove --curve {TREES[0]} --randomized")
        self.assertEqual((randomized["pieces"], value_at(randomized, Fraction(1, 2))), ([], Fraction(5, 4)))

    def judged(self, text, code):
        return [self.call([*checker, self.write("given.cert", text)], code) for checker in CHECKERS]

    def test_fixtures(self):
        for name, formula in [("curve-v2", "(s+4ℓ)/(s+2ℓ) for 0 < ℓ/s ≤ 1/2"), ("tree-curve-v2", "(5s+6ℓ)/(3s+6ℓ) for 5/6 < ℓ/s")]:
            for done in self.judged((DATA / f"certificates/{name}.cert").read_text(), 0):
                self.assertIn(formula, done.stdout)
        self.judged((DATA / "certificates/no-instance-v2.cert").read_text(), 1)
        self.assertEqual(self.answer(f"prove {DATA}/trees/linear-v2.toml -s 2 -l 3")["ratio"], "7/6")

    def test_false_pieces_are_rejected(self):
        shared = [(r"between 1 0 2 1", "between 1 0 1 1"), (r"between 1 0 2 1", "between 2 1 1 0"),
                  (r"max-bin size 4 -3", "max-bin size 4 -2"),
                  (r"(claim\D*) 1 3 1 2", r"\1 100 301 100 200"), (r"(claim\D*) 1 3 1 2", r"\1 2 11 2 8")]
        of_ratio = [(r"claim 1 3 1 2", "claim 100 299 100 200"), (r"claim 1 3 1 2", "claim 2 1 2 0"), (r"stop (\d+) (\d+)", r"stop \2 \1"),
                    (r"stop (\d+) (\d+)", r"stop \1"), (r"(family \d+ \d+) 0", r"\1 1"), (r"(give \d+) [1-9]\d*", r"\1 1000"),
                    (r"\*w1", "*w0"), (r"program \d+ \d+", "program same")]
        of_tree = [(r"(amount \S+) \S+", r"\1 1/2"), (r"(opt \d+ \S+) \S+", r"\1 1000"), (r"leaf 1 4/3", "leaf 2 4/3")]
        for line, changes in [("ratio --curve --policy memoryless", of_ratio), (PROVE, of_tree)]:
            self.curve(line, CHECKERS[:1])
            text = self.read("c.cert")
            for pattern, replacement in shared + changes:
                changed = re.sub(pattern, replacement, text, count=1)
                self.assertNotEqual(changed, text, pattern)
                self.judged(changed, 1)
            # Without its first point, the rest is true and says so.
            parts = re.split(r"(?m)^(?=ratio |tree )", text)
            for done in self.judged("".join(parts[:2] + parts[3:]), 0):
                self.assertNotIn("every proportion", done.stdout)
            self.judged("".join([parts[0], parts[2], parts[1], *parts[3:]]), 1)

    def test_a_stopped_curve_has_only_what_it_proved(self):
        answer = self.answer("ratio --curve --policy word:LLSLSSLLSLLLSLSSSLSLLSLSLLLSSLSLSLLS --time-limit 1ms --latex t.tex", 3)
        self.assertEqual((answer["stopped"], answer["results"][0]["complete"]), ("time", False))
        self.assertFalse((self.folder / "t.tex").exists())

    def test_tables_for_a_spreadsheet(self):
        self.write("=p.lua", (ROOT / "examples/half-gap.lua").read_text())
        self.run_program("ratio -s 3 -l 2 --policy alternate --policy =p.lua --csv r.csv")
        rows = csv.DictReader(io.StringIO(self.read("r.csv")))
        self.assertEqual([(row["policy"], row["numerator"], row["denominator"]) for row in rows],
                         [("alternate", "9", "7"), ("'=p.lua", "5", "4")])
        self.run_program("ratio --curve --policy memoryless --policy two-phase --csv c.csv")
        rows = list(csv.reader(io.StringIO(self.read("c.csv"))))
        self.assertEqual(rows[1], "memoryless,1,0,2,1,true,true,1,3,1,2,,,,".split(","))
        self.assertEqual(rows[4], "two-phase,12,1,12,1,true,true,,,,,15,14,15,14".split(","))

    def drawn(self, line, code=0):
        self.run_program(line + " --plot p.svg", code)
        return ElementTree.fromstring(self.read("p.svg"))

    def test_the_plane_has_the_policys_regions_and_both_ways(self):
        picture = self.drawn("ratio -s 3 -l 2 --policy half-gap")
        self.assertIn("bins 2S to 3S-2: {S, S}; bins 3S to 4S-3: {S, S, S}", picture.itertext())

        def corners(**style):
            path = next(each for each in picture if each.get("d") and style.items() <= each.attrib.items())
            return [tuple(map(float, pair)) for pair in re.findall(r"([\d.]+) ([\d.]+)", path.get("d"))]

        way = corners(stroke="#D55E00")
        (right, top), (left, bottom) = way[0], way[-1]
        small = {(round(3 * (x - left) / (right - left), 2), round(2 * (y - bottom) / (top - bottom), 2)) for x,
                 y in corners(fill="#BFDCEC")}
        # It takes small items while 2ℓ′ − s′ < 1/2.
        self.assertEqual(small, {(0, 0), (3, 0), (3, 1.75), (0, 0.25)})
        self.assertEqual(corners(**{"stroke-dasharray": "7 4"})[-1], way[-1])
        self.run_program("optimal -s 2 -l 1 --html o.html")
        self.assertIn("the policy on its worst bins", self.read("o.html"))

    def test_plots_name_what_they_draw(self):
        self.assertLessEqual({"Theorem 3.1", "alternate", "two-phase"}, set(self.drawn("ratio --curve").itertext()))
        self.assertNotIn("Theorem 3.1", self.drawn("ratio --curve --items 3,5 --max-bin 9").itertext())
        self.assertIn("(s - 2ℓ) x S", self.drawn(PROVE).itertext())
        self.write("mine.lua", (ROOT / "examples/starter.lua").read_text())
        self.assertLessEqual({"mine.lua", "mine.lua, worst case"},
                             set(self.drawn("bounds -s 8 -l 4 -S 10 --policy mine.lua", 1).itertext()))

    def test_bounds_draws_no_line_across_a_jump(self):
        picture = self.drawn(f"bounds -s 8 -l 4 -S 10 --policy {self.lua(JUMPING)}", 1)
        lines = max((each.get("d") for each in picture if each.get("stroke") == "#56B4E9"), key=len)
        corners = [re.findall(r"([\d.]+) ([\d.]+)", line) for line in lines.split("M")[1:]]
        self.assertEqual(sum(line[-1] != after[0] and line[-1][0] == after[0][0] for line, after in zip(corners, corners[1:])), 1)

    def test_bad_input(self):
        for flags, mention in [("--items 3,5,7 --max-bin 9", "two sizes"), ("--any-proportion", "--any-proportion"),
                               ("--certificate c", "--policy"),
                               ("--policy half-gap --coq c.v", "--coq"), ("--plot p.jpg",
                                                                          ".tex"), (f"--max-bin 5S --adversary {TREES[0]}", "other")]:
            self.refused("ratio --curve " + flags, mention)
        self.refused("ratio --items 3,5,7 --max-bin 9 --plot p.svg", "two sizes")
        self.refused(f"prove --curve {ROOT / 'examples/adversaries/theorem-low.toml'}", "line 3", "s and l")
        for command in ("prove", "play", "hunt --from"):
            self.refused(f"{command} {TREES[0]}", "line 3", "--curve")
        for old, new, mention in [("2l x L", "2 x L", "line 6"), ("2l x L", "(2l + 1) x L", "line 6"), ("2l x L", "s*l x L", "line 6"),
                                  ("2l x L", "(l - s) x L", "no range"), ("s x S, l x L", "s x L, l x S", "smaller"),
                                  ("s x S, l x L", "2s x S, l x L", "line 3"), ("s x S, l x L", "s x S, l x S", "smaller")]:
            self.write("t.toml", TREES[0].read_text().replace(old, new, 1))
            self.refused("prove --curve t.toml", mention)
        self.write("t.toml", TREES[0].read_text().replace("4S-3", "4S"))
        self.refused(f"prove --curve {TREES[0]} t.toml", "t.toml", "other sizes")
