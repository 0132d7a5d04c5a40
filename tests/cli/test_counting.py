"""`ratio` on functions and strategy files that compare counts."""

import random
import re
import tomllib
from fractions import Fraction

from support import CHECKERS, DATA, ROOT, ProgramTest, listed, table

BODIES = {name: f'return by_word("{word}", instance, memory, left, bin)'
          for name, word in [("prefer-small", "S"), ("prefer-large", "L"), ("alternate", "LS"), ("two-to-one", "LLS")]}
BODIES["largest-first"] = "return largest_first(instance, left, bin), memory"
BODIES["fullest"] = "return fullest(instance, left, bin, #left), memory"
PAPERS_FIVE = ["prefer-small", "prefer-large", "alternate", "two-to-one", "two-phase"]


def either(condition, otherwise="smallest_first"):
    return f"return ({condition} and largest_first or {otherwise})(instance, left, bin), memory"


def random_body(generator, kinds):
    """One comparison of the items left, the counts and perhaps a counter of the bins on either side of it."""
    terms = [f"{generator.randint(-3, 3)} * {name}[{kind + 1}]" for kind in range(kinds) for name in ("3 * left", "instance.counts")]
    counted = generator.random() < 0.3
    return (f"local turns = memory[1] or 0\nlocal holds = {' + '.join(terms)} + {generator.randint(-2, 2)} >= turns\n"
            + f"memory = {{turns + (holds and {generator.randint(0, 2)} or -1)}}\n" * counted + either("holds"))


