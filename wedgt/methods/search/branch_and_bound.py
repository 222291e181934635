"""Branch and bound: a quick pass over all parts, and two searches that go on with a hard one."""

import numpy as np

from wedgt.core import settings
from wedgt.core.errors import TimeUp
from wedgt.core.runtime._meter import Meter
from wedgt.core.structures.arrays import Ints
from wedgt.cover.job import Job, Part
from wedgt.cover.marks import FOUND, SETTLED
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Method, extrapolated
from wedgt.methods.search._bitsets import BitSearch
from wedgt.methods.search._search import Search
from wedgt.methods.search.core import Core


def search_quickly(job: Job, meter: Meter) -> None:
    """Settle the small and easy parts in one compiled loop, and make a Part of each of the others."""
    parts = job.presolved.parts
    search = Search(parts.cover, meter)
    try:
        if not search.try_parts(parts.first_item, parts.first_option, job.chosen.view(np.uint8), job.outcome):
            raise Exhausted("search")
    except TimeUp:
        if (best := search.solution()) is not None:
            job.chosen[best] = True
            job.outcome[np.searchsorted(parts.first_option, best[0], "right") - 1] = FOUND
        raise
    for index in (job.outcome != SETTLED).nonzero()[0].tolist():
        meter.poll()
        job.part(index)


def fits_bitsets(cover: Cover) -> bool:
    return cover.item_count * (cover.option_count // 64 + 1) <= settings.BITSET_WORDS


class Walking(Method):
    """Goes through all solutions of a small part. It has no bound and few deductions, but its nodes are cheap."""

    name = "search"
    resumes = True

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self.walk: BitSearch | None = None
        self.has_ended = not fits_bitsets(self.cover)

    def run(self, budget: int, meter: Meter) -> None:
        self.walk = self.walk or BitSearch(self.cover, meter)
        self.walk.allow(budget)
        left = self.walk.share_left()
        self.part.offer(self.walk.cheapest(self.cover))
        if not self.walk.is_paused():
            raise Exhausted(self.name)
        self.forecast = extrapolated(budget, left, self.walk.share_left())


class Searching(Method):
    """Exact on any cover. It deduces more at a node than the priced search does, and splits it into independent parts.

    Where there are costs and prices, it first searches ever more of the cheapest options, which finds good solutions.
    """

    name = "search"
    resumes = True
    unit = 2

    def __init__(self, part: Part, threads: int = 1) -> None:
        super().__init__(part)
        self.threads, self.width = threads, settings.FIRST_WIDTH * self.cover.item_count
        self.core: Core | None = None

    def run(self, budget: int, meter: Meter) -> None:
        while meter.work < budget and not self.part.is_settled:
            core = self.core = self.core or Core(self.part, self._cheapest(meter))
            work, left = meter.work, core.share_left()
            has_ended = core.search(budget - meter.work, meter, self.threads)
            if core.options is None:
                if has_ended:
                    raise Exhausted(self.name)
                self.part.raise_bound(core.bound)
                self.forecast = extrapolated(meter.work - work, left, core.share_left())
            elif has_ended:
                self.core, self.width = None, self.width * settings.CORE_GROWTH

    def _cheapest(self, meter: Meter) -> Ints | None:
        """None stands for all."""
        part, cover = self.part, self.cover
        if not (part.prices and part.is_weighted and self.width * settings.CORE_GROWTH < cover.option_count):
            return None
        meter.charge(50_000 + 10 * cover.size)
        reduced = cover.cost - np.add.reduceat(part.prices.of_items[cover.option_items], cover.option_start[:-1])
        return np.sort(np.argsort(reduced, kind="stable")[: int(self.width)])
