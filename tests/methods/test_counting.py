import itertools
import math
import random
from collections import Counter
from functools import partial

import networkx as nx
import numpy as np
import pytest

import wedgt
from benchmarks import families, sweep
from tests.cover.covers import make_cover
from tests.methods.cases import cases
from tests.oracle import all_solutions, small_graphs
from wedgt import schedule
from wedgt.core.compat import GraphView, build_graph
from wedgt.core.runtime._meter import Meter
from wedgt.cover.stage import Stage, StageTable
from wedgt.methods.counting.counts import CountByBacktracking
from wedgt.methods.treewidth.dynamic_program import TreeDecomposition


def graph(sample):
    return build_graph(sample.n, sample.edges)


def assert_lists_and_counts(n, edges, g, forbidden):
    expected = [each for each in all_solutions(n, edges) if not any(forbidden[vertex] for vertex in each)]
    assert wedgt.count(g, forbidden=forbidden) == len(expected), (n, edges, forbidden)
    assert sorted(tuple(each) for each in wedgt.solutions(g, forbidden=forbidden)) == expected, (n, edges, forbidden)


def test_all_small_graphs():
    rng = random.Random(0)
    for n, edges, g in small_graphs():
        assert_lists_and_counts(n, edges, g, [rng.random() < 0.1 for _ in range(n)])


def test_each_way_of_counting(first_stage):
    for n, edges, g, weights in cases(first_stage, 150):
        assert_lists_and_counts(n, edges, g, [weight == math.inf for weight in weights])


@pytest.mark.parametrize(
    ("sample", "expected"),
    [
        (families.hypercube(7), 240),
        (families.hypercube(5), 0),
        (families.circulant(6, [1]), 3),
        (families.clique_lift(5, 1200), 6),
        *((families.torus(k), 10) for k in (1, 2, 3, 12)),
    ],
)
def test_known_counts(sample, expected):
    g = graph(sample)
    assert wedgt.count(g) == len({tuple(each) for each in wedgt.solutions(g)}) == expected


def test_a_product_of_many_parts_is_exact():
    n, edges, _ = sample = families.choice_tree(100_000)
    degree = np.bincount(edges.ravel())
    knees = np.zeros(n, bool)
    knees[edges[degree[edges[:, ::-1]] == 1]] = True
    legs = np.bincount(edges[knees[edges[:, ::-1]] & (degree[edges] > 1)])
    assert wedgt.count(graph(sample)) == math.prod(legs[legs > 0].tolist())


def assert_counts_blown_up_cycles():
    for thirds, twins in [(62, 2), (63, 2), (64, 2), (40, 3), (33, 4), (200, 5)]:
        blown_up = nx.lexicographic_product(nx.cycle_graph(3 * thirds), nx.complete_graph(twins))
        g = build_graph(len(blown_up), list(nx.convert_node_labels_to_integers(blown_up).edges))
        assert wedgt.count(g) == 3 * twins**thirds


def test_products_of_twins_outgrow_a_machine_word():
    assert_counts_blown_up_cycles()


@pytest.mark.usefixtures("first_stage")
def test_they_do_so_in_every_stage():
    assert_counts_blown_up_cycles()


def test_a_strip_is_counted_without_listing():
    def tilings(length):
        """By the first free cell and a mask of the cells after it, row by row."""
        shapes = [(0, 1, 2), (0, 3, 6), (0, 1, 3), (0, 1, 4), (0, 3, 4), (0, 2, 3)]
        columns = [(0,), (0, 1, 2), (0, 1), (0, 1), (0, 1), (1, 2)]
        ways = Counter({0: 1})
        for cell in range(3 * length):
            masks = [
                sum(1 << step for step in shape)
                for shape, fits in zip(shapes, columns, strict=True)
                if cell % 3 in fits
            ]
            before, ways = ways, Counter()
            for taken, number in before.items():
                for mask in [0] if taken & 1 else masks:
                    if not taken & mask:
                        ways[(taken | mask) >> 1] += number
        return ways[0]

    assert wedgt.count(graph(families.tromino_strip(3, 200))) == tilings(200) > 2**200


def test_solutions_are_lazy():
    g = graph(families.choice_tree(5000))
    assert len({each.tobytes() for each in itertools.islice(wedgt.solutions(g), 50)}) == 50


def test_a_view_keeps_its_parents_indices():
    g = build_graph(7, [(vertex, vertex + 1) for vertex in range(6)])
    view = GraphView(g, vfilt=np.arange(7) >= 2)
    assert wedgt.count(view) == 2
    assert sorted(each.tolist() for each in wedgt.solutions(view)) == [[2, 5], [3, 6]]


@pytest.mark.usefixtures("weak_start")
def test_the_dynamic_program_moves_to_better_decompositions(monkeypatch):
    def noted(method, budget, meter):
        sweep_from_elsewhere(method, budget, meter)
        improvements.append(not method.stops)

    improvements, sweep_from_elsewhere = [], TreeDecomposition._sweep_from_elsewhere
    monkeypatch.setattr(TreeDecomposition, "_sweep_from_elsewhere", noted)
    for seed in range(12):
        edges = sweep.plain(families.random_regular(3, 50, seed)).edges
        cover, counts = make_cover(50, edges, [0] * len(edges)), set()
        for stage in Stage(partial(TreeDecomposition, max_width=60), 20_000), Stage(CountByBacktracking, 10**9):
            monkeypatch.setattr(schedule, "COUNTING", StageTable([stage]))
            counts.add(schedule.count_covers(cover, Meter()))
        assert len(counts) == 1
    assert any(improvements)
