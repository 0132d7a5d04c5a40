import re
from fractions import Fraction

from support import CHECKER, DATA, ROOT, ProgramTest, reference_rows

CERTIFICATES = DATA / "certificates"


def is_small(arguments):
    """The benchmark certifies the larger ones."""
    small = re.search(r"-s (\d+)", arguments)
    return not small or int(small[1]) <= 48


class Certificates(ProgramTest):
    def proven(self, name):
        return self.call([CHECKER, name]).stdout

    def test_reference_rows_certify(self):
        for arguments, _, value in reference_rows("solve") + reference_rows("worst"):
            if is_small(arguments):
                with self.subTest(arguments):
                    self.run_program(arguments + " --certificate c.zst")
                    self.assertIn(f"exactly {value} (", self.proven("c.zst"))

    def test_version_1_opens(self):
        for name, sentence in [("value", "exactly 27/20"), ("worst", "exactly 27/20"), ("tree", "below 4/3"),
                               ("randomized", "no randomized online algorithm")]:
            self.assertIn(sentence, self.proven(CERTIFICATES / f"{name}-v1.cert"))

    def test_each_wrong_certificate_is_rejected_at_its_line(self):
        """A fixture's name says what is wrong; expected.tsv has the message."""
        expected = dict(line.split("\t") for line in (CERTIFICATES / "wrong/expected.tsv").read_text().splitlines())
        self.assertEqual(set(expected), {path.name for path in (CERTIFICATES / "wrong").glob("*.cert")})
        for name, message in expected.items():
            done = self.call([CHECKER, CERTIFICATES / "wrong" / name], 1)
            self.assertEqual((done.stdout, done.stderr.split("invalid: ")[1].strip()), ("", message), name)

    def test_no_prefix_of_a_certificate_passes(self):
        self.run_program("solve -s 2 -l 1 --certificate c.zst")
        for whole in ((CERTIFICATES / "value-v1.cert").read_bytes().rstrip(), (self.folder / "c.zst").read_bytes()):
            names = [self.write(f"{length}.cert", whole[:length]) for length in range(len(whole))]
            self.assertEqual(self.call([CHECKER, *names], 1).stdout, "")

    def test_exit_0_needs_every_file_verified(self):
        good = CERTIFICATES / "value-v1.cert"
        self.call([CHECKER], 2)
        self.call([CHECKER, good, "absent.cert"], 2)
        self.call([CHECKER, self.write("empty.cert", ""), good], 1)
        self.call([CHECKER, self.folder], 2)

    def test_a_stopped_run_certifies_what_it_printed(self):
        done = self.answer("solve --items 20xS,10xL,4x2S+1 --max-bin 4S --memory 12M --threads 1 --certificate c.cert", 3)
        self.assertIn(f"from {done['lower']} to {done['upper']}", self.proven("c.cert"))

    def test_a_missing_side_is_named(self):
        self.assertIn("leaves out the lower bound", self.run_program("solve -s 4 -l 2 --at 2 --certificate c.cert").stderr)
        self.assertIn("at most", self.proven("c.cert"))
        self.assertIn("no certificate", self.run_program("solve -s 40 -l 20 --memory 1K --certificate d.cert", 3).stderr)
        self.assertFalse((self.folder / "d.cert").exists())

    def test_a_solved_strategy_is_a_policy(self):
        for instance in ["--items 3x3,2x5,1x7 --max-bin 12", "-s 24 -l 16"]:
            value = self.answer(f"solve {instance} --certificate best.cert.zst")["ratio"]
            worst = self.answer(f"worst {instance} --policy best.cert.zst --certificate w.cert")["results"][0]
            self.assertEqual(worst["ratio"], value)
            self.assertIn(f"exactly {value}", self.proven("w.cert"))
            bins = ",".join(f"{count}x{size}" for count, size in worst["bins"])
            self.assertEqual(self.answer(f"replay {instance} --policy best.cert.zst --bins {bins}")["results"][0]["ratio"], value)
        met = self.answer("adversary -s 24 -l 16 --policy best.cert.zst")["results"][0]
        self.assertLessEqual(Fraction(met["ratio"]), Fraction(value))
        self.refused("worst -s 24 -l 15 --policy best.cert.zst", "another instance")

    def test_bad_requests(self):
        self.refused("worst -s 4 -l 2 --certificate c.cert", "--certificate", "one policy")
        self.refused("solve -s 4 -l 2 --method plain --certificate c.cert", "--certificate")
        self.refused("solve -s 4 -l 2 --certificate absent/c.cert", "--certificate")

    def test_a_full_disk_keeps_the_answer(self):
        self.assertIn("29/23", self.run_program("solve -S 3 -s 4 -l 2 --certificate /dev/full", 2).stdout)

    def test_the_checker_includes_nothing_from_the_project(self):
        folder = ROOT / "verify" / "checker"
        own = {path.name for path in folder.iterdir()}
        includes = [match for path in folder.glob("*.?pp") for match in re.findall(r"#\s*include\s*(\S+)", path.read_text())]
        self.assertGreater(len(includes), 10)
        for include in includes:
            system = r"<(\w+|(zstd|zstd_errors|gmp|gmpxx|unistd|sched|sys/time)\.h)>"
            self.assertTrue(include[1:-1] in own or re.fullmatch(system, include), include)