class Counting(ProgramTest):
    def lua(self, body):
        shared = (DATA / "policies/packings.lua").read_text()
        self.write("p.lua", f"{shared}function pack(instance, memory, left, bin)\n{body}\nend\n")
        return "p.lua"

    def test_reference_values_of_policies_that_count(self):
        self.assertEqual(len(table("counting.tsv")), 20)
        for row, (items, most, condition, otherwise, ratio) in enumerate(table("counting.tsv")):
            condition = condition.replace("s'", "left[1]").replace("l'", "left[2]")
            policy = self.lua("local s, l = table.unpack(instance.counts)\n" + either(condition, otherwise.replace(" ", "_")))
            checkers = CHECKERS if row % 4 == 0 else CHECKERS[:1]  # the second is slow
            self.assertEqual(self.proven(f"ratio --items {items} --max-bin {most} --policy {policy}", checkers)["ratio"], ratio, condition)

    def test_reference_values_from_lua(self):
        for line, ratio in table("ratios.tsv"):
            name = re.search(r"--policy (\S+)", line)[1]
            policy = ROOT / "examples/two-phase.lua" if name == "two-phase" else self.lua(BODIES[name])
            self.assertEqual(self.proven(line.replace(name, str(policy)), CHECKERS[:1])["ratio"], ratio, line)

    def test_random_comparisons_keep_to_the_ratio_and_the_family_tends_to_it(self):
        generator, sharp = random.Random(23), 0
        for kinds in [2] * 10 + [3] * 4:
            sizes = sorted(generator.sample(range(4, 13), kinds))
            items = [(generator.randint(1, 3), size) for size in sizes]
            flags = f"--max-bin {sizes[-1] + generator.randint(3, 6)} --policy {self.lua(random_body(generator, kinds))}"
            result = self.proven(f"ratio {listed(items)} {flags} --scale {3000 if kinds == 2 else 300}")
            self.assertIsNotNone(result["ratio"], self.read("p.lua"))
            sharp += self.keeps_to(result, items, flags, largest=200 if kinds == 2 else 60)
            if result["ratio"] != "1/1":
                self.replays(result, flags)
                lowered = Fraction(result["ratio"]) * Fraction(99, 100)
                self.assertGreater(result["alg"], lowered * result["opt_upper"] + Fraction(result["additive"]))
        self.assertGreaterEqual(sharp, 7)

    def test_the_constant_is_near_the_largest_excess(self):
        for policy in PAPERS_FIVE:
            result = self.proven(f"ratio -s 3 -l 2 -S 100 --policy {policy}")
            ratio = Fraction(result["ratio"])
            worst = [self.answer(f"worst -s {3 * t} -l {2 * t} --policy {policy}")["results"][0] for t in range(1, 17)]
            excess = max(each["alg"] - ratio * each["opt"] for each in worst)
            # prefer-small never exceeds its ratio, and the proof still allows for the last bins.
            self.assertEqual(excess == 0, policy == "prefer-small")
            self.assertTrue(excess <= Fraction(result["additive"]) <= (10 * excess or 2 * 397), f"{policy}: {excess}, {result['additive']}")

    def test_a_memory_may_start_empty_and_be_emptied(self):
        turns = ("if not is_choice(instance, left, bin) then return largest_first(instance, left, bin), memory end\n"
                 "if 2 * left[2] < instance.counts[2] then return smallest_first(instance, left, bin), {} end\n"
                 "local large, small = memory[1] or 0, memory[2] or 0\n"
                 "memory = large <= small and {large + 1, small} or {large, small + 1}\n")
        self.assertEqual(self.proven(f"ratio -s 4 -l 1 --policy {self.lua(turns + either('large <= small'))}")["ratio"], "7/6")

    def test_a_small_counter_that_is_set_back_becomes_states(self):
        self.write("p.toml", 'version = 2\nsizes = "10, 19"\nmax_bin = "37"\ncounters = ["n"]\n'
                   '[[rule]]\nbins = "20 to M"\nwhen = "n == 2"\npack = "{10, 10}"\nthen = "n = 0"\n'
                   '[[rule]]\nbins = "20 to M"\npack = "2 x {19} n, 1 x {10, 10}"\n')
        items, flags = [(3, 10), (2, 19)], "--max-bin 37 --policy p.toml"
        result = self.proven(f"ratio {listed(items)} {flags} --scale 1000 --rules r.toml")
        self.assertIsNotNone(result["ratio"])
        self.assertTrue(self.keeps_to(result, items, flags, largest=100))
        self.replays(result, flags)
        saved, itself = self.answer(f"worst {listed(items, 9)} --max-bin 37 --policy r.toml --policy p.toml")["results"]
        self.assertEqual((saved["ratio"], saved["bins"]), (itself["ratio"], itself["bins"]))

    def test_two_policies_without_counters(self):
        for policy in ("half-gap", "memoryless", ROOT / "examples/strategies/half-gap.toml", ROOT / "examples/half-gap.lua"):
            self.assertEqual(self.proven(f"ratio -s 1 -l 1 --any-proportion --policy {policy}")["ratio"], "5/4")
            self.assertEqual(self.answer(f"worst -s 240 -l 160 --policy {policy}")["results"][0]["ratio"], "4373/3490")
        self.assertEqual(self.answer("worst -s 240 -l 60 --policy memoryless")["results"][0]["ratio"], "3509/2995")
        self.refused("ratio -s 3 -l 2 --any-proportion --policy two-phase", "proportion")

    def test_saved_rules_play_as_the_policy_does(self):
        generator = random.Random(5)
        examples = [ROOT / "examples" / name for name in ("two-phase.lua", "starter.lua", "strategies/two-phase.toml")]
        for policy in [*examples, *PAPERS_FIVE, "memoryless", "fullest"]:
            for small, large in [(3, 2), (4, 1), (2, 3)][:1 if policy == examples[2] else 3]:
                result = self.answer(f"ratio -s {small} -l {large} --policy {policy} --rules r.toml")["results"][0]
                self.assertEqual(result["rules"], tomllib.loads(self.read("r.toml")).get("rule", []))
                self.assertEqual(self.answer(f"ratio -s {small} -l {large} --policy r.toml")["results"][0]["ratio"], result["ratio"])
                bins = ",".join(generator.choices(["S", "L", "2S", "2S", "3S-1", "3S", "M"], k=150))
                line = f"replay -s {37 * small} -l {37 * large} --policy r.toml --policy {policy} --bins {bins}"
                saved, itself = self.answer(line)["results"]
                self.assertEqual(saved["packings"], itself["packings"], f"{policy} at {small}:{large}")

    def test_the_printed_proof_has_the_rules_and_then_the_cases(self):
        text = self.run_program(f"ratio -s 3 -l 2 --policy {ROOT / 'examples/half-gap.lua'}").stdout
        self.assertRegex(text, r"(?s)left\(S\).*Case 1.*Case 2")

    def test_what_cannot_be_read_is_refused_with_its_line(self):
        line = (DATA / "policies/packings.lua").read_text().count("\n") + 2
        for condition, mention in [("left[1] * left[2] >= instance.counts[1]", "left(S)*left(2S-1)"), ("left[1] ^ 2 > 50", "power"),
                                   ("math.sqrt(left[1]) > 5", "sqrt"), ("math.random() < 0.5", "mix")]:
            self.refused(f"ratio -s 3 -l 2 --policy {self.lua(either(condition))}", f"p.lua:{line}", mention)

    def test_a_comparison_that_the_reading_cannot_see_is_caught_by_the_test(self):
        self.refused(f"ratio -s 3 -l 2 --policy {self.lua(either('rawequal(left[1], left[2])'))}", "p.lua")

    def test_mistakes_in_a_file_of_rules_name_their_line(self):
        text = (DATA / "strategy-v2.toml").read_text()
        self.write("p.toml", text)
        self.assertEqual(self.proven("ratio -s 2 -l 1 --policy p.toml")["ratio"], "11/8")
        for old, new in [("left(L)", "left(L)*left(S)"), ("left(L)", "lfet(L)"), ("left(L)", "left(3S)"), (">=", "or"), ("+= 1", "*= 2"),
                         ("{S, S}", "{S, S, S}"), ("when", "wehn")]:
            self.write("p.toml", text.replace(old, new, 1))
            self.refused("ratio -s 2 -l 1 --policy p.toml", f"line {text[:text.index(old)].count(chr(10)) + 1}")
