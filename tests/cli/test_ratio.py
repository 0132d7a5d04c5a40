import csv
import random
import shutil
from fractions import Fraction

from support import CHECKER, DATA, ROOT, ProgramTest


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
    def proven(self, line):
        result = self.answer(line + " --certificate c.cert")["results"][0]
        self.assertIn(result["upper"], self.call([CHECKER, "c.cert"]).stdout, line)
        return result

    def test_reference_values(self):
        with open(DATA / "ratios.tsv", newline="") as file:
            rows = list(csv.reader(file, delimiter="\t"))[1:]
        self.assertGreater(len(rows), 90)
        for line, ratio in rows:
            self.assertEqual(self.proven(line)["ratio"], ratio, line)

    def test_theorem_6_3_in_all_ranges_and_on_their_borders(self):
        for small, large in [(9, 1), (3, 1), (2, 1), (7, 4), (3, 2), (5, 4), (6, 5), (8, 7), (1, 1), (2, 3), (1, 5)]:
            counts = f"-s {small} -l {large}"
            self.assertEqual(self.proven(f"ratio {counts} --policy two-phase")["ratio"], self.answer("adversary " + counts)["limit"])

    def test_worst_cases_keep_to_the_ratio_and_the_family_tends_to_it(self):
        generator = random.Random(13)
        for _ in range(12):
            policy = "two-phase" if generator.random() < 0.25 else random_policy(generator, self)
            small, large = generator.randint(1, 4), generator.randint(1, 3)
            flags = f"-S 10 --policy {policy}"
            result = self.proven(f"ratio -s {small} -l {large} {flags} --scale 1200")
            upper = Fraction(result["upper"])
            for scale in range(1, 9):
                worst = self.answer(f"worst -s {small * scale} -l {large * scale} {flags}")["results"][0]
                self.assertLessEqual(worst["alg"], upper * worst["opt"] + Fraction(result["additive"]))
            self.write("bins", str(result["bins"]))
            replayed = self.answer(f"replay -s {small * 1200} -l {large * 1200} {flags} --bins-file bins")["results"][0]
            self.assertAlmostEqual(Fraction(replayed["ratio"]), Fraction(result["lower"]), delta=0.005, msg=policy)

    def test_random_items_keep_to_the_ratio(self):
        generator = random.Random(14)
        for _ in range(10):
            items = [(generator.randint(1, 2), size) for size in generator.sample(range(3, 14), generator.randint(2, 3))]
            flags = (f"--max-bin {generator.randint(14, 22)} --min-bin {generator.choice([1, 1, 'largest'])} "
                     f"--policy {generator.choice(['largest-first', 'fullest', 'fill:2/3'])}")
            lists = [",".join(f"{count * scale}x{size}" for count, size in items) for scale in range(1, 9)]
            result = self.proven(f"ratio --items {lists[0]} {flags}")
            for scaled in lists:
                worst = self.answer(f"worst --items {scaled} {flags}")["results"][0]
                self.assertLessEqual(worst["alg"], Fraction(result["upper"]) * worst["opt"] + Fraction(result["additive"]))

    def test_changed_certificates_are_rejected(self):
        self.proven("ratio -s 3 -l 2 --policy alternate")
        text = self.read("c.cert")
        prices = [line + "\n" for line in text.splitlines() if line.startswith("prices")]
        for old, new in [("claim 9/7 9/7", "claim 5/4 5/4"), ("claim 9/7 9/7", "claim 4/3 4/3"), ("additive ", "additive 1/"),
                         *((line, "") for line in prices), (prices[0], "prices 1 1 1 1\n"),
                         ("upto size 3 -2 2,0 0", "upto size 3 -2 0,1 0"), ("upto size 4 -3 3,0 0\nprices", "prices")]:
            self.assertIn(old, text)
            self.call([CHECKER, self.write("wrong.cert", text.replace(old, new))], 1)

    def test_lua_with_finite_and_with_growing_memory(self):
        shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True)
        self.assertIsNotNone(self.proven("ratio -s 3 -l 2 --policy starter.lua")["ratio"])
        self.refused("ratio -s 3 -l 2 --policy two-phase.lua", "strategy file")

    def test_the_example_strategy_and_its_mistakes(self):
        text = (ROOT / "examples/strategies/two-phase.toml").read_text()
        self.write("p.toml", text)
        self.assertEqual(self.proven("ratio -s 2 -l 1 --policy p.toml")["ratio"], "5/4")
        for old, new, mention in [("1 x {L}", "1 x {L, L}", "line 9"), ("{S, S}", "{Q}", "line 9"), ("from", "form", "line 15"),
                                  ("version = 1", "version = 2", "line 2")]:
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
