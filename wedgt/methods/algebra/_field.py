# cython: infer_types=True
"""Vectors modulo 2, 3, 5 or 7, packed into machine words."""

import cython
import numpy as np
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.wedgt.core.structures.arrays import Word

# Eight tables of 256 rows this long fit in a second-level cache.
BLOCK_WORDS = 32


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _odd_sum(left: Word, right: Word, prime: Word) -> Word:
    """Lane by lane: adding 8 - p carries into the top bit of the lanes that have reached p."""
    ones: Word = 0x1111111111111111
    total: Word = left + right
    carries: Word = (total + ones * (8 - prime)) & ones << 3
    return total - ((carries - (carries >> 3)) & ones * prime)


class Field:
    """An entry takes a lane of one bit modulo 2, and of four bits otherwise. The loops vectorise as they stand."""

    def __init__(self, prime: cython.int) -> None:
        self.prime = prime
        self.lane_bits = 1 if prime == 2 else 4
        self.lanes = 64 // self.lane_bits
        self.lane_mask = (1 << self.lane_bits) - 1
        self.tables = np.empty(8 * 256 * BLOCK_WORDS, np.uint64)

    def words_for(self, columns: int) -> int:
        return (columns + self.lanes - 1) // self.lanes

    def lane(self, row: cython.pointer[Word], column: cython.int) -> cython.int:
        bit = column * self.lane_bits
        return row[bit >> 6] >> (bit & 63) & self.lane_mask

    def put(self, row: cython.pointer[Word], column: cython.int, value: cython.int) -> cython.int:
        bit = column * self.lane_bits
        row[bit >> 6] &= ~(self.lane_mask << (bit & 63))
        row[bit >> 6] |= cython.cast(Word, value) << (bit & 63)
        return 0

    def first_lane(self, row: cython.pointer[Word], words: cython.int) -> cython.int:
        """The first column that is not 0, or -1."""
        for index in range(words):
            if row[index]:
                column = index * self.lanes
                while not self.lane(row, column):
                    column += 1
                return column
        return -1

    def inverse(self, value: cython.int) -> cython.int:
        inverse = 1
        while inverse * value % self.prime != 1:
            inverse += 1
        return inverse

    def plus(self, left: Word, right: Word) -> Word:
        return left ^ right if self.prime == 2 else _odd_sum(left, right, self.prime)

    def add(
        self, target: cython.pointer[Word], source: cython.pointer[Word], factor: cython.int, words: cython.int
    ) -> cython.int:
        """The factor is not 0."""
        prime = self.prime
        if prime == 2:
            for index in range(words):
                target[index] ^= source[index]
        else:
            for _ in range(factor):
                for index in range(words):
                    target[index] = _odd_sum(target[index], source[index], prime)
        return 0

    def scale(self, row: cython.pointer[Word], factor: cython.int, words: cython.int) -> cython.int:
        if factor != 1:
            for index in range(words):
                once = row[index]
                for _ in range(factor - 1):
                    row[index] = self.plus(row[index], once)
        return 0

    def tabulate(
        self, sources: cython.pointer[cython.pointer[Word]], offset: cython.int, words: cython.int
    ) -> cython.int:
        """The method of Four Russians: for each byte of a word of factors, table minus every combination.

        `sources` has a row or NULL for each lane, of which `words` words from `offset` count.
        """
        lanes_per_byte = 8 // self.lane_bits
        for byte in range(8):
            table = cython.address(self.tables[byte * 256 * words])
            memset(table, 0, 8 * words)
            for lane in range(lanes_per_byte):
                source = sources[byte * lanes_per_byte + lane]
                unit = 1 << lane * self.lane_bits
                for factor in range(1, self.prime):
                    for lower in range(unit if self.prime == 2 else min(unit, self.prime)):
                        entry = table + (factor * unit + lower) * words
                        if source and self.prime == 2:
                            for index in range(words):
                                entry[index] = (entry - unit * words)[index] ^ source[offset + index]
                        else:
                            memcpy(entry, entry - unit * words, 8 * words)
                            if source:
                                self.add(entry, source + offset, self.prime - 1, words)
        return 0

    def subtract_tabulated(self, target: cython.pointer[Word], factors: Word, words: cython.int) -> cython.int:
        """Subtract each tabulated source times its lane of `factors`."""
        tables, prime = cython.address(self.tables[0]), self.prime
        for half in range(2):
            first = tables + ((4 * half + 0) * 256 + (factors & 255)) * words
            second = tables + ((4 * half + 1) * 256 + (factors >> 8 & 255)) * words
            third = tables + ((4 * half + 2) * 256 + (factors >> 16 & 255)) * words
            fourth = tables + ((4 * half + 3) * 256 + (factors >> 24 & 255)) * words
            factors >>= 32
            if self.prime == 2:
                for index in range(words):
                    target[index] ^= first[index] ^ second[index] ^ third[index] ^ fourth[index]
            else:
                for index in range(words):
                    total = _odd_sum(_odd_sum(first[index], second[index], prime), third[index], prime)
                    target[index] = _odd_sum(_odd_sum(target[index], fourth[index], prime), total, prime)
        return 0
