"""Each limit in docs/limits.md that no other test reaches, from both sides, under a cap on memory."""

import resource

from support import CHECKER, GRIDBOUND, ROOT, ProgramTest


def powers_of_two(count):
    return "--items " + ",".join(f"1x{2**power}" for power in range(count)) + f" --max-bin {2**count - 1}"


class Limits(ProgramTest):
    def test_at_a_limit_it_ends_or_stops_and_past_it_it_refuses(self):
        self.write("p.lua", (ROOT / "examples/starter.lua").read_text().replace("by_class = true", ""))
        for within, past, mention in [
            (f"worst -s 2 -l 1 -S {10**11}", f"worst -s 2 -l 1 -S {10**11 + 1}", "-S"),
            (f"solve -s 2 -l 1 --max-bin {10**12}", f"solve -s 2 -l 1 --max-bin {10**12 + 1}", "--max-bin"),
            ("adversary -s 999999 -l 1", "adversary -s 999999 -l 2", "1000000 items"),
            (f"solve -s 2 -l 1 --at {10**18}/{10**18 - 1}", f"solve -s 2 -l 1 --at {10**18 + 1}/3", "--at"),
            ("worst -s 4095 -l 4095", "worst -s 4096 -l 4095", "configurations"),
            ("solve -s 1023 -l 1023", "solve -s 1024 -l 1023", "configurations"),
            ("worst " + powers_of_two(16), "worst " + powers_of_two(17), "classes"),
            ("solve " + powers_of_two(16), "solve " + powers_of_two(17), "classes"),
            ("worst -s 2 -l 1 --max-bin 10000 --policy p.lua", "worst -s 2 -l 1 --max-bin 10001 --policy p.lua", "by_class"),
            ("solve -s 300 -l 200 --method plain", "solve -s 301 -l 200 --method plain", "500 items"),
            ("replay -s 2 -l 1 --bins 2000000x1", "replay -s 2 -l 1 --bins 2000000x1,S", "bins"),
            ("replay -s 2 -l 1 --bins S", "replay -s 2 -l 1 --bins-file /dev/zero", "64 MiB"),
            ("hunt --sizes 8", "hunt --sizes 9", "--sizes"),
        ]:
            with self.subTest(within):
                self.call(["sh", "-c", f'"$0" {within} --threads 2 --time-limit 0.3; test $? = 0 -o $? = 3', GRIDBOUND],
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)))
                self.refused(past, mention)

    def test_more_threads_than_the_system_can_start(self):
        self.write("g.toml", "command = 'solve'\n[grid]\nsmall = { from = 1, to = 80 }\nlarge = 2")
        self.run_program("worst -s 48 -l 32 --policy two-phase --certificate c.zst")
        # In the second case, no thread can have its stack.
        for limits in ("ulimit -v 1000000", "ulimit -v 4000000; ulimit -s 3900000"):
            def run(program, line):
                return self.call(["sh", "-c", f'{limits}; exec "$0" {line} --threads 64', program]).stdout

            self.assertIn(self.answer("worst -s 96 -l 64")["results"][4]["ratio"], run(GRIDBOUND, "worst -s 96 -l 64 --progress"))
            self.assertIn("80 ok", run(GRIDBOUND, f"batch g.toml --out out{len(limits)}"))
            self.assertIn("proven", run(CHECKER, "c.zst"))
