import re
import shlex
from xml.etree import ElementTree

from support import ROOT, ProgramTest

NASTY = "a\"b'`touch pwned`\\N&amp;<i>$x@y.lua"


class Views(ProgramTest):
    def words_of(self, svg):
        return " ".join(ElementTree.fromstring(svg).itertext())

    def rendered(self, line):
        self.run_program(line + " --dot g.dot")
        done = self.call(["dot", "-Tsvg", "g.dot"])
        self.assertEqual(done.stderr, "")
        return self.words_of(done.stdout)

    def test_graphviz_renders_each_graph(self):
        self.assertIn("at least 597/400", self.rendered("solve -s 2 -l 1"))
        self.assertIn("give 12x2S", self.rendered("worst -s 24 -l 12"))
        self.assertIn("two-phase goes here", self.rendered("adversary -s 24 -l 16"))
        self.assertIn("give 8 x S", self.rendered(f"prove {shlex.quote(str(ROOT))}/examples/adversaries/four-thirds.toml"))

    def test_forced_moves_are_folded(self):
        self.run_program("solve -s 2 -l 1 --dot g.dot")
        self.assertEqual(self.read("g.dot").count("->"), 2)

    def test_a_large_adversary_is_drawn_as_its_main_line(self):
        words = self.rendered("solve -s 24 -l 16")
        self.assertIn("and so on", words)
        self.assertIn("at least 3589/2798", words)

    def test_an_adversary_is_drawn_after_a_search_so_long_that_the_line_is_not_its_own(self):
        self.assertIn("at least", self.rendered("solve --items 18xS,9xL,4x2S+1 --max-bin 4S --threads 1"))

    def test_a_trees_drawing_says_when_each_branch_is_taken(self):
        words = self.rendered(f"prove {shlex.quote(str(ROOT))}/examples/adversaries/seven-fifths.toml")
        for part in ("taken after 2 x {2S+2}: forces 8/5", "taken after 2 x {S, S}: forces 8/5", "OPT: 2 x {S}"):
            self.assertIn(part, words.replace("\xa0", " "))
        labels = [label for label in re.findall(r'-> n\d+ \[label="(.*?)"', self.read("g.dot")) if label.strip()]
        self.assertEqual((len(labels), len(set(labels))), (2, 2))

    def test_repeated_groups_are_folded(self):
        text = self.run_program("replay -s 96 -l 64 --policy alternate --bins 48x2S,96xS").stdout
        self.assertIn("24 times:", text)
        self.assertLess(len(text.splitlines()), 20)

    def test_plots_have_the_type_of_their_name(self):
        for name, start in [("p.png", b"\x89PNG"), ("p.PDF", b"%PDF"), ("p.svg", b"<?xml")]:
            self.run_program("replay -s 24 -l 12 --bins 12x2S,24xS --policy prefer-small --plot " + name)
            self.assertTrue((self.folder / name).read_bytes().startswith(start))
        self.assertIn("OPT pays 4800", self.words_of(self.read("p.svg")))

    def test_a_policys_name_stays_text(self):
        self.write(NASTY, (ROOT / "examples/starter.lua").read_bytes())
        self.assertIn(NASTY, self.rendered(f"worst -s 4 -l 2 --policy {shlex.quote(NASTY)} --plot p.svg"))
        self.assertIn(NASTY, self.words_of(self.read("p.svg")))
        self.assertFalse((self.folder / "pwned").exists())

    def test_large_views_are_refused_with_advice(self):
        self.refused("solve -s 90 -l 60 --html p.html", "--html", "fewer items")
        for line in ["worst -s 2 -l 1 --dot big" + " --policy fullest" * 200, "replay -s 2 -l 1 --bins 2000x1 --plot big.svg"]:
            done = self.run_program(line, 2)
            self.assertIn("use fewer", done.stderr)
            self.assertIn("ALG", done.stdout)
        self.assertEqual(list(self.folder.iterdir()), [])
