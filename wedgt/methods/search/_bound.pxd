cimport cython

from wedgt.core.structures.arrays cimport Longs
from wedgt.cover._state cimport CoverState


@cython.final
cdef class PriceBound:
    cdef CoverState state
    cdef Longs true_cost, cost, price, reduced
    cdef long long value, max_price
    cdef int shift

    cdef int set_scale(self, int first_option, int end_option, long long size) noexcept nogil
    cdef long long scaled(self, long long cost) noexcept nogil
    cdef long long least_cost(self) noexcept nogil
    cdef int improve(self, int* items, int item_count, int* options, int option_count, long long target, int sweeps) except -1 nogil
    cdef int _balance(self, int item) noexcept nogil
    cdef long long _evaluate(self, int* items, int item_count, int* options, int option_count) noexcept nogil
    cdef int _audit(self, int* options, int option_count) except -1 nogil


cdef int scaling_shift(long long* costs, int count, long long max_price) noexcept nogil
cdef long long times_power_of_two(long long number, int exponent) noexcept nogil
