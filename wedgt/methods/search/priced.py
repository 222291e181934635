"""The search on prices, under a ceiling that rises from the lower bound."""

import math
from collections.abc import Iterator

import numpy as np

from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Part, Prices
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Method
from wedgt.methods.search._cooling import Cooling
from wedgt.methods.search.core import Core


def prices_of(part: Part, meter: Meter) -> Prices:
    part.prices = part.prices or Cooling(part.cover).cool(meter)
    return part.prices


class PricedSearching(Method):
    """Exact on any cover, and exponential in the worst case. A search that finds nothing below its ceiling proves that
    bound, and the first that finds something ends with an optimum.

    Each takes a few times the work of the last, so together they cost little more than if the optimum were known.
    """

    name = "search"
    resumes = True

    def __init__(self, part: Part, threads: int = 1) -> None:
        super().__init__(part)
        self.threads, self.allowed = threads, 0

    def run(self, budget: int, meter: Meter) -> None:
        if not self.allowed:
            self.meter, self.steps = meter, self._steps(prices_of(self.part, meter).scale)
        self.allowed = self.meter.work + budget
        while self.meter.work < self.allowed and not (self.part.is_settled or self.has_ended):
            next(self.steps)

    def _steps(self, scale: float) -> Iterator[None]:
        part, meter, core = self.part, self.meter, self._core(math.inf)
        if core.search_once(0, meter):
            raise Exhausted(self.name)
        part.raise_bound(core.bound)
        self.proven = core.bound
        rise = max(settings.FIRST_RISE * scale, 1)
        # Every solution costs less, so that a part without any comes to an end too.
        top = 1 - self.cover.item_count * int((-self.cover.cost // np.diff(self.cover.option_start)).min())
        while True:
            yield
            ceiling = part.bound + round(rise)
            last_work, core = core.work, self._core(top if ceiling + rise / 2 >= min(part.cutoff, top) else ceiling)
            while not core.search(self.allowed - meter.work, meter, self.threads):
                self.has_ended, self.forecast = core.is_full, self._forecast(core, rise)
                yield
            if core.ceiling >= min(part.cutoff, top):
                raise Exhausted(self.name)
            self.proven = int(core.ceiling)
            part.raise_bound(self.proven)
            # The work grows about exponentially with the ceiling.
            fitting = math.log(settings.CEILING_GROWTH, max(core.work / (last_work + 1), 1.1))
            rise = max(rise * min(max(fitting, 0.5), 2), 1)
            self.forecast = self._forecast(core, rise)

    def _forecast(self, core: Core, rise: float) -> float | None:
        """The optimum is taken to lie one rise above the ceiling at work, unless the cutoff is nearer.

        Where another method has proved more than this one, its bounds are stronger, and it should go on.
        """
        part = self.part
        if not part.is_weighted:
            return None  # the first solution ends it, and the share of the tree says nothing of when that comes
        rises = min(max(part.cutoff - core.ceiling, 0) / rise, 1) + (not core.paths)
        rises += min(max(part.bound - self.proven, 0) / rise, 10)
        return core.work / max(1 - core.share_left(), 1e-12) * settings.CEILING_GROWTH**rises - core.work

    def _core(self, ceiling: float) -> Core:
        part = self.part
        options = None if part.if_chosen is None else np.flatnonzero(part.if_chosen < min(ceiling, part.cutoff))
        return Core(part, options, prices_of(part, self.meter).of_items, ceiling)
