"""Installs the module as its users do, and runs its tests, its notebook and its stubs there."""

import os
import re
import sys
import tempfile
import zipfile

from support import BUILD, ROOT, ProgramTest

PIP = ["-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]


class Python(ProgramTest):
    def environment(self, name, *flags):
        self.call([sys.executable, "-m", "venv", *flags, name])
        return self.folder / name / "bin"

    def check_installed(self, programs):
        script = "import gridbound as gb; print(gb.ratio(gb.restricted(3, 2), 'two-phase', certificate='c.cert').ratio)"
        self.assertEqual(self.call([programs / "python", "-c", script]).stdout, "5/4\n")
        self.assertIn("5/4", self.call([programs / "gridbound-check", "c.cert"]).stdout)
        self.assertIn("7/6", self.call([programs / "gridbound", "ratio", "-s", 4, "-l", 1]).stdout)

    def test_a_wheel_from_the_checkout(self):
        programs = self.environment("venv", "--system-site-packages")
        python = programs / "python"
        self.call([python, *PIP, "wheel", "--no-index", "--config-settings", f"build-dir={BUILD}", ROOT])
        (wheel,) = self.folder.glob("gridbound-*.whl")
        self.call([python, *PIP, "install", "--no-index", wheel])
        self.check_installed(programs)

        (module,) = self.folder.glob("venv/lib/*/site-packages/gridbound/_core*.so")
        for name, path in re.findall(r"(\S+) => (\S+)", self.call(["ldd", module]).stdout):
            self.assertTrue(re.match(r"lib(c|m|z|gcc_s|stdc\+\+|atomic)\.", name) or path.startswith(str(self.folder)), name)
        with zipfile.ZipFile(wheel) as archive:
            self.assertTrue(any("licenses/libgmp" in name for name in archive.namelist()))

        home = {**os.environ, "PATH": f"{programs}:{os.environ['PATH']}", "HOME": str(self.folder)}
        self.call([python, "-B", "-m", "unittest", "python.test_module", "python.test_counting", "python.test_curves",
                   "python.test_typing"],
                  env={**home, "PYTHONPATH": str(ROOT / "tests")})
        self.call([python, "-m", "mypy.stubtest", "gridbound._core"])
        (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
        self.assertEqual(self.call([python, "-c", example]).stdout.split(), re.findall(r"# (\S+)$", example, re.M))
        self.call([python, "-m", "ipykernel", "install", "--sys-prefix"], env=home)
        self.call([python, "-m", "nbconvert", "--execute", "--to", "markdown", "--output-dir", ".",
                   ROOT / "examples/first-policy.ipynb"], env=home)
        self.assertIn("Quota has 9/7, and the best algorithm 5/4", self.read("first-policy.md"))
        self.assertIn(r"\begin{cases}", self.read("first-policy.md"))
        self.assertEqual(self.read("first-policy.md").count("<img "), 3)
        self.assertIn("that is every proportion", self.read("first-policy.md"))

    def test_a_git_url(self):
        programs = self.environment("venv")
        self.call([programs / "python", *PIP, "install", "--no-index", "--config-settings", "build-dir=build",
                   "git+" + self.snapshot()], env={**os.environ, "TMPDIR": str(self.folder), "CCACHE_BASEDIR": str(self.folder)})
        self.check_installed(programs)

    def test_a_missing_library_names_the_packages(self):
        programs = self.environment("venv")
        with tempfile.TemporaryDirectory() as nothing:
            done = self.call([programs / "python", *PIP, "install", "--no-index", ROOT], 1,
                             env={**os.environ, "PKG_CONFIG_LIBDIR": nothing})
        self.assertRegex(done.stdout + done.stderr, "apt-get install .*liblua5.4-dev")
