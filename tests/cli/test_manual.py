"""The README's and the help's examples run, and the folders depend one way."""

import os
import re
import shlex
import shutil

from support import CHECKER, ROOT, ProgramTest


def sources(top):
    paths = (path.relative_to(ROOT) for path in (ROOT / top).rglob("*.?pp"))
    return [path for path in paths if not path.parts[0].startswith("build")]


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
        documented = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/commands.md").read_text().split("## JSON")[1], re.M)
        self.assertEqual(set(self.commands()), set(documented))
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
        """ARCHITECTURE.md lists the folders. Each includes only from those before it."""
        order = re.findall(r"^\| `([a-z/]+)` \|", (ROOT / "ARCHITECTURE.md").read_text(), re.M)
        tops = {folder.split("/")[0] for folder in order} | {"tests", "examples", "scripts"}
        self.assertEqual({path.parts[0] for path in sources(".")} - tops, set())

        def rank(path):
            return max((len(folder), at) for at, folder in enumerate(order) if str(path).startswith(folder + "/"))[1]

        for top in {folder.split("/")[0] for folder in order}:
            for path in sources(top):
                for included in re.findall(r'#include "(\w+/.*)"', (ROOT / path).read_text()):
                    if "include" not in path.parts:
                        self.assertLessEqual(rank(included), rank(path), f"{path} includes {included}")

    def test_only_the_command_lines_print_exit_or_name_flags(self):
        for top in ("engine", "adversaries", "verify", "api", "python"):
            for path in sources(top):
                if path.name != "main.cpp":
                    self.assertNotRegex((ROOT / path).read_text(), r'std::c(out|err)|\bprintf|\b_?exit\(|Error\(.*"--[a-z]', path)
