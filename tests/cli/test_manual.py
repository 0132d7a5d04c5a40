"""The README's and the help's examples run, and the folders depend one way."""

import os
import re
import shlex
import shutil

from support import CHECKER, ROOT, ProgramTest


class Manual(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples", self.folder / "examples")

    def commands(self):
        return re.findall(r"^  (\w+)  +[A-Z]", self.run_program("--help").stdout, re.M)

    def test_the_readmes_examples(self):
        readme = (ROOT / "README.md").read_text()
        lines = re.findall(r"^(?:\$ )?(scripts/run|build/bin/gridbound-check) (.*?)(?: +#.*)?$", readme, re.M)
        self.assertGreater(len(lines), 4)
        outputs = [self.run_program(line) if program == "scripts/run" else self.call([CHECKER, *shlex.split(line)])
                   for program, line in lines]
        self.assertIn(outputs[0].stdout, readme)

    def test_each_commands_examples(self):
        self.assertEqual(len(self.commands()), 9)
        for command in self.commands():
            examples = self.run_program(command + " --help").stdout.split("Examples:\n")[1].splitlines()
            self.assertTrue(examples)
            for example in examples:
                if "--slurm" not in example:  # that one asks the machine's own Slurm; the system tests bring theirs
                    self.run_program(example.removeprefix("  gridbound "))

    def test_help_fits_a_narrow_terminal(self):
        for command in ["", *self.commands()]:
            text = self.run_program(command + " --help", env={**os.environ, "COLUMNS": "44"}).stdout
            self.assertLessEqual(max(map(len, text.split("Examples:")[0].splitlines())), 44, command)

    def test_version(self):
        version = re.search(r"^version: (.*)", (ROOT / "CITATION.cff").read_text(), re.M)[1]
        self.assertEqual(self.run_program("--version").stdout, f"gridbound {version}\n")

    def test_links_between_pages_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page}: {target}")

    def test_folders_depend_one_way(self):
        order = ["engine/model/", "engine/policies/", "engine/search/", "adversaries/", "verify/", "cli/"]
        for rank, folder in enumerate(order):
            for path in (ROOT / folder).rglob("*.?pp"):
                for later in order[rank + 1:]:
                    self.assertNotIn('#include "' + later, path.read_text(), path)
