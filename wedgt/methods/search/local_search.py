"""Large neighbourhood search, which improves the best solution of a part that is too large to prove."""

import numpy as np

from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.core.structures.arrays import Ints
from wedgt.cover.job import Part
from wedgt.cover.problem import Cover
from wedgt.cover.stage import Method, extrapolated
from wedgt.methods.search._priced import PricedSearch
from wedgt.methods.search.priced import prices_of


class LocalSearch(Method):
    """Frees the chosen options around one item after another, and covers their items anew. It proves nothing.

    The number freed grows while the search of a region finishes, and shrinks when it does not.
    """

    name = "local search"
    resumes = True

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self.freed = 8.0
        self.random = np.random.RandomState(0)
        self.sizes = np.diff(self.cover.option_start)
        self.holder = np.empty(self.cover.item_count, np.int32)  # the chosen option of each item

    def run(self, budget: int, meter: Meter) -> None:
        assert self.part.best is not None
        self._choose(self.part.best)
        gap = self.part.cutoff - self.part.bound
        try:
            while meter.work < budget:
                self._improve(self._around(self.random.randint(self.cover.item_count)), meter)
        finally:
            self.part.offer(np.unique(self.holder))
        # It closes the gap from one side only, and ever more slowly.
        self.forecast = 10 * extrapolated(meter.work, gap, self.part.cutoff - self.part.bound)

    def _choose(self, options: Ints) -> None:
        self.holder[self.cover.items_of(options)] = np.repeat(options, self.sizes[options])

    def _around(self, item: int) -> Ints:
        """Chosen options, breadth first."""
        region, by_item = self.holder[[item]], self.cover.transposed()
        while len(region) < self.freed:
            reached = self.holder[self.cover.items_of(by_item.items_of(self.cover.items_of(region)))]
            if not len(further := np.setdiff1d(reached, region)):
                break
            region = np.append(region, self.random.permutation(further))
        return region[: int(self.freed)]

    def _improve(self, freed: Ints, meter: Meter) -> None:
        items = self.cover.items_of(freed)
        options, inside = np.unique(touching := self.cover.transposed().items_of(items), return_counts=True)
        options = options[inside == self.sizes[options]]
        meter.charge(100_000 + 30 * len(touching) + self.cover.item_count // 4)
        region = Cover.of(self.cover.restricted(items, options), self.cover.cost[options])
        search = PricedSearch(region, meter, prices_of(self.part, meter).of_items[items])
        open_path = search.explore(np.zeros((0, 3), np.int32), self.cover.cost_of(freed), settings.REGION_WORK)
        self.freed = min(self.freed * 1.02, len(self.holder)) if open_path is None else max(self.freed * 0.94, 2)
        if (better := search.solution()) is not None:
            self._choose(options[better])
