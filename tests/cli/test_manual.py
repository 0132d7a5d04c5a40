"""The README's and the help's examples run, and the folders depend one way."""

import os
import re
import shutil

from support import BUILD, ROOT, ProgramTest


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
        (line,) = re.findall(r"^scripts/run (.*)$", readme, re.M)
        self.assertIn(self.run_program(line).stdout, readme)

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
            for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                path = page.parent / target if target else page
                self.assertTrue(path.exists(), f"{page}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings], page)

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

    def test_only_policies_take_their_budget_from_the_thread(self):
        """The linker shows who relies on a default argument."""
        for top in ("engine", "adversaries", "verify", "api", "cli", "python"):
            for path in sources(top):
                if not re.search(r"policies/|_policy\.|/budget\.", str(path)):
                    self.assertNotRegex((ROOT / path).read_text(), r"watched\(|(?<!= )Budget::of_thread", path)
        for library in ("engine/libgridbound_rational.a", "adversaries/libgridbound_adversaries.a", "api/libgridbound_api.a"):
            needed = self.call(["nm", "--undefined-only", "--demangle", BUILD / library]).stdout
            self.assertIn("Budget::check", needed)
            self.assertNotIn("Budget::of_thread", needed, library)
