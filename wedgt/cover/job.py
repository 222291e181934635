"""A cover on its way to an answer: presolved, split into parts, and with what is known of each."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wedgt.core import settings
from wedgt.core.errors import VerificationError
from wedgt.core.runtime._meter import Meter
from wedgt.core.structures.arrays import Bools, Doubles, Ints, Longs
from wedgt.cover.marks import FOUND, SETTLED
from wedgt.cover.presolve import presolve
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Refutation


class Job:
    """`wants_all` is for counting and listing, which may lose no solution. Otherwise one cheapest is enough.

    A first pass over all parts fills `chosen` and `outcome`, or `counts`. Each that it leaves open becomes a Part.
    """

    def __init__(self, source: Cover, meter: Meter, wants_all: bool = False, parent: "Part | None" = None) -> None:
        self.presolved = presolve(source, meter)
        self.wants_all, self.parent = wants_all, parent
        self.chosen = np.zeros(self.presolved.parts.cover.option_count, bool)
        self.outcome = np.zeros(len(self.presolved.parts), np.uint8)
        self.counts: list[int] = []
        self.parts: dict[int, Part] = {}

    def part(self, index: int) -> "Part":
        if index not in self.parts:
            self.parts[index] = part = Part(self, index)
            if self.outcome[index] == FOUND:
                part.offer(np.flatnonzero(self.chosen[self.presolved.parts.options_of(index)]))
        return self.parts[index]

    def open_parts(self) -> Iterator["Part"]:
        for part in self.parts.values():
            yield from part.open_parts()

    def solution(self) -> NDArray[Any] | None:
        """The source's options in the best solution so far, if every part has one."""
        chosen, outcome = self._standing()
        return self.presolved.lift(chosen) if outcome.all() else None

    def lower_bound(self) -> int:
        """No solution of the source costs less, unless it is of no use to the parent."""
        return self.presolved.fixed_cost + sum(self._bounds())

    def share_cutoff(self, cutoff: int) -> None:
        """Tell each part what it must beat for the whole to cost less than `cutoff`."""
        bounds, unit = self._bounds(), self.presolved.parts.unit
        room = cutoff - self.presolved.fixed_cost - sum(bounds)
        for index, part in self.parts.items():
            if unit[index]:
                part.cutoff = min(part.cutoff, -(-(room + bounds[index]) // int(unit[index])))

    def _standing(self) -> tuple[Bools, NDArray[np.uint8]]:
        chosen, outcome = (self.chosen.copy(), self.outcome.copy()) if self.parts else (self.chosen, self.outcome)
        for index, part in list(self.parts.items()):
            if (options := part.solution()) is not None:
                own = chosen[self.presolved.parts.options_of(index)]
                own[:] = False
                own[options] = True
                outcome[index] = FOUND if part.is_weighted else SETTLED
        return chosen, outcome

    def _bounds(self) -> list[int]:
        parts = self.presolved.parts
        if not parts:
            return []
        chosen, outcome = self._standing()
        paid = np.add.reduceat(parts.true_cost * chosen, parts.first_option[:-1])
        bounds = np.where(outcome == SETTLED, paid, parts.plain_bounds).tolist()
        for index, part in list(self.parts.items()):
            if part.is_weighted:
                bounds[index] = max(bounds[index], int(parts.unit[index]) * part.lower_bound())
        return bounds


@dataclass(frozen=True)
class Prices:
    """Floats that only guide: a price for each item, a typical reduced cost, and the options that they favour."""

    of_items: Doubles
    scale: float
    favoured: Ints


class Part:
    """One connected cover, and what its methods share.

    Only a solution that costs less than `cutoff` is of use, and none of those costs less than `bound`.
    There are three reasons to drop an option. It is in no solution: `rule_out`. It is in no solution below the cutoff:
    `discard`, which counting and listing may not use. Or a twin that is as good stays, which the presolve sees to.
    """

    def __init__(self, job: Job, index: int) -> None:
        self.job, self.index = job, index
        self.cover = job.presolved.parts.cover_of(index)
        self.is_weighted = bool(self.cover.cost.any())
        self.best: NDArray[Any] | None = None
        self.cutoff: float = math.inf
        self.bound = 0
        if self.is_weighted:
            self.bound = -(-int(job.presolved.parts.plain_bounds[index]) // int(job.presolved.parts.unit[index]))
        require(self.known_cost() >= self.bound)
        self.prices: Prices | None = None
        self.if_chosen: Longs | None = None  # no solution below the cutoff that has an option costs less than its entry
        self.is_settled = False
        self.count = 0
        self.walk: Callable[[], Iterator[Ints]] | None = None
        # The driver's: the number of turns taken, each stage's account, and the smaller problem that takes over.
        self.turns = 0
        self.threads = 1  # that a count may use within this part
        self.accounts: list[Any] = []
        self.remainder: Cover | None = None
        self.narrowed: Job | None = None

    def offer(self, options: NDArray[Any] | None) -> None:
        if options is not None and (self.best is None or self.cover.cost_of(options) < self.cover.cost_of(self.best)):
            self.best = options
            if not self.job.wants_all:
                self.cutoff = min(self.cutoff, self.cover.cost_of(options))
                self.is_settled = self.cutoff <= self.bound

    def raise_bound(self, bound: int) -> None:
        require(self.known_cost() >= min(bound, self.cutoff))
        self.bound = max(self.bound, bound)
        self.is_settled |= self.best is not None and self.cutoff <= self.bound

    def settle(self, refutation: Refutation) -> None:
        """Say that nothing is below the cutoff. Raises `refutation` unless some solution has set that cutoff."""
        part: Part | None = self
        while part is not None:
            require(part.known_cost() >= part.cutoff)
            if part.best is not None:
                part.is_settled = True
                return
            part = part.job.parent
        refutation.part_size = self.cover.item_count
        raise refutation

    def settle_count(self, count: int, refutation: Refutation) -> None:
        if not count:
            raise refutation
        self.count, self.is_settled = count, True

    def rule_out(self, options: Bools) -> None:
        """Go on without options that are in no solution, if they are enough to be worth a new start."""
        require(self.cover.known is None or not (options & self.cover.known).any())
        self._narrow(options, self.cover)

    def discard(self, options: Bools) -> None:
        """The same for options that are in no solution below the cutoff."""
        assert not self.job.wants_all
        loses_known = self.cover.known is not None and (options & self.cover.known).any()
        require(not loses_known or self.known_cost() >= self.cutoff)
        self._narrow(options, replace(self.cover, known=None) if loses_known else self.cover)

    def open_parts(self) -> Iterator["Part"]:
        if not self.is_settled:
            yield from self.narrowed.open_parts() if self.narrowed else [self]

    def is_open(self) -> bool:
        return not self.is_settled and (self.job.parent is None or self.job.parent.is_open())

    def solution(self) -> NDArray[Any] | None:
        found = self.best, self.narrowed.solution() if self.narrowed else None
        return min((each for each in found if each is not None), key=self.cover.cost_of, default=None)

    def lower_bound(self) -> int:
        if self.is_settled:
            return int(self.cutoff)
        return int(min(self.cutoff, max(self.bound, self.narrowed.lower_bound()) if self.narrowed else self.bound))

    def known_cost(self) -> float:
        return math.inf if self.cover.known is None else self.cover.cost_of(self.cover.known)

    def _narrow(self, dropped: Bools, cover: Cover) -> None:
        if np.count_nonzero(dropped) >= settings.NARROWING_SHARE * len(dropped):
            self.remainder = replace(cover, multiplicity=cover.multiplicity * ~dropped)


def require(fits_known_solution: bool) -> None:
    if not fits_known_solution:
        raise VerificationError("a deduction contradicts the known solution")
