"""Best-first branch and bound with a linear relaxation at each node."""

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wedgt.core import settings
from wedgt.core.structures.arrays import Bytes, Ints
from wedgt.cover.job import Part
from wedgt.cover.problem import marked
from wedgt.methods.relaxation._pairs import likely_pairs, slackness, times_covered
from wedgt.methods.relaxation._prices import as_floats
from wedgt.methods.relaxation.program import Bound, Program, Start
from wedgt.methods.search.core import Core


@dataclass(frozen=True)
class Subproblem:
    """The solutions that use only the options in `live`, a packed mask. None of them costs less than `least`.

    `height` is about how far that lies above the root's bound, before rounding.
    """

    least: int
    height: float
    live: Bytes
    start: Start


class Tree:
    """Exact, because the two children of a node share out its solutions, and only an exact bound or search ends one."""

    def __init__(self, part: Part, program: Program, root: Bound) -> None:
        self.part, self.program, self.root = part, program, root
        self.heap: list[tuple[float, int, Subproblem]] = []
        self.stack: list[Subproblem] = []  # open nodes that are taken depth first, once the heap has used up its memory
        self.serials = itertools.count()
        self.node_count, self.first_work = 0, program.meter.work
        self.width = settings.FIRST_WIDTH * part.cover.item_count  # the options that a short search gets through
        self.search_work = self.wasted_work = 0
        self.max_heap = settings.MAX_TREE_BYTES // (1000 + part.cover.option_count // 8 + 20 * len(program.limit))

    def explore(self) -> Iterator[None]:
        """Yields after each node, and ends when there is none left."""
        part, children = self.part, self._branch(self.root)
        while node := self._next(children):
            self.node_count += 1
            if self.node_count % (8 + len(self.heap) // 500) == 0:
                part.raise_bound(min(each.least for each in [node, *self.stack, *(entry[2] for entry in self.heap)]))
            live = np.unpackbits(node.live, count=part.cover.option_count).nonzero()[0].astype(np.int32)
            bound = yield from self.program.solve(node.start, live, part.cutoff, settings.NODE_CARE)
            children = self._branch(bound) if bound else []
            yield

    def height(self) -> float:
        """About how far the bound has risen above the root's."""
        return self.heap[0][0] if self.heap else 0

    def _next(self, children: list[Subproblem]) -> Subproblem | None:
        """Go on with the first child while that is promising, since its relaxation is quick to solve."""
        follower = None
        if children and (self.stack or not self.heap or children[0].height <= self._plunging_height()):
            follower, *children = children
        for child in reversed(children):
            if len(self.heap) < self.max_heap and not self.stack:
                heapq.heappush(self.heap, (child.height, -next(self.serials), child))
            else:
                self.stack.append(child)
        while follower is None or follower.least >= self.part.cutoff:
            if not (self.stack or self.heap):
                return None
            follower = self.stack.pop() if self.stack else heapq.heappop(self.heap)[2]
        return follower

    def _plunging_height(self) -> float:
        lowest = self.heap[0][0]
        return lowest + settings.PLUNGE * (self.root.room_below(self.part.cutoff) + 1 - lowest)

    def _branch(self, bound: Bound) -> list[Subproblem]:
        part, cover, meter = self.part, self.part.cover, self.program.meter
        offer_if_whole(part, bound)
        if bound.least >= part.cutoff:
            return []
        if self._search(bound.below(part.cutoff)) or bound.least >= part.cutoff:
            return []
        bound = bound.below(part.cutoff)
        if pair := self._best_pair(bound):
            times = times_covered(cover, *pair)[bound.live]
            together, apart = times != 1, times != 2
            if not (together.all() or apart.all()):
                return [self._child(bound, bound.live[kept]) for kept in (together, apart)]
        # The floats are no help here. Search exactly, or else halve the candidates of some item.
        core = Core(part, bound.live, as_floats(bound.start.prices)[: cover.item_count])
        if core.search(settings.QUICK_WORK + settings.QUICK_PASSES * core.cover.size, meter):
            return []
        item = np.diff(core.cover.item_start).argmax()
        candidates = core.cover.item_options[slice(*core.cover.item_start[item : item + 2])]
        return [self._child(bound, np.delete(bound.live, half)) for half in np.array_split(candidates, 2)]

    def _best_pair(self, bound: Bound) -> list[int] | None:
        """Of a few likely pairs, the one that should raise the bounds of both children most."""
        program, cover = self.program, self.part.cover
        reach = min(bound.room_below(self.part.cutoff), 2 * program.scale)
        appeal = np.exp(np.maximum(bound.reduced, 0) / -(settings.APPEAL * reach + 1e-3))
        pairs, shares = likely_pairs(cover, *bound.fractional(), bound.live, appeal, program.meter)
        count = min(len(pairs), cover.item_count // settings.ITEMS_PER_PAIR, settings.MAX_PAIRS)
        if count < 2 or bound.start is not program.latest:
            return pairs[0].tolist() if len(pairs) else None
        gains = []
        for (first, second), share in zip(pairs[:count].tolist(), shares.tolist(), strict=False):
            multipliers = program.multipliers(times_covered(cover, first, second) == 2)
            gains.append(
                (share - share**2) ** 2 / slackness(program.rows, first, second, multipliers, bound.live, appeal)
            )
        program.meter.charge(count * len(bound.live) * 2)
        return pairs[np.argmax(gains)].tolist()

    def _search(self, bound: Bound) -> bool:
        """Whether a search for the price of a few nodes ends this one. Where it has too many options for that, the
        search now and then takes the cheapest of them, for the sake of a better solution."""
        meter, options, width = self.program.meter, bound.live, int(self.width)
        tree_work, before = meter.work - self.first_work - self.search_work, meter.work
        is_whole = len(options) <= width
        if not self.node_count or (not is_whole and self.wasted_work > settings.HEURISTIC_SHARE * tree_work):
            return False
        if not is_whole:
            options = np.sort(options[np.argpartition(bound.reduced, width)[:width]])
        prices = as_floats(bound.start.prices)[: self.part.cover.item_count]
        core = Core(self.part, options, prices if is_whole else None)  # the plain search is the better finder
        meter.charge(50_000 + 10 * core.cover.size + self.part.cover.option_count)
        has_ended = core.search_once(int(settings.SEARCH_NODES * tree_work / self.node_count), meter)
        if has_ended:
            self.width = max(self.width, settings.WIDENING * len(options))
        else:
            self.width = max(min(settings.NARROWING * self.width, (self.width + len(options)) / 2), 1)
        self.search_work += meter.work - before
        self.wasted_work += 0 if has_ended and is_whole else meter.work - before
        return has_ended and is_whole

    def _child(self, bound: Bound, live: Ints) -> Subproblem:
        marks = marked(live, self.part.cover.option_count)
        return Subproblem(bound.least, bound.above(self.root), np.packbits(marks), bound.start)


def offer_if_whole(part: Part, bound: Bound) -> None:
    if len(bound.values) and bound.values.min() > 0.5:
        items = part.cover.items_of(bound.support)
        if len(items) == part.cover.item_count and np.bincount(items).max() == 1:
            part.offer(bound.support)
