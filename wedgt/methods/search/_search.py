# cython: infer_types=True
"""Branch and bound over an exact cover."""

from typing import Any

import cython
import numpy as np
from cython.cimports.wedgt.core.runtime._meter import Meter
from cython.cimports.wedgt.core.structures.arrays import Bytes, Ints
from cython.cimports.wedgt.cover._state import CoverState
from cython.cimports.wedgt.cover.marks import CHOSEN, EXCLUDED, FOUND, LIVE, OPEN, SETTLED, UNTRIED
from cython.cimports.wedgt.methods.records import Best, Node
from cython.cimports.wedgt.methods.search._bound import PriceBound
from cython.cimports.wedgt.methods.search._scopes import Scopes

from wedgt.core import settings
from wedgt.cover.problem import Cover

NO_COST = cython.declare(cython.longlong, 0x7FFFFFFFFFFFFFFF)


class Search:
    """Exact on any cover, and exponential in the worst case.

    It chooses or else excludes a candidate of an item that has few. Now and then, and more often while that
    pays, it inspects the node: it bounds the cost, and solves all independent parts but the largest by
    themselves. Those have at most half the items, so only that nests, at most log n deep.

    A path is a list of (option, step, number of candidates) from the root. The step is CHOSEN, EXCLUDED, or UNTRIED:
    chosen, with the exclusion still to be explored. A search that runs out of work leaves a path from which another
    can go on.
    """

    def __init__(self, cover: Cover, meter: Meter) -> None:
        self.state = CoverState(cover, meter)
        self.scopes = Scopes(self.state)
        self.cost = cover.cost
        self.bound = PriceBound(self.state, self.cost)
        self.sweeps = 2
        self.kept = np.empty(2 * cover.item_count, np.int32)
        room = cover.option_count + 1
        self.path_option, self.path_trail, self.path_first, self.path_end = np.empty((4, room), np.int32)
        self.path_cost, self.path_bound = np.empty((2, room), np.int64)
        self.path_share, self.path_candidates = np.empty(room), np.empty(room, np.int32)
        self.path_step = np.empty(room, np.uint8)
        self.best = Best(NO_COST, 0, 0)
        self.root_bound, self.nodes, self.depth, self.patience = -NO_COST, 0, 0, 1.0

    def try_parts(self, first_item: Ints, first_option: Ints, chosen: Bytes, outcome: Bytes) -> bool:
        """Give each part a little work, and mark its best solution. False if some part has none.

        A search that is getting through its tree may take several times as much work.
        A part's outcome stays OPEN, or becomes FOUND (a solution) or SETTLED (an optimal one).
        """
        base_work: cython.longlong = settings.QUICK_WORK
        passes: cython.longlong = settings.QUICK_PASSES
        growth: cython.longlong = settings.QUICK_GROWTH
        assert np.min(self.state.candidates) >= 2
        possible: cython.bint = True
        with cython.nogil:
            for part in range(outcome.shape[0]):
                first, end = first_item[part], first_item[part + 1]
                size: cython.longlong = self.state.item_start[end] - self.state.item_start[first]
                self.prepare(first_option[part], first_option[part + 1], size, base_work + passes * size)
                self.work_for_all = growth * (base_work + passes * min(size, 16 * (end - first)))
                self.next_inspection += 500 + 8 * size
                self.patience = 8
                self.best = Best(NO_COST, 0, 0)
                self.solve_part(first, end)
                for index in range(self.best.size):
                    chosen[self.kept[index]] = True
                if self.stopped:
                    outcome[part] = FOUND if self.best.size else OPEN
                elif self.best.size:
                    outcome[part] = SETTLED
                else:
                    possible = False
                    break
        return possible

    def explore(self, path: Any, cutoff: Any, work: cython.longlong) -> Any:
        """Search a one-part cover from `path`. Return the path to go on from, or None if nothing is left."""
        self.prepare(0, self.cost.shape[0], self.state.option_items.shape[0], work)
        self.thorough, self.sweeps = True, 40
        self.best.cost = min(cutoff, 2**63 - 1)
        columns: list[Any] = list(map(np.asarray, (self.path_option, self.path_step, self.path_candidates)))
        while True:
            self.replay_depth = len(path)
            for column, given in zip(columns, path.T, strict=True):
                column[: len(path)] = given
            with cython.nogil:
                self.state.review_all()
                self.solve_once(0, self.state.candidates.shape[0])
            if self.stopped:
                return np.column_stack([column[: self.depth] for column in columns])
            if not self.must_redo():
                return None

    def solution(self) -> Any:
        """The options of the best solution found for the part last searched, if any."""
        return np.array(self.kept[: self.best.size]) if self.best.size else None

    def prepare(
        self, first_option: cython.int, end_option: cython.int, size: cython.longlong, work: cython.longlong
    ) -> cython.int:
        self.weighted = False
        for option in range(first_option, end_option):
            self.weighted |= self.cost[option] != 0
        if self.weighted:
            self.bound.set_scale(first_option, end_option, size)
        self.work_limit = self.state.work + work
        self.next_inspection = self.state.work
        self.patience = 1
        self.state.subset_credit = 2 * size if size > 64 else 0
        return 0

    def solve_part(self, first: cython.int, end: cython.int) -> cython.int:
        self.solve_once(first, end)
        if self.must_redo():
            self.solve_once(first, end)
        return 0

    def must_redo(self) -> cython.bint:
        return self.hurried and self.best.size > 0 and not self.stopped

    def solve_once(self, first: cython.int, end: cython.int) -> cython.int:
        self.hasty = self.weighted and self.best.cost == NO_COST
        self.hurried = self.stopped = False
        self.depth = 0
        return self.solve_scope(first, end, cython.address(self.best))

    def solve_scope(self, first: cython.int, end: cython.int, best: cython.pointer[Best]) -> cython.int:
        """Improve `best` to the scope's optimum, unless work runs out, and leave the state as it was."""
        base_depth, base_trail, base_chosen = self.depth, self.state.trail_size, self.state.chosen_count
        room = end - first
        node: Node = Node(first, end, 0, -NO_COST if self.weighted else 0, 0 if best.start else 1)
        counted = base_chosen
        while True:
            alive: cython.bint = self.state.propagate() and node.bound < best.cost
            if alive:
                for index in range(counted, self.state.chosen_count):
                    node.cost += self.cost[self.state.chosen[index]]
                counted = self.state.chosen_count
                node.first = self.scopes.skip_closed(node.first, node.end)
                if node.first == node.end:
                    alive = False
                    if node.cost < best.cost and self.keep(base_chosen, node.cost, best):
                        break
                elif self.depth < self.replay_depth:
                    self.take_step(self.path_option[self.depth], self.path_step[self.depth], 0, cython.address(node))
                elif self.state.work > self.work_limit:
                    self.stopped = True
                elif self.state.work >= self.next_inspection:
                    alive = self.inspect(cython.address(node), best, best.start + room)
                else:
                    self.branch(cython.address(node))
            if self.stopped:
                break
            if not alive:
                if not self.backtrack(base_depth, cython.address(node), best.cost):
                    break
                counted = self.state.chosen_count
        if best.start or not self.stopped:
            self.depth = base_depth
        return self.state.undo(base_trail)

    def keep(self, base_chosen: cython.int, cost: cython.longlong, best: cython.pointer[Best]) -> cython.bint:
        """Record a better solution. True if the scope should stop at it."""
        best.cost, best.size = cost, self.state.chosen_count - base_chosen
        for index in range(best.size):
            self.kept[best.start + index] = self.state.chosen[base_chosen + index]
        self.state.work += best.size
        if self.hasty and best.start:
            self.hurried = True
        elif not self.hurried:
            self.hasty = False
        return self.hurried or not self.weighted

    def branch(self, node: cython.pointer[Node]) -> cython.int:
        if self.thorough:
            item = self.scopes.most_decisive_item(node.first, node.end)
        else:
            item = self.scopes.tightest_item(node.first, node.end)
        cheapest = self.state.first_candidate(item)
        if self.weighted:
            for entry in range(self.state.item_start[item], self.state.item_start[item + 1]):
                option = self.state.item_options[entry]
                if self.state.fate[option] == LIVE and self.bound.reduced[option] < self.bound.reduced[cheapest]:
                    cheapest = option
        self.nodes += 1
        self.path_candidates[self.depth] = self.state.candidates[item]
        return self.take_step(cheapest, UNTRIED, node.share / self.state.candidates[item], node)

    def take_step(
        self, option: cython.int, step: cython.int, share: cython.double, node: cython.pointer[Node]
    ) -> cython.int:
        depth = self.depth
        self.path_option[depth], self.path_step[depth], self.path_trail[depth] = option, step, self.state.trail_size
        self.path_first[depth], self.path_end[depth] = node.first, node.end
        self.path_cost[depth], self.path_bound[depth] = node.cost, node.bound
        self.path_share[depth], node.share = node.share - share, share
        self.depth += 1
        return self.impose(option, step)

    def impose(self, option: cython.int, step: cython.int) -> cython.int:
        if self.state.fate[option] == LIVE:
            return self.state.exclude(option) if step == EXCLUDED else self.state.choose(option)
        # A replayed path can meet an option that propagation has already decided.
        self.state.failed = (self.state.fate[option] == CHOSEN) == (step == EXCLUDED)
        return 0

    def backtrack(self, base_depth: cython.int, node: cython.pointer[Node], to_beat: cython.longlong) -> cython.bint:
        """Move to the deepest exclusion that is still worth trying. False if there is none."""
        self.replay_depth = 0
        self.work_limit += node.share * self.work_for_all
        while self.depth > base_depth:
            depth = self.depth - 1
            if self.path_step[depth] == UNTRIED and self.path_bound[depth] < to_beat:
                self.state.undo(self.path_trail[depth])
                node.first, node.end = self.path_first[depth], self.path_end[depth]
                node.cost, node.bound = self.path_cost[depth], self.path_bound[depth]
                node.share = self.path_share[depth]
                self.path_step[depth] = EXCLUDED
                self.impose(self.path_option[depth], EXCLUDED)
                return True
            self.depth = depth
        return False

    def inspect(self, node: cython.pointer[Node], best: cython.pointer[Best], spare: cython.int) -> cython.bint:
        """Bound and split the node. False if that ends it. Nested solutions are kept from `spare` on."""
        work_before, trail_before = self.state.work, self.state.trail_size
        alive = self.scopes.survey(node.first, node.end)
        split_off = self.scopes.item_count - self.scopes.largest_size
        if alive and self.weighted:
            alive = self.apply_bound(node, best.cost)
        paid: cython.bint = not alive or 8 * split_off >= self.scopes.item_count
        self.patience = self.patience / 2 if paid else min(self.patience * 1.25 + 0.03, 12.0)
        wait = cython.cast(cython.longlong, self.patience * (self.state.work - work_before))
        self.next_inspection = self.state.work + 1 + wait
        if alive and split_off and self.state.trail_size == trail_before:
            return self.solve_small_parts(node, spare)
        return alive

    def apply_bound(self, node: cython.pointer[Node], to_beat: cython.longlong) -> cython.bint:
        """Raise the node's lower bound, and exclude the options that would take it to `to_beat`."""
        # The most that the open items may cost.
        allowance = NO_COST if to_beat == NO_COST else self.bound.scaled(to_beat - node.cost - 1)
        items, options = cython.address(self.scopes.items[0]), cython.address(self.scopes.options[0])
        self.bound.improve(items, self.scopes.item_count, options, self.scopes.option_count, allowance, self.sweeps)
        self.sweeps = min(self.sweeps, 10)
        node.bound = max(node.bound, node.cost + self.bound.least_cost())
        if self.depth == 0 and not self.hurried and node.share > 0:
            self.root_bound = max(self.root_bound, min(node.bound, to_beat))
        if node.bound >= to_beat:
            return False
        for index in range(self.scopes.option_count):
            if self.bound.value + self.bound.reduced[options[index]] > allowance:
                self.state.exclude(options[index])
        return True

    def solve_small_parts(self, node: cython.pointer[Node], spare: cython.int) -> cython.bint:
        """Choose an optimal solution of each part but the largest, which becomes the node's scope."""
        first: cython.int = node.first
        end = self.scopes.gather_parts(node.first, node.end)
        node.first, node.end = self.scopes.largest_start, self.scopes.largest_start + self.scopes.largest_size
        while first < end:
            part_end: cython.int = self.scopes.part_end[first]
            if first != node.first:
                best: Best = Best(NO_COST, spare, 0)
                self.solve_scope(first, part_end, cython.address(best))
                if self.stopped or not best.size:
                    return False
                for index in range(spare, spare + best.size):
                    self.state.choose(self.kept[index])
            first = part_end
        return True
