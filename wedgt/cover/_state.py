# cython: infer_types=True
"""A partial exact cover with its deductions and an undo trail."""

import cython
import numpy as np
from cython.cimports.wedgt.core.runtime._meter import Meter
from cython.cimports.wedgt.cover.marks import CHOSEN, CLOSED, EXCLUDED, LIVE

from wedgt.core.errors import VerificationError
from wedgt.cover.problem import Cover


class CoverState:
    """Which options are live, and how many candidates (live options) each open item has.

    A closed item has CLOSED added to that number, so one comparison finds open items that run short.
    Two deductions keep every solution:

    - an item's only candidate is chosen;
    - the subset rule: if all candidates of one item also cover a second, the second's other candidates are
      excluded, and it is closed because it now repeats the first. The rule runs while it has credit, which it
      earns by succeeding and as a share of other work.
    """

    def __init__(self, cover: Cover, meter: Meter) -> None:
        assert np.diff(cover.option_start).all(), "an option is empty"
        item_count, option_count = cover.item_count, cover.option_count
        self.item_start, self.item_options, self.option_start, self.option_items = cover.sides
        self.meter = meter
        self.is_audited = cover.known is not None
        if cover.known is not None:
            self.known = np.flatnonzero(cover.known).astype(np.int32)
        self.fate = np.full(option_count, LIVE, np.uint8)
        self.candidates = np.subtract(cover.item_start[1:], cover.item_start[:item_count])
        self.open_count = item_count
        self.trail = np.empty(item_count + option_count, np.int32)  # excluded options, and ~item for closed ones
        self.chosen = np.empty(item_count, np.int32)
        self.forced = np.empty(item_count + 1, np.int32)
        self.pending = np.empty(item_count, np.int32)
        self.supersets = np.empty(item_count, np.int32)
        self.stamp = np.zeros(item_count, np.int32)
        self.is_pending = np.zeros(item_count, np.uint8)
        self.is_candidate = np.zeros(option_count, np.uint8)
        self.trail_size = self.chosen_count = self.forced_head = self.forced_tail = 0
        self.pending_count = self.reviewed = self.clock = 0
        self.work = self.reported = self.subset_credit = self.credited = 0
        self.failed = False
        self.sketch = np.empty(item_count, np.uint32)  # a bit for each option that the item has
        with cython.nogil:
            for item in range(self.sketch.shape[0]):
                sketch: cython.uint = 0
                for entry in range(self.item_start[item], self.item_start[item + 1]):
                    sketch |= cython.cast(cython.uint, 1) << _place(self.item_options[entry])
                self.sketch[item] = sketch

    def exclude(self, option: cython.int) -> cython.int:
        self.fate[option] = EXCLUDED
        self.trail[self.trail_size] = option
        self.trail_size += 1
        # Local pointers and no branches: this is the innermost loop of the search.
        first, end = self.option_start[option], self.option_start[option + 1]
        items, candidates = cython.address(self.option_items[0]), cython.address(self.candidates[0])
        forced, tail = cython.address(self.forced[0]), self.forced_tail
        failed: cython.int = self.failed
        for entry in range(first, end):
            item = items[entry]
            candidates[item] = left = candidates[item] - 1
            forced[tail] = item
            tail += cython.cast(cython.int, left == 1)
            failed |= left == 0
        self.forced_tail, self.failed = tail, failed
        self.work += end - first
        return 0

    def close(self, item: cython.int) -> cython.int:
        self.candidates[item] += CLOSED
        self.open_count -= 1
        self.trail[self.trail_size] = ~item
        self.trail_size += 1
        return 0

    def choose(self, option: cython.int) -> cython.int:
        self.chosen[self.chosen_count] = option
        self.chosen_count += 1
        first_closed = self.trail_size
        for entry in range(self.option_start[option], self.option_start[option + 1]):
            if self.candidates[self.option_items[entry]] < CLOSED:
                self.close(self.option_items[entry])
        end_closed = self.trail_size
        self.exclude(option)
        self.fate[option] = CHOSEN
        for step in range(first_closed, end_closed):
            item = ~self.trail[step]
            if self.failed:
                break
            if self.candidates[item] > CLOSED:
                first, end = self.item_start[item], self.item_start[item + 1]
                for entry in range(first, end):
                    if self.fate[self.item_options[entry]] == LIVE:
                        self.exclude(self.item_options[entry])
                self.work += end - first
        return 0

    def undo(self, trail_size: cython.int) -> cython.int:
        """Go back to a state that had been propagated."""
        items, candidates = cython.address(self.option_items[0]), cython.address(self.candidates[0])
        for step in range(self.trail_size - 1, trail_size - 1, -1):
            change = self.trail[step]
            if change < 0:
                candidates[~change] -= CLOSED
                self.open_count += 1
            else:
                self.chosen_count -= self.fate[change] == CHOSEN
                self.fate[change] = LIVE
                first, end = self.option_start[change], self.option_start[change + 1]
                for entry in range(first, end):
                    candidates[items[entry]] += 1
        self.trail_size = self.reviewed = trail_size
        self.forced_head = self.forced_tail = 0
        self.failed = False
        return 0

    def first_candidate(self, item: cython.int) -> cython.int:
        entry = self.item_start[item]
        while self.fate[self.item_options[entry]] != LIVE:
            entry += 1
        return self.item_options[entry]

    def review_all(self) -> cython.int:
        """Make the next propagation look at every item, not only at those that lost a candidate."""
        self.forced_head = self.forced_tail = 0
        for item in range(self.candidates.shape[0]):
            self.failed |= self.candidates[item] == 0
            if self.candidates[item] == 1:
                self.forced[self.forced_tail] = item
                self.forced_tail += 1
            self.pending[item] = item
        self.pending_count = self.candidates.shape[0]
        self.reviewed = self.trail_size
        return 0

    def report_work(self) -> cython.int:
        unreported = self.work - self.reported
        self.reported = self.work
        return self.meter.spend(unreported)

    def propagate(self) -> cython.bint:
        """Deduce until nothing more follows. False means that some item cannot be covered."""
        held = self.holds_known()
        while self._make_forced_choices():
            self.subset_credit += (self.work - self.credited) >> 3
            self.credited = self.work
            if self.subset_credit > 0 and self.open_count and not self.pending_count:
                self._collect_pending()
            self.reviewed = self.trail_size
            if not self.pending_count:
                break
            self._review_pending()
        self.report_work()
        self.require(not held or self.holds_known())
        return not self.failed

    def holds_known(self) -> cython.bint:
        """Whether there is a known solution, and this state can still lead to it."""
        if self.failed or not self.is_audited:
            return False
        for index in range(self.known.shape[0]):  # noqa: SIM110
            if self.fate[self.known[index]] == EXCLUDED:
                return False
        return True

    def require(self, fits_known_solution: cython.bint) -> cython.int:
        if not fits_known_solution:
            with cython.gil:
                raise VerificationError("a deduction contradicts the known solution")
        return 0

    def _make_forced_choices(self) -> cython.bint:
        while self.forced_head < self.forced_tail and not self.failed:
            item = self.forced[self.forced_head]
            self.forced_head += 1
            if self.candidates[item] == 1:
                self.choose(self.first_candidate(item))
                if self.work - self.reported > 1 << 16:
                    self.report_work()
        self.forced_head = self.forced_tail = 0
        return not self.failed

    def _collect_pending(self) -> cython.int:
        """Only an item that has lost a candidate can have become a subset of another."""
        for step in range(self.reviewed, self.trail_size):
            option = self.trail[step]
            if option >= 0:
                self.subset_credit -= self.option_start[option + 1] - self.option_start[option]
                for entry in range(self.option_start[option], self.option_start[option + 1]):
                    item = self.option_items[entry]
                    if self.candidates[item] < CLOSED and not self.is_pending[item]:
                        self.is_pending[item] = True
                        self.pending[self.pending_count] = item
                        self.pending_count += 1
        return 0

    def _review_pending(self) -> cython.int:
        """Try the subset rule on items with few candidates first: they are cheap, and the likeliest subsets."""
        most: cython.longlong = 2
        while self.pending_count:
            postponed = 0
            for index in range(self.pending_count):
                item = self.pending[index]
                wanted: cython.bint = self.candidates[item] < CLOSED and self.subset_credit > 0 and not self.failed
                if wanted and self.candidates[item] > most:
                    self.pending[postponed] = item
                    postponed += 1
                    continue
                self.is_pending[item] = False
                if wanted:
                    self._apply_subset_rule(item)
                    self._make_forced_choices()
                    if self.work - self.reported > 1 << 16:
                        self.report_work()
            self.pending_count = postponed
            most *= 2
        return 0

    def _apply_subset_rule(self, item: cython.int) -> cython.int:
        work_before, trail_before = self.work, self.trail_size
        count = listed = self._list_supersets(item)
        if listed:
            self._mark_candidates(item, True)
        while count and not self.failed:
            count -= 1
            other = self.supersets[count]
            if self._is_plainly_no_superset(item, other):
                continue
            # A candidate that one item lacks is likely to rule out many others.
            if not self._absorb(item, other) and count > 1:
                count = self._thin_supersets(count, self._candidate_without(item, other))
        if listed:
            self._mark_candidates(item, False)
        spent = self.work - work_before
        self.credited += spent
        # Success is free only up to the size of what it removed, which keeps the total linear.
        self.subset_credit -= spent
        for step in range(trail_before, self.trail_size):
            change = self.trail[step]
            if change >= 0:
                self.subset_credit += 4 * (self.option_start[change + 1] - self.option_start[change])
            else:
                self.subset_credit += 4 * (self.item_start[~change + 1] - self.item_start[~change])
        return 0

    def _mark_candidates(self, item: cython.int, mark: cython.bint) -> cython.int:
        for entry in range(self.item_start[item], self.item_start[item + 1]):
            self.is_candidate[self.item_options[entry]] = mark & (self.fate[self.item_options[entry]] == LIVE)
        self.work += self.item_start[item + 1] - self.item_start[item]
        return 0

    def _list_supersets(self, item: cython.int) -> cython.int:
        """A superset is among the items of the smallest candidate, and its sketch has all the candidates' bits.

        Returns how many may be one.
        """
        sketch: cython.uint = 0
        smallest: cython.longlong = cython.cast(cython.longlong, CLOSED) << 32  # a size, and then an option
        for entry in range(self.item_start[item], self.item_start[item + 1]):
            option = self.item_options[entry]
            is_live: cython.uint = self.fate[option] == LIVE
            size: cython.longlong = self.option_start[option + 1] - self.option_start[option] if is_live else CLOSED
            sketch |= is_live << _place(option)
            smallest = min(smallest, size << 32 | option)
        count: cython.int = 0
        option = cython.cast(cython.int, smallest)
        for entry in range(self.option_start[option], self.option_start[option + 1]):
            self.supersets[count] = other = self.option_items[entry]
            has_enough: cython.int = (self.candidates[item] <= self.candidates[other]) & (
                self.candidates[other] < CLOSED
            )
            count += has_enough & (other != item) & (sketch & ~self.sketch[other] == 0)
        self.work += self.item_start[item + 1] - self.item_start[item] + (smallest >> 32)
        return count

    def _is_plainly_no_superset(self, item: cython.int, other: cython.int) -> cython.bint:
        """Spare reading the long row of a hub, if a much shorter candidate of `item` misses it."""
        allowance = (self.item_start[other + 1] - self.item_start[other]) // 4
        if allowance < self.item_start[item + 1] - self.item_start[item]:
            return False
        for entry in range(self.item_start[item], self.item_start[item + 1]):
            option = self.item_options[entry]
            member, end = self.option_start[option], self.option_start[option + 1]
            if self.is_candidate[option] and end - member <= allowance:
                allowance -= end - member
                self.work += end - member
                while member < end and self.option_items[member] != other:
                    member += 1
                if member == end:
                    return True
        return False

    def _candidate_without(self, item: cython.int, other: cython.int) -> cython.int:
        """A marked candidate of `item` that does not cover `other`. There must be one."""
        first, end = self.item_start[other], self.item_start[other + 1]
        for entry in range(first, end):
            self.is_candidate[self.item_options[entry]] <<= 1
        found = self.item_start[item]
        while self.is_candidate[self.item_options[found]] != 1:
            found += 1
        for entry in range(first, end):
            self.is_candidate[self.item_options[entry]] >>= 1
        self.work += end - first + found - self.item_start[item]
        return self.item_options[found]

    def _thin_supersets(self, count: cython.int, option: cython.int) -> cython.int:
        """Keep the listed items that `option` covers. A stale stamp only lets one through to the exact test."""
        self.clock = (self.clock + 1) & (CLOSED - 1)
        for entry in range(self.option_start[option], self.option_start[option + 1]):
            self.stamp[self.option_items[entry]] = self.clock
        kept: cython.int = 0
        for index in range(count):
            self.supersets[kept] = self.supersets[index]
            kept += self.stamp[self.supersets[index]] == self.clock
        self.work += self.option_start[option + 1] - self.option_start[option] + count
        return kept

    def _absorb(self, item: cython.int, superset: cython.int) -> cython.bint:
        """Apply the rule if `superset` has all the marked candidates of `item`, and say whether it has."""
        first, end = self.item_start[superset], self.item_start[superset + 1]
        shared = 0
        for entry in range(first, end):
            shared += self.is_candidate[self.item_options[entry]]
        self.work += end - first
        if shared == self.candidates[item]:
            self.close(superset)
            for entry in range(first, end):
                option = self.item_options[entry]
                if self.fate[option] == LIVE and not self.is_candidate[option]:
                    self.exclude(option)
        return self.candidates[superset] >= CLOSED


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _place(option: cython.uint) -> cython.uint:
    """Of its bit in a sketch."""
    mixed: cython.uint = option * 0x2C1B3C6D
    return mixed >> 27
