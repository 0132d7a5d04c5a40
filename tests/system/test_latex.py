"""Every kind of fragment compiles with pdflatex, and keeps to the column."""

import re
import shlex

from support import ROOT, ProgramTest

TREES = ROOT / "examples/adversaries"
CURVES = " ".join(str(path) for path in sorted(ROOT.glob("examples/curves/*.toml")))
NAME = r"a_b%#&$^~{\input x}!`é日.lua"
THEOREMS = [
    "ratio -s 3 -l 2", "ratio -s 1 -l 1 -S 1000 --any-proportion --policy half-gap", "ratio --curve",
    "ratio --curve -S 99991 --policy alternate",
    "ratio --items 3x1/4,2x1/2+eps --max-bin 1+eps --policy fill:2/3", "ratio --items 2x0.3,1x0.55,1x0.7 --max-bin 1.25 --policy fullest",
    "optimal -s 2 -l 1", f"prove {TREES}/two-sizes.toml", f"prove {TREES}/randomized.toml --randomized -S 100", f"prove --curve {CURVES}",
    "worst -s 48 -l 32 --additive M", "bounds -s 12 -l '4 8 16'",
]
PLOTS = [f"prove {ROOT}/tests/data/trees/six-sizes.toml",
         "ratio --curve", "ratio -s 3 -l 2", "optimal -s 2 -l 1", f"prove {TREES}/two-sizes.toml", f"prove --curve {CURVES}",
         "worst -s 96 -l 64",
         "replay -s 4 -l 2 --bins 3x2S", f"play {TREES}/four-thirds.toml", "bounds -s 12 -l '4 8'",
         f"batch {ROOT}/examples/grid.toml --out out"]


class Latex(ProgramTest):
    def compiled(self, files, preamble, columns="twocolumn"):
        """The text of the pages."""
        inputs = "".join(f"\\input{{{name}}}\n" for name in files)
        self.write("paper.tex", f"\\documentclass[{columns}]{{article}}{preamble}\\begin{{document}}\n{inputs}\\end{{document}}\n")
        self.call(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"])
        log = (self.folder / "paper.log").read_text(errors="replace")
        self.assertEqual(re.findall(r"(?:Overfull|Missing character|Float too large).*\n.*", log), [])
        return " ".join(self.call(["pdftotext", "-raw", "paper.pdf", "-"]).stdout.split())

    def written(self, lines, flag, code=0):
        for at, line in enumerate(lines):
            self.run_program(f"{line} --{flag} {flag}{at}.tex", code)
        return [f"{flag}{at}.tex" for at in range(len(lines))]

    def test_the_tutorials_paper(self):
        self.follow_tutorial()
        self.write("paper.tex", re.search(r"```latex\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)[1])
        self.call(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper"])
        text = " ".join(self.call(["pdftotext", "-raw", "paper.pdf", "-"]).stdout.split())
        for words in ("Theorem 1", "ratio of quota.lua is", "Figure 1"):
            self.assertIn(words, text)
        self.assertRegex(text, r"memory1 \+= 1")
        self.assertRegex(text, r"s/3 − ℓ/3")

    def test_theorems_need_no_package_and_go_with_the_usual_ones(self):
        files = self.written(THEOREMS, "latex")
        for preamble, columns in [("", "twocolumn"), (r"\usepackage{amsmath,amsthm,tikz}\newtheorem{theorem}{Satz}", "onecolumn")]:
            text = self.compiled(files, preamble, columns).replace("- ", "")
            self.assertIn("Satz 1" if preamble else "Theorem 1", text)
            for statement in ["ratio of alternate is 9/7", "ratio of two-phase is 5/4", "ratio below 3271/2527", "algorithm is 5/4"]:
                self.assertIn(statement.replace(" ", "").replace("-", ""), text.replace(" ", "").replace("-", ""))
            self.assertIn("2×(2S−1),andletbinshavesizesuptoM=4S−3.TakethelimitasSgrows,inwhichabinofsizek·S+bcostsk·S",
                          text.replace(" ", ""))
            self.assertEqual("path 1: 3271/2527" in text, bool(preamble))

    def test_plots_fit_a_column(self):
        figure = "\\begin{{figure}}\\input{{{}}}\\caption{{A plot}}\\end{{figure}}\\clearpage\n"
        self.write("figures.tex", "".join(map(figure.format, self.written(PLOTS, "plot"))))
        self.assertIn("OPT pays", self.compiled(["figures.tex"], r"\usepackage{tikz}"))
        self.run_program("ratio --curve --plot p.pdf")
        self.write("picture.tex", r"\noindent\includegraphics{p.pdf}")
        self.assertIn("Theorem 3.1", self.compiled(["picture.tex"], r"\usepackage{graphicx}"))

    def test_a_name_stays_text(self):
        self.write(NAME, (ROOT / "examples/half-gap.lua").read_text())
        lines = [f"{line} --policy {shlex.quote(NAME)}" for line in ("ratio -s 3 -l 2", "ratio --curve", "worst -s 4 -l 2",
                                                                     "bounds -s 6 -l 4 -S 10")]
        for name in self.written(lines, "latex") + self.written(lines, "plot"):
            self.assertIn(r"a_b%#&$^~{\inputx}!", self.compiled([name], r"\usepackage{tikz}").replace(" ", ""), name)

    def test_a_refuted_bound_is_no_theorem(self):
        text = self.compiled(self.written(["bounds -s 24 -l 12 -S 100 --policy prefer-small"], "latex", 1), "")
        self.assertTrue(text.startswith("This claim is false"))
