"""The linear relaxation of a cover with some cuts: solved in floats on a few columns, and bounded exactly on all."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.core.structures.arrays import Bools, Doubles, Ints, Longs
from wedgt.cover.job import require
from wedgt.cover.problem import Cover, Matrix, marked
from wedgt.methods.relaxation._columns import are_among, duality_gap, rows_of, split_basis
from wedgt.methods.relaxation._prices import as_floats, evaluate, moved
from wedgt.methods.relaxation.simplex import Ending, Simplex

NOTHING = np.zeros(0, np.int32)


@dataclass(frozen=True)
class Cut:
    """No solution has more than `limit` entries of `options`, in which an option may stand several times."""

    options: Ints
    limit: int


@dataclass(frozen=True)
class Start:
    """Where a solve begins: an exact price for each row, and the options and rows of a basis."""

    prices: Longs
    basic_options: Ints
    basic_rows: Ints


@dataclass(frozen=True)
class Bound:
    """What some prices prove: no solution of the `live` options costs less than `least`, nor less than `if_chosen`
    with one of them. The floats only guide the search: `support` and `values` are a fractional solution, if any.
    """

    start: Start
    live: Ints
    least: int
    rounding: float
    if_chosen: Longs
    reduced: Doubles
    support: Ints = field(default_factory=NOTHING.copy)
    values: Doubles = field(default_factory=lambda: np.zeros(0))

    def above(self, other: "Bound") -> float:
        return self.least - other.least - self.rounding + other.rounding

    def room_below(self, cutoff: float) -> float:
        """How far the bound must rise to rule out all that costs less than `cutoff`."""
        return cutoff - 1 - self.least + self.rounding

    def below(self, cutoff: float) -> "Bound":
        """Without the options that would take the cost to `cutoff`: fixing by reduced cost."""
        if cutoff == math.inf or (kept := self.if_chosen < cutoff).all():
            return self
        return replace(self, live=self.live[kept], if_chosen=self.if_chosen[kept], reduced=self.reduced[kept])

    def fractional(self) -> tuple[Ints, Doubles]:
        is_fractional = self.values < 1 - 1e-6
        return self.support[is_fractional], self.values[is_fractional]


class Program:
    """`rows` has the items, which are met exactly once, and then the cuts, which are met at most `limit` times.

    HiGHS sees only some `columns`, and sees their reduced costs under the `base` prices, divided by `scale`. So each
    further solve both prices options in and refines the prices, until they are as exact as huge costs need.
    """

    def __init__(self, cover: Cover, meter: Meter) -> None:
        self.cover, self.meter, self.simplex = cover, meter, Simplex(meter)
        self.rows: Matrix = cover
        self.limit = np.ones(cover.item_count, np.int64)
        self.cuts: list[Cut] = []
        self.columns, self.basis, self.scale = NOTHING, NOTHING, 1.0
        self.latest: Start | None = None  # the start that HiGHS holds

    def first_start(self, prices: Doubles, favoured: Ints = NOTHING) -> Start:
        """If the favoured options are disjoint, they make a basis, in which each takes the place of its first row."""
        cover = self.cover
        basic = favoured if np.bincount(cover.items_of(favoured)).max(initial=0) == 1 else NOTHING
        rows = np.flatnonzero(~marked(cover.option_items[cover.option_start[basic]], len(prices)))
        return Start(moved(np.zeros((len(prices), 2), np.int64), prices, cover.item_count), basic, rows)

    def with_cuts(self, start: Start, cuts: Sequence[Cut]) -> Start:
        """Add these cuts, and drop those that `start` does not use. Earlier starts are of no use after that."""
        item_count, is_basic = self.cover.item_count, marked(start.basic_rows, len(self.limit))
        kept = ~is_basic
        kept[:item_count] = True
        self.cuts = [cut for cut, stays in zip(self.cuts, kept[item_count:], strict=True) if stays] + list(cuts)
        self.limit = np.append(self.limit[kept], np.array([cut.limit for cut in cuts], np.int64))
        entries = [self.cover.item_options, *(cut.options for cut in self.cuts)]
        starts = np.append(self.cover.item_start[:-1], np.cumsum(list(map(len, entries)), dtype=np.int32))
        self.rows = Matrix.of_options(self.cover.option_count, starts, np.concatenate(entries)).transposed()
        self.meter.charge(100_000 + 4 * self.rows.size)
        self.latest = None
        prices = np.concatenate([start.prices[kept], np.zeros((len(cuts), 2), np.int64)])
        return Start(prices, start.basic_options, np.append(is_basic[kept], [True] * len(cuts)).nonzero()[0])

    def restore(self, cuts: list[Cut], limit: Longs, rows: Matrix) -> None:
        """Go back to what these were earlier. The starts of that time are then of use again."""
        self.cuts, self.limit, self.rows, self.latest = cuts, limit, rows, None

    def solve(self, start: Start, live: Ints, cutoff: float, care: float) -> Generator[None, None, Bound | None]:
        """None if an exact ray shows that the live options have no solution.

        It ends when the bound reaches `cutoff`, or misses the optimum by at most `care` times the room that is left.
        """
        width = settings.MIN_COLUMNS + settings.COLUMNS_PER_ITEM * self.cover.item_count
        bound, ceiling = self._bound(start, live), cutoff
        if bound.least >= cutoff:
            return bound
        if not self._keeps_columns(bound):
            self._load(bound, self._cheapest(bound, width))
        for _ in range(settings.PRICING_ROUNDS):
            ending = yield from self.simplex.run(self._scaled(ceiling))
            is_whole, error = are_among(bound.live, self.columns).all(), None
            if ending is Ending.INFEASIBLE and self._ray_refutes(bound.live):
                return None
            if ending is Ending.FAILED or (ending is Ending.INFEASIBLE and is_whole):
                break
            if ending is Ending.INFEASIBLE:
                wanted = self._cheapest(bound, 2 * max(width, len(self.columns)))
            else:
                bound, error = self._outcome(bound.live, ending)
                enough = max(care * min(bound.room_below(cutoff), 100 * self.scale), 0.001)
                if bound.least >= cutoff or (error is not None and error <= enough):
                    break
                bound, ceiling = bound.below(cutoff), math.inf if is_whole else ceiling
                wanted = self._cheapest(bound, width // 2)
            self._load(bound, np.append(wanted, self.columns[are_among(self.columns, bound.live)]), error)
        return bound

    def multipliers(self, is_counted: Bools) -> Doubles:
        """The row prices that express the sum of these options through those outside the `latest` basis."""
        is_column = (self.basis >= 0) & (self.basis < len(self.columns))
        return self.simplex.multipliers(
            is_column * is_counted[self.columns.take(self.basis, mode="clip")].astype(float)
        )

    def _bound(self, start: Start, live: Ints, cost: Longs | None = None) -> Bound:
        self.meter.charge(30_000 + len(live) * (10 + self.rows.size // self.cover.option_count))
        cost, known = self.cover.cost if cost is None else cost, self.cover.known
        bound = Bound(start, live, *evaluate(*self.rows.sides[2:], self.limit, cost, start.prices, live))
        if known is not None and known[live].sum() == known.sum():
            require(bound.least <= bound.if_chosen[known[live]].max() <= cost[known].sum())
        return bound

    def _cheapest(self, bound: Bound, count: int) -> Ints:
        return (
            bound.live if len(bound.live) < 1.3 * count else bound.live[np.argpartition(bound.reduced, count)[:count]]
        )

    def _keeps_columns(self, bound: Bound) -> bool:
        """Go on with what HiGHS holds if that has the basis, and is not mostly dead."""
        is_live = are_among(self.columns, bound.live)
        if bound.start is not self.latest or np.count_nonzero(is_live) < 0.6 * len(self.columns):
            return False
        self.simplex.restrict(self._upper(is_live))
        return True

    def _upper(self, is_live: Bools) -> Doubles:
        return np.concatenate((is_live, self.limit[self.cover.item_count :]), dtype=float)

    def _load(self, bound: Bound, wanted: Ints, error: float | None = None) -> None:
        """Give HiGHS these options and the basis, scaled so that it can see `error`. Each cut gets a slack column."""
        start, item_count, row_count = bound.start, self.cover.item_count, len(self.limit)
        is_basic = self._marks(start.basic_options)
        self.columns = columns = (self._marks(wanted) | is_basic).nonzero()[0].astype(np.int32)
        self.base = self._bound(start, columns)
        cost = np.append(self.base.reduced, -as_floats(start.prices)[item_count:])
        self.scale = max(float(np.partition(np.abs(cost), 3 * len(cost) // 4)[3 * len(cost) // 4]), 1.0)
        if error is not None:
            self.scale = min(max(self.scale, error / 1e3), error * 1e3)
        sizes, rows = rows_of(*self.rows.sides[2:], columns, item_count, row_count)
        upper = self._upper(are_among(columns, bound.live))
        self.simplex.load(sizes, rows, cost / self.scale, upper, self.limit.astype(float))
        if len(start.basic_options):
            is_basic_row = marked(start.basic_rows, row_count)
            is_basic_column = np.append(is_basic[columns], is_basic_row[item_count:])
            is_basic_row[item_count:] = False
            self.simplex.start_from(is_basic_column, is_basic_row)

    def _scaled(self, cutoff: float) -> float:
        """A little more than the objective at which HiGHS's prices should prove `cutoff`."""
        room = self.base.room_below(cutoff) + np.minimum(self.base.reduced, 0).sum()
        return (room + 0.01 + 1e-4 * abs(room)) / self.scale + 1e-5

    def _outcome(self, live: Ints, ending: Ending) -> tuple[Bound, float | None]:
        """What HiGHS's prices prove, and how much more than that its solution costs, if it has one."""
        item_count = self.cover.item_count
        values, steps, self.basis = self.simplex.solution()
        prices = moved(self.base.start.prices, steps * self.scale, item_count)
        self.latest = Start(prices, *split_basis(self.basis, self.columns, item_count))
        bound = self._bound(self.latest, live)
        if ending is not Ending.OPTIMAL:
            return bound, None
        support, used, error = duality_gap(self.columns, values, live, bound.reduced, as_floats(prices)[item_count:])
        return replace(bound, support=support, values=used), error

    def _ray_refutes(self, live: Ints) -> bool:
        """Whether there are prices under which nothing would cost less than 1, even if all options were free."""
        self.latest, ray = None, self.simplex.ray()
        if ray is None or not np.abs(ray).max() > 0:
            return False
        start = self.first_start(ray * (2.0**20 / np.abs(ray).max()))
        return self._bound(start, live, np.zeros_like(self.cover.cost)).least > 0

    def _marks(self, options: Ints) -> Bools:
        return marked(options, self.cover.option_count)
