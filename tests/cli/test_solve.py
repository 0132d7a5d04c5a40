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
            with self.subTest(arguments):
                answer = self.answer(arguments)
                self.assertEqual((answer[field], answer["lower"], answer["upper"]), (value, value, value))

    def test_at_exits_0_either_way(self):
        self.assertIs(self.answer("solve -s 24 -l 16 --at 3589/2798")["holds"], True)
        self.assertIs(self.answer("solve -s 24 -l 16 --at 1.25")["holds"], False)
        self.refused("solve -s 2 -l 1 --at 5/0", "--at")

    def test_two_phase_stands_beside_the_value(self):
        answer = self.answer("solve -s 24 -l 16")
        self.assertEqual((answer["two_phase"], answer["limit"]), ("7175/5584", "5/4"))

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

    def test_a_rerun_goes_on_from_the_checkpoint(self):
        first = self.answer("solve -s 24 -l 16 --at 1.27 --checkpoint c.json")
        stopped = self.answer("solve -s 24 -l 16 --checkpoint c.json --memory 1K", 3)
        self.assertEqual((stopped["lower"], stopped["upper"]), (first["lower"], first["upper"]))
        for _ in range(2):
            self.assertEqual(self.answer("solve -s 24 -l 16 --checkpoint c.json")["ratio"], "3589/2798")

    def test_version_1_checkpoints_open(self):
        shutil.copy(DATA / "checkpoint-v1.json", self.folder)
        answer = self.answer("solve -s 24 -l 16 --checkpoint checkpoint-v1.json --memory 1K", 3)
        self.assertEqual(answer["upper"], "7175/5584")

    def test_other_checkpoints_are_refused_and_kept(self):
        saved = (DATA / "checkpoint-v1.json").read_text()
        for content, mention in [(saved, "another instance"), ("my notes", "not a checkpoint"),
                                 (saved.replace('"version":1', '"version":2'), "version")]:
            self.write("c.json", content)
            self.refused("solve -s 24 -l 15 --checkpoint c.json", "--checkpoint", mention)
            self.assertEqual(self.read("c.json"), content)

    def test_too_many_configurations(self):
        self.refused("solve -s 2000 -l 2000", "4004001", "1048576")
