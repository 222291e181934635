cimport cython

from wedgt.core.runtime._meter cimport Meter
from wedgt.core.structures.arrays cimport Doubles, Ints, Longs


@cython.final
cdef class Cooling:
    cdef Ints item_start, item_options, option_start, option_items, warm_start, warm
    cdef Longs cost
    cdef Doubles weight, price
    cdef Doubles earlier  # the prices at the last temperature
    cdef Doubles factor, gain, push  # by which each item was scaled: since `_weigh`, in a round, and after it
    cdef double temperature, tolerance, coldest
    cdef double error  # by how much the items missed a weight of 1 in the last round
    cdef int age  # the rounds since a push last misled

    cdef inline double _reduced(self, int option) noexcept nogil
    cdef int _weigh(self, Meter meter) except -1 nogil
    cdef int _fit(self, Meter meter) except -1 nogil
    cdef inline double _total(self, int item) noexcept nogil
    cdef inline double _scale(self, int item, double factor) noexcept nogil
