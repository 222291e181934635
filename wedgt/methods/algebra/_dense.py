# cython: infer_types=True
"""Gaussian elimination of a dense packed matrix, a word of columns at a time."""

from typing import Any

import cython
import numpy as np
from cython.cimports.wedgt.core.runtime._meter import Meter
from cython.cimports.wedgt.core.structures.arrays import Ints, Word, WordRows
from cython.cimports.wedgt.core.structures.intrinsics import bit_count, lowest_bit, prefetch
from cython.cimports.wedgt.methods.algebra._field import Field

from wedgt.methods.algebra._field import BLOCK_WORDS

TABLE_ADDITIONS = cython.declare(cython.int, 1000)  # of single rows, which cost as much as making the tables


class Echelon:
    """Brings `matrix` to row echelon form in place. The pivots of one word of columns are also fully reduced."""

    def __init__(self, field: Field, matrix: WordRows, meter: Meter) -> None:
        self.field, self.matrix, self.meter = field, matrix, meter
        self.block_words, self.rank = BLOCK_WORDS, 0
        self.row_order = np.arange(matrix.shape[0], dtype=np.int32)
        self.pivot_row = np.full(matrix.shape[1] * field.lanes, -1, np.int32)
        self.factors, self.addresses = np.empty(matrix.shape[0], np.uint64), np.empty(128, np.uint64)
        self.sources = cython.cast(cython.pointer[cython.pointer[Word]], cython.address(self.addresses[0]))
        self.holders = self.sources + 64
        with cython.nogil:
            for word in range(matrix.shape[1]):
                if self.find_pivots(word):
                    self.subtract_sources(self.matrix, word, word, self.rank, matrix.shape[0])

    def free_columns(self, column_count: int) -> Any:
        return np.flatnonzero(np.asarray(self.pivot_row)[:column_count] < 0).astype(np.int32)

    def kernel(self, free: Ints) -> Any:
        """For each column a row, whose lane k is its value in the kernel vector that has 1 at `free[k]` alone."""
        words = self.field.words_for(free.shape[0])
        values: WordRows = np.zeros((self.pivot_row.shape[0], words), np.uint64)
        sums: WordRows = np.zeros((self.matrix.shape[0], words), np.uint64)
        unsolved = self.rank
        with cython.nogil:
            for index in range(free.shape[0]):
                self.field.put(cython.address(values[free[index], 0]), index, 1)
            for word in range(self.matrix.shape[1] - 1, -1, -1):
                first_column = word * self.field.lanes
                solved: cython.int = 0
                # A word's free columns go into its own pivot rows, and then all its columns into earlier rows.
                self.clear_sources()
                for lane in range(self.field.lanes):
                    if self.pivot_row[first_column + lane] < 0:
                        self.set_source(lane, cython.address(values[first_column + lane, 0]))
                    else:
                        solved += 1
                self.subtract_sources(sums, word, 0, unsolved - solved, unsolved)
                unsolved -= solved
                for lane in range(self.field.lanes):
                    column = first_column + lane
                    self.set_source(lane, cython.address(values[column, 0]))
                    if self.pivot_row[column] >= 0:
                        self.field.add(
                            self.sources[lane], cython.address(sums[self.pivot_row[column], 0]), 1, values.shape[1]
                        )
                self.subtract_sources(sums, word, 0, 0, unsolved)
        return np.asarray(values)

    def find_pivots(self, word: cython.int) -> cython.int:
        """Pick rows that span this word of the remaining rows, and point `sources` at them. Returns how many."""
        self.clear_sources()
        self.first_pivot = self.rank
        for position in range(self.rank, self.matrix.shape[0]):
            if self.rank - self.first_pivot == self.field.lanes:
                break
            row = self.row_order[position]
            probe: Word = self.matrix[row, word]
            if probe:
                self.subtract_singly(cython.address(probe), probe, word, 1)
            if probe:
                self.add_pivot(row, word)
                self.row_order[position], self.row_order[self.rank] = self.row_order[self.rank], row
                self.rank += 1
        return self.rank - self.first_pivot

    def subtract_singly(
        self, row: cython.pointer[Word], factors: Word, offset: cython.int, words: cython.int
    ) -> cython.int:
        """Subtract each source, from `offset` on, times its lane of `factors`."""
        lane_bits, factors = self.field.lane_bits, factors & self.source_lanes
        self.meter.spend(4 + bit_count(factors) * (2 + words // 4))
        while factors:
            bit = lowest_bit(factors) & -lane_bits
            factor = factors >> bit & self.field.lane_mask
            factors ^= factor << bit
            self.field.add(row, self.sources[bit // lane_bits] + offset, self.field.prime - factor, words)
        return 0

    def add_pivot(self, row: cython.int, word: cython.int) -> cython.int:
        words = self.matrix.shape[1] - word
        tail = cython.address(self.matrix[row, word])
        self.subtract_singly(tail, tail[0], word, words)
        bit = lowest_bit(tail[0]) & -self.field.lane_bits
        self.field.scale(tail, self.field.inverse(tail[0] >> bit & self.field.lane_mask), words)
        # Listing the sources that have this lane first spares a branch that no processor can predict.
        count: cython.int = 0
        for position in range(self.first_pivot, self.rank):
            self.holders[count] = source = cython.address(self.matrix[self.row_order[position], word])
            count += source[0] >> bit & self.field.lane_mask != 0
        for index in range(count):
            factor = self.holders[index][0] >> bit & self.field.lane_mask
            self.field.add(self.holders[index], tail, self.field.prime - factor, words)
        self.set_source(bit // self.field.lane_bits, cython.address(self.matrix[row, 0]))
        self.pivot_row[word * self.field.lanes + bit // self.field.lane_bits] = row
        return self.meter.spend(count * (4 + words // 4))

    def clear_sources(self) -> cython.int:
        self.source_lanes = 0
        for lane in range(self.field.lanes):
            self.sources[lane] = cython.NULL
        return 0

    def set_source(self, lane: cython.int, row: cython.pointer[Word]) -> cython.int:
        self.sources[lane] = row
        self.source_lanes |= self.field.lane_mask << lane * self.field.lane_bits
        return 0

    def subtract_sources(
        self, target: WordRows, factor_word: cython.int, first_word: cython.int, first: cython.int, end: cython.int
    ) -> cython.int:
        """From rows `row_order[first:end]` of `target`, subtract the sources times the matrix's `factor_word`."""
        additions: cython.longlong = 0
        for position in range(first, end):
            self.factors[position] = self.matrix[self.row_order[position], factor_word]
            additions += bit_count(self.factors[position] & self.source_lanes)
        if additions < TABLE_ADDITIONS + 2 * (end - first):
            for position in range(first, end):
                row = cython.address(target[self.row_order[position], first_word])
                self.subtract_singly(row, self.factors[position], first_word, target.shape[1] - first_word)
            return 0
        offset = first_word
        while offset < target.shape[1]:
            words = min(self.block_words, target.shape[1] - offset)
            self.field.tabulate(self.sources, offset, words)
            for position in range(first, end):
                ahead = cython.address(target[self.row_order[min(position + 4, end - 1)], offset])
                for line in range(0, words + 7, 8):
                    prefetch(ahead + line)
                if self.factors[position]:
                    row = cython.address(target[self.row_order[position], offset])
                    self.field.subtract_tabulated(row, self.factors[position], words)
            self.meter.spend(cython.cast(cython.longlong, end - first + 256) * (4 + words * self.field.lane_bits))
            offset += words
        return 0
