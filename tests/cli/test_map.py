"""Each entry of the map of two sizes is proven from its saved tree and strategy."""

import re
from fractions import Fraction

from support import CHECKER, ROOT, ProgramTest

MAP = ROOT / "examples/map"
PROPORTIONS = [(4, 1), (2, 1), (3, 2), (1, 1)]


class Map(ProgramTest):
    def ends(self, items, max_bin):
        name = MAP / items.replace(",", "_")
        self.assertIn(f'max_bin = "{max_bin}"', name.with_suffix(".tree.toml").read_text())
        below = self.answer(f"prove {name}.tree.toml --certificate tree.cert")
        self.assertIn(f'items = "{items}"'.replace(" ", ""), name.with_suffix(".tree.toml").read_text().replace(" ", ""))
        above = self.proven(f"ratio --items {items} --max-bin {max_bin} --policy {name}.strategy.toml", [[CHECKER]])
        self.assertIn(below["ratio"], self.call([CHECKER, "tree.cert"]).stdout)
        return Fraction(below["ratio"]), Fraction(above["upper"])

    def test_every_entry_is_what_its_files_prove(self):
        page = (ROOT / "docs/bounds-found.md").read_text().replace("−", "-")
        rows = re.findall(r"^\| (\d*S), (\S+) \| (\S+) \| (.*) \|$", page, re.M)
        self.assertEqual(2 * len(rows) * len(PROPORTIONS), len(list(MAP.iterdir())))
        for small, large, max_bin, cells in rows:
            for (s, ell), cell in zip(PROPORTIONS, cells.split(" | "), strict=True):
                with self.subTest(small=small, large=large, s=s, ell=ell):
                    lower, upper = self.ends(f"{s}x{small},{ell}x{large}", max_bin)
                    if cell.startswith("**"):
                        self.assertEqual({lower, upper}, {Fraction(cell.strip("*"))})
                    elif "–" in cell:
                        least, most = map(Fraction, cell.split("–"))
                        self.assertTrue(least <= lower <= upper <= most)
                    else:
                        self.assertLessEqual(upper - lower, Fraction(2, 10**7))
                        self.assertLessEqual(abs(lower - Fraction(cell)), Fraction(1, 2 * 10**6))
