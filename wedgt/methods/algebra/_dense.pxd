cimport cython

from wedgt.core.runtime._meter cimport Meter
from wedgt.core.structures.arrays cimport Ints, Word, WordRows, Words
from wedgt.methods.algebra._field cimport Field


@cython.final
cdef class Echelon:
    cdef Field field
    cdef Meter meter
    cdef WordRows matrix
    cdef int block_words, rank
    cdef int first_pivot  # the position of the first pivot row of the current word
    cdef Ints row_order
    cdef Ints pivot_row  # by column, -1 for a free one
    cdef Words factors, addresses
    cdef Word** sources  # a row or NULL for each lane of a word
    cdef Word source_lanes  # all bits of the lanes that have one
    cdef Word** holders

    cdef int find_pivots(self, int word) except -1 nogil
    cdef int subtract_singly(self, Word* row, Word factors, int offset, int words) except -1 nogil
    cdef int add_pivot(self, int row, int word) except -1 nogil
    cdef int clear_sources(self) noexcept nogil
    cdef int set_source(self, int lane, Word* row) noexcept nogil
    cdef int subtract_sources(self, WordRows target, int factor_word, int first_word, int first, int end) except -1 nogil
