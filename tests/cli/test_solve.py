import json
import shutil
import signal
import subprocess
from fractions import Fraction

from support import DATA, GRIDBOUND, ProgramTest, reference_rows

HARD = "--items 40xS,20xL,8x2S+1 --max-bin 4S"


class Solve(ProgramTest):
    def test_reference_values(self):
        for arguments, field, value in reference_rows("solve"):
            for threads in (1, 2, 16):
                with self.subTest(arguments, threads=threads):
                    answer = self.answer(f"{arguments} --threads {threads}")
                    self.assertEqual((answer[field], answer["lower"], answer["upper"]), (value, value, value))

    def test_a_short_search_is_the_same_byte_for_byte(self):
        for items in ("-s 60 -l 40", "--items 8xS,4xL,2x2S+1 --max-bin 4S"):
            runs = set()
            for threads in (1, 2, 16):
                answer = self.answer(f"solve {items} --threads {threads} --certificate c.cert")
                runs.add((answer["states"], str(answer["line"]), self.read("c.cert")))
            self.assertEqual(len(runs), 1, items)

    def test_at_exits_0_either_way(self):
        self.assertIs(self.answer("solve -s 24 -l 16 --at 3589/2798")["holds"], True)
        self.assertIs(self.answer("solve -s 24 -l 16 --at 1.25")["holds"], False)
        self.refused("solve -s 2 -l 1 --at 5/0", "--at")

    def test_two_phase_stands_beside_the_value(self):
        answer = self.answer("solve -s 24 -l 16")
        self.assertEqual((answer["two_phase"], answer["limit"]), ("7175/5584", "5/4"))

    def test_no_baseline_leaves_it_out(self):
        answer = self.answer("solve -s 24 -l 16 --no-baseline")
        self.assertEqual((answer["two_phase"], answer["ratio"]), (None, "3589/2798"))
        self.assertNotIn("two-phase", self.run_program("solve -s 24 -l 16 --no-baseline").stdout)

    def check_stopped(self, answer, reason):
        self.assertEqual((answer["ratio"], answer["stopped"]), (None, reason))
        self.assertLess(Fraction(answer["lower"]), Fraction(answer["upper"]))

    def test_budgets_stop_it(self):
        self.check_stopped(self.answer(f"solve {HARD} --time-limit 0.3", 3), "time")
        self.check_stopped(self.answer(f"solve {HARD} --memory 8M", 3), "memory")

    def test_signals_stop_it(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([GRIDBOUND, "solve", *HARD.split(), "--json", "--progress"],
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                process.stderr.readline()
                process.send_signal(number)
                output, _ = process.communicate(timeout=60)
            self.assertEqual(process.returncode, 3)
            self.check_stopped(json.loads(output), "signal")

    def test_a_rerun_goes_on_from_the_checkpoint_and_does_not_set_it_back(self):
        first = self.answer("solve -s 24 -l 16 --at 1.27 --checkpoint c.json")
        self.assertEqual(self.answer("solve -s 24 -l 16 --checkpoint c.json --memory 1K", 3)["lower"], "1/1")
        saved = json.loads(self.read("c.json"))
        self.assertEqual((saved["lower"], saved["upper"]), (first["lower"], first["upper"]))
        answers = [self.answer("solve -s 24 -l 16 " + flags) for flags in ("", "--checkpoint c.json", "--checkpoint c.json")]
        self.assertEqual({answer["ratio"] for answer in answers}, {"3589/2798"})
        self.assertLess(answers[2]["states"], answers[0]["states"])

    def test_version_1_checkpoints_open(self):
        shutil.copy(DATA / "checkpoint-v1.json", self.folder)
        self.answer("solve -s 24 -l 16 --checkpoint checkpoint-v1.json --memory 1K", 3)
        self.assertEqual(json.loads(self.read("checkpoint-v1.json"))["upper"], "7175/5584")

    def test_an_untrue_checkpoint_changes_no_answer(self):
        value = self.answer("solve -s 6 -l 4 --checkpoint c.json")["ratio"]
        saved = json.loads(self.read("c.json"))
        for lower, upper in [("1/1", "101/100"), ("3/2", "3/2"), ("11/10", "11/10")]:
            for flags, field, truth in [("--at 11/10", "holds", False), ("--at 7/5", "holds", True), ("", "ratio", value)]:
                self.write("c.json", json.dumps({**saved, "lower": lower, "upper": upper}))
                done = self.run_program(f"solve -s 6 -l 4 {flags} --checkpoint c.json --json")
                self.assertEqual(json.loads(done.stdout)[field], truth)
            self.assertIn("not true", done.stderr)
            self.assertEqual(json.loads(self.read("c.json")), saved)

    def test_other_checkpoints_are_refused_and_kept(self):
        saved = (DATA / "checkpoint-v1.json").read_text()
        for content, mention in [(saved, "another instance"), ("my notes", "not a checkpoint"),
                                 (saved.replace('"version":1', '"version":2'), "version")]:
            self.write("c.json", content)
            self.refused("solve -s 24 -l 15 --checkpoint c.json", "--checkpoint", mention)
            self.assertEqual(self.read("c.json"), content)

    def test_too_many_configurations(self):
        self.refused("solve -s 2000 -l 2000", "4004001", "1048576")
