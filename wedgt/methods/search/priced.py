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
    """Exact on any cover: a search that ends without a solution below the ceiling proves that bound.

    Near the bound few options are left, so the searches before the last cost little, and that one needs no luck.
    """

    name = "search"
    resumes = True

    def __init__(self, part: Part, threads: int = 1) -> None:
        super().__init__(part)
        self.threads, self.allowed = threads, 0

    def run(self, budget: int, meter: Meter) -> None:
        if not self.allowed:
            self.meter, self.steps = meter, self._steps(prices_of(self.part, meter))
        self.allowed = self.meter.work + budget
        while self.meter.work < self.allowed and not (self.part.is_settled or self.has_ended):
            next(self.steps)

    def _steps(self, prices: Prices) -> Iterator[None]:
        part, meter, growth = self.part, self.meter, settings.CEILING_GROWTH
        root = self._core(math.inf)
        if root.search_once(0, meter):
            raise Exhausted(self.name)
        part.raise_bound(root.bound)
        rise, last_work = max(settings.FIRST_RISE * prices.scale, 1), root.work
        while True:
            yield
            core = self._core(part.cutoff if part.bound + 1.5 * rise >= part.cutoff else part.bound + round(rise))
            while not core.search(self.allowed - meter.work, meter, self.threads):
                self.has_ended, self.forecast = core.is_full, self._forecast(core, last_work, rise)
                yield
            if core.ceiling >= part.cutoff:
                raise Exhausted(self.name)
            part.raise_bound(int(core.ceiling))
            rise = max(rise * min(max(math.log(growth, max(core.work / last_work, 1.1)), 0.5), 2), 1)
            last_work = core.work
            self.forecast = self._forecast(core, last_work, rise)

    def _forecast(self, core: Core, last_work: int, rise: float) -> float:
        growth = settings.CEILING_GROWTH
        rises = min(max(self.part.cutoff - core.ceiling, 0) / rise, settings.LIKELY_RISES)
        return max(growth * last_work, 2 * core.work) * growth**rises - core.work

    def _core(self, ceiling: float) -> Core:
        part = self.part
        options = None if part.if_chosen is None else np.flatnonzero(part.if_chosen < min(ceiling, part.cutoff))
        return Core(part, options, prices_of(part, self.meter).of_items, ceiling)
