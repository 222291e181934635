"""Covers that are large enough to need prices and a tree, solved by a dynamic program."""

import functools
import math
import random
from dataclasses import replace

import numpy as np

from tests.cover.covers import make_cover, random_costs
from wedgt.core.runtime._meter import Meter
from wedgt.cover.stage import StageTable
from wedgt.graphs.solving import solve_cover


def cheapest_cover(item_count, options, costs):
    """(cost, options), by the lowest uncovered item."""
    masks = [sum(1 << item for item in option) for option in options]

    @functools.cache
    def best(left):
        ways = ((index, mask) for index, mask in enumerate(masks) if mask & left & -left and not mask & ~left)
        rests = ((index, best(left ^ mask)) for index, mask in ways)
        return min(
            ((costs[at] + cost, (at, *rest)) for at, (cost, rest) in rests), default=(math.inf if left else 0, ())
        )

    return best((1 << item_count) - 1)


@functools.cache
def solved_covers():
    """(Cover that knows an optimum, its cost or None)."""
    rng, solved = random.Random(0), []
    for _ in range(90):
        item_count, (least, most) = rng.randint(12, 20), rng.choice([(2, 3), (3, 4), (3, 5), (2, 6)])
        count = rng.choice([2, 3, 5, 8]) * item_count
        options = [rng.sample(range(item_count), rng.randint(least, most)) for _ in range(count)]
        costs = random_costs(options, rng)
        cost, known = cheapest_cover(item_count, options, costs)
        cover = make_cover(item_count, options, costs)
        solved.append((replace(cover, known=np.isin(range(count), known)), cost) if cost < math.inf else (cover, None))
    return solved


def assert_solves(stages, step=1):
    for cover, optimum in solved_covers()[::step]:
        answer = solve_cover(cover, stages if isinstance(stages, StageTable) else StageTable(stages), Meter())
        assert answer.status == ("infeasible" if optimum is None else "optimal")
        if optimum is not None:
            assert sorted(cover.items_of(answer.chosen)) == list(range(cover.item_count))
            assert cover.cost_of(answer.chosen) == optimum
