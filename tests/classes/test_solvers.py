import json
import math
import random
from collections import Counter
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import wedgt
from tests.classes.batches import METHODS, check_batch
from tests.classes.graphs import assert_induces, assert_robust, grown_in_class
from tests.oracle import all_solutions, assert_right, planted_edges, random_weights, relabelled, small_graphs
from wedgt.classes.registry import solver_for
from wedgt.classes.stages import lifted_classes, linear_shortcuts
from wedgt.core.compat import GraphView, build_graph
from wedgt.core.errors import BudgetSpent, TimeUp
from wedgt.core.runtime._meter import Meter
from wedgt.core.snapshot import Snapshot
from wedgt.graphs.decide import decide
from wedgt.patterns.names import pattern_edges

ERRATA = json.loads(Path(__file__).with_name("errata.json").read_text())["counterexamples"]
ROOTED = ["P5-free", "P4+P2-free", "P6,S122-free", "2P3,S122-free", "P6-free"]


def spider(legs):
    """A centre 0 with paths of two vertices. It has one solution for each leg."""
    return 2 * legs + 1, [edge for leg in range(legs) for edge in pairwise([0, 2 * leg + 1, 2 * leg + 2])]


@pytest.mark.parametrize("n", range(1, 8))
def test_every_solver_on_all_graphs(n):
    graphs = np.array([nx.to_numpy_array(each, dtype=bool) for each in nx.graph_atlas_g() if len(each) == n])
    check_batch(np.tile(graphs, (4, 1, 1)), np.random.default_rng(n))


@pytest.mark.usefixtures("numbering")
@pytest.mark.parametrize("n", [10, 12])
def test_every_solver_on_planted_graphs(n):
    rng = random.Random(n)
    graphs = np.zeros((1000, n, n), bool)
    for matrix in graphs:
        matrix[tuple(np.transpose(planted_edges(n, rng)))] = True
    check_batch(graphs | graphs.transpose(0, 2, 1), np.random.default_rng(n))


def test_solve_on_all_graphs_up_to_7_vertices():
    rng = random.Random(0)
    for n, edges, g in small_graphs():
        for solver in map(solver_for, METHODS if n < 6 else rng.sample(METHODS, 3)):
            weights = random_weights(n, rng)
            assert_robust(solver, solver.solve(g, weights), n, edges, weights)


@pytest.mark.parametrize("method", [method for method in METHODS if method != "P2-free"])
def test_graphs_grown_in_class_and_their_neighbours(method):
    solver, rng, statuses = solver_for(method), random.Random(method), Counter()
    for _ in range(25):
        n = rng.randint(10, 16)
        edges = grown_in_class(n, solver.patterns, rng)
        for weights in ([rng.randint(-5, 9) for _ in range(n)], random_weights(n, rng)):
            result = solver.solve(build_graph(n, edges), weights)
            assert_right(result, n, edges, weights)
            statuses[result.status] += 1
            changed = list({tuple(sorted(edge)) for edge in edges} ^ {tuple(sorted(rng.sample(range(n), 2)))})
            assert_robust(solver, solver.solve(build_graph(n, changed), weights), n, changed, weights)
    assert statuses["optimal"] >= 25


def assert_step_right(solver, gv, n, edges, weights):
    outcome, index = solver.step(gv), gv.index.a
    if isinstance(outcome, wedgt.Witness):
        assert_induces(wedgt.Witness(outcome.pattern, index[outcome.vertices]), n, edges)
        return "witness"
    totals = {each: sum(weights[v] for v in each) for each in all_solutions(n, edges) if index[gv.root] in each}
    best = min(totals.values(), default=math.inf)
    assert best == (math.inf if outcome is None else totals[tuple(sorted(index[[gv.root, *outcome]]))])
    return "none" if outcome is None else "solution"


