"""The bounds as theorems in Coq."""

import os
import re
import tempfile
from fractions import Fraction

from support import DATA, ROOT, ProgramTest

COMPILE = ROOT / "verify" / "coq" / "gridbound-coq"
EXAMPLES = ROOT / "examples" / "adversaries"
STRATEGIES = ROOT / "examples" / "strategies"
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
            return re.sub(r"Proof\. exact.*", proof, text, count=1).replace("Theorem lower_bound :", before + "\nTheorem lower_bound :")

        trivial = "Proof. exists 0. intros. exact I. Qed."
        for wrong, mention in [
            (changed("", "Admitted."), "axioms"), (text + "Lemma unused_subproof : False. Admitted.", "axioms"),
            (changed("Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "Proof. destruct (loop O). Qed."), "axioms"),
            (changed("Definition no_algorithm_is_competitive (P : problem) (c : Q) := True.", trivial), "installed definitions"),
            (changed("Notation no_algorithm_is_competitive := (fun (_ : problem) (_ : Q) => True).", trivial), "installed definitions"),
            (text.replace("Theorem", "Definition two := 5 # 4. Theorem", 1).replace("c < 5 # 4", "c < two"), "plain numbers"),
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

    def test_a_theorem_of_release_1_1_0_is_confirmed(self):
        self.assertIn("(c < 5 # 4)%Q", self.compiled((DATA / "theorem-v1.v").read_text()))

    def written(self, line):
        self.run_program(line + " --coq out.v")
        return self.read("out.v")

    def confirmed(self, line):
        output = self.compiled(self.written(line))
        self.assertIn(CLOSED, output)
        return " ".join(output.split())

    def test_tight_pairs(self):
        for flags, tree, ratio in [
            ("-s 1 -l 1 --any-proportion --policy half-gap", "theorem-middle", "5 # 4"),
            ("-s 4 -l 1 --policy two-phase", "theorem-low", "7 # 6"), ("-s 3 -l 2 --policy two-phase", "theorem-middle", "5 # 4"),
            ("-s 2 -l 3 --policy two-phase", "theorem-high", "7 # 6"),
            (f"--items 3xS,2x2S+1 --max-bin 4S+1 --policy {STRATEGIES / 'nine-sevenths.toml'}", "nine-sevenths", "9 # 7"),
            (f"--items 4xS,2x2S+2,1x2S+3 --max-bin 4S+5 --policy {STRATEGIES / 'seven-fifths.toml'}", "seven-fifths", "7 # 5"),
        ]:
            output = self.confirmed(f"ratio {flags} --adversary {EXAMPLES / tree}.toml")
            self.assertRegex(output, rf"Definition the_rules := .*Rule 0 .*Theorem tight .*\({ratio} < c\).*\(c < {ratio}\)")

    def test_optimal_states_one_theorem_only_if_its_ends_meet(self):
        self.assertIn("Theorem tight", self.confirmed("optimal -s 2 -l 1"))
        output = self.confirmed("optimal --items 2x5,1x9 --max-bin 17 --min-bin 6 --rounds 0")
        self.assertRegex(output, "Theorem lower_bound_on_instances .* Theorem upper_bound")
        self.assertNotIn("tight", output)

    def test_states_counters_and_remainders(self):
        for flags in [f"-s 2 -l 1 -S 7 --policy {DATA / 'strategy-v2.toml'}", "-s 3 -l 2 --policy two-to-one --min-bin 2S",
                      "--items 2x3,3x4,1x7 --max-bin 13 --min-bin 13 --policy fill:19/20",
                      "--items 3x0.3,0x0.4,2x0.55 --max-bin 1 --policy fullest"]:
            self.assertIn("Theorem upper_bound", self.confirmed("ratio " + flags))

    def test_a_lowered_ratio_a_lowered_constant_or_a_changed_rule_does_not_compile(self):
        flags = "ratio -s 3 -l 2 -S 10 --policy half-gap"
        text, result = self.written(flags), self.answer(flags)["results"][0]
        ratio, additive = Fraction(result["upper"]), Fraction(result["additive"])
        self.assertIn(f"({ratio.numerator} # {ratio.denominator}) ({additive.numerator} # {additive.denominator})", text)
        lowered = text.replace(f"{ratio.numerator} # ", f"{ratio.numerator - 1} # ")
        for changed in [lowered, lowered.replace(f"numerator := {ratio.numerator}", f"numerator := {ratio.numerator - 1}"),
                        text.replace(f"{additive.numerator} # {additive.denominator}", "1 # 1"),
                        text.replace("Choice 1 [2; 0]", "Choice 1 [0; 1]"), text.replace("(-4, Left 1)", "(-5, Left 1)")]:
            self.assertNotEqual(changed, text)
            self.assertIn("does not compile", self.compiled(changed, 1))

    def test_only_an_upper_bound_in_the_installed_form_is_confirmed(self):
        text = self.written(f"ratio -s 3 -l 2 --policy prefer-small --adversary {EXAMPLES / 'theorem-middle.toml'}")
        above, below = (re.search(rf"Theorem {name} :(.*?)\.\nProof", text, re.S)[1]
                        for name in ("upper_bound", "lower_bound_on_instances"))
        for wrong in [text + f"Theorem tight : ({above}) /\\ ({below}). Proof. exact (conj upper_bound lower_bound_on_instances). Qed.",
                      text.replace("Theorem upper_bound", "Definition in_proportions := in_proportions. Theorem upper_bound"),
                      text.replace("Theorem upper_bound", "Definition algorithm_of := algorithm_of. Theorem upper_bound"),
                      text.replace("the_rules", "others")]:
            self.assertIn("installed definitions", self.compiled(wrong, 1))

    def test_an_upper_bound_on_no_instances_is_not_confirmed(self):
        text = """From Coq Require Import Lia. From Gridbound Require Import Definitions Program.
            Definition the_rules : list rule := [].
            Theorem upper_bound : competitive_with {| item_sizes := [3]; min_bin := 7; max_bin := 6 |} any_proportion
              (algorithm_of 1 [3] the_rules) (1 # 2) (0 # 1).
            Proof. split; intros items [|bin bins].
              - eexists. constructor.
              - intros [_ H]. inversion_clear H. cbn in *. lia.
              - easy.
              - intros offline _ [_ H]. inversion_clear H. cbn in *. lia.
            Qed."""
        self.assertIn("on some instances", self.compiled(text, 1))

    def test_a_file_cannot_change_how_it_is_printed(self):
        text = self.written("ratio -s 3 -l 2 --policy half-gap")
        hiding = "Global Arguments Rule _ _ _ [_] _. Global Arguments Z.mul [_] _. Global Set Printing Depth 7."
        self.assertEqual(self.compiled(text + hiding), self.compiled(text))

    def test_a_tree_for_another_question_is_refused(self):
        for flags, mention in [("-s 4 -l 1", "proportions"), ("-s 3 -l 2 --max-bin 3S", "bins")]:
            self.refused(f"ratio {flags} --policy half-gap --adversary {EXAMPLES / 'theorem-middle.toml'}", "--adversary", mention)
        self.refused("ratio -s 3 -l 2 --coq out.v", "--coq", "one policy")

    def test_a_randomized_bound_is_refused(self):
        self.refused(f"prove {EXAMPLES / 'randomized.toml'} --randomized --coq out.v", "--coq")
        self.assertFalse((self.folder / "out.v").exists())
