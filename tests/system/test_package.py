"""Uses the Debian package and the library from outside the checkout."""

import json

from support import BUILD, ROOT, ProgramTest


class Package(ProgramTest):
    def build_example(self, source, *flags):
        self.call(["cmake", "-S", source, "-B", "example", "-G", "Ninja", *flags])
        self.call(["cmake", "--build", "example"])
        self.assertRegex(self.call([self.folder / "example/my-policy"]).stdout, r"^worst ratio \d+/\d+ on \d+x")

    def test_the_package(self):
        self.call(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder])
        (package,) = self.folder.glob("gridbound_*.deb")
        depends = self.call(["dpkg-deb", "--field", package, "Depends"]).stdout
        for name in ("libtbb", "liblua5.4", "libgmp", "gnuplot"):
            self.assertIn(name, depends)
        self.call(["dpkg-deb", "--extract", package, "root"])
        usr = self.folder / "root/usr"
        examples = usr / "share/doc/gridbound/examples"

        worst = self.call([usr / "bin/gridbound", "worst", "-s", 12, "-l", 8, "--policy", examples / "two-phase.lua",
                           "--plot", "p.png", "--json"])
        self.assertEqual(json.loads(worst.stdout)["results"][0]["ratio"], "3587/2792")
        self.call([usr / "bin/gridbound", "solve", "-s", 12, "-l", 8, "--certificate", "c.zst", "--html", "p.html"])
        self.assertIn("exactly 3587/2792", self.call([usr / "bin/gridbound-check", "c.zst"]).stdout)
        self.assertIn("function optimalBins", self.read("p.html"))

        manual = self.call(["groff", "-ww", "-man", "-Tutf8", "-P-cbou", usr / "share/man/man1/gridbound.1"])
        self.assertEqual(manual.stderr, "")
        self.assertIn("--checkpoint FILE", manual.stdout)
        complete = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _gridbound; echo "${COMPREPLY[@]}"'
        for typed, expected in [("wo", "worst"), ("solve --check", "--checkpoint"), ("worst --policy alt", "alternate")]:
            done = self.call(["bash", "-c", complete, usr / "share/bash-completion/completions/gridbound",
                              "gridbound", *typed.split()])
            self.assertEqual(done.stdout.strip(), expected)

        self.build_example(examples / "library", f"-DCMAKE_PREFIX_PATH={usr}")
        proven = self.call([self.folder / "example/prove-tree", examples / "adversaries/seven-fifths.toml", "t.cert"])
        self.assertEqual(proven.stdout, "proven 7/5\n")

    def test_a_built_tree_installs(self):
        self.call(["cmake", "--install", BUILD, "--prefix", self.folder / "prefix"])
        self.assertIn("gridbound", self.call([self.folder / "prefix/bin/gridbound", "--version"]).stdout)

    def test_fetch_content(self):
        self.build_example(ROOT / "examples/library", "-DGRIDBOUND_GIT_URL=" + self.snapshot())
