"""Curves from Python. tests/system/test_python.py runs this where the module is installed."""

from fractions import Fraction

import gridbound as gb
from support import ROOT, ProgramTest


@gb.by_class
def small_while_plenty(instance, memory, left, bin):
    take = [0, 0]
    for kind in (0, 1) if 2 * left[0] > instance.counts[0] else (1, 0):
        take[kind] = min(left[kind], bin // instance.sizes[kind])
        bin -= take[kind] * instance.sizes[kind]
    return take, memory


class Curves(ProgramTest):
    def test_a_curve_is_callable(self):
        curve = gb.ratio(policy=small_while_plenty, curve=True, certificate=self.folder / "c.cert")
        self.assertEqual(gb.check(self.folder / "c.cert").claim, "curve")
        for small, large in [(3, 2), (7, 1), (2, 9), *((piece["from"].denominator, piece["from"].numerator) for piece in curve.pieces[1:])]:
            ratio = gb.ratio(gb.restricted(small, large), small_while_plenty).ratio
            self.assertEqual({curve(small, large), curve(Fraction(large, small)), curve(f"{large}/{small}")}, {ratio})
        self.assertEqual((curve(0), curve(0, 1), curve(0.1)), (1, 1, curve(10, 1)))
        for wrong in (-1, "3:2", "1/0"):
            self.assertRaises(ValueError, curve, wrong)

    def test_it_gives_no_value_that_is_not_proven(self):
        points = gb.ratio(policy="two-phase", curve=True)
        self.assertEqual(points(3, 2), Fraction(5, 4))
        self.assertRaisesRegex(ValueError, "no one ratio", points, 101, 100)

    def test_trees_are_files_or_texts(self):
        trees = sorted(ROOT.glob("examples/curves/*.toml"))
        below = gb.prove([trees[0], *(tree.read_text() for tree in trees[1:])], curve=True)
        self.assertEqual(below.pieces, gb.ratio(policy="memoryless", curve=True).pieces)
        self.assertEqual(gb.ratio(policy="alternate", curve=True, adversary=trees).forced(small=4, large=1), Fraction(7, 6))
        self.assertRaises(ValueError, gb.prove(trees[0], curve=True), 4, 1)

    def test_a_notebook_shows_formulas_and_the_plot(self):
        curves = gb.ratio(policy=["memoryless", "alternate"], curve=True, latex=self.folder / "t.tex")
        self.assertIn(r"1+\dfrac{\ell}{s+2\ell} & 0 \le \ell/s \le 1/2 \\ 5/4 &", curves[0]._repr_latex_())
        for shown, formulas in [(curves, 2), (curves[0], 1)]:
            self.assertEqual([shown._repr_html_().count(part) for part in (r"\begin{cases}", "image/svg")], [formulas, 1])
        self.assertIn(r"\begin{theorem}", self.read("t.tex"))
