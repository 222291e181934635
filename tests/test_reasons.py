"""Whatever a reason says of the caller's graph is checked from the definitions."""

import math
import random
import re
from collections import Counter
from functools import partial

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import wedgt
from tests.methods.cases import AMPLE, SEARCH
from tests.methods.test_symmetry import cover_edges
from wedgt import schedule
from wedgt.core import settings
from wedgt.cover.stage import Stage, StageTable
from wedgt.graphs.reasons import REDUCED
from wedgt.methods.algebra.equations import Algebra
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.symmetry.orbits import Quotients


def is_soluble(matrix, modulus):
    """Whether matrix @ x = 1 modulo any number, by Euclid's algorithm on the columns."""
    columns, rest = [*matrix.T, *(modulus * np.eye(len(matrix), dtype=int))], np.ones(len(matrix), int)
    for row in range(len(matrix)):
        pivot = modulus * np.eye(len(matrix), dtype=int)[row]
        for index, column in enumerate(columns):
            while column[row]:
                pivot, column = column, (pivot - pivot[row] // column[row] * column) % modulus
            columns[index] = column
        if rest[row] % pivot[row]:
            return False
        rest = (rest - rest[row] // pivot[row] * pivot) % modulus
    return True


def checked_kind(reason, matrix, allowed):
    """Asserts what the sentence says. Column j of the matrix marks what j dominates."""
    columns = matrix[:, allowed] if "not allowed" in reason else matrix
    if reason.startswith(REDUCED):
        return "reduced"
    if found := re.match(r"The equations .* have no solution modulo (\d+)", reason):
        assert not is_soluble(columns, int(found[1])), reason
        return "modulo" if columns is matrix else "modulo, with zeros"
    if re.match("The equations .* between 0 and 1", reason):
        assert linprog([0] * columns.shape[1], A_eq=columns, b_eq=[1] * len(matrix), bounds=(0, 1)).status == 2, reason
        return "fractions"
    if found := re.match(r"There are (\d+) .* multiples of (\d+)", reason):
        assert int(found[1]) == len(matrix) and len(matrix) % int(found[2])
        assert math.gcd(*matrix.sum(axis=0)) % int(found[2]) == 0
        return "counting"
    # These say no more than the status does.
    assert re.search("^The forced|^No allowed solution|found no solution|required and forbidden|clash", reason), reason
    return "no solution"


def questions(rng, count):
    """A graph, the variant, and the matrix of what dominates what."""
    for _ in range(count):
        n, seed = 2 * rng.randint(4, 11), rng.randrange(10**9)
        graph = rng.choice(
            [
                nx.random_regular_graph(rng.randint(2, 4), n, seed),
                nx.gnm_random_graph(n, rng.randint(n, 2 * n), seed),
                nx.circulant_graph(n, rng.sample(range(1, 4), 2)),
                nx.convert_node_labels_to_integers(nx.grid_2d_graph(rng.randint(3, 5), rng.randint(3, 5), seed % 2)),
            ]
        )
        variant, radius = rng.choice([("closed", 1)] * 3 + [("closed", 2), ("total", 1), ("directed", 1), ("edge", 1)])
        if variant == "directed":
            graph = graph.to_directed()
            graph.remove_edges_from(rng.sample(list(graph.edges), n // 2))
        related = nx.line_graph(graph) if variant == "edge" else graph
        step = nx.to_numpy_array(related, dtype=int).T + np.eye(len(related), dtype=int) * (variant != "total")
        matrix = np.sign(np.linalg.matrix_power(step, radius))
        yield graph, list(related), {"variant": variant, "radius": radius}, matrix


def test_the_check_of_congruences():
    assert [is_soluble(np.array([[2, 0], [0, 3]]), modulus) for modulus in (2, 3, 5, 35)] == [False, False, True, True]
    assert [is_soluble(np.array([[1], [3]]), modulus) for modulus in (2, 4)] == [True, False]


@pytest.mark.parametrize("subset_rule", [False, True])
@pytest.mark.parametrize("method", [Algebra, partial(Algebra, prime=3), Quotients, Relaxation])
def test_each_reason_is_true(method, subset_rule, weak_start, monkeypatch):
    rng, kinds = random.Random(subset_rule), Counter()
    stages = [Stage(method, AMPLE // 1000 if method is Quotients else AMPLE, once=True), SEARCH]
    monkeypatch.setattr(schedule, "solving", lambda threads: StageTable(stages))
    monkeypatch.setattr(settings, "SUBSET_WORK", AMPLE if subset_rule else -AMPLE)
    for graph, elements, terms, matrix in questions(rng, 150):
        forbidden, required = (set(rng.sample(elements, rng.choice(sizes))) for sizes in ([0, 0, 1, 2], [0, 0, 0, 1]))
        result = wedgt.solve(graph, forbidden=forbidden, required=required, **terms)
        if result.status == "infeasible":
            is_required = np.array([each in required for each in elements])
            rivals = ((matrix @ is_required) @ matrix > 0) & ~is_required
            allowed = np.array([each not in forbidden for each in elements]) & ~rivals
            kinds[checked_kind(result.reason, matrix, allowed)] += 1
    assert kinds["reduced"] and kinds["counting"] and kinds["fractions" if method is Relaxation else "modulo"]


def test_a_board_without_two_corners(monkeypatch):
    """The equations of this graph have a solution modulo 4, though those of its presolved part have none."""
    monkeypatch.setattr(schedule, "solving", lambda threads: StageTable([Stage(Quotients, AMPLE // 100), SEARCH]))
    board = nx.grid_2d_graph(10, 10)
    board.remove_nodes_from([(0, 0), (9, 9)])
    graph = nx.Graph(cover_edges(list(nx.convert_node_labels_to_integers(board).edges))[1])
    result = wedgt.solve(graph)
    matrix = nx.to_numpy_array(graph, dtype=int) + np.eye(len(graph), dtype=int)
    assert result.status == "infeasible" and checked_kind(result.reason, matrix, None) == "reduced"
