"""Graphs beyond brute force, against HiGHS on the plain model (A + I)x = 1."""

import functools
import itertools
import random

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix

import wedgt
from benchmarks import families
from tests.methods.cases import SEARCH, named, solve_by
from wedgt.core.compat import build_graph
from wedgt.cover.stage import Stage
from wedgt.methods.algebra.equations import Algebra
from wedgt.methods.learning.clause_learning import Learning
from wedgt.methods.search.branch_and_bound import Searching
from wedgt.methods.search.priced import PricedSearching
from wedgt.methods.treewidth.dynamic_program import TreeDecomposition

FAMILIES = [
    lambda rng, seed: families.choice_tree(rng.randint(40, 280), seed),
    lambda rng, seed: families.torus(rng.randint(2, 3), seed),
    lambda rng, seed: families.circulant(7 * rng.randint(5, 12), [1, rng.randint(2, 9), rng.randint(10, 17)], seed),
    lambda rng, seed: families.clique_lift(3, 4 * rng.randint(8, 40), seed),
    lambda rng, seed: families.random_regular(3, 4 * rng.randint(8, 30), seed),
    lambda rng, seed: families.planted(n := rng.randint(30, 300), rng.randint(n, 2 * n), seed),
    lambda rng, seed: families.x3c_chordal(items := 3 * rng.randint(4, 10), rng.randint(2, 3) * items, seed),
    lambda rng, seed: families.one_in_three_chordal(n := rng.randint(20, 100), rng.randint(n // 3, n // 2), seed),
    lambda rng, seed: families.tromino_strip(3, rng.randint(3, 8), seed),
    lambda rng, seed: families.small_components(rng.randint(8, 30), seed),
]


@functools.cache
def solved_samples():
    """(Graph, weights, optimum or None) for 300 graphs."""
    rng = random.Random(0)
    solved = []
    for seed, family in zip(range(300), itertools.cycle(FAMILIES)):
        n, edges, weights = family(rng, seed)
        weights = rng.choice([weights, weights - 50, weights % 3, np.ones(n)]).astype(float)
        allowed = np.array([seed % 7 > 0 or rng.random() > 0.05 for _ in range(n)])
        rows, columns = np.concatenate([edges, edges[:, ::-1], np.repeat(np.arange(n), 2).reshape(-1, 2)]).T
        matrix = csr_matrix((np.ones(len(rows)), (rows.astype(np.int32), columns.astype(np.int32))))
        model = {"bounds": Bounds(0, allowed * 1.0), "constraints": LinearConstraint(matrix, 1, 1)}
        found = milp(weights, integrality=1, options={"mip_rel_gap": 0, "presolve": False}, **model)
        assert found.status in (0, 2)
        optimum = round(found.fun) if found.status == 0 else None
        solved.append((build_graph(n, edges), np.where(allowed, weights, np.inf), optimum))
    return solved


def assert_agrees(solve):
    for index, (g, weights, optimum) in enumerate(solved_samples()):
        result = solve(g, weights)
        assert (result.status, result.weight) == ("infeasible" if optimum is None else "optimal", optimum), index


@pytest.mark.parametrize("method", ["auto", "search"])
def test_method(method):
    assert_agrees(functools.partial(wedgt.solve, method=method))


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize(
    "stage",
    [
        Stage(functools.partial(TreeDecomposition, max_width=20), 10**6),
        Stage(Algebra, 10**9),
        Stage(functools.partial(Algebra, prime=3), 10**9),
        Stage(Learning, 10**7),
        Stage(Learning, 3000),
    ],
    ids=named,
)
def test_stage_before_the_search(stage):
    assert_agrees(functools.partial(solve_by, [stage, SEARCH]))


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("method", [Searching, PricedSearching], ids=named)
def test_search_in_many_short_turns_is_the_same_on_any_number_of_threads(method, monkeypatch):
    monkeypatch.setattr("wedgt.core.settings.SERIAL_WORK", 0)
    monkeypatch.setattr("wedgt.core.settings.SLICE_PASSES", 0)
    monkeypatch.setattr("wedgt.core.settings.TURN_SHARE", 0.1)

    def solve(g, weights):
        one, two = (
            solve_by([Stage(functools.partial(method, threads=threads), 2000)], g, weights) for threads in (1, 2)
        )
        assert one == two
        return one

    assert_agrees(solve)
