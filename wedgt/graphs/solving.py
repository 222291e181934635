"""From an instance, through the shortcuts for graphs and the engine, to an answer."""

from dataclasses import replace

import numpy as np

from wedgt.core import settings
from wedgt.core._locality import breadth_first
from wedgt.core.errors import TimeUp
from wedgt.core.instance import Instance
from wedgt.core.result import Answer, Status
from wedgt.core.runtime._meter import Meter
from wedgt.core.runtime.progress import follow
from wedgt.core.structures.arrays import Ints
from wedgt.cover.driver import Driver, logged
from wedgt.cover.job import Job
from wedgt.cover.presolve import presolve
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Exhausted, Refutation
from wedgt.cover.stage import StageTable
from wedgt.graphs._components import ComponentSearch
from wedgt.graphs._pendants import forced_by_pendants, partitions
from wedgt.graphs.covers import cover_of
from wedgt.graphs.reasons import NOTHING_CHEAPER, OUT_OF_TIME, sentence
from wedgt.methods.search.branch_and_bound import search_quickly


def solve_in_stages(instance: Instance, table: StageTable, meter: Meter) -> Answer:
    count = instance.vertex_count
    is_sparse_graph = instance.is_graph and 2 * instance.edge_count <= settings.RENUMBER_MAX_DEGREE * count
    if count < settings.RENUMBER_MIN_VERTICES or not is_sparse_graph:
        return solve_cover(cover_of(instance), table, meter)
    local = breadth_first(instance, meter)
    assert local
    settled, others = ComponentSearch(local.instance, settings.COMPONENT_VERTICES).each(local.component_start, meter)
    rest = local.instance.induced(others, meter) if len(settled) else local.instance
    answer = solve_cover(cover_of(rest), table, meter, int(local.instance.cost[settled].sum()))
    if answer.chosen is None:
        return answer
    chosen = local.vertices.take(np.concatenate([settled, others.take(answer.chosen)]))
    return replace(answer, chosen=chosen, method=answer.method if len(others) else "search")


def solve_small(instance: Instance, meter: Meter) -> Answer | None:
    """The answer for a small graph that a short search settles, at a fraction of the engine's fixed cost."""
    if not (found := search_small(instance, meter)):
        return None
    solution_count, chosen = found
    if solution_count:
        return Answer(Status.OPTIMAL, "search", NOTHING_CHEAPER, chosen)
    try:
        presolve(cover := cover_of(instance), meter)  # it may have a better reason to give
    except Refutation as proof:
        return _refuted(proof, cover)
    return _refuted(Exhausted("search"), cover)


def search_small(instance: Instance, meter: Meter, counts: bool = False) -> tuple[int, Ints] | None:
    """The number of solutions visited, which with `counts` is all, and a cheapest. None if that takes too long."""
    if not 0 < (size := instance.vertex_count) <= settings.SMALL_VERTICES:
        return None
    meter.poll()
    return ComponentSearch(instance, size, counts).whole(settings.SMALL_WORK_PER_VERTEX * size)


def solve_by_pendants(instance: Instance, meter: Meter) -> Answer | None:
    """The answer, if vertices of degree 1 force a whole solution. This needs no renumbering and no trail."""
    pendants = (instance.start[1:] - instance.start[:-1] == 2).nonzero()[0]
    if 3 * len(pendants) <= instance.vertex_count or not instance.is_graph:
        return None
    forced = np.flatnonzero(forced_by_pendants(instance, pendants.astype(np.int32), meter)).astype(np.int32)
    return Answer(Status.OPTIMAL, "propagation", NOTHING_CHEAPER, forced) if partitions(instance, forced) else None


def solve_cover(cover: Cover, table: StageTable, meter: Meter, paid: int = 0) -> Answer:
    """`paid` is the cost of what has been settled outside the cover."""
    driver, job = Driver(search_quickly, table, meter), None

    def standing() -> tuple[int | None, int]:
        assert job
        best = job.solution()
        return None if best is None else paid + cover.cost_of(best), paid + job.lower_bound()

    try:
        with logged("propagation", cover, meter):
            job = Job(cover, meter)
        follow(meter, standing)
        driver.solve(job)
    except Refutation as proof:
        return _refuted(proof, cover, job)
    except TimeUp:
        if job is None:
            raise
        method = "+".join(driver.deciders) or "search"
        return Answer(Status.TIME_LIMIT, method, OUT_OF_TIME, job.solution(), bound=paid + job.lower_bound())
    return Answer(Status.OPTIMAL, "+".join(driver.deciders) or "propagation", NOTHING_CHEAPER, job.solution())


def _refuted(proof: Refutation, cover: Cover, job: Job | None = None) -> Answer:
    return Answer(Status.INFEASIBLE, proof.method, sentence(proof, cover, job), refutation=proof.with_traceback(None))
