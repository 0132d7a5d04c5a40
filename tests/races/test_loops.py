"""Each parallel loop of the programs runs under ThreadSanitizer, which exits with 66 after a report."""

from fractions import Fraction

from support import CHECKER, ROOT, ProgramTest


class Loops(ProgramTest):
    def test_searches_on_one_instance_and_the_checker(self):
        for line in ("worst -s 60 -l 40 --policy two-phase", f"worst -s 12 -l 8 --policy {ROOT}/examples/two-phase.lua",
                     "solve -s 48 -l 32", "solve --items 48xS,32x2S+1 --max-bin 4S+1"):
            answer = self.answer(line + " --threads 2 --certificate c.cert")
            self.assertIn(answer.get("results", [answer])[0]["ratio"], self.call([CHECKER, "c.cert", "--threads", "2"]).stdout)
        self.assertGreater(answer["states"], 2000)  # so threads have joined

    def test_hunt_optimal_and_prove(self):
        self.assertEqual(self.answer(f"prove {ROOT}/examples/adversaries/seven-fifths.toml --threads 2")["ratio"], "7/5")
        for flags in ("--time-limit 6", "--scout --rounds 1", "--policy fullest --rounds 1"):
            self.assertGreater(Fraction(self.answer("hunt --sizes 2 --threads 2 " + flags)["ratio"]), 1)
        self.assertLessEqual(Fraction(self.answer("optimal -s 2 -l 1 --rounds 1 --threads 2")["lower"]), Fraction(5, 4))

    def test_the_papers_commands_and_batches(self):
        self.assertTrue(self.answer("audit 'Lemma 7.1' --threads 2")["claims"][0]["holds"])
        self.assertEqual(self.answer("adversary -s 12 -l 8 --all-replies --threads 2")["limit"], "5/4")
        self.write("grid.toml", "command = 'solve'\n[grid]\nsmall = [4, 5, 6]\nlarge = [2, 3]")
        self.run_program("batch grid.toml --out out --threads 2")
        self.assertEqual(len(self.read("out/results.csv").splitlines()), 7)
