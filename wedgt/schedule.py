"""The stages of solving, counting and listing, with their first budgets. A unit of work takes a few nanoseconds.

A part's shape decides only the order of the first turns. `cover/shares.py` decides all later ones.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from wedgt.classes.stages import lifted_classes, linear_shortcuts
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
from wedgt.cover.stage import Stage, StageTable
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


def _lacks_solution(part: Part) -> bool:
    return part.cutoff == math.inf


def _has_solution(part: Part) -> bool:
    return part.best is not None


def _is_square(part: Part) -> bool:
    """Then the equations leave few solutions."""
    return part.cover.is_nearly_square


def _is_regular(part: Part) -> bool:
    """Then symmetry is likely, and the relaxation alone refutes nothing."""
    return part.cover.is_regular


def _is_wide(part: Part) -> bool:
    """Where items have very many options, the tables of a dynamic program explode whatever the width."""
    return part.cover.option_count > 20 * part.cover.item_count


def _is_large(part: Part) -> bool:
    """Then even a first try of a method is dear."""
    return part.cover.size > 100_000


def _first_for_solving(part: Part) -> list[str]:
    """Prices lead where solutions abound. A square part that has shown none may have few, whatever its costs."""
    algebra = "wide algebra" if _is_large(part) else "algebra"
    tree = [] if _is_wide(part) else ["narrow tree"]
    last = ["quotient", "orbits"] if _is_regular(part) else ["relaxation"]
    last += ["priced search", *tree, "wide algebra", "wide tree"]
    if not _is_square(part):
        if part.is_weighted:
            return [*tree, "priced search", "walk", "algebra", "relaxation", "wide tree", "search"]
        return ["walk", "algebra", "learning", "priced search", *tree, "search", *last]
    if part.is_weighted and _has_solution(part):
        return [algebra, "priced search", *tree, "walk", *["orbits"] * _is_regular(part), "relaxation", "search"]
    if not _is_regular(part):
        return [algebra, "walk", "priced search", *tree, "learning", "search", *last]
    cheap = ["greedy", "quotient", algebra] if _is_large(part) else [algebra, "greedy", "walk", "quotient"]
    return [*cheap, "learning", "search", *last]


def _first_for_counting(part: Part) -> list[str]:
    last = ["orbits", "quotient" if _is_regular(part) else "relaxation", "wide algebra"]
    if _is_square(part):
        return ["algebra", "walk", "narrow tree", *["orbits"] * _is_regular(part), "wide tree", *last]
    return ["narrow tree", "walk", "wide tree", "algebra", *last]


_LIFT = Stage(partial(ClassSolvers, solvers=lifted_classes), 2 * MILLION, 20, name="lift", share=1 / 16)


@cache
def solving(threads: int) -> StageTable:
    narrow, wide = (partial(TreeDecomposition, max_width=width) for width in (12, 40))
    stages = [
        Stage(FirstFit, 0, 20, name="greedy", once=True, suits=lambda part: not part.is_weighted),
        Stage(partial(Algebra, max_dimension=48), 20 * MILLION, 1000, name="algebra", once=True),
        Stage(Algebra, 20 * MILLION, 1000, name="wide algebra"),
        Stage(narrow, 10 * MILLION, 4000, name="narrow tree", once=True),
        Stage(wide, 2 * MILLION, 200, name="wide tree"),
        Stage(Walking, MILLION, name="walk"),
        Stage(partial(Searching, threads=threads), 2 * MILLION, 100, name="search"),
        Stage(partial(PricedSearching, threads=threads), MILLION, 200, name="priced search"),
        Stage(Relaxation, 3 * MILLION, 300, name="relaxation", share=1 / 2),
        Stage(LocalSearch, 6 * MILLION, 300, name="local search", suits=_has_solution),
        Stage(Learning, MILLION // 2, 200, name="learning", suits=_lacks_solution),
        Stage(Quotients, 20 * MILLION, 1000, name="quotient", suits=_lacks_solution),
        Stage(Orbits, 20 * MILLION, 100, name="orbits"),
        _LIFT,
    ]
    return StageTable(stages, _first_for_solving)


COUNTING = StageTable(
    [
        Stage(partial(CountByAlgebra, max_dimension=48), 3 * MILLION, 1000, name="algebra", once=True),
        Stage(CountByAlgebra, 100 * MILLION, 3000, name="wide algebra"),
        Stage(partial(TreeDecomposition, max_width=12), 20 * MILLION, 200, name="narrow tree", once=True),
        Stage(partial(TreeDecomposition, max_width=60), 5 * MILLION, 100, name="wide tree"),
        Stage(CountByBacktracking, MILLION // 10, 20, name="walk"),
        Stage(Relaxation, 10 * MILLION, 300, name="relaxation"),
        Stage(Learning, 2 * MILLION, name="learning"),
        Stage(Quotients, 5 * MILLION, 500, name="quotient"),
        Stage(Orbits, 20 * MILLION, 3000, name="orbits"),
        _LIFT,
    ],
    _first_for_counting,
)

LISTING = StageTable(
    [
        Stage(partial(WalkByBacktracking, if_quick=True), 20_000, 12, name="short walk"),
        Stage(WalkByAlgebra, 10 * BILLION, name="algebra"),
        Stage(
            WalkByOrbits, 200 * MILLION, name="orbits", suits=lambda part: part.cover.size <= settings.FRESH_GROUP_SIZE
        ),
        Stage(WalkByBacktracking, name="walk"),
    ]
)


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
    stage = Stage(partial(Searching, threads=threads), 10 * MILLION, name="search")
    return solve_in_stages(instance, StageTable([stage]), meter)


def count_covers(cover: Cover, meter: Meter, may_give_up: bool = False, threads: int = 1) -> int:
    """With `may_give_up`, it raises GivenUp after some seconds' work."""
    giving_up = [Stage(GiveUp, settings.COUNTING_WORK, name="giving up")] * may_give_up
    threads = max(min(threads, memory_size() // settings.BYTES_PER_THREAD), 1)
    try:
        job = Job(replace(cover, cost=0 * cover.cost), meter, wants_all=True)
        Driver(count_quickly, replace(COUNTING, stages=[*COUNTING.stages, *giving_up]), meter, threads).solve(job)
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
