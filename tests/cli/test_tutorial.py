"""The tutorial's commands print what it shows, and draw its pictures."""

import re
from fractions import Fraction

from support import ROOT, ProgramTest

PAGE = (ROOT / "docs/tutorial.md").read_text()


class Tutorial(ProgramTest):
    def test_its_policy_is_the_example(self):
        (shown,) = re.findall(r"```lua\n(.*?)```", PAGE, re.S)
        self.assertEqual(shown, (ROOT / "examples/quota.lua").read_text().split("\n", 1)[1])

    def test_its_output_and_its_pictures(self):
        for shown, printed in self.follow_tutorial():
            self.assertRegex(printed, "(?s)^" + ".*".join(map(re.escape, re.split(r" ?…[ \n]?", shown))) + "$")
        pictures = re.findall(r"\]\(tutorial/(\w+\.svg)\)", PAGE)
        self.assertEqual(set(pictures), {path.name for path in self.folder.glob("*.svg")})
        for name in pictures:
            self.assertEqual(self.read(name), (ROOT / "docs/tutorial" / name).read_text(), "run scripts/figure")

    def test_the_printed_proof_has_every_bin_of_its_situations(self):
        """A policy with many small items puts one in a bin of size 2S-2, which an OPT without small items skips."""
        for policy in (ROOT / "examples/quota.lua", "prefer-large", "half-gap"):
            proof = self.run_program(f"ratio -s 3 -l 2 --policy {policy}").stdout
            parts = proof.split("In these situations:")[1:]
            exposed = [part for part in parts if re.search(r"^S\b.*  .*(2S-1|none)", part.split("\n\n")[0], re.M)]
            self.assertTrue(exposed)
            for part in exposed:
                self.assertRegex(part, r"\n2S-2 +- +\{S\} +- +2 ")
            balances = re.findall(r"come to at most (\S+?)(?: (.) (\S+) for the sums)?, and the charges to (\S+)\.", proof)
            self.assertEqual(len(balances), proof.count("\nCase "))
            for credit, sign, sums, charge in balances:
                self.assertLessEqual(Fraction(credit) + Fraction(sums or 0) * (1 if sign == "+" else -1), Fraction(charge))
