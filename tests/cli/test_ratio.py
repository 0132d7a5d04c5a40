import csv
import random
import re
from fractions import Fraction

from support import CHECKER, CHECKERS, DATA, ROOT, ProgramTest, listed, table

WASTEFUL_WHEN_SHORT = """by_class = true
function start() return {0} end
function pack(instance, memory, left, bin)
  local mode = memory[1] > 0 and memory[1] or left[3] == 1 and 1 or 2
  local packing = {}
  for _, kind in ipairs(mode == 1 and {1, 2, 3} or {3, 2, 1}) do
    packing[kind] = math.min(left[kind], bin // instance.sizes[kind])
    bin = bin - packing[kind] * instance.sizes[kind]
  end
  return packing, {mode}
end
"""


def random_policy(generator, test):
    """A word, or a strategy file with random mixes and a random threshold."""
    if generator.random() < 0.5:
        return "word:" + "".join(generator.choices("LS", k=generator.randint(1, 4)))

    def phase(mark):
        shares = [generator.randint(1, 3) for _ in range(4)]
        return ('rules = ["2S to 3S-2: {} x {{L}}{m}, {} x {{S, S}}", "3S to M: {} x {{S, L}}{m}, {} x {{S, S, S}}"]\n'
                .format(*shares, m=mark))

    threshold = generator.choice(["1/3 x S", "1/2 x L", "1/4 x counted"])
    test.write("p.toml", 'version = 1\nitems = "2 x S, 1 x L"\nmax_bin = "4S-3"\n'
               f'[[phase]]\n{phase(" counted" * ("counted" in threshold))}[[phase]]\nfrom = "{threshold}"\n{phase("")}')
    return "p.toml"


