"""The engine on rectangular covers, with every deduction tested against a known solution."""

import itertools
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from tests.cover.covers import covers, exact_covers, make_cover
from tests.methods.cases import AMPLE, COMPLETE_STAGES, PARTIAL_STAGES, SEARCH, named
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.errors import TimeUp, VerificationError
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Job
from wedgt.cover.problem import Matrix
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Method, Stage, StageTable
from wedgt.graphs.solving import solve_cover
from wedgt.methods.learning._learning import Learner
from wedgt.methods.learning.clause_learning import Learning
from wedgt.methods.search.branch_and_bound import Searching
from wedgt.methods.search.priced import PricedSearching

NINE_CYCLE = make_cover(9, [[(item + step) % 9 for step in range(3)] for item in range(9)], [1, 2, 3] * 3)


def assert_solves(stages, seed, count=300):
    """Returns the methods that decided."""
    methods = []
    for cover, solutions, optimum in covers(seed, count):
        answer = solve_cover(cover, StageTable(stages), Meter())
        assert answer.status == ("infeasible" if optimum is None else "optimal")
        if optimum is not None:
            assert tuple(sorted(answer.chosen)) in solutions
            assert cover.cost_of(answer.chosen) == optimum
        methods.append(answer.method)
    return methods


def test_the_presolve_and_the_first_search():
    assert {"propagation", "counting", "search"} <= set(assert_solves([SEARCH], 0, 600))


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("stage", COMPLETE_STAGES, ids=named)
def test_a_stage_alone(stage, monkeypatch):
    monkeypatch.setattr(settings, "WALK_WORK", AMPLE)
    assert sum(method not in ("propagation", "counting") for method in assert_solves([stage], 1)) > 100


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("stage", PARTIAL_STAGES, ids=named)
def test_a_stage_before_the_search(stage):
    assert set(assert_solves([stage, SEARCH], 2)) - {"propagation", "counting", "search"}


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("budget", [1, 100, 10_000])
def test_all_stages_on_tiny_budgets(budget, monkeypatch):
    for name in ("SERIAL_WORK", "SLICE_PASSES", "WALK_PASSES", "WALK_WORK"):
        monkeypatch.setattr(settings, name, 0)
    stages = [replace(stage, work=budget) for stage in PARTIAL_STAGES + COMPLETE_STAGES]
    assert_solves(stages[budget % 3 :], budget, 150)


def test_counting_and_listing(first_stage):
    for cover, solutions, _ in covers(first_stage, 150, 10):
        assert schedule.count_covers(cover, Meter(), threads=1 + len(solutions) % 3) == len(solutions)
        if solutions:
            found = schedule.list_covers(cover, np.array(solutions[-1]), Meter())
            assert sorted(map(tuple, found)) == solutions


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("method", [Searching, PricedSearching], ids=named)
def test_the_bound_holds_wherever_the_time_ends(method, monkeypatch):
    def ring():
        if not next(countdown):
            raise TimeUp

    monkeypatch.setattr(settings, "SLICE_PASSES", 0)
    stages = [replace(stage, work=300) for stage in [*PARTIAL_STAGES, Stage(method)]]
    stopped = 0
    for index, (cover, solutions, optimum) in enumerate(covers(3, 500)):
        countdown = itertools.count(index % 25, -1)
        answer = solve_cover(cover, StageTable(stages), Meter(watcher=ring))
        if answer.status == "time_limit" and optimum is not None:
            stopped += 1
            assert answer.bound <= optimum
            assert answer.chosen is None or tuple(sorted(answer.chosen)) in solutions
    assert stopped > 50


def test_equal_costs_are_no_excuse_unless_sizes_are_equal():
    cover = make_cover(3, [[0], [1], [2], [0, 1], [1, 2], [0, 2], [0, 1, 2]], [1] * 7)
    assert solve_cover(cover, StageTable([SEARCH]), Meter()).chosen.tolist() == [6]


class Discarding(Method):
    """Offers the cheapest solution of the 9-cycle, and drops everything."""

    name = "test"

    def run(self, budget, meter):
        self.part.offer(np.flatnonzero(self.cover.cost == self.cover.cost.min()))
        self.part.discard(np.ones(9, bool))


@pytest.mark.usefixtures("weak_start")
def test_discarding_keeps_the_best_solution():
    assert solve_cover(NINE_CYCLE, StageTable([Stage(Discarding)]), Meter()).chosen.tolist() == [0, 3, 6]


@pytest.mark.parametrize(
    "deduce",
    [
        lambda part: part.rule_out(part.cover.known),
        lambda part: part.discard(part.cover.known),
        lambda part: part.raise_bound(4),
        lambda part: part.settle(Exhausted("test")),
    ],
)
def test_a_false_deduction_is_caught(deduce):
    part = Job(replace(NINE_CYCLE, known=np.arange(9) % 3 == 0), Meter()).part(0)
    with pytest.raises(VerificationError, match="known solution"):
        deduce(part)


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("method", [Searching, Learning], ids=named)
def test_the_kernels_notice_a_known_solution_that_is_none(method):
    """This ring of five items cannot be covered, so some deduction has to contradict the claim."""
    ring = make_cover(5, [[item, (item + 1) % 5] for item in range(5)] + [[0, 1, 3]], [0] * 6)
    with pytest.raises(VerificationError, match="known solution"):
        for known in itertools.product([False, True], repeat=6):
            part = Job(ring, Meter()).part(0)
            part.cover = replace(part.cover, known=np.array(known))
            with pytest.raises(Exhausted):
                method(part).run(AMPLE, Meter())


def test_cores_have_no_cover():
    refuted = 0
    for cover, solutions, _ in covers(4, 400):
        matrix = cover.restricted(np.arange(cover.item_count), np.flatnonzero(cover.multiplicity))
        matrix = Matrix.of_options(matrix.option_count, *matrix.sides[:2]).transposed()  # sorts each option
        core = Learner(matrix, tracing=True).core(Meter())
        assert (core is None) == bool(solutions)
        if core is not None:
            refuted += 1
            items_of = partial(np.intersect1d, core)
            options = [items_of(matrix.items_of(np.array([option]))) for option in range(matrix.option_count)]
            options = [np.searchsorted(core, option).tolist() for option in options]
            assert not exact_covers(len(core), options, [True] * len(options))
    assert refuted > 50
