import re
import shutil
from fractions import Fraction

from support import CHECKER, ROOT, ProgramTest

EXAMPLES = ROOT / "examples/adversaries"


class Prove(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(EXAMPLES, self.folder, dirs_exist_ok=True)

    def certified(self, line):
        ratio = self.answer(f"prove {line} --certificate c.cert")["ratio"]
        self.assertIn(f"below {ratio} (", self.call([CHECKER, "c.cert"]).stdout)
        return ratio

    def test_every_example_proves_what_the_docs_list(self):
        rows = re.findall(r"^\|[^|]*\| (\d+/\d+)[^|]*\| `([\w-]+\.toml)`( with `--randomized`)?",
                          (ROOT / "docs/bounds-found.md").read_text(), re.M)
        self.assertEqual({name for _, name, _ in rows}, {path.name for path in EXAMPLES.iterdir()})
        for ratio, name, randomized in rows:
            self.assertEqual(self.certified(name + " --randomized" * bool(randomized)), ratio, name)

    def test_theorem_3_1_in_all_three_ranges(self):
        for name, instance in [("low", "-s 4 -l 1"), ("middle", "-s 3 -l 2"), ("high", "-s 2 -l 3")]:
            self.assertEqual(self.certified(f"theorem-{name}.toml"), self.answer("adversary " + instance)["limit"])
            self.assertEqual(self.certified(f"theorem-{name}.toml"), self.proven(f"ratio {instance} --policy two-phase")["upper"])

    def test_four_thirds_at_finite_s(self):
        for size, ratio in [(10, "5507/4247"), (100, "630887/474467"), (1000, "63908687/47944667")]:
            self.assertEqual(self.certified(f"four-thirds.toml -S {size}"), ratio)
        self.assertLess(Fraction(4, 3) - Fraction(self.certified("four-thirds.toml -S 1000000000")), Fraction(1, 10**9))

    def test_randomized_weights(self):
        answer = self.answer("prove theorem-middle.toml --randomized")
        self.assertEqual((answer["ratio"], answer["weights"]), ("16/13", ["7/13", "6/13"]))

    def test_a_bad_tree_names_its_line(self):
        tree = self.read("four-thirds.toml")
        for old, new, *mentions in [("8 x S", "8 x Q", "line 7"), ("8 x S", "8 x 5S", "line 7", "max_bin"),
                                    ("8 x S", "8 x 7", "line 7", "-S"), ("10 x S", "1/0 x S", "line 3"),
                                    ("10 x S", "10 x 9S", "line 3"), ("max_bin", "max_bim", "line 4", "'max_bin'"),
                                    ('"4S"', '"400S"', "line 4", "packings"), ("version = 1", "version = 7", "line 2"),
                                    ('max_bin = "4S"', "", "max_bin"), ("8 x S", "S, " * 300, "line 7", "256"),
                                    ("]", "", "line"), ("items", "\u03c3\u0e01 items", "line 3", "needs quotes"),
                                    ("version", "a" + ".a" * 100000, "line 2")]:
            self.write("t.toml", tree.replace(old, new))
            self.refused("prove t.toml", "t.toml", *mentions)
        self.refused("prove", "file")
