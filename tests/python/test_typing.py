"""What help() and an editor see: the arguments, the examples, and the fields with their types."""

import doctest
import inspect
import os
import pickle
import pydoc
import sys
import types
import typing
import warnings
from fractions import Fraction

import gridbound as gb
from support import DATA, ROOT, ProgramTest

FUNCTIONS = [gb.check, *(getattr(gb, name) for name in gb._core.options())]
TREE = ROOT / "examples/adversaries/theorem-middle.toml"


class Typing(ProgramTest):
    def has_type(self, value, hint):
        origin, parts = typing.get_origin(hint), typing.get_args(hint)
        if origin in (types.UnionType, typing.Union):
            return any(self.has_type(value, part) for part in parts)
        if origin is not None:
            return isinstance(value, list) and all(self.has_type(entry, parts[0]) for entry in value)
        if isinstance(value, gb.Result):
            self.check_fields(value)
        return isinstance(value, hint)

    def check_fields(self, result):
        hints = typing.get_type_hints(type(result))
        for key in result.keys() - {"items"}:
            name = "from_" if key == "from" else key
            self.assertIn(name, hints, type(result))
            self.assertTrue(self.has_type(getattr(result, name), hints[name]), f"{type(result)}.{key} is {result[key]!r}")

    def test_every_field_is_declared_with_its_type(self):
        paper, decimal = gb.restricted(6, 4), gb.Instance("3x0.3, 2x0.55", 1)
        for result in [
            gb.ratio(paper, "two-phase", scale=2, adversary=gb.optimal(paper).tree), gb.optimal(paper), *gb.worst(decimal),
            gb.ratio(policy="alternate", curve=True, adversary=ROOT / "examples/curves/low.toml"),
            gb.replay(paper, "fullest", [200]), gb.solve(paper), gb.solve(decimal, at=2), gb.audit("Lemma 7.1", depth=1),
            gb.adversary(paper, "alternate", all_replies=True), gb.bounds(small=4, large=2, size=10, policy="alternate"),
            gb.prove(TREE, randomized=True), gb.play(TREE, "fullest"), gb.hunt(rounds=0),
            gb.hunt(policy="fullest", sizes=2, rounds=0, min_bin="largest"), gb.check(DATA / "certificates/value-v1.cert"),
        ]:
            self.check_fields(result)
            self.assertEqual(pickle.loads(pickle.dumps(result)), result)

    def test_a_type_checker_knows_what_each_call_gives(self):
        self.write("use.py", """import gridbound as gb
reveal_type(gb.ratio(gb.restricted(3, 2), "alternate").family[0].bins[0].amount)
reveal_type(gb.ratio(gb.restricted(3, 2))[0].ratio)
reveal_type(gb.ratio(policy="memoryless", curve=True).complete)
reveal_type(gb.worst(gb.restricted(3, 2), ["alternate"])[0].states)
""")
        said = self.call([sys.executable, "-m", "mypy", "--strict", "use.py"]).stdout
        self.assertEqual([line.split('"')[1] for line in said.splitlines()[:-1]],
                         ["fractions.Fraction", "Union[fractions.Fraction, None]", "builtins.bool", "builtins.int"])

    def test_help_has_every_argument_and_an_example_that_runs(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        for function in FUNCTIONS:
            text = pydoc.plain(pydoc.render_doc(function))
            for name in [*list(inspect.signature(function).parameters)[:-1], "stopped"]:
                self.assertRegex(text, rf"\n +{name}  +\S")
        for described in [*FUNCTIONS, gb.Instance]:
            test = doctest.DocTestParser().get_doctest(described.__doc__, {"gb": gb, **vars(gb)}, described.__name__, None, 0)
            failed, attempted = doctest.DocTestRunner().run(test)
            self.assertTrue(attempted and not failed, described)

    def test_a_family_prints_its_bins(self):
        self.assertRegex(repr(gb.ratio(gb.restricted(3, 2), "alternate").family), r"amount=\S+, size=2S, alg=\[")

    def test_an_instance_is_a_value(self):
        decimal = gb.Instance([0.55, 0.3, 0.3], 1)
        self.assertEqual((decimal.sizes, decimal.counts, decimal.max_bin), ((Fraction(3, 10), Fraction(11, 20)), (2, 1), 1))
        for instance in (decimal, gb.restricted(3, 2), gb.restricted(3, 2, 7, min_bin=9), gb.Instance("1x1/2+eps, 2x1/4", 1)):
            self.assertEqual({pickle.loads(pickle.dumps(instance))}, {instance})
            self.assertEqual(gb.Instance(dict(zip(instance.sizes, instance.counts)), instance.max_bin, min_bin=instance.min_bin), instance)
        for other in (gb.restricted(3, 2, 100), gb.restricted(2, 3), gb.restricted(3, 2, additive="M"), "3xS,2xL"):
            self.assertNotEqual(gb.restricted(3, 2), other)
        self.assertEqual(pickle.loads((DATA / "instance-1.1.0.pickle").read_bytes()), gb.restricted(3, 2, 7))

    def test_a_results_instance_asks_the_same_question(self):
        for instance in (gb.restricted(3, 2, 7, min_bin=9, additive="M"), gb.Instance([0.55, 0.3, 0.3], 1)):
            first = gb.worst(instance, "fullest")
            self.assertEqual(gb.worst(first.instance, "fullest"), first)
        for instance in (gb.restricted(3, 2), gb.Instance("1x1/2+eps, 2x1/4", 1)):
            first = gb.ratio(instance, "fullest")
            self.assertEqual(gb.ratio(first.instance, "fullest"), first)
        finer = gb.replay(gb.Instance([0.25, 0.5], 1), "fullest", bins=[0.9, 1])
        self.assertRaisesRegex(ValueError, "steps of 1/20", gb.solve, finer.instance)

    def test_a_rounded_fraction_is_said_to_be_a_decimal(self):
        curve = gb.ratio(policy="fullest", curve=True)
        for ask in (lambda: curve(2 / 3), lambda: gb.solve(gb.restricted(2, 1), at=4 / 3)):
            self.assertWarnsRegex(UserWarning, 'for the fraction, give "[24]/3"', ask)
        with warnings.catch_warnings(action="error"):
            self.assertEqual(curve(0.7), curve(10, 7))
            self.assertEqual(gb.solve(gb.restricted(2, 1), at=1.1, time_limit=100 / 3).at, Fraction(11, 10))

    def test_a_failed_row_says_why(self):
        policies = [lambda instance, memory, left, bin: ([0, 0], memory), "fullest"]
        with self.assertWarns(UserWarning):
            rows = gb.batch({"command": "worst", "small": 2, "large": 1, "policy": policies})
        self.assertIn("thrifty", rows[0].error)
        self.assertEqual([rows[1].error, gb.batch({"command": "solve", "small": 2, "large": 1})[0].error], [None, None])

    def test_a_grid_takes_functions_and_never_an_old_result_of_one(self):
        def preferring(order):
            def fullest(instance, memory, left, bin):
                take = [0, 0]
                for kind in order:
                    take[kind] = min(left[kind], bin // instance.sizes[kind])
                    bin -= take[kind] * instance.sizes[kind]
                return take, memory
            return fullest

        grid = {"command": "worst", "small": [4, 6], "large": 3, "size": 5}
        ratios = []
        for order in ((1, 0), (0, 1)):
            policy = preferring(order)
            rows = gb.batch({**grid, "policy": [policy, "alternate"]}, self.folder / "out")
            ratios.append([row.ratio for row in rows])
            self.assertEqual(ratios[-1], [gb.worst(gb.restricted(s, 3, 5), each).ratio for s in (4, 6) for each in (policy, "alternate")])
        self.assertNotEqual(*ratios)
        self.assertEqual(rows.already_done, 2)
        self.assertRaisesRegex(ValueError, "shard cannot go with a function", gb.batch, {**grid, "policy": policy}, shard="1/2")

    def test_messages_name_keywords_and_no_temporary_file(self):
        grid = {"command": "worst", "small": [2, 4], "large": 2}
        for wrong, start in [({"max_bin": "4Q"}, r"grid\['max_bin'\]: "), ({"smal": 1}, r"grid\['smal'\]: "),
                             ({"command": "wurst"}, r"grid\['command'\]: "), ({"time_limit": "soon"}, r"grid\['time_limit'\]: "),
                             ({"policy": ["fullest", "nonesuch"]}, r"grid\['policy'\]: ")]:
            self.assertRaisesRegex(ValueError, "^" + start, gb.batch, {**grid, **wrong})
        self.assertRaisesRegex(ValueError, r"^grid\['items'\]", gb.batch, {"command": "worst", "items": [gb.restricted(2, 1)]})
        rows = gb.batch({**grid, "max_bin": "4S"})
        self.assertEqual(rows[0].max_bin, "4S")
        self.assertNotIn("/", rows.text)
        self.assertRaisesRegex(ValueError, "^tree: line 2", gb.prove, 'version = 1\nitems = \n')
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            result = gb.worst(gb.restricted(4, 1), (ROOT / "examples/strategies/two-phase.toml").read_text())
        self.assertEqual(result.policy, "strategy")
        self.assertRegex(str(said[0].message), "^strategy: it is written for other")
