cimport cython

from wedgt.core.runtime._meter cimport Meter
from wedgt.core.structures.arrays cimport Doubles, Ints, Longs
from wedgt.methods.records cimport PricedNode


@cython.final
cdef class PricedSearch:
    cdef Meter meter
    cdef Ints option_start, option_items, known
    cdef Longs cost, reduced
    cdef int shift, sweeps
    cdef long long limit, floor, cutoff, allowance, work_left
    cdef Longs stack  # of nodes, from the root to `node`
    cdef PricedNode* node
    cdef Ints rows, options  # the lists of those nodes
    cdef Longs saved  # the reduced costs of the listed options
    cdef Ints row_of, holder  # for each item its latest row, and the chosen option that covers it or -1
    cdef int tightest
    cdef Ints chosen, kept
    cdef int kept_count, depth, replay_depth
    cdef Ints path_option, path_step, path_candidates
    cdef readonly long long root_bound
    cdef readonly bint is_full

    cdef int _fill_root(self, Ints item_start, Ints item_options, Doubles prices) except -1 nogil
    cdef int _lower_cutoff(self, long long cutoff) noexcept nogil
    cdef bint _search(self, long long work) except -1 nogil
    cdef bint _settle(self) except -1 nogil
    cdef bint _sweep(self) except -1 nogil
    cdef int _drop_options(self, long long room) noexcept nogil
    cdef int _choose(self, int option) noexcept nogil
    cdef bint _keep(self) noexcept nogil
    cdef bint _pick_branch(self) noexcept nogil
    cdef bint _impose(self, int option, int step) noexcept nogil
    cdef bint _push(self) except -1 nogil
    cdef bint _backtrack(self) noexcept nogil
    cdef int _spend(self, long long work) except -1 nogil
    cdef bint _holds_known(self) noexcept nogil
