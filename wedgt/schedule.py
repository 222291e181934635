"""The stages of solving, counting and listing, with their first budgets. A unit of work takes a few nanoseconds.

The order of a table is that of the first turns. `cover/shares.py` decides all later ones.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from wedgt.classes.stages import lifted_classes, linear_shortcuts, polynomial_classes
from wedgt.core import settings
from wedgt.core.errors import TimeUp
from wedgt.core.instance import Instance
from wedgt.core.result import Answer, Status
from wedgt.core.runtime._meter import Meter
from wedgt.core.runtime.machine import memory_size
from wedgt.core.structures.arrays import Bools, Ints, Longs
from wedgt.cover.driver import Driver
from wedgt.cover.job import Job, Part
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Refutation
from wedgt.cover.stage import Stage
from wedgt.graphs.covers import ClassSolvers, FirstFit
from wedgt.graphs.cyclic import solve_cyclically
from wedgt.graphs.solving import solve_by_pendants, solve_cover, solve_in_stages, solve_small
from wedgt.methods.algebra.equations import Algebra
from wedgt.methods.counting._columns import marked_rows
from wedgt.methods.counting.counts import CountByAlgebra, CountByBacktracking, GiveUp, count_quickly, total
from wedgt.methods.counting.listing import WalkByAlgebra, WalkByBacktracking, list_solutions
from wedgt.methods.learning.clause_learning import Learning
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.search.branch_and_bound import Searching, Walking
from wedgt.methods.search.local_search import LocalSearch
from wedgt.methods.search.priced import PricedSearching
from wedgt.methods.symmetry.automorphisms import Shape
from wedgt.methods.symmetry.classification import Classification
from wedgt.methods.symmetry.orbits import Orbits, Quotients, WalkByOrbits
from wedgt.methods.treewidth.dynamic_program import TreeDecomposition

MILLION = 10**6
BILLION = 10**9


def _never(part: Part) -> bool:
    return False


def _is_unweighted(part: Part) -> bool:
    return not part.is_weighted


def _lacks_solution(part: Part) -> bool:
    return part.cutoff == math.inf


def _has_solution(part: Part) -> bool:
    return part.best is not None


def _lacks_prices(part: Part) -> bool:
    return part.prices is None or not part.is_weighted


def _is_narrow(part: Part) -> bool:
    """Where items have very many options, the tables of a dynamic program explode whatever the width."""
    return part.cover.option_count <= 20 * part.cover.item_count


def _is_regular(part: Part) -> bool:
    return part.cover.is_regular


def _is_large(part: Part) -> bool:
    """Then even a first try of a method is dear."""
    return part.cover.size > 100_000


def _wants_symmetry_early(part: Part) -> bool:
    return _lacks_solution(part) and _is_regular(part) and (_is_large(part) or not part.is_weighted)


def _wants_symmetry_late(part: Part) -> bool:
    return _lacks_solution(part) and not _wants_symmetry_early(part)


def _wants_prices_early(part: Part) -> bool:
    """Where solutions are few, the relaxation is slow to solve and says little."""
    return part.is_weighted and not (_lacks_solution(part) and part.cover.is_nearly_square)


def _may_gain_from_prices(part: Part) -> bool:
    """Without costs prices can only refute, and they cannot if all items have equally many options."""
    return part.is_weighted or not _is_regular(part)


def _wants_orbits_early(part: Part) -> bool:
    """That walk has no bound, so under costs it is for parts with few solutions."""
    return not part.is_weighted or (part.cover.is_nearly_square and not _wants_orbits_late(part))


def _wants_orbits_late(part: Part) -> bool:
    """bliss can take far longer than it is charged, and the first linear program may well settle this part."""
    return part.cover.is_nearly_square and _wants_prices_early(part) and part.prices is None


def _fits_bitsets(part: Part) -> bool:
    return not part.is_weighted and part.cover.item_count * (part.cover.option_count // 64 + 1) <= 10_000


_LIFT = Stage(partial(ClassSolvers, solvers=lifted_classes), 2 * MILLION, 20, name="lift", opens=_never, share=1 / 16)


@cache
def solving(threads: int) -> list[Stage]:
    narrow, wide = (partial(TreeDecomposition, max_width=width) for width in (12, 40))
    quick_algebra = partial(Algebra, max_dimension=48)
    quick_classes = partial(ClassSolvers, solvers=polynomial_classes)
    return [
        Stage(FirstFit, name="greedy", once=True, suits=_is_unweighted),
        Stage(quick_algebra, 20 * MILLION, 1000, name="algebra", once=True, suits=lambda part: not _is_large(part)),
        Stage(Quotients, 20 * MILLION, 1000, name="early quotient", suits=_wants_symmetry_early),
        Stage(Algebra, 20 * MILLION, 1000, name="large algebra", once=True, suits=_is_large),
        Stage(narrow, 10 * MILLION, 4000, name="narrow tree", once=True, suits=_is_narrow),
        Stage(Walking, MILLION, name="walk", suits=_fits_bitsets),
        Stage(partial(PricedSearching, threads=threads), 2 * MILLION, 200, name="priced search", suits=lambda part: part.is_weighted),
        Stage(Relaxation, 10 * MILLION, 300, name="relaxation", opens=_wants_prices_early, suits=_may_gain_from_prices),
        Stage(quick_classes, 0, 60, name="classes", once=True, suits=_lacks_prices),
        Stage(partial(Searching, threads=threads), 3 * MILLION, 100, name="search"),
        Stage(Learning, 2 * MILLION, name="learning", suits=_lacks_solution),
        Stage(Algebra, 20 * BILLION, name="wide algebra", once=True, suits=_lacks_solution),
        Stage(Quotients, 20 * MILLION, 1000, name="quotient", opens=_is_regular, suits=_wants_symmetry_late),
        Stage(wide, 2 * MILLION, 200, name="wide tree", suits=_is_narrow),
        Stage(LocalSearch, 6 * MILLION, 300, name="local search", opens=_never, suits=_has_solution, share=1 / 4),
        Stage(Orbits, 20 * MILLION, 100, name="orbits", opens=_never, suits=_wants_orbits_early),
        Stage(Orbits, 20 * MILLION, 10_000, name="late orbits", opens=_never, suits=_wants_orbits_late),
        _LIFT,
    ]


COUNTING = [
    Stage(partial(CountByAlgebra, max_dimension=48), 20 * MILLION, 1000, name="algebra", once=True),
    Stage(partial(TreeDecomposition, max_width=12), 20 * MILLION, 200, name="narrow tree", once=True),
    Stage(CountByBacktracking, MILLION // 3, 20, name="walk"),
    Stage(Orbits, 20 * MILLION, 3000, name="early orbits", suits=_is_regular),
    Stage(partial(TreeDecomposition, max_width=60), 5 * MILLION, 100, name="wide tree"),
    Stage(Relaxation, 10 * MILLION, 300, name="relaxation", suits=_may_gain_from_prices),
    Stage(Quotients, 5 * MILLION, 500, name="quotient"),
    Stage(Orbits, 20 * MILLION, 1000, name="orbits", suits=lambda part: not _is_regular(part)),
    Stage(CountByAlgebra, 100 * MILLION, 3000, name="wide algebra"),
    Stage(Learning, 2 * MILLION, name="learning"),
    _LIFT,
]

LISTING = [
    Stage(partial(WalkByBacktracking, if_quick=True), 20_000, 12, name="short walk"),
    Stage(WalkByAlgebra, 10 * BILLION, name="algebra"),
    Stage(WalkByOrbits, 200 * MILLION, name="orbits", suits=lambda part: part.cover.size <= settings.FRESH_GROUP_SIZE),
    Stage(WalkByBacktracking, name="walk"),
]


def auto(instance: Instance, meter: Meter, threads: int) -> Answer:
    """Exact on any graph. Polynomial on (P6+kP2)-free graphs for every fixed k, and on the O(δm) classes.

    The class solvers have a share of the work with a fixed floor, and parts stay in the class.
    """
    return (
        solve_small(instance, meter)
        or solve_by_pendants(instance, meter)
        or solve_cyclically(instance, meter)
        or (linear_shortcuts(instance, meter) if instance.is_graph and _is_dense(instance) else None)
        or solve_in_stages(instance, solving(threads), meter)
    )


def search(instance: Instance, meter: Meter, threads: int) -> Answer:
    """Propagation and branch and bound alone. Exact on any graph, and exponential in the worst case."""
    return solve_in_stages(instance, [Stage(partial(Searching, threads=threads), 10 * MILLION, name="search")], meter)


def count_covers(cover: Cover, meter: Meter, may_give_up: bool = False, threads: int = 1) -> int:
    """With `may_give_up`, it raises GivenUp after some seconds' work."""
    stages = [Stage(GiveUp, settings.COUNTING_WORK, name="giving up", opens=_never)] * may_give_up + COUNTING
    threads = max(min(threads, memory_size() // settings.BYTES_PER_THREAD), 1)
    try:
        job = Job(replace(cover, cost=0 * cover.cost), meter, wants_all=True)
        Driver(count_quickly, stages, meter, threads).solve(job)
    except Refutation:
        return 0
    return total(job)


def classify(cover: Cover, shape: Shape, meter: Meter) -> Classification:
    return Classification(cover, shape, _solutions_of, count_covers, meter)


def _solutions_of(cover: Cover, meter: Meter) -> Iterator[Longs]:
    answer = solve_cover(replace(cover, cost=0 * cover.cost), solving(1), meter)
    if answer.status is Status.TIME_LIMIT:
        raise TimeUp
    if answer.chosen is not None:
        yield from list_covers(cover, answer.chosen, meter)


def list_covers(
    cover: Cover, first: Ints, meter: Meter, check: Callable[[Bools], None] = lambda block: None
) -> Iterator[Longs]:
    """All solutions, given one. `check` sees them first, as the columns of blocks."""
    driver = Driver(lambda job, meter: None, LISTING, meter)
    for block in list_solutions(Job(cover, meter, wants_all=True), first, driver):
        check(block)
        yield from marked_rows(block.view(np.uint8))


def _is_dense(instance: Instance) -> bool:
    """The shortcuts are for graphs that a vertex or two nearly dominate, where each choice would cost O(m)."""
    return instance.edge_count > 1000 and 3 * int(np.diff(instance.start).max()) > instance.vertex_count