@pytest.mark.parametrize("entry", ERRATA, ids=lambda entry: entry["id"])
def test_errata(entry):
    n, edges, weights, right = entry["n"], entry["edges"], entry["weights"], entry["right_answer"]
    g = build_graph(n, edges)
    for solver in map(solver_for, METHODS):
        assert_robust(solver, solver.solve(g, weights), n, edges, weights)
    for gv in map(wedgt.GvReducer(g, weights, contract=False).reduce, range(n)):
        for solver in map(solver_for, ROOTED):
            assert_step_right(solver, gv, n, edges, weights)
    if entry["in_class"]:
        beside_root = [v for edge in edges if entry["v"] in edge for v in edge if v != entry["v"]]
        forbidden = np.isin(range(n), beside_root if entry["scope"] == "rooted" else [])
        result = solver_for(entry["graph_class"] + "-free").solve(g, weights, forbidden=forbidden)
        assert result.weight == right["weight"]


def test_section_5_2_misses_the_only_solution():
    graph = nx.from_graph6_bytes(b"G?`FE_")
    g, (solution,) = build_graph(8, list(graph.edges)), all_solutions(8, graph.edges)
    assert wedgt.modular_decomposition(g).is_prime and wedgt.find_induced(g, "P6") is None
    assert [nx.eccentricity(graph, v) for v in solution] == [4] * 4
    for v, level in nx.shortest_path_length(graph):
        n3, n4 = ({u for u in graph if level[u] == distance} for distance in (3, 4))
        assert not any({v, x} | n4 - set(graph[x]) == set(solution) for x in n3)


