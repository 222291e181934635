"""`solve` as users call it."""

import logging
import math
import os
import pickle
import pty
import random
import re
import signal
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pytest

import wedgt
from benchmarks import families
from tests.methods.cases import cases
from tests.oracle import assert_right, optimum, random_weights, relabelled, small_graphs
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.compat import GraphView, build_graph
from wedgt.core.errors import TimeUp
from wedgt.core.runtime._meter import Meter
from wedgt.core.snapshot import Snapshot
from wedgt.cover.driver import Driver
from wedgt.cover.job import Job
from wedgt.cover.stage import Stage, StageTable
from wedgt.graphs.covers import cover_of
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.search._search import Search
from wedgt.methods.search.branch_and_bound import search_quickly

methods = pytest.mark.parametrize("method", ["auto", "search"])
no_small_path = pytest.mark.usefixtures("large_graph_paths")


def solve_sample(sample, **options):
    return wedgt.solve(build_graph(sample.n, sample.edges), sample.weights, **options)


@pytest.mark.parametrize(("method", "small_vertices"), [("auto", 256), ("auto", 0), ("search", 0)])
def test_all_small_graphs(method, small_vertices, monkeypatch):
    monkeypatch.setattr(settings, "SMALL_VERTICES", small_vertices)
    rng = random.Random(method)
    for n, edges, g in small_graphs():
        for weights in ([1] * n, random_weights(n, rng)):
            assert_right(wedgt.solve(g, weights, method=method), n, edges, weights)


@methods
def test_planted_graphs_through_views_with_loops_and_repeats(method):
    rng = random.Random(1)
    for n, edges, _, weights in cases(5, 300):
        index = rng.sample(range(n + 4), n + 4)
        noise = [(index[n + hidden], rng.randrange(n + 4)) for hidden in range(4)] + [(index[0], index[0])]
        g = build_graph(n + 4, [(index[u], index[v]) for u, v in edges + edges[:3]] + noise)
        parent_weights = np.full(n + 4, math.nan)
        parent_weights[index[:n]] = weights
        view = GraphView(g, vfilt=~np.isnan(parent_weights))
        result = wedgt.solve(view, parent_weights, method=method)
        assert result.weight == wedgt.solve(build_graph(n, edges), weights).weight
        if result.vertices is not None:
            assert wedgt.is_efficient_dominating_set(view, result.vertices)
            assert np.flatnonzero(result.mask.a).tolist() == result.vertices.tolist()
            result = wedgt.Result(result.status, [index.index(vertex) for vertex in result.vertices], result.weight)
        assert_right(result, n, edges, weights)


@no_small_path
def test_renumbering_and_the_search_of_small_components(monkeypatch):
    monkeypatch.setattr(settings, "RENUMBER_MIN_VERTICES", 0)
    for n, edges, g, weights in cases(6, 300):
        assert_right(wedgt.solve(g, weights), n, edges, weights)
    for n in (63, 64, 65, 66):
        edges = [(vertex, vertex + 1) for vertex in range(n - 1)] + [(n, n + 1)]
        weights = list(range(n + 2))
        assert_right(wedgt.solve(build_graph(n + 2, edges), weights), n + 2, edges, weights)


@no_small_path
def test_pendants_that_force_everything_or_nearly():
    rng = random.Random(2)
    for n, edges, _ in small_graphs()[:250]:
        supports = [vertex for vertex in range(n) for _ in range(rng.choice([1, 1, 1, 1, 0, 2]))]
        edges = edges + [(support, n + index) for index, support in enumerate(supports)]
        n += len(supports)
        weights = random_weights(n, rng)
        assert_right(wedgt.solve(build_graph(n, edges), weights), n, edges, weights)


def test_many_components_in_a_shuffled_numbering():
    sample = families.small_components(6000)
    assert sample.n > settings.RENUMBER_MIN_VERTICES
    parts = nx.Graph(sample.edges.tolist())
    expected = 0
    for component in nx.connected_components(parts):
        local = {vertex: index for index, vertex in enumerate(component)}
        edges = [(local[u], local[v]) for u, v in parts.edges(component)]
        expected += optimum(len(local), edges, sample.weights[list(local)].tolist())
    assert solve_sample(sample).weight == expected


@no_small_path
def test_the_dense_shortcuts(monkeypatch):
    monkeypatch.setattr("wedgt.schedule._is_dense", lambda instance: True)
    for n, edges, g, weights in cases(7, 200):
        assert_right(wedgt.solve(g, weights), n, edges, weights)


