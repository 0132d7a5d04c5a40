import csv
import io
from fractions import Fraction
from xml.etree import ElementTree

from support import ProgramTest, reference_rows

SLIPS = {"Case II.1", "Lemma 4.5", "Lemma 4.10", "Lemma 6.2", "Theorem 6.3 (constants)", "Section 8"}


class Adversary(ProgramTest):
    def test_reference_values(self):
        for arguments, field, value in reference_rows("adversary"):
            self.assertEqual(self.answer(arguments)[field], value, arguments)

    def test_all_four_cases_occur_and_opt_meets_its_formula(self):
        results = self.answer("adversary -s 24 -l 6")["results"] + self.answer("adversary -s 24 -l 16")["results"]
        self.assertEqual({result["case"] for result in results}, {"I.1", "I.2", "II.1", "II.2"})
        for result in results:
            self.assertEqual(result["opt"], result["formula_opt"])
            self.assertGreaterEqual(result["alg"], result["formula_alg"])

    def test_forced_is_the_least_reply(self):
        answer = self.answer("adversary -s 24 -l 16 --all-replies")
        self.assertEqual([reply["k"] for reply in answer["replies"]], list(range(13)))
        self.assertEqual(Fraction(answer["forced"]), min(Fraction(reply["ratio"]) for reply in answer["replies"]))

    def test_it_needs_the_restricted_problem(self):
        self.refused("adversary -s 4 -l 2 --max-bin 4S", "--max-bin")


class Bounds(ProgramTest):
    def test_the_default_rows_hold(self):
        answer = self.answer("bounds --csv b.csv --plot b.svg")
        self.assertIs(answer["holds"], True)
        self.assertLessEqual({2, 10**6}, {row["size"] for row in answer["rows"]})
        for row, cells in zip(answer["rows"], csv.DictReader(io.StringIO(self.read("b.csv"))), strict=True):
            self.assertEqual(row["forced"], f"{cells['forced_numerator']}/{cells['forced_denominator']}")
        self.assertIn("ℓ/s = 2/3", "".join(ElementTree.fromstring(self.read("b.svg")).itertext()))

    def test_a_row_agrees_with_the_other_commands(self):
        row = self.answer("bounds -s 24 -l 16 -S '10, 100'")["rows"][1]
        self.assertEqual([row[key] for key in ("size", "limit", "forced", "value", "two_phase")],
                         [100, "5/4", "436/349", "3589/2798", "7175/5584"])
        self.assertEqual(self.answer("bounds -s 5 -l 4 -S 100")["rows"][0]["two_phase_excess"], "272/1")

    def test_prefer_small_fails_the_upper_bound(self):
        line = "bounds -s 24 -l 12 -S 100 --policy prefer-small"
        self.assertIn("FAILED at S=100 s=24 ℓ=12: prefer-small", self.run_program(line, 1).stdout)
        self.assertIs(self.answer(line, 1)["holds"], False)

    def test_one_row_can_be_plotted(self):
        self.run_program("bounds -s 4 -l 2 -S 5 --plot b.pdf")
        self.assertEqual((self.folder / "b.pdf").read_bytes()[:4], b"%PDF")

    def test_bad_input(self):
        self.refused("bounds -S 10,1", "-S")
        self.refused("bounds -s 4", "-l")
        self.refused("bounds --plot b.jpg", "--plot")
        self.refused("bounds --csv absent/b.csv", "--csv")


class Audit(ProgramTest):
    def test_only_the_known_slips_fail(self):
        claims = self.answer("audit")["claims"]
        self.assertEqual({claim["name"] for claim in claims if not claim["holds"]}, SLIPS)
        for claim in claims:
            self.assertGreater(claim["cases"], 0)
            self.assertEqual(claim["counterexample"] is None, claim["holds"])

    def test_one_claim_and_its_depth(self):
        (shallow,), (deep,) = (self.answer("audit lemma 6.1 --depth " + depth)["claims"] for depth in "12")
        self.assertEqual(deep["name"], "Lemma 6.1")
        self.assertGreater(deep["cases"], shallow["cases"])
        self.refused("audit 'Lema 4.12'", "'Lemma 4.12'")

    def test_a_stopped_audit_claims_nothing(self):
        self.assertEqual(self.answer("audit 'Lemma 7.1' --depth 5 --time-limit 0.1", 3)["claims"], [])
