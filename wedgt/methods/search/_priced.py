# cython: infer_types=True
"""Branch and bound on reduced costs, where each node has compact lists of what is left, and so a cheap bound."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import ldexp
from cython.cimports.wedgt.core.runtime._meter import Meter
from cython.cimports.wedgt.core.structures.arrays import Doubles, Ints
from cython.cimports.wedgt.cover.marks import EXCLUDED, UNTRIED
from cython.cimports.wedgt.methods.records import PricedNode
from cython.cimports.wedgt.methods.search._bound import scaling_shift, times_power_of_two

from wedgt.core import settings
from wedgt.cover.job import require
from wedgt.cover.problem import Cover

DEAD = cython.declare(cython.longlong, 1 << 62)
NO_COST = cython.declare(cython.longlong, 0x7FFFFFFFFFFFFFFF)


class PricedSearch:
    """Exact on any cover, and exponential in the worst case. It has the paths and the interface of `Search`.

    Every solution covers an item once. So taking any amount off the reduced costs of an item's candidates, and adding
    it to what is `paid`, changes the cost of no solution, and `paid` with all negative reduced costs is a bound.
    Costs are scaled by 2**shift and rounded down, and no step exceeds `limit`, so that no sum overflows.

    A row is an open item, the number of its candidates, and those. An option that is chosen or excluded is DEAD.
    """

    def __init__(self, cover: Cover, meter: Meter, prices: Doubles, floor: cython.longlong = -NO_COST) -> None:
        """It ends at a solution that costs no more than `floor`."""
        self.floor = floor
        self.meter, self.cost = meter, cover.cost
        self.option_start, self.option_items = cover.option_start, cover.option_items
        item_count, option_count, size = cover.item_count, cover.option_count, cover.size
        self.limit = (1 << 59) // size
        self.shift = scaling_shift(cython.address(self.cost[0]), option_count, self.limit)
        self.row_of, self.holder, self.chosen, self.kept = np.empty((4, item_count), np.int32)
        self.path_option, self.path_step, self.path_candidates = np.empty((3, option_count + 1), np.int32)
        self.reduced = np.empty(option_count, np.int64)
        self.stack = np.empty((item_count + 1) * cython.sizeof(PricedNode) // 8, np.int64)
        self.rows, self.options = np.empty(8 * (size + 2 * item_count), np.int32), np.empty(8 * option_count, np.int32)
        self.saved = np.empty(8 * option_count, np.int64)
        self.known = np.flatnonzero(cover.known).astype(np.int32) if cover.known is not None else self.kept[:0]
        self.root_bound, self.kept_count, self.is_full = -NO_COST, 0, False
        self.sweeps = settings.BALANCING_SWEEPS
        item_start: Ints = cover.item_start
        item_options: Ints = cover.item_options
        with cython.nogil:
            self._fill_root(item_start, item_options, prices)

    def explore(self, path: Any, cutoff: Any, work: cython.longlong) -> Any:
        """Search from `path`, once. Return the path to go on from, or None if nothing is left."""
        columns: list[Any] = list(map(np.asarray, (self.path_option, self.path_step, self.path_candidates)))
        for column, given in zip(columns, path.T, strict=True):
            column[: len(path)] = given
        self.depth, self.replay_depth = 0, len(path)
        self._lower_cutoff(min(cutoff, 2**63 - 1))
        with cython.nogil:
            has_ended = self._search(work)
        return None if has_ended else np.column_stack([each[: max(self.depth, self.replay_depth)] for each in columns])

    def solution(self) -> Any:
        """The options of the best solution found, if any."""
        return np.array(self.kept[: self.kept_count]) if self.kept_count else None

    def _fill_root(self, item_start: Ints, item_options: Ints, prices: Doubles) -> cython.int:
        self.node = cython.cast(cython.pointer[PricedNode], cython.address(self.stack[0]))
        self.node[0] = PricedNode(0, 0, 0, self.holder.shape[0], 0, 0, self.cost.shape[0], 0, 0)
        for option in range(self.node.option_count):
            self.options[option], self.reduced[option] = option, times_power_of_two(self.cost[option], self.shift)
        for item in range(self.node.row_count):
            scaled = ldexp(prices[item], self.shift)
            price = cython.cast(cython.longlong, scaled) if -self.limit < scaled < self.limit else 0
            row = cython.address(self.rows[self.node.rows_end])
            row[0], row[1] = item, item_start[item + 1] - item_start[item]
            for index in range(row[1]):
                row[2 + index] = option = item_options[item_start[item] + index]
                self.reduced[option] -= price
            self.row_of[item], self.holder[item] = self.node.rows_end, -1
            self.node.rows_end += 2 + row[1]
            self.node.paid += price
        return self.meter.spend(self.node.rows_end + self.node.option_count)

    def _lower_cutoff(self, cutoff: cython.longlong) -> cython.int:
        """`allowance` is the most that a better solution costs when scaled. No solution costs as much as its cap."""
        self.cutoff = cutoff
        self.allowance = min(times_power_of_two(cutoff - 1, self.shift), self.limit * self.option_items.shape[0] >> 1)
        return 0

    def _search(self, work: cython.longlong) -> cython.bint:
        """False if the work or the room ran out. The path is replayed first, which is free."""
        root, alive = self.node, cython.cast(cython.bint, True)
        self.work_left = work
        while True:
            is_replay: cython.bint = self.depth < self.replay_depth
            if is_replay:
                self.work_left = NO_COST
            elif self.replay_depth:
                self.work_left, self.replay_depth = work, 0
            if alive and not (is_replay and self.path_step[self.depth] == EXCLUDED):
                held = self._holds_known()
                alive = self._settle()
                if held and not (alive and self._holds_known()):
                    with cython.gil:
                        require(False)
                if alive and self.work_left < 0:
                    return False
            if alive and not self.node.row_count:
                alive = self._keep()
                if self.cutoff <= self.floor:
                    return True
            if alive and not is_replay:
                alive = self._pick_branch()
            if alive:
                if self.path_step[self.depth] == UNTRIED and not self._push():
                    return False
                alive = self._impose(self.path_option[self.depth], self.path_step[self.depth])
                self.depth += 1
            elif self.node == root:
                return True
            else:
                alive = self._backtrack()

    def _settle(self) -> cython.bint:
        """Sweep until nothing is forced, and drop the options that the bound rules out. False if that ends the node."""
        node = self.node
        sweeps: cython.int = self.sweeps
        while sweeps and node.row_count and self.work_left >= 0:
            chosen_before = node.chosen_count
            if not self._sweep():
                return False
            options, reduced = cython.address(self.options[node.options]), cython.address(self.reduced[0])
            bound = node.paid
            for index in range(node.option_count):
                bound += min(reduced[options[index]], 0)
            if not self.depth:
                self.root_bound = min(-times_power_of_two(-bound, -self.shift), self.cutoff)
            if bound > self.allowance:
                return False
            self._drop_options(self.allowance - bound)
            sweeps -= sweeps > 1 or node.chosen_count == chosen_before
        return True

    def _sweep(self) -> cython.bint:
        """Copy each open row without its dead options, and balance it so that just one has a negative reduced cost."""
        node, reduced, rows = self.node, cython.address(self.reduced[0]), cython.address(self.rows[0])
        source, target = rows + node.rows, rows + node.own_rows
        row_count: cython.int = 0
        fewest: cython.int = 1 << 30
        self._spend(20 + node.rows_end - node.rows + 4 * node.row_count + node.option_count)
        for _ in range(node.row_count):
            item, length, entries = source[0], source[1], source + 2
            source = entries + length
            if self.holder[item] >= 0:
                continue
            count: cython.int = 0
            least = second = DEAD
            for index in range(length):
                target[2 + count] = option = entries[index]
                count += reduced[option] < DEAD
                second = min(second, max(least, reduced[option]))
                least = min(least, reduced[option])
            if not count:
                return False
            target[0], target[1], self.row_of[item] = item, count, target - rows
            if count == 1:
                self._choose(target[2])
                continue
            step = least + ((second - least) >> 3) * 5 if -self.limit <= least and second <= self.limit else 0
            for index in range(count):
                reduced[target[2 + index]] -= step
            node.paid += step
            if count < fewest:
                fewest, self.tightest = count, item
            target += 2 + count
            row_count += 1
        node.rows, node.rows_end, node.row_count = node.own_rows, target - rows, row_count
        return True

    def _drop_options(self, room: cython.longlong) -> cython.int:
        """Keep the options whose reduced costs fit the room, and save those for when the search comes back."""
        node, reduced, limit = self.node, cython.address(self.reduced[0]), self.limit
        source, target = cython.address(self.options[node.options]), cython.address(self.options[node.own_options])
        saved = cython.address(self.saved[node.own_options])
        count: cython.int = 0
        for index in range(node.option_count):
            target[count] = option = source[index]
            fits: cython.bint = reduced[option] <= room
            saved[count] = reduced[option] = min(reduced[option], limit) if fits else DEAD
            count += fits
        node.options, node.option_count = node.own_options, count
        return 0

    def _choose(self, option: cython.int) -> cython.int:
        self.node.paid += self.reduced[option]
        self.chosen[self.node.chosen_count] = option
        self.node.chosen_count += 1
        for entry in range(self.option_start[option], self.option_start[option + 1]):
            row = cython.address(self.rows[self.row_of[self.option_items[entry]]])
            self.holder[row[0]] = option
            for index in range(row[1]):
                self.reduced[row[2 + index]] = DEAD
        return 0

    def _keep(self) -> cython.bint:
        """Record the solution if it is better, which rounded costs leave open. Always False: the node is done."""
        cost: cython.longlong = 0
        for index in range(self.node.chosen_count):
            cost += self.cost[self.chosen[index]]
        if cost < self.cutoff:
            self._lower_cutoff(cost)
            self.kept_count = self.node.chosen_count
            for index in range(self.kept_count):
                self.kept[index] = self.chosen[index]
        return False

    def _pick_branch(self) -> cython.bint:
        """The cheapest candidate of an item with the fewest. False if the bound has just ruled out all of those."""
        row = cython.address(self.rows[self.row_of[self.tightest]])
        cheapest = row[2]
        for index in range(row[1]):
            if self.reduced[row[2 + index]] < self.reduced[cheapest]:
                cheapest = row[2 + index]
        self.path_option[self.depth], self.path_step[self.depth] = cheapest, UNTRIED
        self.path_candidates[self.depth] = 2  # the cheapest candidate has about as large a subtree as all the others
        return self.reduced[cheapest] < DEAD

    def _impose(self, option: cython.int, step: cython.int) -> cython.bint:
        """A replayed path can meet an option that is already decided. False if that contradicts the step."""
        if self.reduced[option] == DEAD:
            return (self.holder[self.option_items[self.option_start[option]]] == option) != (step == EXCLUDED)
        if step == EXCLUDED:
            self.reduced[option] = DEAD
        else:
            self._choose(option)
        return True

    def _push(self) -> cython.bint:
        """Go on in a copy of the node, whose lists will lie behind this one's. False if there is no room for those."""
        parent = self.node
        if 2 * parent.rows_end - parent.rows > self.rows.shape[0] or (
            parent.options + 2 * parent.option_count >= self.options.shape[0]
        ):
            with cython.gil:
                self.is_full = self.rows.shape[0] + 3 * self.options.shape[0] > settings.MAX_SEARCH_ENTRIES
                if self.is_full:
                    return False
                self.rows, self.options = np.tile(self.rows, 2), np.tile(self.options, 2)
                self.saved = np.tile(self.saved, 2)
        self.node += 1
        self.node[0] = parent[0]
        self.node.own_rows, self.node.own_options = parent.rows_end, parent.options + parent.option_count
        return True

    def _backtrack(self) -> cython.bint:
        """Return to the parent, and exclude the option that it chose."""
        for index in range((self.node - 1).chosen_count, self.node.chosen_count):
            for entry in range(self.option_start[self.chosen[index]], self.option_start[self.chosen[index] + 1]):
                self.holder[self.option_items[entry]] = -1
        self.node -= 1
        node, row = self.node, self.node.rows
        for index in range(node.options, node.options + node.option_count):
            self.reduced[self.options[index]] = self.saved[index]
        while row < node.rows_end:
            self.row_of[self.rows[row]] = row
            row += 2 + self.rows[row + 1]
        self.replay_depth = min(self.replay_depth, 1)  # any replay is over
        while self.path_step[self.depth - 1] != UNTRIED:
            self.depth -= 1
        self.path_step[self.depth - 1] = EXCLUDED
        return self._impose(self.path_option[self.depth - 1], EXCLUDED)

    def _spend(self, work: cython.longlong) -> cython.int:
        self.work_left -= work
        return self.meter.spend(work)

    def _holds_known(self) -> cython.bint:
        """Whether there is a known solution below the cutoff, and this node can still lead to it."""
        cost: cython.longlong = 0
        for index in range(self.known.shape[0]):
            option = self.known[index]
            if self.reduced[option] == DEAD and self.holder[self.option_items[self.option_start[option]]] != option:
                return False
            cost += self.cost[option]
        return self.known.shape[0] > 0 and cost < self.cutoff
