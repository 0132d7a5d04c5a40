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
        for line in ["solve -s 48 -l 32 --dot big", "replay -s 2 -l 1 --bins 2000x1 --plot big.svg"]:
            done = self.run_program(line, 2)
            self.assertIn("use fewer", done.stderr)
            self.assertIn("ALG", done.stdout)
        self.assertEqual(list(self.folder.iterdir()), [])
