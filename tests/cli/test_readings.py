"""What is printed reads back, and text with two readings is never read silently."""

import gzip
import json
import math
import random
from fractions import Fraction

from support import CHECKER, DATA, GRIDBOUND, ROOT, ProgramTest

REPLAY = "replay -s 24 -l 16 --policy two-phase"


class Readings(ProgramTest):
    def ratio(self, line):
        return self.answer(line)["results"][0]["ratio"]

    def test_runs_as_json_and_as_a_table(self):
        self.assertEqual(self.ratio(REPLAY + " --bins '[[12,200],[22,199],[1,397]]'"), self.ratio(REPLAY + " --bins 12x200,22x199,397"))
        self.write("b.csv", "count,size\n12,200\n22,199\n1,397\n")
        self.assertEqual(self.ratio(REPLAY + " --bins-file b.csv"), "7175/5584")

    def test_what_is_printed_reads_back(self):
        for line in ("worst", "adversary", "replay --bins 12x2S,22xL"):
            line += " -s 24 -l 16 --policy two-phase"
            for form in ("", " --json"):
                self.write("out", self.run_program(line + form).stdout)
                self.assertEqual(self.ratio(REPLAY + " --bins-file out"), self.ratio(line), line + form)

    def test_doubtful_text_keeps_its_meaning_and_warns(self):
        for items, mentions in [("'2*S+1'", ["2xS+1", "2S+1"]), ("1,200", ["1200", "1, 200"]), ("12,5", ["12.5", "12, 5"])]:
            warning = self.run_program(f"replay --items {items} --max-bin 4000 --bins 4000").stderr
            for mention in mentions:
                self.assertIn(mention, warning)
        self.assertEqual(self.run_program("replay --items '12, 5' --max-bin 20 --bins 20").stderr, "")

    def test_item_files(self):
        expected = self.answer("worst --items 2x30,1x55,3x20 --max-bin 100")
        for text, flags in [("30\n55\n20\n20\n30\n20\n", "--max-bin 100"), ("30 2\n55 1\n20 3\n", "--max-bin 100"),
                            ("name,size,count\na,30,2\nb,55,1\nc,20,3\n", "--max-bin 100"),
                            ("size,count\n3.0E+01,2E0\n550e-1,1\n2E+1,3\n", "--max-bin 100"),
                            ("\ufeffSize;Count\r\n30;2\r\n55;1\r\n20;3\r\n", "--max-bin 100"),
                            ("6\n100\n55\n30\n30\n20\n20\n20\n", ""), ("3\n100\n55 1\n30 2\n20 3\n", ""),
                            ("2\n a\n 9 1 1\n5\n b\n 100 6 2\n30\n55\n20\n20\n30\n20\n", "--problem b")]:
            self.write("items", text)
            self.assertEqual(self.answer(f"worst --items-file items {flags}"), expected, text)
        self.refused("worst --items-file items", "--problem")
        self.write("items", "name,size\na,30\nb,55\nTotal,85\n")
        self.refused("worst --items-file items --max-bin 100", "line 4", "Total")
        self.write("items", "30,2\n55,1\n")
        self.refused("worst --items-file items --max-bin 100", "line 1", "size,count")

    def test_decimals_and_fractions_are_exact(self):
        whole = self.answer("worst --items 3x6,2x11 --max-bin 20 --policy fullest")["results"][0]
        for items in ("3x0.3,2x0.55", "3x3/10,2x11/20"):
            parts = self.answer(f"worst --items {items} --max-bin 1.0 --policy fullest")["results"][0]
            self.assertEqual(parts["ratio"], whole["ratio"])
            self.assertEqual(20 * Fraction(str(parts["alg"])), whole["alg"])

    def test_epsilon_is_the_limit(self):
        expected = self.ratio("ratio --items 3xS,2x2S+1 --max-bin 4S+1 --policy fullest")
        for name in ("ε", "eps"):
            self.assertEqual(self.ratio(f"ratio --items 3x1/4,2x1/2+{name} --max-bin 1+{name} --policy fullest"), expected)

    def test_a_form_that_the_checker_does_not_read_is_not_a_refutation(self):
        self.write("c.gz", gzip.compress((DATA / "certificates/value-v1.cert").read_bytes()))
        self.assertIn("gzip", self.call([CHECKER, "c.gz"], 2).stderr)
        self.assertIn("version", self.call([CHECKER, DATA / "certificates/later-version.cert"], 2).stderr)

    def test_a_promise_that_breaks_inside_a_class(self):
        starter = (ROOT / "examples/starter.lua").read_text()
        self.write("p.lua", starter + "\nlocal usual = pack\nfunction pack(instance, memory, left, bin)\n"
                   " if bin == 250 and left[1] >= 2 then return {2, 0}, memory end\n"
                   " if bin >= 200 and bin < 299 and left[2] > 0 then return {0, 1}, memory end\n"
                   " return usual(instance, memory, left, bin) end\n")
        self.refused("worst -s 6 -l 4 --policy p.lua", "by_class", "250")

    def test_each_lua_mistake_has_its_own_message(self):
        messages = set()
        bodies = ["return", "return 1, {}", "return {1}, {}", "return {0.5, 0}, {}", "return {-1, 0}, {}", "return {1, 0}, 'a'",
                  "return {1, 0}, {0.5}", "error({})"]
        for body in bodies:
            self.write("p.lua", f"function pack(instance, memory, left, bin)\n  print('asked', bin)\n  {body}\nend")
            printed, *_, message = self.run_program("worst -s 2 -l 1 --policy p.lua", 2).stderr.partition("gridbound")
            self.assertIn("asked\t100", printed)
            self.assertRegex(message, r"p\.lua:\d")
            messages.add(message)
        self.assertEqual(len(messages), len(bodies))


class OrdinaryInstances(ProgramTest):
    def test_replay_on_lists_of_many_sizes(self):
        generator = random.Random(5)
        sizes = generator.sample(range(100, 700), 63)
        bins = ",".join(str(generator.randint(400, 1000)) for _ in range(200))
        for items in (",".join(f"2x{size}" for size in sizes[:60]), ",".join(f"1x{size}" for size in sizes),
                      ",".join(f"200x{size}" for size in sizes[:12])):
            done = self.call(["sh", "-c", f'"$0" replay --items {items} --max-bin 1000 --bins {bins} --policy largest-first '
                              '--time-limit 1 --json || test $? = 3', GRIDBOUND])
            result = json.loads(done.stdout)["results"][0]
            volume = sum(math.prod(map(int, item.split("x"))) for item in items.split(","))
            lower, upper = (result["opt"],) * 2 if result["opt"] else (result["opt_lower"], result["opt_upper"])
            self.assertTrue(volume <= lower <= upper <= result["alg"], result)

    def test_replay_on_many_items_of_two_sizes(self):
        # At best a bin takes 4 and 1, or 2 and 4, of the two sizes. That needs 54000/7 bins.
        line = "replay --items 30000x1210,9000x870 --max-bin 6000 --bins 10000x6000 --policy fullest"
        self.assertEqual(self.answer(line)["results"][0]["opt"], 7715 * 6000)
