"""A search in rounds of subtrees, which can run side by side and give the same result on any number of threads."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wedgt.core import settings
from wedgt.core.errors import TimeUp
from wedgt.core.runtime._meter import Meter
from wedgt.core.runtime.threads import side_by_side
from wedgt.core.structures.arrays import Doubles, Ints
from wedgt.cover.job import Part
from wedgt.cover.marks import CHOSEN, EXCLUDED, UNTRIED
from wedgt.cover.problem import Cover
from wedgt.methods.search._priced import PricedSearch
from wedgt.methods.search._search import Search


class Core:
    """The search for solutions below a `ceiling`, among some of a part's options, which are given in order.

    Its open nodes are kept as paths from the root. With `prices` it uses the priced search, unless the part is
    huge. That search may run out of room, and then the core `is_full` and can go no further.
    """

    def __init__(
        self, part: Part, options: Ints | None = None, prices: Doubles | None = None, ceiling: float = math.inf
    ) -> None:
        self.part, self.options, self.ceiling = part, options, ceiling if part.is_weighted else 1
        self.cover = whole = part.cover
        self.paths: list[Ints] = [np.zeros((0, 3), np.int32)]
        self.bound, self.work, self.is_full = -(1 << 62), 0, False
        if options is not None and len(options) < whole.option_count:
            self.cover = Cover.of(whole.restricted(np.arange(whole.item_count), options), whole.cost[options])
            if whole.known is not None and whole.known[options].sum() == whole.known.sum():
                self.cover = replace(self.cover, known=whole.known[options])
            self.paths = self.paths if np.diff(self.cover.item_start).all() else []
        self.prices = prices if 8 * self.cover.size <= settings.MAX_SEARCH_ENTRIES else None

    def search(self, budget: int, meter: Meter, threads: int = 1) -> bool:
        """Go on, and offer the part what turns up. True once nothing else here is below its cutoff and the ceiling."""
        # Each slice starts afresh, and the plain search of a weighted part first works out prices.
        passes = settings.SLICE_PASSES // (1 if self.part.is_weighted and self.prices is None else 4)
        least, end = passes * self.cover.size, meter.work + max(budget, 1)
        while meter.work < end and self.paths and not (self.part.is_settled or self.is_full):
            if self.work < max(settings.SERIAL_WORK, settings.SUBTREES * least):
                self.search_once(max(min(end - meter.work, settings.SERIAL_WORK), least), meter)
            else:
                self._share_out()
                work = max(min(settings.SLICE_WORK, budget // settings.SUBTREES), budget // (4 * settings.SUBTREES))
                self.search_once(max(work, least), meter, threads)
        return not self.paths

    def search_once(self, work: int, meter: Meter, threads: int = 1) -> bool:
        """The same in one round, with this much work for each subtree."""
        cutoff, outcomes = min(self.part.cutoff, self.ceiling), {}

        def explore(index: int) -> None:
            own, path = Meter(meter.deadline, watcher=meter.watcher), self.paths[index]
            search = (
                Search(self.cover, own)
                if self.prices is None
                else PricedSearch(self.cover, own, self.prices, self.part.bound)
            )
            with suppress(TimeUp):
                path = search.explore(path, cutoff, work)
            if isinstance(search, PricedSearch) and search.is_full:
                self.is_full = True
            outcomes[index] = path, search.solution(), search.root_bound, own.work

        indices, before = range(len(self.paths)), meter.work
        try:
            side_by_side(explore, indices, threads)
        except MemoryError:  # the threads may not fit side by side
            side_by_side(explore, indices, 1)
        self.paths = []
        for path, solution, bound, _ in map(outcomes.__getitem__, indices):
            self.paths += [] if path is None else [path]
            self.bound = max(self.bound, bound)
            self.part.offer(solution if solution is None or self.options is None else self.options[solution])
        meter.charge(sum(outcome[3] + settings.SLICE_SETUP for outcome in outcomes.values()))
        self.work += meter.work - before
        meter.poll()
        return not self.paths

    def share_left(self) -> float:
        """An estimate, in which the candidates of an item have subtrees of equal size."""
        left = 0.0
        for path in self.paths:
            share = 1.0
            for _, step, candidates in path[: settings.ESTIMATED_STEPS].tolist():
                left += share * (1 - 1 / candidates) * (step == UNTRIED)
                share *= 1 - 1 / candidates if step == EXCLUDED else 1 / candidates
            left += share
        return left

    def _share_out(self) -> None:
        """Until there are enough subtrees, split off the untried branch that is nearest to the root."""
        while len(self.paths) < settings.SUBTREES:
            untried = [np.flatnonzero(path[:, 1] == UNTRIED) for path in self.paths]
            branches = [(depths[0], index) for index, depths in enumerate(untried) if len(depths)]
            if not branches:
                return
            depth, index = min(branches)
            other = self.paths[index][: depth + 1].copy()
            self.paths[index][depth, 1], other[depth, 1] = CHOSEN, EXCLUDED
            self.paths.append(other)
