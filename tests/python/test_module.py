"""The module, against the command line. tests/system/test_python.py runs this where the module is installed."""

import inspect
import itertools
import os
import random
import signal
import sys
import threading
import traceback
from fractions import Fraction

import gridbound as gb
import numpy
import pandas
from gridbound import _core
from support import CHECKER, ROOT, ProgramTest

TREE = ROOT / "examples" / "adversaries" / "theorem-middle.toml"
VARYING = {"seconds", "states", "peak_memory", "threads"}


def steady(value):
    if isinstance(value, dict):
        return {key: steady(each) for key, each in value.items() if key not in VARYING}
    return [steady(each) for each in value] if isinstance(value, list) else value


def largest_first(instance, memory, left, bin):
    take = [0] * len(left)
    for kind in reversed(range(len(left))):
        take[kind] = min(left[kind], bin // instance.sizes[kind])
        bin -= take[kind] * instance.sizes[kind]
    return take, memory


class Module(ProgramTest):
    def agrees(self, result, line):
        printed = self.answer(line)
        if "results" in printed and "results" not in result:
            printed.update(*printed.pop("results"))
        self.assertEqual(steady(result), steady(gb.Result(printed)), line)

    def test_functions_agree_with_their_commands(self):
        generator = random.Random(1)
        for _ in range(8):
            sizes = sorted(generator.sample(range(2, 12), generator.randint(2, 3)))
            items = {size: generator.randint(1, 4) for size in sizes}
            most = sizes[-1] + generator.randint(0, 9)
            instance = gb.Instance(items, most)
            flags = f"--items {','.join(f'{count}x{size}' for size, count in items.items())} --max-bin {most}"
            worst = gb.worst(instance, "fullest")
            self.agrees(worst, f"worst {flags} --policy fullest")
            self.agrees(gb.ratio(instance, "largest-first"), f"ratio {flags} --policy largest-first")
            self.agrees(gb.solve(instance), f"solve {flags}")
            self.agrees(gb.replay(instance, "fullest", [most] * 12), f"replay {flags} --policy fullest --bins 12x{most}")
            self.assertEqual(gb.replay(instance, "fullest", worst).ratio, worst.ratio)
        self.agrees(gb.optimal(gb.restricted(2, 1)), "optimal -s 2 -l 1")
        self.agrees(gb.adversary(gb.restricted(12, 6), "two-phase"), "adversary -s 12 -l 6 --policy two-phase")
        self.agrees(gb.bounds(small=[4, 8], large=4, size=10), "bounds -s 4,8 -l 4 -S 10")
        self.agrees(gb.audit(depth=1), "audit --depth 1")
        self.agrees(gb.prove(TREE), f"prove {TREE}")
        self.agrees(gb.play(TREE, "two-phase"), f"play {TREE} --policy two-phase")
        self.agrees(gb.hunt(rounds=1, sizes=2, seed=3), "hunt --rounds 1 --sizes 2 --seed 3")

    def test_every_flag_is_a_keyword(self):
        common = {"threads", "memory", "time_limit", "json", *inspect.signature(gb.Instance).parameters}
        for command, options in _core.options().items():
            keywords = {name.rstrip("_") for name in inspect.signature(getattr(gb, command)).parameters}
            self.assertLessEqual({option.replace("-", "_") for option in options}, keywords | common, command)

    def test_a_function_is_a_policy(self):
        instance = gb.restricted(6, 4, 5)
        self.assertEqual(gb.worst(instance, largest_first).ratio, gb.worst(instance, "largest-first").ratio)
        self.assertEqual(gb.ratio(gb.restricted(3, 2), gb.by_class(largest_first)).ratio,
                         gb.ratio(gb.restricted(3, 2), "largest-first").ratio)

    def test_hidden_turns_and_coins_are_refused(self):
        def alternate(is_small_turn):
            @gb.by_class
            def pack(instance, memory, left, bin):
                small = [min(left[0], bin // instance.sizes[0]), 0]
                large, _ = largest_first(instance, memory, left, bin)
                if small[0] < large[0] + 2:
                    return large, memory
                return small if is_small_turn(memory) else large, [] if memory else [1]
            return pack

        paper = gb.restricted(24, 16)
        self.assertEqual(gb.worst(paper, alternate(bool)).ratio, Fraction(1795, 1398))
        turns, coins = itertools.cycle([False, True]), random.Random(1)
        for hidden in (lambda _: next(turns), lambda _: coins.random() < 0.5, lambda _: coins.random() < 0.01):
            self.assertRaisesRegex(ValueError, "two answers|different answers", gb.worst, paper, alternate(hidden))
            self.assertRaisesRegex(ValueError, "two answers|different answers", gb.ratio, gb.restricted(3, 2), alternate(hidden))

    def test_items_are_read_as_they_are_meant_or_not_at_all(self):
        by_size = {30: 3, 50: 2}
        sizes = [30, 30, 30, 50, 50]
        for items in (by_size, by_size.items(), pandas.Series(by_size).to_dict(), pandas.Series(sizes), numpy.array(sizes)):
            self.assertEqual(gb.solve(gb.Instance(items, 90)).instance["items"], [[3, 30], [2, 50]])
        for items in (pandas.Series(by_size), pandas.Series(sizes).value_counts(), pandas.DataFrame({30: [3], 50: [2]}), b"30"):
            self.assertRaisesRegex(ValueError, "could be", gb.Instance, items, 90)

    def test_arrays_are_packings_and_axes(self):
        def with_arrays(*question):
            return tuple(numpy.array(part, dtype=int) for part in largest_first(*question))

        instance = gb.restricted(6, 4, 5)
        self.assertEqual(gb.worst(instance, with_arrays).ratio, gb.worst(instance, "largest-first").ratio)
        rows = gb.batch({"command": "worst", "small": numpy.arange(1, 4), "large": numpy.int64(2), "policy": numpy.array(["fullest"])})
        self.assertEqual([row.small for row in rows], [1, 2, 3])

    def test_a_no_is_false(self):
        self.assertFalse(gb.check(ROOT / "tests/data/certificates/wrong/upper-claim-too-low.cert"))
        self.assertTrue(gb.check(ROOT / "tests/data/certificates/value-v1.cert"))
        self.assertEqual([bool(gb.solve(gb.restricted(6, 4), at=at)) for at in ("11/10", "3/2", None)], [False, True, True])

    def test_the_interpreter_exits_while_a_daemon_thread_is_in_a_call(self):
        for call in ("gb.hunt(rounds=10**6)", "gb.worst(gb.restricted(2, 1, 5), lambda *_: [time.sleep(0.01) for _ in iter(int, 1)])",
                     "[gb.solve(gb.restricted(2, 1)) for _ in iter(int, 1)]"):
            # The finalizer keeps the interpreter in its exit until the thread has asked for the GIL.
            script = (f"import gridbound as gb, threading, time\nthreading.Thread(target=lambda: {call}, daemon=True).start()\n"
                      "class Slow:\n  def __del__(self, sleep=time.sleep): sleep(0.3)\ntime.slow = Slow()\ntime.sleep(0.3)")
            self.assertEqual(self.call([sys.executable, "-c", script]).stderr, "")

    def test_an_exception_keeps_its_traceback(self):
        def broken(instance, memory, left, bin):
            return 1 // 0

        try:
            gb.worst(gb.restricted(3, 2, 5), broken)
        except ZeroDivisionError as error:
            self.assertEqual(traceback.extract_tb(error.__traceback__)[-1].name, "broken")
        else:
            self.fail("no exception")

    def test_bad_input_is_a_value_error(self):
        small = gb.restricted(3, 2, 5)
        for wrong in (lambda: gb.Instance("3xQ", 9), lambda: gb.Instance({4: 2}, 3), lambda: gb.worst(small, "nonesuch"),
                      lambda: gb.worst(small, lambda *_: ([9, 9], [])), lambda: gb.worst(small, lambda *_: "no"),
                      lambda: gb.solve(small, threads=-1), lambda: gb.prove("items = ")):
            self.assertRaises(ValueError, wrong)

    def test_a_stopped_search_holds_what_was_proven(self):
        self.assertEqual(gb.hunt(rounds=10**6, time_limit=0.2).stopped, "time")
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        with self.assertRaises(gb.Interrupted) as caught:
            gb.hunt(rounds=10**6)
        self.assertEqual(caught.exception.result.stopped, "signal")
        self.assertGreaterEqual(caught.exception.result.ratio, 1)
        self.assertEqual(gb.prove(TREE).ratio, Fraction(5, 4))

    def test_certificates_are_written_and_checked(self):
        path = self.folder / "ratio.cert"
        gb.ratio(gb.restricted(2, 1), "two-phase", certificate=path)
        self.assertTrue(gb.check(path).valid)
        self.call([CHECKER, path])
        self.assertFalse(gb.check(ROOT / "tests/data/certificates/wrong/upper-claim-too-low.cert").valid)

    def test_a_grid_is_a_data_frame_and_a_result_a_table(self):
        rows = gb.batch({"command": "worst", "small": [2, 4], "large": 2, "size": 5, "policy": ["fullest", "two-phase"]})
        frame = pandas.DataFrame(rows)
        self.assertEqual(len(frame), 4)
        self.assertIn(gb.worst(gb.restricted(4, 2, 5), "fullest").ratio, list(frame["ratio"]))
        largest_first.__name__ = "<b>"
        self.addCleanup(setattr, largest_first, "__name__", "largest_first")
        self.assertIn("&lt;b&gt;", gb.worst(gb.restricted(2, 1, 5), largest_first)._repr_html_())
