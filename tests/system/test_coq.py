"""The bounds as theorems in Coq."""

import os
import re
import tempfile
from fractions import Fraction

from support import ROOT, ProgramTest

COMPILE = ROOT / "verify" / "coq" / "gridbound-coq"
EXAMPLES = ROOT / "examples" / "adversaries"
CLOSED = "Closed under the global context"


class Coq(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.environment = {**os.environ, "XDG_CACHE_HOME": cls.enterClassContext(tempfile.TemporaryDirectory())}

    def compiled(self, text, code=0):
        done = self.call([COMPILE, self.write("a theorem.v", text)], code, env=self.environment)
        return done.stdout + done.stderr

    def theorem(self, tree, flags=""):
        ratio = Fraction(self.answer(f"prove {tree} {flags} --coq out.v")["ratio"])
        text = self.read("out.v")
        self.assertIn(f"(c < {ratio.numerator} # {ratio.denominator})%Q", text)
        return text

    def test_every_deterministic_example_is_a_theorem_without_axioms(self):
        trees = [tree for tree in sorted(EXAMPLES.glob("*.toml")) if "randomized" not in tree.name]
        self.assertGreaterEqual(len(trees), 9)
        for tree in trees:
            with self.subTest(tree.name):
                self.assertIn(CLOSED, self.compiled(self.theorem(tree)))

    def test_one_size_and_a_smallest_bin(self):
        self.assertIn(CLOSED, self.compiled(self.theorem(EXAMPLES / "theorem-middle.toml", "-S 100")))
        self.assertIn(CLOSED, self.compiled(self.theorem(EXAMPLES / "theorem-middle.toml", "--min-bin S")))

    def test_a_raised_ratio_or_a_changed_dual_value_does_not_compile(self):
        text = self.theorem(EXAMPLES / "theorem-middle.toml")
        raised = text.replace("numerator := 5; denominator := 4", "numerator := 501; denominator := 400")
        wrong = [text.replace("5 # 4", "13 # 10"), raised.replace("5 # 4", "501 # 400"),
                 re.sub(r"(AtGive \[[^]]*\]) \S+", r"\1 1000", text, count=1)]
        for changed in wrong:
            self.assertNotEqual(changed, text)
            self.assertIn("Error", self.compiled(changed, 1))

    def test_only_the_installed_statement_without_axioms_is_confirmed(self):
        text = self.theorem(EXAMPLES / "theorem-middle.toml")
        self.assertIn("(c < 5 # 4)%Q", self.compiled(text))

        def changed(before, proof):
            return re.sub(r"Proof\. exact.*", proof, text).replace("Theorem lower_bound", before + "\nTheorem lower_bound")

        trivial = "Proof. exists 0. intros. exact I. Qed."
        for wrong, mention in [
            (changed("", "Admitted."), "axioms"), (text + "Lemma unused : False. Admitted.", "axioms"),
            (changed("Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "Proof. destruct (loop O). Qed."), "axioms"),
            (changed("Definition no_algorithm_is_competitive (P : problem) (c : Q) := True.", trivial), "installed definitions"),
            (changed("Notation no_algorithm_is_competitive := (fun (_ : problem) (_ : Q) => True).", trivial), "installed definitions"),
            (text.replace("Theorem", "Definition two := 5 # 4. Theorem").replace("c < 5 # 4", "c < two"), "plain numbers"),
            (f'Goal True. idtac "{CLOSED}". Abort.', "no theorem"),
        ]:
            output = self.compiled(wrong, 1)
            self.assertIn(mention, output)
            self.assertNotIn(CLOSED, output)
        self.assertEqual(sorted(os.listdir(self.folder)), ["a theorem.v", "out.v"])

    def test_valid_algorithms_exist_and_nothing_is_admitted(self):
        text = self.theorem(EXAMPLES / "theorem-low.toml")
        self.assertIn(CLOSED, self.compiled(text + "From Gridbound Require Import Greedy. Definition some := valid_algorithms_exist."))
        for source in (ROOT / "verify" / "coq").glob("*.v"):
            self.assertNotRegex(source.read_text(), r"\b(Admitted|admit|Axiom|Parameter|Conjecture)\b", source.name)

    def test_a_randomized_bound_is_refused(self):
        self.refused(f"prove {EXAMPLES / 'randomized.toml'} --randomized --coq out.v", "--coq")
        self.assertFalse((self.folder / "out.v").exists())
