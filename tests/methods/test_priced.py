"""The first prices, and the searches that use them."""

import itertools
import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, milp
from scipy.sparse import csc_matrix

from benchmarks import covers as families
from benchmarks import sweep
from tests.cover.covers import make_cover
from tests.methods.cases import AMPLE, SEARCH
from tests.methods.larger_covers import assert_solves, solved_covers
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.errors import VerificationError
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Job, Prices
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Method, Stage, StageTable
from wedgt.graphs.solving import solve_cover
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.search._cooling import Cooling
from wedgt.methods.search._priced import PricedSearch
from wedgt.methods.search.branch_and_bound import Searching
from wedgt.methods.search.core import Core
from wedgt.methods.search.priced import PricedSearching, prices_of

ROOT = np.zeros((0, 3), np.int32)
MID_SIZE = {
    "dominoes": lambda: families.tiling("dominoes", 20, 20),
    "trominoes": lambda: families.tiling("trominoes", 6, 9),
    "assignment": lambda: families.assignment(8),
    "Langford": lambda: families.langford(8),
    "kings": lambda: families.as_cover(sweep.kings(15, 15)),
}

pytestmark = pytest.mark.usefixtures("weak_start")


def cover_and_matrix(problem):
    matrix = csc_matrix((np.ones(len(problem.items)), problem.items.astype(np.int32), problem.start.astype(np.int32)))
    return make_cover(problem.item_count, np.split(problem.items, problem.start[1:-1]), problem.costs), matrix


@pytest.mark.parametrize(
    ("budget", "changes"),
    [
        (AMPLE, {}),
        (AMPLE, {"COOLING_STEPS": 0, "BALANCING_SWEEPS": 1}),
        (AMPLE, {"FIRST_RISE": 10**6, "BALANCING_SWEEPS": 50}),
        (1, {"SERIAL_WORK": 0, "SLICE_PASSES": 0, "SLICE_SETUP": 1, "TURN_WORK": 1}),
        (1000, {"SERIAL_WORK": 0, "SLICE_PASSES": 0, "SUBTREES": 30}),
    ],
    ids=str,
)
def test_the_priced_search_alone(budget, changes, monkeypatch):
    for name, value in changes.items():
        monkeypatch.setattr(settings, name, value)
    assert_solves([Stage(partial(PricedSearching, threads=2), budget)])


def test_with_the_other_stages():
    assert_solves([Stage(Relaxation, AMPLE, once=True), Stage(PricedSearching, 1000)])
    assert_solves([Stage(Relaxation, 1000), Stage(PricedSearching, 1000)])
    assert_solves([Stage(Relaxation, AMPLE, once=True), Stage(Searching, 1000)])
    assert_solves(schedule.solving(2))


@pytest.mark.parametrize("choices", [[math.nan, math.inf, -math.inf, 1e300], [1e9, -1e9, 1e15, -1e15, 0], [3e7, -3e7]])
def test_nothing_rests_on_the_prices(choices, monkeypatch):
    rng = np.random.default_rng(0)

    def wrong_prices(part, meter):
        return Prices(rng.choice(choices, part.cover.item_count).astype(float), 1, ROOT[:, 0])

    monkeypatch.setattr("wedgt.methods.search.priced.prices_of", wrong_prices)
    assert_solves([Stage(PricedSearching, AMPLE)], 2)


def test_a_path_can_be_taken_up_after_any_node_and_under_other_prices():
    rng, slices = np.random.default_rng(1), 0
    for cover, optimum in solved_covers()[::3]:
        path, cutoff, work = ROOT, math.inf, 300
        while path is not None:
            search = PricedSearch(cover, Meter(), rng.normal(0, 10, cover.item_count))
            path, work, slices = search.explore(path, cutoff, work), work + 30, slices + 1
            cutoff = cutoff if search.solution() is None else cover.cost_of(search.solution())
        assert cutoff == (math.inf if optimum is None else optimum)
    assert slices > 300


def test_the_kernel_notices_a_known_solution_that_is_none():
    ring = make_cover(5, [[item, (item + 1) % 5] for item in range(5)], [1, 2, 3, 4, 5])
    with pytest.raises(VerificationError, match="known solution"):
        PricedSearch(replace(ring, known=np.isin(np.arange(5), [0, 2])), Meter(), np.zeros(5)).explore(
            ROOT, math.inf, AMPLE
        )


def test_a_search_without_room_gives_way(monkeypatch):
    """Equally good choices that do not interact make a path that is as deep as they are many."""
    squares = 60
    options = [[4 * at + side, 4 * at + (side + 1) % 4] for at, side in itertools.product(range(squares), range(4))]
    links = [[4 * at, 4 * at + 5] for at in range(squares - 1)]
    cover = make_cover(4 * squares, options + links, [1] * len(options) + [2] * len(links))
    core = Core(Job(cover, Meter()).part(0), prices=np.zeros(cover.item_count))
    monkeypatch.setattr(settings, "MAX_SEARCH_ENTRIES", 8 * cover.size)
    assert (core.search(AMPLE, Meter()), core.is_full) == (False, True)
    answer = solve_cover(cover, StageTable([Stage(PricedSearching, AMPLE), SEARCH]), Meter())
    assert (answer.status, cover.cost_of(answer.chosen)) == ("optimal", 2 * squares)


@pytest.mark.parametrize("name", MID_SIZE)
def test_against_highs(name):
    cover, matrix = cover_and_matrix(MID_SIZE[name]())
    prices = Cooling(cover).cool(Meter()).of_items
    bound = prices.sum() + np.minimum(cover.cost - matrix.T @ prices, 0).sum()
    relaxed = linprog(cover.cost, A_eq=matrix, b_eq=np.ones(cover.item_count)).fun
    assert 0.98 * relaxed < bound < relaxed + 1e-6
    exactly = {"mip_rel_gap": 0, "presolve": False}
    optimum = milp(cover.cost, integrality=1, constraints=LinearConstraint(matrix, 1, 1), options=exactly).fun
    assert cover.cost_of(solve_cover(cover, StageTable([Stage(PricedSearching, AMPLE)]), Meter()).chosen) == round(
        optimum
    )


def test_the_plain_search_starts_among_the_cheapest_options(monkeypatch):
    def noted_core(part, options):
        widths.append(part.cover.option_count if options is None else len(options))
        return Core(part, options)

    part, widths = Job(cover_and_matrix(MID_SIZE["trominoes"]())[0], Meter()).part(0), []
    monkeypatch.setattr("wedgt.methods.search.branch_and_bound.Core", noted_core)
    prices_of(part, Meter())
    with pytest.raises(Exhausted):
        Searching(part).run(AMPLE, Meter())
    assert widths == sorted(widths)
    assert 2 * widths[0] < widths[-1] == part.cover.option_count


class KnowingTheOptimum(Method):
    """Bounds every option by the optimum, so that no option is left below the first ceilings."""

    name = "test"

    def run(self, budget, meter):
        if self.cover.known is not None:
            self.part.if_chosen = np.full(self.cover.option_count, self.part.known_cost())


def test_a_ceiling_may_leave_no_options():
    assert_solves([Stage(KnowingTheOptimum, once=True), Stage(PricedSearching, AMPLE)])
