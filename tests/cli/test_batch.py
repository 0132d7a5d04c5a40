import csv
import io
import random
import resource
import shutil
import subprocess
import time

from support import DATA, GRIDBOUND, ROOT, ProgramTest

GRID = """version = 1
command = "worst"
[grid]
size = [10, 100]
small = { from = 2, to = %d, step = 2 }
large = 4
policy = ["two-phase", "alternate"]
"""
STARTER = (ROOT / "examples/starter.lua").read_text()


class Batch(ProgramTest):
    def rows(self, folder="out"):
        return list(csv.DictReader(io.StringIO(self.read(folder + "/results.csv"))))

    def test_the_table_agrees_with_single_runs(self):
        self.write("g.toml", GRID % 6)
        self.run_program("batch g.toml --out out --plot out/p.svg")
        rows = self.rows()
        self.assertEqual(list(rows[0]), "size small large policy status numerator denominator decimal lower upper alg opt".split())
        self.assertEqual(len(rows), 12)
        for row in rows:
            single = self.answer("worst -S {size} -s {small} -l {large} --policy {policy}".format(**row))
            self.assertEqual(single["results"][0]["ratio"], "{numerator}/{denominator}".format(**row))
            self.assertEqual((row["lower"], row["upper"]), (row["decimal"], row["decimal"]))
            self.assertEqual((int(row["alg"]), int(row["opt"])), (single["results"][0]["alg"], single["results"][0]["opt"]))
        self.assertIn("size=10 policy=alternate", self.read("out/p.svg"))
        self.assertIn("worst: large=4", self.read("out/p.svg"))

    def test_a_rerun_does_only_what_is_missing(self):
        self.write("g.toml", GRID % 6)
        self.run_program("batch g.toml --out out")
        self.write("g.toml", GRID % 8 + "time_limit = '1h'\n")
        next((self.folder / "out").glob("*.json")).write_text('{"cut')
        answer = self.answer("batch g.toml --out out")
        self.assertEqual((answer["tasks"], answer["already_done"]), (16, 11))

    def test_a_changed_lua_file_is_redone_and_its_name_stays_text(self):
        (self.folder / "sub").mkdir()
        self.write("sub/g.toml", "command = 'worst'\n[grid]\nsmall = 6\nlarge = 4\npolicy = ['=a,b.lua', 'fullest']")
        ratios = []
        for source, kept in [(STARTER, 0), (STARTER, 2), ((ROOT / "examples/two-phase.lua").read_text(), 1)]:
            self.write("sub/=a,b.lua", source)
            self.assertEqual(self.answer("batch sub/g.toml --out out")["already_done"], kept)
            ratios.append(self.rows()[0]["decimal"])
        self.assertNotEqual(ratios[0], ratios[2])
        self.assertEqual(self.rows()[0]["policy"], "'=a,b.lua")

    def test_other_commands_and_certificates(self):
        self.write("g.toml", "command = 'solve'\ncertificate = true\n[grid]\nsmall = [2, 4]\nlarge = 2\nat = ['5/4', 1.5]")
        self.run_program("batch g.toml --out out")
        self.assertEqual([row["holds"] for row in self.rows()], ["false", "true"] * 2)
        certificates = list((self.folder / "out").glob("*.cert.zst"))
        self.assertEqual(self.call([GRIDBOUND + "-check", *certificates]).stdout.count("proven"), 4)
        certificates[0].unlink()
        self.assertEqual(self.answer("batch g.toml --out out")["already_done"], 3)
        self.write("g.toml", "command = 'adversary'\n[grid]\nsmall = 24\nlarge = 16")
        self.run_program("batch g.toml --out out")
        self.assertEqual([row["policy"] for row in self.rows()][-2:], ["two-to-one", "two-phase"])

    def test_a_bad_task_does_not_stop_the_others(self):
        self.write("bad.lua", "function pack() error('boom') end")
        self.write("g.toml", "command = 'worst'\n[grid]\nsmall = [4, 900]\nlarge = 90\nmemory = '3M'\npolicy = 'two-phase'")
        self.run_program("batch g.toml --out out", 3)
        self.assertEqual([(row["status"], row["decimal"] != "") for row in self.rows()], [("ok", True), ("stopped", False)])
        self.assertEqual(self.rows()[1]["upper"], "")
        self.write("g.toml", "command = 'worst'\n[grid]\nsmall = 4\nlarge = 2\npolicy = ['bad.lua', 'fullest']")
        self.assertIn("boom", self.run_program("batch g.toml --out out", 2).stderr)
        self.assertEqual([row["status"] for row in self.rows()], ["failed", "ok"])
        self.assertRegex(self.rows()[0]["error"], r"\Abad.lua:1: boom; on a bin .*\Z")
        self.assertEqual(self.rows()[1]["error"], "")

    def test_a_task_that_outgrows_its_share_gets_all_the_memory(self):
        self.write("g.toml", "command = 'worst'\n[grid]\nsmall = [60, 61, 62, 63]\nlarge = 40\npolicy = 'two-phase'")
        self.run_program("worst -s 60 -l 40 --policy two-phase --memory 1500K", 3)
        self.assertEqual(self.answer("batch g.toml --out out --memory 6000K --threads 4")["ok"], 4)

    def test_kills_and_shards_end_with_the_same_table(self):
        self.write("g.toml", GRID % 160)
        self.run_program("batch g.toml --out calm")
        dice = random.Random(1)
        for finished in sorted(dice.sample(range(300), 6)):
            with subprocess.Popen([GRIDBOUND, "batch", "g.toml", "--out", "killed"], cwd=self.folder,
                                  stdout=subprocess.DEVNULL) as process:
                while process.poll() is None and len(list(self.folder.glob("killed/*.json"))) < finished:
                    time.sleep(dice.random() / 500)
                process.kill()
        self.run_program("batch g.toml --out killed")
        shards = [subprocess.Popen([GRIDBOUND, "batch", "g.toml", "--out", "shared", "--shard", f"{part}/3"],
                                   cwd=self.folder, stdout=subprocess.DEVNULL) for part in (1, 2, 3)]
        self.assertEqual([shard.wait() for shard in shards], [0, 0, 0])
        self.assertEqual(self.read("killed/results.csv"), self.read("calm/results.csv"))
        self.assertEqual(self.read("shared/results.csv"), self.read("calm/results.csv"))

    def test_a_failed_write_loses_no_finished_result(self):
        self.write("g.toml", GRID % 4)
        self.run_program("batch g.toml --out out")
        before = {path: path.read_bytes() for path in (self.folder / "out").iterdir()}
        self.write("g.toml", GRID % 8)
        self.refused("batch g.toml --out out", "cannot write",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual({path: path.read_bytes() for path in (self.folder / "out").iterdir()}, before)
        self.refused("batch g.toml --out /proc", "--out", "cannot write")

    def test_the_whole_grid_is_checked_first(self):
        for old, new, *mentions in [("large = 4", "larg = 4", "line 6", "'large'"), ("4\n", "[4, -1]\n", "line 6", "-l"),
                                    ('"alternate"', '"alternat"', "line 7", "'alternate'"), ("worst", "audit", "line 2"),
                                    ("step = 2", "step = 0", "line 5"), ("version = 1", "version = 2", "line 1"),
                                    ("to = 6", "to = 999999999", "line 5"), ("[10, 100]", "[]", "line 4"),
                                    ("large = 4", "large = 4\nLARGE = 5", "twice"), ("= 4", "= ", "line 6")]:
            self.write("g.toml", (GRID % 6).replace(old, new))
            self.refused("batch g.toml --out out", "g.toml", *mentions)
        self.write("g.toml", GRID % 6)
        self.refused("batch g.toml --out out --shard 4/3", "--shard")
        self.refused("batch g.toml", "--out")
        listed = self.run_program("batch g.toml --out out --dry-run").stdout.splitlines()
        self.assertEqual((len(listed), "small=6" in listed[0]), (12, True))
        self.assertFalse((self.folder / "out").exists())

    def test_a_version_1_folder_opens(self):
        shutil.copytree(DATA / "batch-v1", self.folder / "out")
        answer = self.answer("batch out/grid.toml --out out")
        self.assertEqual((answer["tasks"], answer["already_done"]), (2, 2))
        released = (DATA / "batch-v1/results.csv").read_text().splitlines()
        self.assertEqual([line.rsplit(",", 4)[0] for line in self.read("out/results.csv").splitlines()], released)
