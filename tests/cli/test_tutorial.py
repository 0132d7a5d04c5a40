"""The tutorial's commands print what it shows, and draw its pictures."""

import re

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
