cimport cython

from wedgt.core.structures.arrays cimport Bytes, Doubles, Ints, Longs
from wedgt.cover._state cimport CoverState
from wedgt.methods.records cimport Best, Node
from wedgt.methods.search._bound cimport PriceBound
from wedgt.methods.search._scopes cimport Scopes


@cython.final
cdef class Search:
    cdef CoverState state
    cdef Scopes scopes
    cdef PriceBound bound
    cdef Longs cost
    cdef bint thorough  # spend more on each node, to have fewer
    cdef int sweeps
    cdef bint weighted
    cdef bint hasty  # without any solution yet, the first one of a nested part will do
    cdef bint hurried, stopped
    cdef double work_limit
    cdef double work_for_all  # the limit grows by this much times the share of the tree that is done
    cdef long long next_inspection
    cdef double patience
    cdef Ints kept
    cdef int depth, replay_depth
    cdef Ints path_option
    cdef Bytes path_step
    cdef Ints path_candidates, path_trail, path_first, path_end
    cdef Longs path_cost, path_bound
    cdef Doubles path_share
    cdef Best best
    cdef readonly long long root_bound, nodes

    cdef int prepare(self, int first_option, int end_option, long long size, long long work) except -1 nogil
    cdef int solve_part(self, int first, int end) except -1 nogil
    cdef bint must_redo(self) except -1 nogil
    cdef int solve_once(self, int first, int end) except -1 nogil
    cdef int solve_scope(self, int first, int end, Best* best) except -1 nogil
    cdef bint keep(self, int base_chosen, long long cost, Best* best) except -1 nogil
    cdef int branch(self, Node* node) except -1 nogil
    cdef int take_step(self, int option, int step, double share, Node* node) except -1 nogil
    cdef int impose(self, int option, int step) except -1 nogil
    cdef bint backtrack(self, int base_depth, Node* node, long long to_beat) except -1 nogil
    cdef bint inspect(self, Node* node, Best* best, int spare) except -1 nogil
    cdef bint apply_bound(self, Node* node, long long to_beat) except -1 nogil
    cdef bint solve_small_parts(self, Node* node, int spare) except -1 nogil
