"""Exact cover: choose options so that every item lies in exactly one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wedgt.core.runtime._meter import Meter
from wedgt.core.structures._adjacency import selected_rows, transposed
from wedgt.core.structures.arrays import Bools, Ints, Longs


@dataclass(frozen=True)
class Matrix:
    """A sparse 0/1 matrix of items by options, with both sides in compressed rows."""

    item_start: Ints
    item_options: Ints
    option_start: Ints
    option_items: Ints

    @staticmethod
    def of_options(item_count: int, option_start: Ints, option_items: Ints) -> "Matrix":
        """The options of each item come out sorted."""
        return Matrix(*transposed(option_start, option_items, item_count), option_start, option_items)

    @property
    def item_count(self) -> int:
        return len(self.item_start) - 1

    @property
    def option_count(self) -> int:
        return len(self.option_start) - 1

    @property
    def size(self) -> int:
        """The number of entries, which is what one pass costs."""
        return len(self.option_items)

    @property
    def sides(self) -> tuple[Ints, Ints, Ints, Ints]:
        return self.item_start, self.item_options, self.option_start, self.option_items

    @cached_property
    def is_regular(self) -> bool:
        """Whether all items have equally many options."""
        return bool((self.item_start[1:] - self.item_start[:-1] == self.item_start[1]).all())

    @property
    def is_nearly_square(self) -> bool:
        """With hardly more options than items, there are seldom many solutions."""
        return 2 * self.option_count < 3 * self.item_count

    def transposed(self) -> "Matrix":
        return Matrix(self.option_start, self.option_items, self.item_start, self.item_options)

    def items_of(self, options: NDArray[Any]) -> Ints:
        """The items of these options, one option after another."""
        start = self.option_start[options]
        sizes = self.option_start[options + 1] - start
        return self.option_items[np.repeat(start - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())]

    def restricted(self, items: NDArray[Any], options: NDArray[Any]) -> "Matrix":
        """These items and options, numbered in this order."""
        unplaced = np.full(self.item_count, -1, np.int32)
        wanted = options.astype(np.int32), items.astype(np.int32)
        return Matrix.of_options(len(items), *selected_rows(*self.sides[2:], *wanted, unplaced, Meter()))

    def is_presolved(self) -> bool:
        """What most kernels assume: every item has two options or more, and every option an item."""
        return bool((np.diff(self.item_start) >= 2).all() and np.diff(self.option_start).all())


@dataclass(frozen=True)
class Cover(Matrix):
    """A weighted problem. No option is empty, and the magnitudes of the costs add up to less than 2**62.

    An option stands for `multiplicity` equal ones, and may not be chosen if that is 0. `equal_size` promises that all
    solutions have equally many options, as they do if the matrix is symmetric. `known` is for debugging: it marks a
    solution, against which every deduction is then tested.
    """

    cost: Longs
    multiplicity: Ints
    equal_size: bool = False
    known: Bools | None = None

    @staticmethod
    def of(matrix: Matrix, cost: Longs) -> "Cover":
        return Cover(*matrix.sides, cost, np.ones(matrix.option_count, np.int32))

    def cost_of(self, options: NDArray[Any]) -> int:
        return int(self.cost[options].sum())

    def block(self, items: slice, options: slice) -> "Cover":
        """A range of items and a range of options that meet nothing else, numbered from 0."""
        if items.stop - items.start == self.item_count:
            return self
        entries = slice(self.item_start[items.start], self.item_start[items.stop])
        return Cover(
            self.item_start[items.start : items.stop + 1] - entries.start,
            self.item_options[entries] - np.int32(options.start),
            self.option_start[options.start : options.stop + 1] - entries.start,
            self.option_items[entries] - np.int32(items.start),
            self.cost[options],
            self.multiplicity[options],
            self.equal_size,
            None if self.known is None else self.known[options],
        )


def marked(indices: NDArray[Any], count: int) -> Bools:
    marks = np.zeros(count, bool)
    marks[indices] = True
    return marks
