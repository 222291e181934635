"""Counting solutions: a product over independent parts, each counted without listing where that is possible."""

import math
from collections import Counter, deque
from functools import partial
from typing import Any

from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.core.runtime.progress import note
from wedgt.core.runtime.threads import drained, side_by_side
from wedgt.cover.job import Job, Part
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Method, extrapolated
from wedgt.methods.algebra._affine import AffineSearch
from wedgt.methods.algebra.equations import Algebra
from wedgt.methods.counting._backtrack import Backtracker
from wedgt.methods.counting.branches import branches, holding
from wedgt.methods.search._bitsets import BitSearch
from wedgt.methods.search.branch_and_bound import fits_bitsets


def count_quickly(job: Job, meter: Meter) -> None:
    """Count the small and easy parts in one compiled loop, and make a Part of each of the others."""
    parts = job.presolved.parts
    counts = Backtracker(parts.cover, meter).count_parts(parts.first_item, settings.QUICK_WORK, settings.QUICK_PASSES)
    if 0 in counts:
        raise Exhausted("search")
    job.counts = [count for count in counts if count is not None]
    for index, count in enumerate(counts):
        if count is None:
            job.part(index)


def total(job: Job) -> int:
    """The number of solutions of a job whose parts are all settled, twins included."""
    factors = Counter(job.counts)
    factors.update(part.count or total(part.narrowed) for part in job.parts.values())  # type: ignore[arg-type]
    twins = job.presolved.multiplicity[job.presolved.stack[0].options]
    factors.update(twins[twins > 1].tolist())
    return math.prod(factor**power for factor, power in factors.items())


def walk_of(cover: Cover, meter: Meter, preferred: Any = None) -> Any:
    """The faster of the two walks through the solutions of a presolved cover."""
    return BitSearch(cover, meter) if fits_bitsets(cover) else Backtracker(cover, meter, preferred)


class CountByBacktracking(Method):
    """Exact on any cover, in time at least proportional to the count. Each turn goes on where the last one ended.

    If it lasts and the part has threads, it starts again on branches, and each thread gets the budget.
    """

    name = "search"
    resumes = True

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self.waiting: deque[Any] = deque([[]])  # the walks that have paused, and then the branches without one
        self.counts: list[int] = []
        self.work, self.is_split = 0, False

    def run(self, budget: int, meter: Meter) -> None:
        threads = self.part.threads if self.work > settings.SERIAL_WORK else 1
        self.work += budget
        if threads > 1 and not self.is_split:
            paths = branches(self.cover, settings.BRANCHES_PER_THREAD * threads, meter)
            self.waiting, self.counts, self.is_split = deque(paths), [], True
        left = self._branches_left()
        side_by_side(partial(self._count, meter=meter), [budget] * threads, threads)
        note(meter, sum(self.counts), "solutions of a part")
        if not self.waiting:
            self.part.settle_count(sum(self.counts), Exhausted(self.name))
        elif (after := self._branches_left()) < left:
            self.forecast = extrapolated(budget * threads, left, after)

    def _branches_left(self) -> float:
        return sum(walk.share_left() if isinstance(walk, BitSearch) else 1 for walk in self.waiting)

    def _count(self, budget: int, meter: Meter) -> None:
        for branch in drained(self.waiting):
            walk = walk_of(holding(self.cover, branch), meter.limited()) if isinstance(branch, list) else branch
            walk.allow(budget)
            work_before = walk.meter.work
            self.counts.append(walk.count())
            budget -= walk.meter.work - work_before
            if walk.is_paused():
                self.waiting.appendleft(walk)
                return


class CountByAlgebra(Algebra):
    def use(self, space: AffineSearch, budget: int, meter: Meter) -> None:
        self.probe(space, meter.limited(budget // 30))
        if not self.part.remainder:
            space.meter = meter.limited(budget // 30)
            self.part.settle_count(space.count(), Exhausted(self.name))


class GivenUp(Exception):
    """A count that was only worth a little work has taken that."""


class GiveUp(Method):
    name = "search"

    def run(self, budget: int, meter: Meter) -> None:
        raise GivenUp
