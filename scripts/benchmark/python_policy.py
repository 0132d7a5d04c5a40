"""Usage: python_policy.py python|built-in. Prints the worst case of alternate at s, ℓ = 240, 160."""

import sys

import gridbound as gb


@gb.by_class
class Alternate:
    def start(self, instance: gb.Items) -> list[int]:
        return [0]

    def pack(self, instance: gb.Items, memory: list[int], left: list[int], bin: int) -> tuple[list[int], list[int]]:
        small, large = instance.sizes
        only_small = [min(left[0], bin // small), 0]
        if bin < large or left[1] == 0:
            return only_small, memory
        with_large = [min(left[0], (bin - large) // small), 1]
        if only_small[0] < with_large[0] + 2:
            return with_large, memory
        return (only_small if memory[0] else with_large), [1 - memory[0]]


print(gb.worst(gb.restricted(240, 160), Alternate if sys.argv[1] == "python" else "alternate").ratio)
