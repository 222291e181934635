# cython: infer_types=True
"""Sparse elimination of the equations "the options of an item add up to 1"."""

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.string import memset
from cython.cimports.wedgt.core.runtime._meter import Meter
from cython.cimports.wedgt.core.structures._buckets import Buckets
from cython.cimports.wedgt.core.structures.arrays import Word, WordRows
from cython.cimports.wedgt.methods.algebra._field import Field

from wedgt.cover.problem import Cover


class Peeling:
    """An order in which equations each determine one more option, given a few options taken as parameters.

    When no equation has a single unknown, an unknown of a shortest one becomes a parameter. The equations that
    determine nothing are left over, and form a dense system in the parameters. The order serves every prime.
    """

    def __init__(self, cover: Cover, meter: Meter) -> None:
        self.meter = meter
        assert np.diff(cover.option_start).all(), "an option is empty"
        self.item_start, self.item_options, self.option_start, self.option_items = cover.sides
        self.unknowns = np.diff(cover.item_start)
        self.is_known = np.zeros(cover.option_count, np.uint8)
        self.by_unknowns = Buckets(cover.item_count, cover.option_count, True)
        self.parameters, self.solved_options, self.solving_items = np.empty((3, cover.option_count), np.int32)
        self.column = np.full(cover.option_count, -1, np.int32)
        self.leftovers = np.empty(cover.item_count, np.int32)
        self.parameter_count = self.leftover_count = self.solved_count = 0
        with cython.nogil:
            self.peel()

    def order(self) -> tuple[Any, Any, Any, Any]:
        """The parameters; the other options in order, and the item that determines each; and the items left over."""
        solved = (
            np.asarray(self.solved_options)[: self.solved_count],
            np.asarray(self.solving_items)[: self.solved_count],
        )
        parameters = np.asarray(self.parameters)[: self.parameter_count]
        return parameters, *solved, np.asarray(self.leftovers)[: self.leftover_count]

    def dense_system(self, field: Field, meter: Meter) -> Any:
        """The leftover equations, with a column for each parameter and a last one for the constant."""
        words: cython.int = field.words_for(self.parameter_count + 1)
        # Unlike `zeros`, `full` asks for huge pages, without which each row costs a page-table walk.
        system: WordRows = np.full((self.leftover_count, words), 0, np.uint64)
        # A block of columns at a time keeps the values of all options small.
        block_words: cython.int = min(words, 16)
        values: WordRows = np.empty((self.is_known.shape[0] + 1, block_words), np.uint64)
        first_word: cython.int = 0
        with cython.nogil:
            while first_word < words:
                memset(cython.address(values[0, 0]), 0, 8 * values.shape[0] * block_words)
                self.first_column = first_word * field.lanes
                for lane in range(min(block_words * field.lanes, self.parameter_count + 1 - self.first_column)):
                    column = self.first_column + lane
                    row = self.parameters[column] if column < self.parameter_count else values.shape[0] - 1
                    field.put(cython.address(values[row, 0]), lane, 1)
                self.substitute(field, values, meter)
                for index in range(self.leftover_count):
                    target = cython.address(system[index, first_word])
                    self.residue(field, values, self.leftovers[index], target, min(block_words, words - first_word))
                meter.spend(cython.cast(cython.longlong, self.item_options.shape[0]) * (2 + block_words // 4))
                first_word += block_words
        return np.asarray(system)

    def forms(self, field: Field, columns: Any, meter: Meter) -> Any:
        """The value of every option, given a packed row for each column of the dense system."""
        values = np.zeros((self.is_known.shape[0] + 1, columns.shape[1]), np.uint64)
        values[np.asarray(self.parameters)[: self.parameter_count]] = columns[: self.parameter_count]
        values[len(values) - 1] = columns[self.parameter_count]
        rows: WordRows = values
        self.first_column = -1
        with cython.nogil:
            self.substitute(field, rows, meter)
        return values[: len(values) - 1]

    def substitute(self, field: Field, values: WordRows, meter: Meter) -> cython.int:
        """Fill the rows of the solved options, which must be 0. The last row stands for the constant 1."""
        for index in range(self.solved_count):
            option = self.solved_options[index]
            self.residue(field, values, self.solving_items[index], cython.address(values[option, 0]), values.shape[1])
            meter.spend(values.shape[1])
        return 0

    def residue(
        self, field: Field, values: WordRows, item: cython.int, target: cython.pointer[Word], words: cython.int
    ) -> cython.int:
        """Set `target`, which must be 0, to 1 less the item's options."""
        for entry in range(self.item_start[item], self.item_start[item + 1]):
            source = cython.address(values[self.item_options[entry], 0])
            column = self.column[self.item_options[entry]]
            if column >= 0 and self.first_column >= 0:
                # A parameter has one lane set, if it is in this block at all.
                word = (column - self.first_column) * field.lane_bits >> 6
                if 0 <= word < words:
                    target[word] = field.plus(target[word], source[word])
            elif source != target:
                field.add(target, source, 1, words)
        field.scale(target, field.prime - 1, words)
        return field.add(target, cython.address(values[values.shape[0] - 1, 0]), 1, words)

    def peel(self) -> cython.int:
        for item in range(self.unknowns.shape[0]):
            self.by_unknowns.put(item, self.unknowns[item])
        while self.solved_count + self.leftover_count < self.unknowns.shape[0]:
            item = self.by_unknowns.least()
            unknowns = self.unknowns[item]
            if unknowns > 1:
                self.parameters[self.parameter_count] = option = self.most_useful_unknown(item)
                self.column[option] = self.parameter_count
                self.parameter_count += 1
                self.learn(option)
                continue
            self.by_unknowns.remove(item)
            self.unknowns[item] = 0
            if unknowns == 0:
                self.leftovers[self.leftover_count] = item
                self.leftover_count += 1
            else:
                self.solved_options[self.solved_count] = option = self.most_useful_unknown(item)
                self.solving_items[self.solved_count] = item
                self.solved_count += 1
                self.learn(option)
        return 0

    def most_useful_unknown(self, item: cython.int) -> cython.int:
        """The unknown of this item that brings the most short equations nearer to one unknown."""
        best, best_score = 0, -1.0
        for entry in range(self.item_start[item], self.item_start[item + 1]):
            option = self.item_options[entry]
            if self.is_known[option]:
                continue
            score = 0.0
            if 2 <= self.unknowns[item] <= 4:
                for member in range(self.option_start[option], self.option_start[option + 1]):
                    unknowns = cython.cast(cython.double, self.unknowns[self.option_items[member]])
                    score += 1 / (unknowns * unknowns)
            if score > best_score:
                best, best_score = option, score
        return best

    def learn(self, option: cython.int) -> cython.int:
        self.is_known[option] = True
        for entry in range(self.option_start[option], self.option_start[option + 1]):
            item = self.option_items[entry]
            if self.unknowns[item] > 0:
                self.unknowns[item] -= 1
                self.by_unknowns.put(item, self.unknowns[item])
        return self.meter.spend(8 * (self.option_start[option + 1] - self.option_start[option]))
