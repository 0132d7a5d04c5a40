"""`ratio` on Python functions that compare counts. tests/system/test_python.py runs this where the module is installed."""

import functools
import itertools
import random
import shlex
from fractions import Fraction

import gridbound as gb
from support import ProgramTest, table


def greedy(kinds, instance, left, bin):
    take = [0] * len(left)
    for kind in kinds:
        take[kind] = min(left[kind], bin // instance.sizes[kind])
        bin -= take[kind] * instance.sizes[kind]
    return take


def largest_first(instance, left, bin):
    return greedy(reversed(range(len(left))), instance, left, bin)


def smallest_first(instance, left, bin):
    return greedy(range(len(left)), instance, left, bin)


def fullest(instance, left, bin):
    def volume(take):
        return sum(count * size for count, size in zip(take, instance.sizes))

    takes = itertools.product(*(range(min(count, bin // size) + 1) for count, size in zip(left, instance.sizes)))
    return max((take for take in takes if volume(take) <= bin), key=lambda take: (volume(take), take[::-1]))


def is_choice(instance, left, bin):
    size = instance.sizes[0]
    return left[1] > 0 and bin >= 2 * size and bin != 3 * size - 1 and left[0] >= bin // size


def small_at_choices(instance, left, bin):
    return (smallest_first if is_choice(instance, left, bin) else largest_first)(instance, left, bin)


def by_word(word, instance, memory, left, bin):
    if not is_choice(instance, left, bin):
        return largest_first(instance, left, bin), memory
    turn = memory[0] if memory else 0
    return (largest_first if word[turn] == "L" else smallest_first)(instance, left, bin), [(turn + 1) % len(word)]


def two_phase(instance, memory, left, bin):
    if not is_choice(instance, left, bin):
        return largest_first(instance, left, bin), memory
    small, large = instance.counts
    counters, pair, done_small = list(memory) or [0] * 4, 0, small - left[0]
    if 2 * large <= small:
        if large - left[1] >= large // 2:
            return smallest_first(instance, left, bin), counters
        take_large = counters[1] <= counters[0]
    elif done_small >= ((3 * small - 2 * large) // 4 if 6 * large <= 5 * small else small // 3):
        return largest_first(instance, left, bin), counters
    elif 6 * large > 5 * small:
        take_large = counters[1] <= 2 * counters[0]
    elif counters[0] >= (small + 2 * large) // 16:
        pair, take_large = 2, counters[3] <= counters[2]
    else:
        take_large = counters[1] * (small + 2 * large) <= (10 * large - 3 * small) * counters[0]
    counters[pair + take_large] += 1
    return (largest_first if take_large else smallest_first)(instance, left, bin), counters


def either(holds, otherwise):
    @gb.by_class
    def pack(instance, memory, left, bin):
        return (largest_first if holds(*left, *instance.counts) else otherwise)(instance, left, bin), memory
    return pack


POLICIES = {
    **{name: gb.by_class(functools.partial(by_word, word))
       for name, word in [("prefer-small", "S"), ("prefer-large", "L"), ("alternate", "LS"), ("two-to-one", "LLS")]},
    "two-phase": gb.by_class(two_phase),
    "largest-first": either(lambda *counts: True, None),
    "fullest": either(lambda *counts: False, fullest),
}
CONDITIONS = {
    "l'*s >= s'*l": lambda small, large, all_small, all_large: large * all_small >= small * all_large,
    "l'*s <= s'*l": lambda small, large, all_small, all_large: large / all_large <= small / all_small,
    "2*s' >= s": lambda small, large, all_small, all_large: small >= all_small * Fraction(1, 2),
    "2*l' >= s'": lambda small, large, all_small, all_large: large >= 0.5 * small,
}


class Counting(ProgramTest):
    def checked(self, instance, policy, **more):
        result = gb.ratio(instance, policy, certificate=self.folder / "c.cert", **more)
        self.assertTrue(gb.check(self.folder / "c.cert"))
        return result.ratio

    def test_reference_values_of_policies_that_count(self):
        for items, most, condition, otherwise, ratio in table("counting.tsv"):
            policy = either(CONDITIONS[condition], smallest_first if otherwise == "smallest first" else small_at_choices)
            self.assertEqual(self.checked(gb.Instance(items, most), policy), Fraction(ratio), condition)

    def test_reference_values(self):
        for line, ratio in table("ratios.tsv"):
            words = shlex.split(line.replace("--any-proportion", "--any-proportion yes"))
            flags = dict(zip(words[1::2], words[2::2]))
            size = int(flags["-S"]) if "-S" in flags else None
            instance = (gb.Instance(flags["--items"], flags["--max-bin"], size=size) if "--items" in flags
                        else gb.restricted(int(flags["-s"]), int(flags["-l"]), size))
            found = self.checked(instance, POLICIES[flags["--policy"]], any_proportion="--any-proportion" in flags)
            self.assertEqual(found, Fraction(ratio), line)

    def test_what_cannot_be_read_is_refused_with_its_line(self):
        with self.assertRaisesRegex(ValueError, r"test_counting.py:\d+: in `.*small \* large.*multiplies"):
            gb.ratio(gb.restricted(3, 2), either(lambda small, large, *counts: small * large > 7, smallest_first))
        coin = random.Random(1)
        with self.assertRaisesRegex(ValueError, "mix"):
            gb.ratio(gb.restricted(3, 2), either(lambda *counts: coin.random() < 0.5, smallest_first))

    def test_an_adversary_may_be_its_text(self):
        tree = gb.optimal(gb.restricted(2, 1)).tree
        self.assertEqual(gb.ratio(gb.restricted(2, 1), "half-gap", adversary=tree).forced, Fraction(5, 4))