def test_sweep_on_cliques_behind_a_border():
    rng, outcomes = random.Random(1), Counter()
    for _ in range(400):
        sizes = [rng.randint(2, 3) for _ in range(rng.randint(2, 12))]
        blocks = [range(low, high) for low, high in pairwise(np.cumsum([3, *sizes]).tolist())]
        border = range(blocks[-1].stop, blocks[-1].stop + max(2, len(blocks) // 2 + rng.randint(-1, 1)))
        edges = [(0, 1), (0, 2), *(edge for block in blocks for edge in combinations(block, 2))]
        edges += [(rng.randint(1, 2), vertex) for vertex in border]
        edges += [edge for edge in combinations(border, 2) if rng.random() < 0.3]
        for number, block in enumerate(blocks):
            for vertex in {border[number % len(border)], *rng.sample(border, rng.random() < 0.2)}:
                edges += [(vertex, other) for other in rng.sample(block, rng.randint(1, len(block) - 1))]
        n = border.stop
        weights = [rng.randint(-5, 9) for _ in range(n)]
        gv = wedgt.GvReducer(build_graph(n, edges), weights, contract=False).reduce(0)
        outcomes[assert_step_right(wedgt.P6FreeSolver(), gv, n, edges, weights)] += 1
    assert outcomes["witness"] >= 20
    assert outcomes["solution"] >= 20


@pytest.mark.usefixtures("numbering")
@pytest.mark.parametrize("method", METHODS)
def test_views_loops_and_parallel_edges(method):
    solver, rng = solver_for(method), random.Random(method)
    for _ in range(10):
        edges, weights = planted_edges(11, rng), random_weights(11, rng)
        index = sorted(rng.sample(range(15), 11))
        hidden = [(v, rng.randrange(15)) for v in range(15) if v not in index]
        g = build_graph(15, [(index[u], index[v]) for u, v in [*edges, *edges[:3], (4, 4)]] + hidden)
        spread = [weights[index.index(v)] if v in index else -50 for v in range(15)]
        result = solver.solve(GraphView(g, vfilt=np.isin(range(15), index)), spread)
        plain = solver.solve(build_graph(11, edges), weights)
        assert_robust(solver, plain, 11, edges, weights)
        assert (result.status, result.weight) == (plain.status, plain.weight)
        if result.witness is not None:
            assert result.witness.vertices.tolist() == [index[v] for v in plain.witness.vertices]


@pytest.mark.parametrize("method", METHODS)
def test_an_infeasible_component_outranks_a_witness(method):
    path_and_square = build_graph(34, [*pairwise(range(30)), *pairwise([30, 31, 32, 33, 30])])
    assert solver_for(method).solve(path_and_square).status == "infeasible"


def test_two_vertex_shortcut_settles_dense_graphs_of_any_class():
    rng, statuses = random.Random(2), Counter()
    for _ in range(150):
        n = rng.randint(12, 24)
        edges = {edge for edge in combinations(range(n), 2) if rng.random() < 0.55}
        for first in range(0, 2 * rng.randint(0, 3), 2):
            edges.discard((first, first + 1))
            for vertex in range(first + 2, n):
                edges -= {(first, vertex), (first + 1, vertex)}
                edges.add((first + rng.randint(0, 1), vertex))
            for earlier in range(0, first, 2):
                edges -= {(u, v) for u in (earlier, earlier + 1) for v in (first, first + 1)}
                edges |= {(earlier, first), (earlier + 1, first + 1)}
        edges, weights = relabelled(n, edges, rng), random_weights(n, rng)
        if 3 * (1 + np.bincount(np.ravel(edges), minlength=n).min()) > n:
            result = wedgt.KP2FreeSolver(1).solve(build_graph(n, edges), weights)
            assert_right(result, n, edges, weights)
            statuses[result.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) >= 15


@pytest.mark.parametrize("stage", [linear_shortcuts, lifted_classes])
def test_stages_of_auto(stage):
    rng, settled = random.Random(3), 0
    larger = [planted_edges(12, rng) for _ in range(300)]
    for n, edges, g in small_graphs() + [(12, edges, build_graph(12, edges)) for edges in larger]:
        weights = random_weights(n, rng)
        if stage(Snapshot(g, weights).instance(Meter()), Meter()) is None:
            assert stage is linear_shortcuts
            assert wedgt.find_induced(g, "2P2") is not None
        else:
            assert_right(decide(Snapshot(g, weights), "stage", stage, Meter()), n, edges, weights)
            settled += 1
    assert settled > 1000
    large = Snapshot(build_graph(*spider(200_000))).instance(Meter())
    with pytest.raises(BudgetSpent):
        stage(large, Meter(limit=1000))
    with pytest.raises(TimeUp):
        stage(large, Meter(deadline=0))


def work_of(method, n, edges):
    """The answer, and its work in passes over the graph."""
    instance, meter = Snapshot(build_graph(n, edges)).instance(Meter()), Meter(limit=10**8)
    return method(instance, meter), meter.work / len(instance.closed)


@pytest.mark.parametrize("method", [solver_for("P5+35P2-free")._answer, lifted_classes])
@pytest.mark.parametrize("n", [104, 105])
def test_the_lift_propagates_around_a_shuffled_cycle(method, n):
    answer, passes = work_of(method, n, relabelled(n, list(pairwise([*range(n), 0])), random.Random(n)))
    assert (answer.status, passes < 200) == ("infeasible" if n % 3 else "optimal", True)


@pytest.mark.parametrize("long_legs", [1, 2, 5])
def test_the_lift_is_linear_on_a_hub(long_legs):
    n, edges = spider(3000)
    edges += [edge for first in range(n, n + 3 * long_legs, 3) for edge in pairwise([0, *range(first, first + 3)])]
    answer, passes = work_of(solver_for("P5+99P2-free")._answer, n + 3 * long_legs, edges)
    assert (answer.status, passes < 100) == ("optimal", True)


def test_the_lift_on_three_cliques():
    k = 120
    edges = [edge for low in (0, k, 2 * k) for edge in combinations(range(low, low + k), 2)]
    edges += [(a, k + a) for a in range(k)] + [(a, 2 * k + c) for a in range(k) for c in range(k) if a != c]
    edges += [(a, 3 * k) for a in range(k)] + [(3 * k, 3 * k + 1)]
    assert work_of(lifted_classes, 3 * k + 2, edges)[0].status == "optimal"


def test_the_lift_on_larger_sparse_graphs():
    rng = random.Random(5)
    for _ in range(300):
        n = rng.randint(15, 40)
        edges, weights = planted_edges(n, rng), [rng.choice([math.inf, *range(-9, 30)]) for _ in range(n)]
        g = build_graph(n, edges)
        assert_right(decide(Snapshot(g, weights), "stage", lifted_classes, Meter()), n, edges, weights)
        assert_right(wedgt.KP2FreeSolver(n).solve(g, weights), n, edges, weights)


@pytest.mark.parametrize("method", ["P4+P2-free", "P5+P2-free", "P6-free"])
def test_time_limit_keeps_a_complete_solution(method):
    n, edges = spider(30_000)
    g, weights, kept = build_graph(n, edges), np.random.default_rng(0).integers(0, 10**6, n), 0
    best = solver_for(method).solve(g, weights).weight
    for allowed_polls in range(1, 200):
        polls = iter(range(allowed_polls))

        def run_out(polls=polls):
            if next(polls, None) is None:
                raise TimeUp

        result = decide(Snapshot(g, weights), method, solver_for(method)._answer, Meter(watcher=run_out))
        if result.status != "time_limit":
            break
        if result.vertices is not None:
            assert wedgt.is_efficient_dominating_set(g, result.vertices)
            assert result.weight >= best
            kept += 1
    assert result.weight == best
    assert kept


def test_time_limit_ends_an_exponential_lift():
    cube = build_graph(2**14, [(v, v | 1 << bit) for v in range(2**14) for bit in range(14) if not v >> bit & 1])
    result = wedgt.KP2FreeSolver(10**9).solve(cube, time_limit=0.2)
    assert (result.status, result.vertices) == ("time_limit", None)


def test_method_names():
    assert [solver_for(method).name for method in METHODS] == METHODS
    assert solver_for("(P6,S122)-free").name == "P6,S122-free"
    assert solver_for("P5+1P2-free").name == "P5+P2-free"
    assert solver_for("P6+12P2-free").k == 12
    for name in (
        "",
        "auto",
        "-free",
        "P7-free",
        "2P3-free",
        "bull-free",
        "0P2-free",
        "P5+0P2-free",
        "P5+kP2-free",
        "P5",
        "9" * 5000 + "P2-free",
    ):
        assert solver_for(name) is None


@pytest.mark.parametrize(
    "method",
    [
        *("2K2-free", "P4-free", "P3+P2-free", "4P1-free", "bull,P5-free", "K2+P4+2P1-free", "P6,claw-free"),
        *("P6+P2,S122+P2-free", "2P3+P2,claw+2P1-free", "g6:Ch-free"),
    ],
)
def test_a_class_inside_a_solvers_class_is_a_method(method):
    rng, statuses = random.Random(method), Counter()
    for _ in range(80):
        n = rng.randint(4, 24)
        edges, weights = planted_edges(n, rng), [rng.randint(-5, 9) for _ in range(n)]
        result = wedgt.solve(build_graph(n, edges), weights, method=method)
        statuses[result.status, result.method] += 1
        if result.witness is None:
            assert_right(result, n, edges, weights)
        else:
            assert result.witness.pattern in method.removesuffix("-free").split(",")
            induced = nx.Graph(edges).subgraph(result.witness.vertices)
            induced = nx.relabel_nodes(induced, {v: place for place, v in enumerate(result.witness.vertices)})
            assert set(map(frozenset, induced.edges)) == set(map(frozenset, pattern_edges(result.witness.pattern)))
    assert statuses["optimal", method] and statuses["not_in_class", method]


def test_lift_takes_any_solver():
    rng = random.Random(4)
    twice = wedgt.PlusP2Solver(wedgt.PlusP2Solver(wedgt.TwoP2FreeSolver()))
    both = wedgt.PlusP2Solver(wedgt.TwoP3S122FreeSolver())
    assert (twice.name, both.name) == ("4P2-free", "2P3+P2,S122+P2-free")
    for _ in range(150):
        edges, weights = planted_edges(18, rng), random_weights(18, rng)
        for solver in (twice, both):
            assert_robust(solver, solver.solve(build_graph(18, edges), weights), 18, edges, weights)


@pytest.mark.parametrize("arguments", [(wedgt.P5FreeSolver, 1), ("P5-free", 1), (wedgt.P5FreeSolver(), 0)])
def test_lift_refuses_bad_arguments(arguments):
    with pytest.raises(wedgt.InputError, match="must be"):
        wedgt.PlusP2Solver(*arguments)
