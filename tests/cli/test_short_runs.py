"""A short run of each command whose own tests are too long for the sanitizers."""

from fractions import Fraction

from support import CHECKER, ROOT, ProgramTest


class ShortRuns(ProgramTest):
    def test_ratio_and_optimal(self):
        for policy, ratio in [("two-phase", "5/4"), ("alternate", "9/7")]:
            result = self.answer(f"ratio -s 3 -l 2 --policy {policy} --scale 16 --certificate c.cert")["results"][0]
            self.assertEqual(result["ratio"], ratio)
            self.assertIn(ratio, self.call([CHECKER, "c.cert"]).stdout)
        found = self.answer("optimal -s 2 -l 1 --rounds 1 --certificate c.cert --html p.html --checkpoint c.json")
        self.assertTrue(Fraction(found["lower"]) <= Fraction(5, 4) <= Fraction(found["upper"]))
        self.assertIn(found["upper"], self.call([CHECKER, "c.cert"]).stdout)

    def test_policies_that_count_and_curves(self):
        trees = " ".join(map(str, ROOT.glob("examples/curves/*.toml")))
        for line in (f"ratio --curve --policy {ROOT}/examples/half-gap.lua --csv c.csv", "prove --curve " + trees,
                     f"ratio -s 3 -l 2 --policy {ROOT}/examples/two-phase.lua --rules r.toml", "ratio -s 3 -l 2 --policy r.toml --coq r.v"):
            self.assertIn("5/4", self.run_program(line + " --certificate c.cert --latex t.tex --plot p.tex").stdout)
            self.assertIn("5/4", self.call([CHECKER, "c.cert"]).stdout)

    def test_worst_and_solve(self):
        for flags in ("", "--kernel scalar", "--method plain"):
            self.assertEqual(self.answer("worst -s 12 -l 8 --policy two-phase " + flags)["results"][0]["ratio"], "3587/2792")
            self.assertEqual(self.answer("solve -s 6 -l 4 " + flags)["ratio"], self.answer("solve -s 6 -l 4 --threads 1")["ratio"])

    def test_hunt_and_play(self):
        for flags in ("--time-limit 2 --archive a.json", "--scout --rounds 1", "--policy fullest --rounds 0"):
            self.assertGreaterEqual(Fraction(self.answer("hunt --sizes 2 " + flags)["ratio"]), Fraction(5, 4))
        played = self.answer(f"play {ROOT}/examples/adversaries/seven-fifths.toml")
        self.assertGreater(min(Fraction(result["ratio"]) for result in played["results"]), Fraction(139, 100))

    def test_the_papers_commands(self):
        self.assertTrue(self.answer("bounds -s 6 -l 4 -S 10")["holds"])
        self.assertTrue(self.answer("audit 'Section 2'")["claims"][0]["holds"])
        self.assertEqual(self.answer("adversary -s 12 -l 8 --all-replies")["limit"], "5/4")
