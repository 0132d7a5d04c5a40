"""Every command keeps its budgets. No case needs a search to be slow: one that ends by itself passes too."""

import json
import os
import random
import re
import signal
import subprocess

from support import CHECKER, DATA, GRIDBOUND, ROOT, ProgramTest

OVERHEAD_MIB = 48
PATIENCE = 20  # seconds: it tells a stop from none, also on a loaded machine
ENDLESS = "hunt --rounds 1000000000"
WORK = {
    "ratio": "--items 1xS,1x2S+1,1x3S+2,1x4S+3,1x5S+4 --max-bin 12S --any-proportion",
    "optimal": "--items 3xS,2x2S+1,1x3S+2,1x4S+3 --max-bin 8S --rounds 1000000",
    "worst": "-s 2400 -l 1600",
    "replay": "--items-file items.txt --max-bin 100000 --bins-file bins.txt",
    "solve": "--items 60xS,30xL,12x2S+1 --max-bin 4S",
    "adversary": "-s 600000 -l 400000 --all-replies",
    "bounds": "-s 2400 -l 1600",
    "audit": "--depth 5",
    "prove": str(DATA / "trees" / "eight-sizes.toml"),
    "play": str(ROOT / "examples/adversaries/seven-fifths.toml") + " --scale 100000",
    "hunt": "--rounds 1000000000",
    "batch": "grid.toml --out results",
}


class Budgets(ProgramTest):
    def setUp(self):
        super().setUp()
        generator = random.Random(1)
        self.write("items.txt", "size\n" + "\n".join(str(generator.randint(9000, 45000)) for _ in range(900)))
        self.write("bins.txt", "\n".join(str(generator.randint(30000, 100000)) for _ in range(900)))
        self.write("grid.toml", "command = 'worst'\n[grid]\nsmall = [2400, 2401]\nlarge = 1600\npolicy = 'two-phase'")

    def start(self, line, **options):
        process = subprocess.Popen([GRIDBOUND, *line.split(), "--json"], cwd=self.folder, stdout=subprocess.PIPE,
                                   stderr=subprocess.DEVNULL, **options)
        self.addCleanup(process.kill)
        return process

    def check_end(self, process, reason):
        answer = json.loads(process.communicate(timeout=PATIENCE)[0])
        return self.check_answer(process, answer, reason)

    def check_answer(self, process, answer, *reasons):
        if "batch" in process.args:  # there, "stopped" counts tasks
            self.assertIn(process.returncode, (0, 3))
        else:
            self.assertIn((process.returncode, answer.get("stopped")), [(0, None), *((3, reason) for reason in reasons)])
        return process.returncode

    def await_archive(self, process):
        while not (self.folder / "a.json").exists():
            self.assertRaises(subprocess.TimeoutExpired, process.wait, 0.02)

    def test_the_table_has_every_command(self):
        self.assertEqual(set(re.findall(r"^  (\w+)  +[A-Z]", self.run_program("--help").stdout, re.M)), set(WORK))

    def test_time(self):
        for command, flags in WORK.items():
            with self.subTest(command):
                self.check_end(self.start(f"{command} {flags} --time-limit 0.2"), "time")

    def test_memory(self):
        for command, flags in WORK.items():
            with self.subTest(command):
                process = self.start(f"{command} {flags} --memory 20M --time-limit 1 --threads 2")
                answer = json.loads(process.stdout.read())
                process.stdout.close()
                _, status, usage = os.wait4(process.pid, 0)
                process.returncode = os.waitstatus_to_exitcode(status)
                self.check_answer(process, answer, "memory", "time")
                self.assertLess(usage.ru_maxrss / 1024, 20 + OVERHEAD_MIB)

    def test_every_signal_that_ends_a_job(self):
        for name in ("INT", "TERM", "HUP", "QUIT", "USR1", "USR2", "XCPU", "ALRM"):
            with self.subTest(name):
                number = signal.Signals["SIG" + name]
                (self.folder / "a.json").unlink(missing_ok=True)
                process = self.start(ENDLESS + " --scout --sizes 2 --archive a.json",
                                     preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
                self.await_archive(process)
                process.send_signal(number)
                self.assertEqual(self.check_end(process, "signal"), 3)

    def test_an_ignored_signal_stays_ignored(self):
        process = self.start(ENDLESS + " --scout --sizes 2 --archive a.json",
                             preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.await_archive(process)
        process.send_signal(signal.SIGHUP)
        self.assertRaises(subprocess.TimeoutExpired, process.wait, 1.5)
        process.terminate()
        self.assertEqual(self.check_end(process, "signal"), 3)

    def test_a_lua_policy_that_takes_its_time(self):
        self.write("slow.lua", "function pack(instance, memory, left, bin)\n for _ = 1, 200000 do end\n"
                               " return {math.min(left[1], bin // instance.sizes[1])}, {} end")
        self.check_end(self.start("worst --items 5000x3 --max-bin 9000 --policy slow.lua --time-limit 0.2"), "time")

    def test_the_checker(self):
        self.call([CHECKER, "--memory", "1", DATA / "certificates/value-v1.cert"], 3)
        reading, writing = os.pipe()
        self.call([CHECKER, "--time-limit", "0.1", "-"], 3, stdin=reading)
        os.close(reading)
        os.close(writing)
