import json
import re
import shutil
from fractions import Fraction

from support import DATA, ROOT, ProgramTest

EXAMPLES = ROOT / "examples/adversaries"


class Hunt(ProgramTest):
    def test_it_passes_five_fourths_by_itself_and_keeps_what_it_reports(self):
        ratio = self.answer("hunt --rounds 1 --out best.toml")["ratio"]
        self.assertGreater(Fraction(ratio), Fraction(5, 4))
        self.assertEqual(self.answer("prove best.toml")["ratio"], ratio)
        self.assertNotIn("/", self.read("best.toml").split("\n", 1)[1])
        self.assertEqual(self.answer("hunt --from best.toml --rounds 0")["ratio"], ratio)

    def test_the_papers_sizes_and_m_reach_five_fourths_and_no_more(self):
        start = f"hunt --from {EXAMPLES / 'theorem-low.toml'} --keep-sizes --max-bin 4S-3"
        self.assertLess(Fraction(self.answer(start + " --rounds 0")["ratio"]), Fraction(5, 4))
        self.assertEqual(self.answer(start + " --rounds 2")["ratio"], "5/4")

    def test_the_seed_decides_whatever_the_threads_and_the_memory(self):
        line = "hunt --sizes 3 --max-bin 4S --rounds 1"
        first = self.answer(line + " --threads 1")
        self.assertEqual(first, self.answer(line + " --threads 3 --memory 8M"))
        self.assertIn('max_bin = "4S"', first["tree"])
        self.assertEqual(self.answer(line + " --memory 100K", 3)["stopped"], "memory")

    def test_the_time_limit_is_its_usual_end(self):
        ended = self.answer("hunt --time-limit 1 --out best.toml")
        self.assertNotIn("stopped", ended)
        self.assertEqual(self.answer("prove best.toml")["ratio"], ended["ratio"])
        self.assertEqual(self.answer("hunt --time-limit 0.3 --rounds 1000", 3)["stopped"], "time")

    def test_a_start_outside_the_space_is_refused(self):
        shutil.copy(EXAMPLES / "four-thirds.toml", self.folder)
        self.refused("hunt --from four-thirds.toml --sizes 2", "--sizes")
        self.refused("hunt --max-bin S", "--max-bin")

    def test_archives_resume_and_merge(self):
        first = self.answer("hunt --rounds 1 --archive a.json")["ratio"]
        self.assertGreater(Fraction(first), Fraction(5, 4))
        self.assertEqual(self.answer("hunt --rounds 0 --archive a.json")["ratio"], first)
        stored = json.loads((DATA / "archive-v1.json").read_text())
        merged = self.answer(f"hunt --rounds 0 --archive b.json --merge a.json --merge {DATA / 'archive-v1.json'}")["ratio"]
        self.assertEqual(Fraction(merged), max(Fraction(first), Fraction(stored["trees"][0]["ratio"])))
        self.assertTrue(stored["spent"])
        self.assertEqual(json.loads(self.read("b.json"))["spent"], stored["spent"])
        self.write("a.json", "{")
        self.refused("hunt --archive a.json", "--archive")

    def test_amounts_longer_than_a_machine_word_are_read_back(self):
        tree = (EXAMPLES / "seven-fifths.toml").read_text()
        tree = re.sub(r"(\d+) x ", lambda amount: f"{int(amount[1]) * (10**30 + 1)}/7 x ", tree)
        self.assertIn(f"{10**30 + 1}/7 x ", tree)
        self.write("long.toml", tree)
        self.assertEqual(self.answer("prove long.toml")["ratio"], "7/5")
        stored = json.loads((DATA / "archive-v2.json").read_text())
        self.write("a.json", json.dumps({**stored, "trees": [{"ratio": "7/5", "tree": tree}]}))
        for _ in range(2):
            self.assertEqual(self.answer("hunt --rounds 0 --archive a.json")["ratio"], "7/5")
        self.write("long.toml", tree.replace("/7 x", "/7" + "0" * 10_000 + " x"))
        self.refused("prove long.toml", "at most 10000 digits")

    def test_a_narrower_hunt_drops_no_tree_from_its_archive(self):
        self.run_program(f"hunt --from {EXAMPLES / 'seven-fifths.toml'} --rounds 0 --archive a.json")
        for flags in ("--keep-sizes", "--sizes 2", "--randomized", "--max-bin 4S-3", "--min-bin largest"):
            self.assertNotEqual(self.answer(f"hunt --rounds 0 {flags} --archive a.json")["ratio"], "7/5")
            self.assertEqual(self.answer("hunt --rounds 0 --archive a.json")["ratio"], "7/5", flags)

    def test_a_set_is_spent_only_for_the_bound_that_it_was_held_to(self):
        def bounds_after(bound):
            self.write("a.json", json.dumps({**stored, "trees": [], "spent_at": dict.fromkeys(stored["spent"], bound)}))
            self.run_program("hunt --scout --sizes 2 --rounds 8 --archive a.json")
            return json.loads(self.read("a.json"))["spent_at"]

        stored = json.loads((DATA / "archive-v2.json").read_text())
        self.assertLess(min(map(Fraction, map(bounds_after("7/5").get, stored["spent"]))), Fraction(13, 10))
        self.assertEqual(set(map(bounds_after("1/1").get, stored["spent"])), {"1/1"})

    def test_the_scout_derives_trees_and_spends_only_what_a_strategy_holds(self):
        ratio = self.answer("hunt --scout --sizes 2 --rounds 12 --archive a.json --out best.toml")["ratio"]
        self.assertGreater(Fraction(ratio), Fraction(5, 4))
        self.assertEqual(self.answer("prove best.toml")["ratio"], ratio)
        items, *_, most = json.loads(self.read("a.json"))["spent"][0].split()
        self.assertLessEqual(Fraction(self.answer(f"optimal --items {items} --max-bin {most} --rounds 4")["lower"]), Fraction(ratio))

    def test_a_policys_worst_sizes_have_the_ratio_that_is_reported(self):
        found = self.answer("hunt --policy largest-first --min-bin largest --sizes 2 --rounds 3")
        again = self.answer(f"ratio --items {found['items']} --max-bin {found['max_bin']} --min-bin {found['min_bin']} "
                            "--policy largest-first --any-proportion")
        self.assertEqual(again["results"][0]["ratio"], found["ratio"])
        self.assertGreater(Fraction(found["ratio"]), Fraction(3, 2))
        self.refused("hunt --policy fullest --out x.toml", "--policy", "--out")
        self.refused("hunt --policy nonesuch", "nonesuch")
