"""No run loses a file, and no file crashes a run."""

import os
import random
import resource
import signal
import subprocess

from support import CHECKER, GRIDBOUND, ROOT, ProgramTest

STARTER = (ROOT / "examples/starter.lua").read_text()


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


class Files(ProgramTest):
    def test_a_failed_write_keeps_the_old_file(self):
        for name in ("c.zst", "c.cert"):
            for counts in ("-s 48 -l 32", "-s 120 -l 80"):
                self.write(name, "the old one")
                done = self.run_program(f"worst {counts} --policy two-phase --certificate {name}", 2,
                                        preexec_fn=limited(resource.RLIMIT_FSIZE, 4096))
                self.assertIn("File too large", done.stderr)
                self.assertEqual(self.read(name), "the old one")
        self.assertEqual(sorted(os.listdir(self.folder)), ["c.cert", "c.zst"])

    def test_a_closed_pipe_costs_no_file(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as closed:
            code = subprocess.call([GRIDBOUND, *"ratio -s 3 -l 2 --policy alternate --certificate c.cert".split()],
                                   cwd=self.folder, stdout=closed, stderr=closed)
        self.assertEqual(code, 0)
        self.call([CHECKER, "c.cert"])

    def test_no_output_replaces_an_input_or_another_output(self):
        tree = (ROOT / "examples/adversaries/theorem-low.toml").read_text()
        files = {"mine.lua": STARTER, "items": "3\n5\n", "tree.toml": tree, "bins.svg": "200"}
        for name, text in files.items():
            self.write(name, text)
        (self.folder / "link").symlink_to("mine.lua")
        for line, *mentions in [
            ("worst -s 2 -l 1 --policy mine.lua --certificate mine.lua", "--certificate", "--policy"),
            ("ratio -s 2 -l 1 --policy mine.lua --certificate link", "--certificate", "--policy"),
            ("optimal -s 2 -l 1 --strategy x --tree ./x", "--strategy", "--tree"),
            ("solve --items-file items --max-bin 9 --checkpoint items", "--checkpoint", "--items-file"),
            ("replay -s 2 -l 1 --bins-file bins.svg --plot bins.svg", "--plot", "--bins-file"),
            ("prove tree.toml --coq tree.toml", "--coq", "the input"),
            ("hunt --rounds 0 --from tree.toml --out tree.toml --min-bin largest", "--out", "--from"),
            ("solve -s 2 -l 1 --certificate -", "--certificate", "/dev/stdout"),
        ]:
            self.refused(line, *mentions)
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()}, {**files, "link": STARTER})
        self.run_program("hunt --rounds 0 --from tree.toml --out tree.toml")
        self.run_program("solve -s 2 -l 1 --certificate /dev/null --dot /dev/null")

    def test_a_file_that_is_standard_output_keeps_the_answer(self):
        self.call(["sh", "-c", '"$0" solve -s 2 -l 1 --certificate /dev/stdout > both', GRIDBOUND])
        self.assertRegex(self.read("both"), "(?s)value of this instance.*gridbound-certificate")

    def test_deep_nesting_is_refused(self):
        deep = "[" * 200_000 + "]" * 200_000
        self.write("deep.json", f'{{"format":"gridbound-checkpoint","version":1,"instance":{deep},"a":1,"b":2,"c":3}}')
        self.write("deep.bins", f'{{"note":"{" " * 2000}","bins":{deep}}}')
        for line in ("solve -s 2 -l 1 --checkpoint deep.json", "optimal -s 2 -l 1 --checkpoint deep.json",
                     "hunt --archive deep.json", "replay -s 2 -l 1 --bins-file deep.bins"):
            self.refused(line, "deep.")
        generator = random.Random(1)
        key = ".".join(generator.choice(['","', "','", '"\\",="', "a", "1", '"#"']) for _ in range(200_000))
        for text in (key + " = 1", f"[{key}]", f'a = """x""""\nb = {{ {key} = 1 }}'):
            self.write("deep.toml", text)
            for line in ("prove deep.toml", "batch deep.toml --dry-run", "ratio -s 2 -l 1 --policy deep.toml"):
                self.refused(line, "too many dots")

    def test_a_batch_does_again_what_is_nested_too_deeply(self):
        self.write("g.toml", "command = 'solve'\n[grid]\nsmall = 2\nlarge = 1")
        self.run_program("batch g.toml --out out")
        (result,) = self.folder.glob("out/*.json")
        result.write_text(result.read_text().replace('"task":{', '"task":{"deep":' + "[" * 200_000 + "]" * 200_000 + ","))
        self.assertEqual(self.answer("batch g.toml --out out")["already_done"], 0)

    def test_other_zstd_packers(self):
        self.run_program("solve -s 6 -l 4 --certificate c.cert")
        for packer in ("pzstd -c", "zstd --long=28 -c"):
            self.call(["sh", "-c", packer + " < c.cert > c.zst"])
            self.call([CHECKER, "c.zst"])
            self.run_program("worst -s 6 -l 4 --policy c.zst")

    def test_small_decimals_in_toml(self):
        self.write("g.toml", "command = 'worst'\n[grid]\nitems = '2x0.00002'\nmax-bin = 0.00005\npolicy = 'fullest'")
        self.assertEqual(self.answer("batch g.toml --out out")["ok"], 1)

    def test_an_unknown_header_gets_the_known_ones(self):
        self.write("t.csv", "ID,X,COPIES\n0,30,2\n")
        for line in ("worst --items-file t.csv --max-bin 90", "replay -s 2 -l 1 --bins-file t.csv"):
            self.refused(line, "line 1", "ID,X,COPIES", "size, length", "copies")

    def test_plots_with_percent_signs_and_with_sigchld_ignored(self):
        self.write("50%s.lua", STARTER)
        self.write("g.toml", "command = 'worst'\n[grid]\nsmall = 2\nlarge = 1\npolicy = ['50%s.lua', 'fullest']")
        self.run_program("batch g.toml --out out --plot p.png", preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.run_program("batch g.toml --out out --plot p.svg")
        self.assertIn("50%s.lua", self.read("p.svg"))

    def test_gnuplot_gets_its_data_in_blocks_and_names_as_text(self):
        """gnuplot 6 cannot always read '-'. This stand-in for it returns the script."""
        self.write("gnuplot", "#!/bin/sh\ncat\n").chmod(0o755)
        self.write("`id`.lua", STARTER)
        self.run_program("worst -s 2 -l 1 --policy `id`.lua --plot p.png",
                         env={**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"})
        self.assertIn(r"\140id\140", self.read("p.png"))
        self.assertNotIn("`", self.read("p.png"))
        self.assertNotIn("'-'", self.read("p.png"))
