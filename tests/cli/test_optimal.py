import random
import re
import tomllib
import shutil
from fractions import Fraction

from support import CHECKER, CHECKERS, DATA, ROOT, ProgramTest, listed

FILES = "--strategy best.toml --tree tree.toml --certificate c.cert"


class Optimal(ProgramTest):
    def checked(self, items, flags=""):
        """Each file proves its end by itself."""
        found = self.answer(f"optimal {items} {flags} {FILES}")
        self.assertLessEqual(Fraction(found["lower"]), Fraction(found["upper"]))
        self.assertEqual(self.answer("prove tree.toml")["ratio"], found["lower"])
        self.assertEqual(self.answer(f"ratio {items} --policy best.toml")["results"][0]["upper"], found["upper"])
        self.assertIn(found["upper"], self.call([CHECKER, "c.cert"]).stdout)
        return found

    def test_it_finds_the_papers_ratios(self):
        for counts in ("-s 4 -l 1", "-s 2 -l 1", "-s 3 -l 2", "-s 1 -l 1", "-s 2 -l 3"):
            self.assertEqual(self.checked(counts)["ratio"], self.answer("adversary " + counts)["limit"])

    def test_it_closes_nine_sevenths(self):
        self.assertEqual(self.checked("--items 3xS,2x2S+1 --max-bin 4S+1")["ratio"], "9/7")

    def test_two_openings_close_a_gap_that_one_leaves(self):
        self.assertEqual(self.checked("--items 1xS,1x3S+1 --max-bin 6S+1")["ratio"], "291/245")
        self.assertGreater(Fraction(self.answer("optimal --items 1xS,1x2S+1 --max-bin 4S+1 --rounds 1")["lower"]), Fraction(1244, 1000))

    def test_an_irrational_best_ratio_is_enclosed_and_not_called_tight(self):
        found = self.checked("--items 3x2S,2x3S-1 --max-bin 6S-3")
        self.assertEqual((found["ratio"], found["tight"], found["nearly_tight"]), (None, False, True))
        lower, upper = Fraction(found["lower"]), Fraction(found["upper"])
        self.assertLess(upper - lower, Fraction(2, 10**7))
        self.assertEqual([3 * end**2 + 22 * end > 31 for end in (lower, upper)], [False, True])

    def test_comparisons_are_saved_as_rules_unless_they_are_forbidden(self):
        items = "--items 4x2S,1x5S+1 --max-bin 10S+1"
        found = self.checked(items, "--checkpoint c.json")
        self.assertTrue(found["nearly_tight"])
        self.assertRegex(found["strategy"], r"(?s)version = 2.*when = ")
        self.call([*CHECKERS[1], "c.cert"])
        self.assertEqual(self.answer(f"optimal {items} --rounds 0 --checkpoint c.json")["upper"], found["upper"])
        self.assertIn("version = 1", self.answer(f"optimal {items} --rounds 5 --phases-only")["strategy"])
        self.refused(f"optimal {items} --phases-only --checkpoint c.json", "--checkpoint", "--phases-only")

    def test_a_strategy_for_small_counts_has_short_numbers(self):
        for seed in (1, 2):
            self.assertNotRegex(self.answer(f"optimal -s 3 -l 2 --seed {seed}")["strategy"], r"\d\d\d")

    def test_every_example_strategy_has_the_ratio_that_the_docs_list(self):
        rows = re.findall(r"\| (\d+/\d+)[^|]*\| `strategies/([\w-]+\.toml)` \|$", (ROOT / "docs/bounds-found.md").read_text(), re.M)
        self.assertEqual({name for _, name in rows}, {path.name for path in (ROOT / "examples/strategies").iterdir()})
        for ratio, name in rows:
            path = ROOT / "examples/strategies" / name
            file = tomllib.loads(path.read_text())
            items = f"'{file['items']}'" if "items" in file else f"'{file['sizes']}' --any-proportion"
            line = f"ratio --items {items} --max-bin {file['max_bin']} --policy {path} --certificate c.cert"
            self.assertEqual(self.answer(line)["results"][0]["upper"], ratio)
            self.call([CHECKER, "c.cert"])

    def test_worst_cases_of_the_saved_strategy_keep_to_the_upper_bound(self):
        generator = random.Random(3)
        for _ in range(4):
            items = [(generator.randint(1, 3), size) for size in generator.sample(range(3, 10), 2)]
            found = self.checked(listed(items) + " --max-bin 15", "--rounds 2")
            self.keeps_to(found, items, "--max-bin 15 --policy best.toml", largest=120)
            scale = 20 * int(Fraction(found["additive"]))  # so that the constant is far below 1% of the cost
            result = self.answer(f"ratio {listed(items)} --max-bin 15 --policy best.toml --scale {scale}")["results"][0]
            self.assertLessEqual(result["alg"], Fraction(found["upper"]) * result["opt_upper"] + Fraction(found["additive"]))
            self.assertGreater(result["alg"], Fraction(found["lower"]) * result["opt_upper"] * 0.99 + Fraction(found["additive"]))

    def test_a_tree_and_a_strategy_for_different_questions_are_no_pair(self):
        def halves(flags):
            self.run_program(f"optimal {flags} --rounds 0 --certificate c.cert")
            return re.split(r"^(?=ratio )", self.read("c.cert"), flags=re.M)

        tree, strategy = halves("-s 3 -l 2")
        self.call([CHECKER, self.write("pair.cert", tree + strategy)])
        for other in ("-s 3 -l 1", "-s 3 -l 2 -S 9", "-s 3 -l 2 --max-bin 4S", "-s 3 -l 2 --min-bin L", "--items 3xS,2x2S --max-bin 4S-3"):
            self.assertIn("different items", self.call([CHECKER, self.write("pair.cert", tree + halves(other)[1])], 1).stderr)

    def test_a_checkpoint_goes_on_and_suits_its_items_only(self):
        shutil.copy(DATA / "optimal-v1.json", self.folder)
        self.assertEqual(self.answer("optimal -s 3 -l 2 --rounds 0 --checkpoint optimal-v1.json")["ratio"], "5/4")
        self.refused("optimal -s 3 -l 1 --checkpoint optimal-v1.json", "--checkpoint")
        self.assertFalse(self.answer("optimal -s 3 -l 2 --rounds 0")["tight"])
        shutil.copy(DATA / "optimal-v2.json", self.folder)
        found = self.answer("optimal --items 4x2S,1x5S+1 --max-bin 10S+1 --rounds 0 --checkpoint optimal-v2.json")
        self.assertLess(Fraction(found["upper"]) - Fraction(found["lower"]), Fraction(1, 10**6))

    def test_the_seed_decides_whatever_the_threads(self):
        self.assertEqual(*(self.answer(f"optimal -s 1 -l 1 --rounds 1 --threads {threads}") for threads in (1, 3)))

    def test_stored_files_of_each_kind_open(self):
        for name in ("ratio", "strategy", "optimal", "min-bin"):
            self.assertIn("proven", self.call([CHECKER, DATA / f"certificates/{name}-v1.cert"]).stdout)
        result = self.answer(f"ratio -s 3 -l 2 --policy {DATA / 'strategy-v1.toml'}")["results"][0]
        self.assertEqual(result["ratio"], "5/4")


class Play(ProgramTest):
    def test_a_tree_forces_its_bound_on_each_policy_and_its_bins_replay(self):
        tree = ROOT / "examples/adversaries/theorem-middle.toml"
        played = self.answer(f"play {tree} --scale 240 -S 1000")
        self.assertEqual({result["path"] for result in played["results"]}, {1, 2})
        counts = "-s {} -l {}".format(*(count for count, _ in played["instance"]["items"]))
        for result in played["results"]:
            self.assertGreater(Fraction(result["ratio"]), Fraction(124, 100))
            again = self.answer(f"replay {counts} -S 1000 --policy {result['policy']} --bins '{result['bins']}'")
            self.assertEqual(again["results"][0]["ratio"], result["ratio"])