@methods
def test_known_results(method):
    def size(graph):
        graph = nx.convert_node_labels_to_integers(graph)
        return wedgt.solve(build_graph(len(graph), list(graph.edges)), method=method).weight

    assert [size(nx.path_graph(n)) for n in range(40)] == [math.ceil(n / 3) for n in range(40)]
    assert [size(nx.cycle_graph(n)) for n in range(3, 40)] == [None if n % 3 else n // 3 for n in range(3, 40)]
    assert [size(nx.hypercube_graph(d)) for d in range(1, 10)] == [1, None, 2, None, None, None, 16, None, None]
    for rows in range(3, 11):
        for columns in (5, 6, 10):
            expected = None if rows % 5 or columns % 5 else rows * columns // 5
            assert size(nx.grid_2d_graph(rows, columns, periodic=True)) == expected


def test_the_hamming_code_of_length_15():
    assert solve_sample(families.hypercube(15)).weight == 2048


def test_the_subset_rule_disarms_the_trap():
    trap = nx.Graph()
    for gadget in range(64):
        trap.add_edge("hub", (gadget, "middle"))
        for end in "fg":
            trap.add_edge((gadget, "middle"), (gadget, end))
            for u, v in nx.circular_ladder_graph(3).edges:
                trap.add_edge((gadget, end, u), (gadget, end, v))
                trap.add_edges_from((other, (gadget, end, each)) for other in ("hub", (gadget, end)) for each in (u, v))
    g = build_graph(961, relabelled(961, nx.convert_node_labels_to_integers(trap).edges, random.Random(0)))
    meter = Meter()
    parts = Job(cover_of(Snapshot(g).instance(meter)), meter).presolved.parts
    search = Search(parts.cover, meter)
    marks = np.zeros(parts.cover.option_count, np.uint8), np.zeros(len(parts), np.uint8)
    assert not search.try_parts(parts.first_item, parts.first_option, *marks)
    assert search.nodes <= 10
    assert wedgt.solve(g, method="search").status == "infeasible"


def test_the_callers_graph_is_left_alone():
    g = build_graph(4, [(0, 1), (1, 2), (1, 2), (2, 2), (2, 3)])
    g.vp["weight"] = g.new_vertex_property("double", vals=[1, math.inf, 3, 4])
    edges = g.get_edges()
    assert wedgt.solve(g, "weight").weight == 5
    assert np.array_equal(g.get_edges(), edges)
    assert (list(g.vp.keys()), g.vp["weight"].a.tolist()) == (["weight"], [1, math.inf, 3, 4])


def test_a_result_outlives_its_graph_pickles_and_prints():
    result = wedgt.solve(build_graph(3, [(0, 1), (1, 2)]))
    assert result.mask.a.tolist() == [0, 1, 0]
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy.mask) == (result, None)
    assert str(result).splitlines()[:3] == ["status   optimal", "weight   1", "vertices 1"]
    assert "&lt;b&gt;" in wedgt.Result(wedgt.Status.INFEASIBLE, method="<b>")._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "P7-free"}, "unknown method 'P7-free': no class solver covers it"),
        ({"method": "P5,bul-free"}, "cannot read 'bul'"),
        ({"method": ["P5"]}, "unknown method"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": math.nan}, "time_limit"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(wedgt.InputError, match=message):
        wedgt.solve(build_graph(1, []), **options)


@methods
def test_a_time_limit_keeps_the_best_solution(method):
    sample = families.tromino_strip(30, 30)
    result = solve_sample(sample, method=method, time_limit=1)
    assert result.status == "time_limit"
    assert 0 < result.lower_bound < result.weight == sample.weights[result.vertices].sum()


@pytest.mark.parametrize("unit", [1, 0.01, math.pi, -1e-9 / 3])
def test_the_bound_at_a_time_limit_is_in_the_callers_units(unit, monkeypatch):
    sample = families.tromino_strip(6, 6)
    g, weights = build_graph(sample.n, sample.edges), np.round(sample.weights * unit, 2 if unit == 0.01 else 30)
    least, turn, bounds = wedgt.solve(g, weights).weight, Driver._take_turn, []
    for last_turn in range(9):

        def stop(driver, part, last_turn=last_turn):
            if part.turns == last_turn:
                raise TimeUp
            turn(driver, part)

        monkeypatch.setattr(Driver, "_take_turn", stop)
        monkeypatch.setattr(schedule, "solving", lambda threads: StageTable([Stage(Relaxation, 1)]))
        monkeypatch.setattr(settings, "QUICK_WORK", -(10**9))
        bounds.append((result := wedgt.solve(g, weights)).lower_bound)
        assert result.status == "optimal" or f"bound    {bounds[-1]}" in str(result)
    assert bounds == sorted(bounds)
    assert bounds[0] < bounds[-1] <= least < bounds[-1] + 0.05 * abs(least)


def test_a_time_limit_in_the_first_search_keeps_its_solution():
    sample = families.torus(40)
    g = build_graph(sample.n, sample.edges)
    cover = cover_of(Snapshot(g, sample.weights).instance(Meter()))
    polls = []
    search_quickly(Job(cover, Meter()), Meter(watcher=lambda: polls.append(None)))

    def ring_at_the_last_poll():
        polls.pop()
        if not polls:
            raise TimeUp

    job = Job(cover, Meter())
    with pytest.raises(TimeUp):
        search_quickly(job, Meter(watcher=ring_at_the_last_poll))
    assert wedgt.is_efficient_dominating_set(g, job.solution())


def test_no_time_at_all():
    result = solve_sample(families.x3c_chordal(600, 1200), time_limit=0)
    assert (result.status, result.vertices) == ("time_limit", None)
    assert result.lower_bound == 0


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_search_that_would_not_end(threads):
    sample = families.x3c_chordal(900, 1800)
    g = build_graph(sample.n, sample.edges)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        wedgt.solve(g, sample.weights, method="search", threads=threads)


def test_the_log_names_each_stage(caplog):
    with caplog.at_level(logging.DEBUG, "wedgt"):
        assert solve_sample(families.clique_lift(5, 1200)).method == "algebra"
    assert {"propagation", "search", "algebra"} <= {message.split(":")[0] for message in caplog.messages}


def test_progress_shows_on_a_terminal_only():
    script = (
        "import wedgt, benchmarks.families as f; wedgt.core.runtime.progress.QUIET_SECONDS = 0;"
        "wedgt.solve(wedgt.as_graph(f.x3c_chordal(600, 1200).edges), time_limit=0.6)"
    )
    terminal, stream = pty.openpty()
    subprocess.run([sys.executable, "-c", script], stderr=stream, check=True)
    assert re.search(rb"\rwedgt: \d+ s, best (none|\d+), bound \d+, \w+", os.read(terminal, 4096))
    assert b"wedgt: " not in subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stderr
