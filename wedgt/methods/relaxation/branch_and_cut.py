"""The linear relaxation, and branch and cut on top of it."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Part
from wedgt.cover.problem import marked
from wedgt.cover.refutations import Exhausted, Unbalanced
from wedgt.cover.stage import Method, extrapolated
from wedgt.methods.relaxation._cut_tree import CutTree
from wedgt.methods.relaxation._cuts import OddSets, halved_row
from wedgt.methods.relaxation._moats import moated_odd_sets
from wedgt.methods.relaxation.gomory import gomory_cuts
from wedgt.methods.relaxation.parity import eliminated_odd_sets
from wedgt.methods.relaxation.program import Bound, Cut, Program
from wedgt.methods.relaxation.tree import Tree, offer_if_whole
from wedgt.methods.search.priced import prices_of

Separator = Callable[[Program, Bound], list[Cut]]


class Relaxation(Method):
    """Exact on any cover, and exponential in the worst case. HiGHS only suggests prices, and any prices give a bound.

    It solves the relaxation, adds rounds of cuts, and then branches. A turn ends after each of the first two, so that
    a search can use the new bounds. Where all solutions are wanted, it only looks for a ray.
    """

    name = "relaxation"
    is_optional = resumes = True

    def __init__(self, part: Part, eliminates: bool = False) -> None:
        """If it `eliminates`, it also looks for large cuts, which pays where the gap is spread over a sparse part."""
        super().__init__(part)
        self.eliminates = eliminates
        # Cuts and nodes cost a pass over all options, so a very wide part gets few cuts until most options can go.
        self.is_wide = self.cover.option_count > settings.WIDE * self.cover.item_count
        self.program: Program | None = None
        self.root: Bound | None = None
        self.tree: Tree | None = None
        self.allowed = 0  # the work at which a turn ends. The next turn pays for what one takes beyond it

    def run(self, budget: int, meter: Meter) -> None:
        if self.program is None:
            self.program = Program(self.cover, meter)
            self.steps = self._steps(self.program)
        self.allowed = min(self.allowed, self.program.meter.work) + budget
        work, room = self.program.meter.work, self._room()
        while self.program.meter.work < self.allowed and not self.part.is_settled and not next(self.steps):
            pass
        forecast = self._forecast(self.program, extrapolated(self.program.meter.work - work, room, self._room()))
        self.forecast = forecast if forecast < math.inf and self.part.is_weighted else None

    def _forecast(self, program: Program, by_bound: float) -> float:
        if self.root is None:
            # The first program shows no progress until it ends. Where solutions abound, it often is the end.
            is_doubtful = self.part.cutoff == math.inf and self.cover.is_nearly_square
            return math.inf if is_doubtful else program.simplex.work_left
        if self.tree is None:  # what the cuts gain shows only when they end
            by_bound = min(by_bound, settings.CUTTING_FORECAST * program.meter.work)
        whole = self.cover.items_of(self.root.support[self.root.values > 1 - 1e-6])
        by_whole = extrapolated(program.meter.work, 1, 1 - len(whole) / self.cover.item_count)
        return min(by_bound, settings.WHOLE_FORECAST * by_whole)

    def _room(self) -> float:
        """How far its own bound has yet to rise."""
        if self.root is None:
            return math.inf
        return self.root.room_below(self.part.cutoff) - (self.tree.height() if self.tree else 0)

    def _steps(self, program: Program) -> Iterator[bool | None]:
        """Yields wherever a turn may end, and yields True where it must."""
        part, everything = self.part, np.arange(self.cover.option_count, dtype=np.int32)
        prices = prices_of(part, program.meter)
        start = program.first_start(prices.of_items, prices.favoured)
        bound = self._share((yield from program.solve(start, everything, part.cutoff, care=0)), program)
        if part.job.wants_all:
            self.has_ended = True
        yield True
        yield self._discard()
        bound = yield from self._cut(bound, program)
        yield True
        yield self._discard()
        self.tree = Tree(part, program, bound)
        for _ in self.tree.explore():
            yield self.is_wide and self._discard()
        raise Exhausted(self.name)

    def _discard(self) -> bool:
        """Start again without the options that the prices rule out, if they are most."""
        assert self.part.if_chosen is not None
        is_useless = self.part.if_chosen >= self.part.cutoff
        if self.part.cutoff < math.inf and np.count_nonzero(is_useless) >= settings.DISCARDING_SHARE * len(is_useless):
            self.part.discard(is_useless)
        return self.part.remainder is not None

    def _cut(self, plain: Bound, program: Program) -> Generator[None, None, Bound]:
        """Gomory's cuts are dense and slow every node, so they stay only if one round gains more than all odd sets."""
        bound = yield from self._rounds(plain, program, self._odd_cuts, settings.CUT_ROUNDS)
        cuts, limit, rows = program.cuts, program.limit, program.rows
        rounded = yield from self._rounds(bound, program, gomory_cuts, min(settings.CUT_ROUNDS, 1))
        if rounded.above(bound) > bound.above(plain) + 0.01:
            bound = yield from self._rounds(rounded, program, self._all_cuts, settings.CUT_ROUNDS)
        elif program.cuts is not cuts:
            program.restore(cuts, limit, rows)
            self.root = bound
        return replace(bound, start=program.with_cuts(bound.start, [])) if program.cuts else bound

    def _rounds(self, bound: Bound, program: Program, violated: Separator, most: int) -> Generator[None, None, Bound]:
        """Add rounds of cuts, until the last three have gained little."""
        history = [bound]
        while len(history) <= most and self.part.is_weighted and len(bound.fractional()[0]):
            if len(history) > 3 and bound.above(history[-4]) <= settings.CUT_STALL * bound.above(history[0]):
                break
            bound = bound.below(self.part.cutoff)
            if not (cuts := violated(program, bound)):
                break
            start = program.with_cuts(bound.start, cuts)
            bound = self._share((yield from program.solve(start, bound.live, self.part.cutoff, care=0.001)), program)
            history.append(bound)
            yield
        return bound

    def _all_cuts(self, program: Program, bound: Bound) -> list[Cut]:
        return self._odd_cuts(program, bound) + gomory_cuts(program, bound)

    def _odd_cuts(self, program: Program, bound: Bound) -> list[Cut]:
        meter = program.meter
        sets = dict.fromkeys(
            [*self._moated_sets(bound, meter), *([] if self.is_wide else self._leaky_sets(bound, meter))]
        )
        is_live = marked(bound.live, self.cover.option_count).view(np.uint8)
        return [Cut(halved_row(self.cover, np.array(items, np.int32), is_live), len(items) // 2) for items in sets]

    def _leaky_sets(self, bound: Bound, meter: Meter) -> list[tuple[int, ...]]:
        """The dearer searches run only where the cheaper ones find too little."""
        options, values = bound.fractional()
        most = 10 + self.cover.item_count // settings.ITEMS_PER_CUT
        support = self.cover.restricted(np.arange(self.cover.item_count), options)
        odd_sets = OddSets(support, values, meter)
        leaks = odd_sets.find(partners=0)
        if len(leaks) < most:
            leaks = odd_sets.find(settings.CUT_PARTNERS)
        if self.eliminates and len(leaks) < most:
            leaks |= eliminated_odd_sets(support, values, meter)
        leaks = leaks or CutTree(support, values, meter).odd_sets()
        return sorted(leaks, key=lambda items: (leaks[items] - 1) / len(items))[:most]

    def _moated_sets(self, bound: Bound, meter: Meter) -> dict[tuple[int, ...], float]:
        order = np.argsort(bound.reduced, kind="stable")
        meter.charge(50_000 + 30 * len(order))
        reduced = np.append(np.zeros(len(bound.support)), np.maximum(bound.reduced[order], 0))
        return moated_odd_sets(self.cover, np.append(bound.support, bound.live[order]), reduced, bound.values, meter)

    def _share(self, bound: Bound | None, program: Program) -> Bound:
        """Tell the part what a solve of the whole has shown."""
        part = self.part
        if bound is None:
            raise Exhausted(self.name) if program.cuts else Unbalanced
        offer_if_whole(part, bound)
        self.root = bound
        part.raise_bound(bound.least)
        if bound.least >= part.cutoff:
            raise Exhausted(self.name)
        part.if_chosen = np.full(self.cover.option_count, 1 << 62)
        part.if_chosen[bound.live] = bound.if_chosen
        return bound
