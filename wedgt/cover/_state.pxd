cimport cython

from wedgt.core.runtime._meter cimport Meter
from wedgt.core.structures.arrays cimport Bytes, Ints, Longs


@cython.final
cdef class CoverState:
    cdef Ints item_start, item_options, option_start, option_items
    cdef Meter meter
    cdef Bytes fate
    cdef Ints candidates, trail, chosen, forced, pending, supersets, stamp
    cdef unsigned int[::1] sketch
    cdef Bytes is_pending, is_candidate
    cdef int open_count, trail_size, chosen_count, forced_head, forced_tail, pending_count, reviewed, clock
    cdef bint failed, is_audited
    cdef Ints known
    cdef long long work, reported, subset_credit, credited

    cdef int exclude(self, int option) noexcept nogil
    cdef int close(self, int item) noexcept nogil
    cdef int choose(self, int option) noexcept nogil
    cdef int undo(self, int trail_size) noexcept nogil
    cdef int first_candidate(self, int item) noexcept nogil
    cdef int review_all(self) noexcept nogil
    cdef int report_work(self) except -1 nogil
    cdef bint propagate(self) except -1 nogil
    cdef bint holds_known(self) noexcept nogil
    cdef int require(self, bint fits_known_solution) except -1 nogil
    cdef bint _make_forced_choices(self) except -1 nogil
    cdef int _collect_pending(self) noexcept nogil
    cdef int _review_pending(self) except -1 nogil
    cdef int _apply_subset_rule(self, int item) noexcept nogil
    cdef int _list_supersets(self, int item) noexcept nogil
    cdef bint _is_plainly_no_superset(self, int item, int other) noexcept nogil
    cdef int _candidate_without(self, int item, int other) noexcept nogil
    cdef int _thin_supersets(self, int count, int option) noexcept nogil
    cdef bint _absorb(self, int item, int superset) noexcept nogil
    cdef int _mark_candidates(self, int item, bint mark) noexcept nogil
