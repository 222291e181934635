"""Parts of low treewidth."""

import logging
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import tee
from random import Random

from wedgt.core import settings
from wedgt.core.errors import BudgetSpent
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Part
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Method
from wedgt.methods.treewidth._ordering import eliminate
from wedgt.methods.treewidth._tables import Tables
from wedgt.methods.treewidth.tree import EliminationTree

logger = logging.getLogger("wedgt")

Stop = tuple[float, float]  # the share of a tree's nodes that was reached, and the work for that


class TreeDecomposition(Method):
    """Dynamic programming, if a decomposition of at most this width turns up. Linear for a fixed width."""

    name = "tree decomposition"
    is_optional = True
    unit = 2

    def __init__(self, part: Part, max_width: int) -> None:
        super().__init__(part)
        self.max_width = max_width
        self.trees: Iterator[EliminationTree] | None = None
        self.random = Random(0)
        self.stops: Sequence[Stop] = []  # for each tree, in the last turn

    def run(self, budget: int, meter: Meter) -> None:
        part, counting = self.part, self.part.job.wants_all
        # The trees are made when first needed, and kept for later turns.
        self.trees, trees, first = tee(self.trees or decompositions(self.cover, self.max_width, meter), 3)
        if next(first, None) is None:
            self.has_ended = True
        try:
            tables = filled_tables(self.cover, trees, budget, meter, counting)
        except BudgetSpent as stop:
            # The second tree does most of its nodes at once, whatever the rest will take, so one stop says nothing.
            earlier = self.stops or [(share / 2, work / 2) for share, work in stop.args[:1]]
            self.forecast, self.stops = min(map(_whole_work, earlier, stop.args), default=None), stop.args
            if self.stops:
                self._sweep_from_elsewhere(budget // 4, meter)
            return
        if counting:
            part.settle_count(tables.count() if tables else 0, Exhausted(self.name))
        else:
            part.offer(tables.cheapest() if tables else None)
            part.settle(Exhausted(self.name))

    def _sweep_from_elsewhere(self, budget: int, meter: Meter) -> None:
        """Where a sweep starts can change its width by several, and so its tables by orders of magnitude."""
        assert self.trees
        best, *others = self.trees
        enough, end = best.states / 2, meter.work + budget
        for _ in range(self.cover.item_count):
            if meter.work >= end:
                break
            tree = eliminate(self.cover, best.width.max(), self.random.randrange(self.cover.item_count), meter)
            best = tree if tree and tree.states < best.states else best
        self.trees = iter([best, *others])
        if best.states < enough:
            self.forecast, self.stops = best.states, []


def _whole_work(earlier: Stop, later: Stop) -> float:
    """If the work for a node rises once more as it did between these: hardly on a strip, much where tables explode."""
    if later[0] <= earlier[0] or later[1] <= earlier[1]:
        return math.inf
    rate, earlier_rate = (later[1] - earlier[1]) / (later[0] - earlier[0]), max(earlier[1], 1) / earlier[0]
    return later[1] + (1 - later[0]) * rate * max(rate / earlier_rate, 1)


def decompositions(cover: Cover, max_width: int, meter: Meter) -> Iterator[EliminationTree]:
    """Up to two, of a one-part cover."""
    if cover.size <= max_width * (cover.item_count + cover.option_count):
        for tree in filter(
            None, (eliminate(cover, max_width, origin, meter) for origin in (cover.item_count - 1, None))
        ):
            logger.debug("a tree decomposition of width %d", tree.width.max())
            yield tree


def filled_tables(
    cover: Cover, trees: Iterable[EliminationTree], budget: int, meter: Meter, counting: bool = False
) -> Tables | None:
    """The tables over the first tree that fits the budget, or None if there is no solution. Else BudgetSpent."""
    most = settings.MAX_STATES // (3 if counting else 1)  # a count takes twice the memory of its state
    stops = []
    for tree in trees:
        try:
            tables = Tables(cover, tree, counting, most, meter.limited(budget))
            return tables if tables.fill(budget) else None
        except BudgetSpent as stop:
            stops.append(stop.args)
    raise BudgetSpent(*stops)
