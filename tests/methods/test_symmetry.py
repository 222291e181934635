"""The methods that use automorphisms, each alone against brute force."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

import wedgt
from tests.methods.cases import AMPLE, SEARCH, solve_by
from tests.oracle import all_solutions, assert_right, relabelled
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.compat import build_graph
from wedgt.core.errors import VerificationError
from wedgt.core.runtime import children
from wedgt.core.runtime._meter import Meter
from wedgt.cover.stage import Stage, StageTable
from wedgt.methods.algebra.congruences import refuting_row
from wedgt.methods.symmetry.automorphisms import Shape
from wedgt.methods.symmetry.orbits import Orbits, Quotients, WalkByOrbits


def cover_edges(options):
    """An exact cover as a graph, in which each option has a leaf."""
    names = {item: index for index, item in enumerate(dict.fromkeys(itertools.chain(*options)))}
    ids = range(len(names), len(names) + 2 * len(options), 2)
    edges = [(own, names[item]) for own, option in zip(ids, options, strict=True) for item in option]
    return ids.stop, edges + [(own, own + 1) for own in ids]


def triple_systems(points):
    return cover_edges([list(itertools.combinations(each, 2)) for each in itertools.combinations(range(points), 3)])


def latin_squares(order):
    cells = itertools.product(range(order), repeat=3)
    return cover_edges([[(0, row, column), (1, row, value), (2, column, value)] for row, column, value in cells])


def numbered(graph):
    return len(graph), list(nx.convert_node_labels_to_integers(graph).edges)


def hamming(length, q):
    graph = nx.complete_graph(q)
    for _ in range(length - 1):
        graph = nx.cartesian_product(graph, nx.complete_graph(q))
    return numbered(graph)


def odd(k):
    sets = list(map(frozenset, itertools.combinations(range(2 * k - 1), k - 1)))
    return numbered(
        nx.Graph((one, frozenset(range(2 * k - 1)) - one - {x}) for one in sets for x in {*range(2 * k - 1)} - one)
    )


def symmetric_graphs(seed, count):
    """(n, edges): circulants, generalised Petersen graphs, and covers that a permutation or two keep."""
    rng = random.Random(seed)
    for _ in range(count):
        if (kind := rng.randrange(4)) == 0:
            n = rng.choice([12, 15, 20, 21, 24, 25, 28, 30])
            edges = list(nx.circulant_graph(n, rng.sample(range(1, n // 2 + 1), rng.randint(1, 3))).edges)
        elif kind == 1:
            k, step = rng.choice([8, 10, 12, 16]), rng.randint(1, 3)
            n, edges = 2 * k, [e for i in range(k) for e in [(i, (i + 1) % k), (i, k + i), (k + i, k + (i + step) % k)]]
        else:
            size = rng.randint(5, 9)
            moves = [[*range(1, size), 0], rng.choice([[*range(size)], [*range(size)][::-1]])]
            options = list(
                {tuple(sorted(rng.sample(range(size), rng.randint(2, 3)))) for _ in range(rng.randint(1, 3))}
            )
            for option, move in ((option, move) for option in options for move in moves):
                if (image := tuple(sorted(move[item] for item in option))) not in options:
                    options.append(image)
            n, edges = cover_edges(options)
        if kind < 2 and rng.random() < 0.2:
            n, edges = numbered(nx.lexicographic_product(nx.cycle_graph(rng.choice([6, 7, 9])), nx.complete_graph(2)))
        yield n, relabelled(n, edges, rng)


@pytest.fixture(params=["inherited", "fresh"])
def deep_trees(request, weak_start, monkeypatch):
    """No node is small enough to walk."""
    monkeypatch.setattr(settings, "NODE_WORK", 1)
    monkeypatch.setattr(settings, "IMAGE_BLOCK", 20)
    monkeypatch.setattr(settings, "FRESH_GROUP_SIZE", 10**6 * (request.param == "fresh"))


def test_orbits_count_list_and_optimise(deep_trees, monkeypatch):
    monkeypatch.setattr(schedule, "COUNTING", StageTable([Stage(Orbits, AMPLE), *schedule.COUNTING.stages]))
    monkeypatch.setattr(schedule, "LISTING", StageTable([Stage(WalkByOrbits, AMPLE), *schedule.LISTING.stages]))
    monkeypatch.setattr(settings, "LISTING_SHARE", 1)
    monkeypatch.setattr(settings, "LISTING_BLOCK", 1000)
    rng, methods = random.Random(1), []
    for n, edges in [*symmetric_graphs(1, 50), hamming(4, 3), triple_systems(7), latin_squares(3)]:
        g = build_graph(n, edges)
        expected = all_solutions(n, edges)
        assert wedgt.count(g) == len(expected)
        assert sorted(tuple(each) for each in wedgt.solutions(g)) == expected
        degrees = (g.get_out_degrees(np.arange(n)) ** 2 % 7).tolist()
        weights = rng.choice([[1] * n, degrees, [rng.randint(-9, 30) for _ in range(n)]])
        assert_right(result := solve_by([Stage(Orbits, AMPLE), SEARCH], g, weights), n, edges, weights)
        methods.append(result.method)
    assert methods.count("orbits") > 15


def test_quotients_find_and_refute(weak_start):
    decided = set()
    for n, edges in [*symmetric_graphs(2, 60), odd(4), hamming(4, 3), triple_systems(7)]:
        result = solve_by([Stage(Quotients, 5 * 10**6), SEARCH], build_graph(n, edges), [1] * n)
        assert_right(result, n, edges, [1] * n)
        decided.add((result.status, result.method))
    assert {("optimal", "quotient"), ("infeasible", "quotient")} <= decided


def test_a_refuting_row_exists_exactly_if_the_congruences_fail():
    rng = np.random.RandomState(3)
    for _ in range(300):
        equations, totals, prime = rng.randint(0, 5, (3, 2)), rng.randint(0, 5, 3), int(rng.choice([2, 3]))
        if rng.rand() < 0.5:
            totals = equations @ rng.randint(0, 9, 2)
            assert refuting_row(equations, totals, prime, Meter()) is None
        elif found := refuting_row(equations, totals, prime, Meter()):
            assert not (found.values @ equations % found.modulus).any() and found.values @ totals % found.modulus
        else:
            tries = np.array(list(itertools.product(range(prime**3), repeat=2)))
            assert ((tries @ equations.T - totals) % prime**3 == 0).all(axis=1).any()


@pytest.mark.parametrize(
    ("graph", "count"),
    [(hamming(5, 4), 41472), (odd(6), 5040), (odd(8), 0), (triple_systems(9), 840), (latin_squares(6), 812851200)],
)
def test_published_counts(graph, count):
    assert wedgt.count(build_graph(*graph)) == count


PATH = Shape(np.array([0, 1, 2, 2], np.int32), np.array([1, 2], np.int32), np.zeros(3, int))


@pytest.mark.parametrize("images", [[1, 0, 2], [0, 0, 0]])
def test_a_wrong_generator_is_caught(images, monkeypatch):
    monkeypatch.setattr(children, "ask", lambda *_: np.array(images, np.int32).tobytes())
    with pytest.raises(VerificationError, match="no automorphism"):
        PATH.group(Meter())


@pytest.mark.parametrize("is_stuck", [lambda call: True, lambda call: call > 0, lambda call: call % 2 == 0])
def test_answers_stay_right_when_bliss_overruns(is_stuck, deep_trees, monkeypatch):
    """Always, at every node of the tree, and now and then."""

    def ask(worker, library, request, meter, seconds):
        assert seconds < 10**4
        if is_stuck(next(calls)):
            raise children.Overrun
        return real_ask(worker, library, request, meter)

    real_ask = children.ask
    monkeypatch.setattr(children, "ask", ask)
    monkeypatch.setattr(schedule, "COUNTING", StageTable([Stage(Orbits, AMPLE), *schedule.COUNTING.stages]))
    monkeypatch.setattr(schedule, "LISTING", StageTable(schedule.LISTING.stages[2:]))
    monkeypatch.setattr(settings, "LISTING_SHARE", 1)
    for n, edges in [*symmetric_graphs(4, 10), triple_systems(7), hamming(4, 3)]:
        g, expected, calls = build_graph(n, edges), all_solutions(n, edges), itertools.count()
        assert wedgt.count(g) == len(expected)
        assert sorted(tuple(each) for each in wedgt.solutions(g)) == expected
        assert_right(solve_by([Stage(Quotients, 5 * 10**6), SEARCH], g, [1] * n), n, edges, [1] * n)
    assert next(calls) >= 2


def test_bliss_is_asked_again_when_the_budget_has_grown(weak_start, monkeypatch):
    monkeypatch.setattr(settings, "BLISS_WORK_PER_SECOND", 10**12)
    result = solve_by([Stage(Orbits, 10**6)], build_graph(*hamming(5, 4)), None)
    assert (result.status, result.weight, result.method) == ("optimal", 64, "orbits")
