# cython: infer_types=True
"""A Lagrangian lower bound on the cost of covering a set of open items, by coordinate ascent in fixed point."""

import cython
import numpy as np
from cython.cimports.libc.stdlib import llabs
from cython.cimports.wedgt.core.structures.arrays import Longs
from cython.cimports.wedgt.core.structures.intrinsics import Wide
from cython.cimports.wedgt.cover._state import CoverState
from cython.cimports.wedgt.cover.marks import CLOSED, LIVE

HUGE = cython.declare(cython.longlong, 1 << 62)


class PriceBound:
    """Give each item a price, and call an option's cost less the prices of its items its reduced cost.

    A solution costs all the prices plus its reduced costs, so at least all the prices plus every negative
    reduced cost. That holds for any prices, so they are kept from one node to the next and only improved.
    All is in integers: costs are scaled by 2**shift and rounded down, and prices are capped so that no sum overflows.
    """

    def __init__(self, state: CoverState, cost: Longs) -> None:
        self.state, self.true_cost = state, cost
        self.price = np.zeros(state.candidates.shape[0], np.int64)
        self.cost, self.reduced = np.empty(cost.shape[0], np.int64), np.empty(cost.shape[0], np.int64)

    def set_scale(self, first_option: cython.int, end_option: cython.int, size: cython.longlong) -> cython.int:
        """Get ready for a part with these options, which have `size` entries."""
        self.max_price = (HUGE >> 2) // size
        costs = cython.address(self.true_cost[first_option])
        self.shift = scaling_shift(costs, end_option - first_option, self.max_price)
        for option in range(first_option, end_option):
            self.cost[option] = self.reduced[option] = self.scaled(self.true_cost[option])
        return 0

    def scaled(self, cost: cython.longlong) -> cython.longlong:
        return times_power_of_two(cost, self.shift)

    def least_cost(self) -> cython.longlong:
        """`value` in true units, rounded up."""
        return -times_power_of_two(-self.value, -self.shift)

    def improve(
        self,
        items: cython.p_int,
        item_count: cython.int,
        options: cython.p_int,
        option_count: cython.int,
        target: cython.longlong,
        sweeps: cython.int,
    ) -> cython.int:
        """Set `value` and `reduced`, stopping early once the value passes `target` or is unlikely to."""
        self.value = self._evaluate(items, item_count, options, option_count)
        while sweeps > 0 and self.value <= target:
            before = self.value
            for _ in range(2):
                for index in range(item_count):
                    self._balance(items[index])
                self.state.report_work()
            sweeps -= 2
            self.value = self._evaluate(items, item_count, options, option_count)
            wanted = min(cython.cast(cython.double, target) - self.value, 1e-3 * llabs(self.value))
            if cython.cast(cython.double, self.value - before) * sweeps < wanted:
                break
        return self._audit(options, option_count) if self.state.holds_known() else 0

    def _balance(self, item: cython.int) -> cython.int:
        """Move a price to where exactly one candidate has a negative reduced cost."""
        least = second = HUGE
        first, end = self.state.item_start[item], self.state.item_start[item + 1]
        options, reduced = cython.address(self.state.item_options[0]), cython.address(self.reduced[0])
        fate = cython.address(self.state.fate[0])
        for entry in range(first, end):
            value = reduced[options[entry]] if fate[options[entry]] == LIVE else HUGE
            second = min(second, max(least, value))
            least = min(least, value)
        step = (least + second) >> 1 if second < HUGE else least
        step = max(-self.max_price, min(self.price[item] + step, self.max_price)) - self.price[item]
        self.price[item] += step
        for entry in range(first, end):
            reduced[options[entry]] -= step
        self.state.work += 2 * (end - first)
        return 0

    def _evaluate(
        self, items: cython.p_int, item_count: cython.int, options: cython.p_int, option_count: cython.int
    ) -> cython.longlong:
        value: cython.longlong = 0
        for index in range(item_count):
            value += self.price[items[index]]
        for index in range(option_count):
            option = options[index]
            reduced = self.cost[option]
            for entry in range(self.state.option_start[option], self.state.option_start[option + 1]):
                item = self.state.option_items[entry]
                reduced -= self.price[item] if self.state.candidates[item] < CLOSED else 0
            self.reduced[option] = reduced
            value += min(reduced, 0)
            self.state.work += self.state.option_start[option + 1] - self.state.option_start[option]
        return value

    def _audit(self, options: cython.p_int, option_count: cython.int) -> cython.int:
        """The known solution's share of these options costs no less than the bound with any one of them chosen."""
        cost: cython.longlong = 0
        dearest: cython.longlong = 0
        for index in range(option_count):
            for known in range(self.state.known.shape[0]):
                if self.state.known[known] == options[index]:
                    cost += self.true_cost[options[index]]
                    dearest = max(dearest, self.reduced[options[index]])
        return self.state.require(self.least_cost() <= cost and self.value + dearest <= self.scaled(cost))


def scaling_shift(costs: cython.p_longlong, count: cython.int, max_price: cython.longlong) -> cython.int:
    """The binary digits after the point that leave these costs well below `max_price`."""
    largest: cython.longlong = 1
    for index in range(count):
        largest = max(largest, llabs(costs[index]))
    shift: cython.int = 20
    while times_power_of_two(largest, shift) > max_price >> 6:
        shift -= 1
    return shift


def times_power_of_two(number: cython.longlong, exponent: cython.int) -> cython.longlong:
    """Rounded down, and capped at a size that no sum of costs reaches."""
    if exponent < 0:
        return number >> -exponent
    product: Wide = cython.cast(Wide, number) * (cython.cast(Wide, 1) << exponent)
    return HUGE if product > HUGE else -HUGE if product < -HUGE else cython.cast(cython.longlong, product)