class Ratio(ProgramTest):
    def test_reference_values(self):
        self.assertGreater(len(table("ratios.tsv")), 90)
        for line, ratio in table("ratios.tsv"):
            self.assertEqual(self.proven(line, CHECKERS[:1])["ratio"], ratio, line)

    def test_theorem_6_3_in_all_ranges_and_on_their_borders(self):
        for small, large in [(9, 1), (3, 1), (2, 1), (7, 4), (3, 2), (5, 4), (6, 5), (8, 7), (1, 1), (2, 3), (1, 5)]:
            counts = f"-s {small} -l {large}"
            limit = self.answer("adversary " + counts)["limit"]
            for policy in ("two-phase", "memoryless", ROOT / "examples/two-phase.lua"):
                self.assertEqual(self.proven(f"ratio {counts} --policy {policy}", CHECKERS[:1])["ratio"], limit, f"{counts} {policy}")

    def test_worst_cases_keep_to_the_ratio_and_the_family_tends_to_it(self):
        generator, sharp = random.Random(13), 0
        for _ in range(10):
            policy = "two-phase" if generator.random() < 0.25 else random_policy(generator, self)
            items = [(generator.randint(1, 4), 10), (generator.randint(1, 3), 19)]
            flags = f"--max-bin 37 --policy {policy}"
            result = self.proven(f"ratio {listed(items)} {flags} --scale 1200")
            sharp += self.keeps_to(result, items, flags, largest=240)
            self.replays(result, flags)
        self.assertGreaterEqual(sharp, 7)

    def test_random_items_keep_to_the_ratio(self):
        generator, sharp = random.Random(14), 0
        for _ in range(10):
            items = [(generator.randint(1, 2), size) for size in generator.sample(range(3, 14), 2)]
            flags = (f"--max-bin {generator.randint(14, 22)} --min-bin {generator.choice([1, 1, 'largest'])} "
                     f"--policy {generator.choice(['largest-first', 'fullest', 'fill:2/3'])}")
            sharp += self.keeps_to(self.proven(f"ratio {listed(items)} {flags}"), items, flags, largest=200)
        self.assertGreaterEqual(sharp, 4)  # several have the ratio 1

    def test_a_mix_whose_options_pack_alike_replays(self):
        self.write("p.toml", 'items = "3x13, 2x20"\nmax_bin = "39"\n[[phase]]\nrules = ["31 to 39: 1 x {13}, 2 x {13,13}"]')
        result = self.proven("ratio --items 3x13,2x20 --max-bin 39 --policy p.toml --scale 1000")
        self.assertEqual(result["ratio"], "241/163")
        self.replays(result, "--max-bin 39 --policy p.toml")

    def test_a_family_that_needs_a_remainder_does_not_count(self):
        flags = "--max-bin 13 --min-bin 13 --policy fill:19/20"
        self.assertEqual(self.proven(f"ratio --items 2x3,3x4,1x7 {flags}")["ratio"], "1/1")
        self.assertIn("every whole multiple of the counts 2,3,1", self.call([CHECKER, "c.cert"]).stdout)
        self.assertEqual(self.answer(f"worst --items 14x3,21x4,7x7 {flags}")["results"][0]["ratio"], "1/1")
        # With other counts, the nodes that it leaves out can be reached.
        other = self.read("c.cert").replace("item 3 size", "item 4 size")
        self.assertIn("at the start", self.call([CHECKER, self.write("other.cert", other)], 1).stderr)
        self.assertIn("no run on a multiple", self.call([CHECKER, DATA / "certificates/off-multiples.cert"], 1).stderr)

    def test_with_few_bin_sizes_both_ends_hold_on_multiples(self):
        generator = random.Random(21)
        for _ in range(25):
            items = [(generator.randint(1, 3), size) for size in generator.sample(range(2, 9), 2)]
            most = generator.randint(9, 16)
            flags = f"--max-bin {most} --min-bin {most - generator.randint(0, 1)} --policy fill:{generator.randint(6, 10)}/10"
            result = self.proven(f"ratio {listed(items)} {flags} --scale 2000")
            self.keeps_to(result, items, flags, largest=60)
            if "bins" in result:
                counts = [count for count, _ in result["instance"]["items"]]
                by_size = sorted(items, key=lambda item: item[1])
                self.assertEqual(counts[0] * by_size[1][0], counts[1] * by_size[0][0])
                self.replays(result, flags)

    def test_the_constant_holds_from_the_counts_in_lowest_terms(self):
        """Short of a third size, this policy wastes its first bins. One of that size is short, and two are not."""
        self.write("p.lua", WASTEFUL_WHEN_SHORT)
        flags = "--max-bin 14 --policy p.lua"
        result = self.proven(f"ratio --items 120x4,200x6,2x7 {flags}")
        self.assertIn("multiple of the counts 60,100,1)", self.call([CHECKER, "c.cert"]).stdout)
        half = self.answer(f"worst --items 60x4,100x6,1x7 {flags}")["results"][0]
        excess = half["alg"] - Fraction(result["upper"]) * half["opt"]
        self.assertGreater(excess, 20)
        self.assertLessEqual(excess, Fraction(result["additive"]))
        self.assertEqual(result["additive"], self.proven(f"ratio --items 60x4,100x6,1x7 {flags}")["additive"])
        self.assertIn("multiple of the counts 120,200,2)", self.call([CHECKER, DATA / "certificates/as-listed-v1.cert"]).stdout)

    def test_certificates_of_ratio_and_optimal_are_policies(self):
        for line, policy in [("ratio -s 3 -l 2 --policy alternate", "alternate"), ("ratio -s 3 -l 2 -S 100 --policy fill:2/3", "fill:2/3"),
                             ("optimal -s 3 -l 2 --rounds 1 --strategy p.toml", "p.toml")]:
            self.run_program(line + " --certificate p.zst")
            for command in ("worst -s 12 -l 8", "ratio -s 3 -l 2 -S 100"):
                from_file, itself = self.answer(f"{command} --policy p.zst --policy {policy}")["results"]
                self.assertEqual(from_file["ratio"], itself["ratio"], line)
            self.refused("worst --items 3x5,2x7 --max-bin 9 --policy p.zst", "other sizes")

    def test_thresholds_at_other_proportions_are_named(self):
        path = ROOT / "examples/strategies/two-phase.toml"
        self.assertIn("phase 2 begins at 5/6 x 2S-1, which rounds up to 1", self.run_program(f"ratio -s 4 -l 1 --policy {path}").stderr)
        self.assertEqual(self.run_program(f"worst -s 4 -l 2 --policy {path}").stderr, "")

    def test_a_share_of_0_is_left_out_and_a_rule_needs_one_item_of_each_size(self):
        self.write("p.toml", 'items = "2 x S, 1 x L"\nmax_bin = "4S-3"\n[[phase]]\nrules = ["2S to 3S-2: 0 x {L}, 1 x {S, S}"]')
        played = self.answer("replay -s 1 -l 1 --policy p.toml --bins 2S")["results"][0]
        self.assertEqual(played["packings"][0]["alg"], [1, 0])

    def test_changed_version_1_certificates_of_strategies_are_rejected(self):
        text = (DATA / "certificates/strategy-v1.cert").read_text()
        changes = [(r"claim \S+ \S+", "claim 6/5 6/5"), (r"claim \S+ \S+", "claim 4/3 4/3"), (r"additive \d+", "additive 1"),
                   (r"option (\d+) 0,1", r"option \g<1>0 0,1"), (r"(from \d) \S+", r"\1 1/100"), (r"(prices .*\n)+", "prices 1 1 1 1\n"),
                   (r"lap \S+", "lap 7"), (r"margin \S+", "margin 0"), (r"enter \d\n", "")]
        for old, new in changes:
            changed = re.sub(old, new, text, count=1)
            self.assertNotEqual(changed, text, old)
            self.call([CHECKER, self.write("wrong.cert", changed)], 1)

    def test_changed_version_1_certificates_of_automata_are_rejected(self):
        text = (DATA / "certificates/ratio-v1.cert").read_text()
        prices = [line + "\n" for line in text.splitlines() if line.startswith("prices")]
        for old, new in [("claim 9/7 9/7", "claim 5/4 5/4"), ("claim 9/7 9/7", "claim 4/3 4/3"), ("additive ", "additive 1/"),
                         *((line, "") for line in prices), (prices[0], "prices 1 1 1 1\n"),
                         ("upto size 3 -2 2,0 0", "upto size 3 -2 0,1 0"), ("upto size 4 -3 3,0 0\nprices", "prices")]:
            self.assertIn(old, text)
            self.call([CHECKER, self.write("wrong.cert", text.replace(old, new))], 1)

    def test_the_example_strategy_and_its_mistakes(self):
        text = (ROOT / "examples/strategies/two-phase.toml").read_text()
        self.write("p.toml", text)
        self.assertEqual(self.proven("ratio -s 2 -l 1 --policy p.toml")["ratio"], "5/4")
        for old, new, mention in [("1 x {L}", "1 x {L, L}", "line 9"), ("{S, S}", "{Q}", "line 9"), ("from", "form", "line 15"),
                                  ("version = 1", "version = 3", "line 2"), ("version = 1", "version = 2", "are of version 1")]:
            self.write("p.toml", text.replace(old, new, 1))
            self.refused("ratio -s 2 -l 1 --policy p.toml", mention)

    def test_largest_first_nears_two_in_zhangs_variant(self):
        for sizes in (4, 5):
            items = ",".join(f"S+{2**power}" for power in range(sizes))
            result = self.proven(f"ratio --items {items} --max-bin 3S+2 --min-bin largest --policy largest-first --any-proportion")
            self.assertEqual(Fraction(result["ratio"]), 2 - Fraction(1, 2**sizes - 1))

    def test_a_grid(self):
        self.write("g.toml", "command = 'ratio'\n[grid]\nsmall = [2, 4]\nlarge = 1\npolicy = 'two-phase'")
        self.run_program("batch g.toml --out out")
        rows = csv.DictReader(self.read("out/results.csv").splitlines())
        self.assertEqual([(row["numerator"], row["denominator"]) for row in rows], [("5", "4"), ("7", "6")])
