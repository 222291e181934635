"""Branch and cut on covers that are large enough to need cuts, pricing and a tree, against a dynamic program."""

import itertools
import math
import random
import threading
from contextlib import suppress

import highspy
import numpy as np
import pytest

import wedgt
from benchmarks import covers as families
from benchmarks import sweep
from tests.cover.covers import covers, make_cover
from tests.methods.cases import AMPLE
from tests.methods.larger_covers import assert_solves, solved_covers
from wedgt.core import settings
from wedgt.core.compat import build_graph
from wedgt.core.runtime._meter import Meter, stop_requested
from wedgt.cover.job import Job
from wedgt.cover.refutations import Exhausted
from wedgt.cover.stage import Stage, StageTable
from wedgt.graphs.solving import solve_cover
from wedgt.methods.relaxation._cut_tree import CutTree
from wedgt.methods.relaxation._cuts import OddSets, halved_row
from wedgt.methods.relaxation._prices import evaluate, moved
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.relaxation.gomory import rounded
from wedgt.methods.relaxation.program import NOTHING, Program, Start
from wedgt.methods.relaxation.simplex import Ending, Simplex
from wedgt.methods.relaxation.tree import Tree
from wedgt.methods.search._bitsets import BitSearch
from wedgt.methods.search.local_search import LocalSearch

ALONE = [Stage(Relaxation, AMPLE)]


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"CUT_ROUNDS": 0, "DISCARDING_SHARE": 2},
        {"CUT_ROUNDS": 0, "DISCARDING_SHARE": 2, "ITEMS_PER_PAIR": 1, "FIRST_WIDTH": 0.1, "WIDENING": 1},
        {"MAX_CUT_ITEMS": 1, "CUT_PARTNERS": 0},
        {"CUT_ROUNDS": 0, "SEARCH_NODES": 0.001, "HEURISTIC_SHARE": 100},
        {"MIN_COLUMNS": 2, "COLUMNS_PER_ITEM": 0, "SIMPLEX_SLICE_WORK": 0},
        {"CUT_ROUNDS": 1, "MAX_TREE_BYTES": 3000, "COOLING_STEPS": 0, "PRICING_ROUNDS": 1},
        {"LARGE_ROWS": 0, "WIDE": 0, "DISCARDING_SHARE": 0.1},
    ],
    ids=lambda changes: ",".join(changes),
)
def test_the_relaxation_alone(changes, monkeypatch):
    for name, value in changes.items():
        monkeypatch.setattr(settings, name, value)
    trees, explore = [], Tree.explore
    monkeypatch.setattr(Tree, "explore", lambda tree: trees.append(tree) or explore(tree))
    assert_solves(ALONE)
    assert len(trees) > 10


@pytest.mark.usefixtures("weak_start")
@pytest.mark.parametrize("fault", ["noise", "nonsense", "false endings"])
def test_nothing_rests_on_what_highs_says(fault, monkeypatch):
    rng, solution, run = np.random.default_rng(0), Simplex.solution, Simplex.run

    def wrong_solution(simplex):
        values, prices, basis = solution(simplex)
        if fault == "noise":
            return values, prices + rng.normal(0, 0.05, len(prices)), basis
        return rng.permutation(values), rng.choice([math.nan, math.inf, -1e200, 1e9, 0, -1], len(prices)), basis

    def wrong_ending(simplex, ceiling):
        yield from run(simplex, ceiling)
        return rng.choice(list(Ending))

    monkeypatch.setattr(settings, "PRICING_ROUNDS", 2)
    monkeypatch.setattr(settings, "QUICK_PASSES", 10**9)  # lets the tree's exact search finish
    monkeypatch.setattr("wedgt.graphs.solving.search_quickly", lambda job, _: [*map(job.part, range(len(job.outcome)))])
    if fault == "false endings":
        monkeypatch.setattr(Simplex, "run", wrong_ending)
        monkeypatch.setattr(Simplex, "ray", lambda simplex: rng.normal(size=simplex.row_count))
    else:
        monkeypatch.setattr(Simplex, "solution", wrong_solution)
    assert_solves(ALONE, step=3)


@pytest.mark.usefixtures("weak_start")
def test_the_tree_ends_even_if_highs_and_the_search_give_nothing(monkeypatch):
    def fail(simplex, ceiling):
        yield
        return Ending.FAILED

    monkeypatch.setattr(Simplex, "run", fail)
    monkeypatch.setattr(settings, "SLICE_PASSES", 0)
    assert_solves(ALONE, step=15)


def test_the_deadline_ends_a_slice_that_highs_does_not(monkeypatch):
    def stuck(highs):
        meter.poll()
        stop_requested.set()
        released.wait(60)

    meter, released = Meter(), threading.Event()
    monkeypatch.setattr(settings, "LARGE_ROWS", 0)
    monkeypatch.setattr(highspy.Highs, "run", stuck)
    sample = families.tiling("trominoes", 9, 9)
    cover = make_cover(81, np.split(sample.items, sample.start[1:-1]), sample.costs)
    try:
        assert solve_cover(cover, StageTable(ALONE), meter).status == "time_limit"
        assert any(thread.name.startswith("ThreadPool") for thread in threading.enumerate())
    finally:
        stop_requested.clear()
        released.set()


def test_bounds_are_those_of_plain_integers():
    rng = random.Random(1)
    for cover, _ in solved_covers():
        steps = [rng.randint(-(2**52), 2**52) * 2.0 ** rng.choice([-30, -20, 4]) for _ in range(cover.item_count)]
        prices = moved(np.zeros((cover.item_count, 2), np.int64), np.array(steps), cover.item_count)
        exact, live = [int(step * 2**30) for step in steps], np.arange(0, cover.option_count, 9, dtype=np.int32)
        paid = [sum(exact[item] for item in cover.items_of(np.array([option]))) for option in live]
        reduced = [(int(cover.cost[option]) << 30) - price for option, price in zip(live, paid, strict=True)]
        value = sum(exact) + sum(min(each, 0) for each in reduced)
        limit = np.ones(cover.item_count, np.int64)
        least, _, if_chosen, _ = evaluate(*cover.sides[2:], limit, cover.cost, prices, live)
        assert [least, *if_chosen] == [-(-(value + max(each, 0)) >> 30) for each in [0, *reduced]]


def test_an_odd_cycle_is_cut_off():
    ring = make_cover(7, [[item, (item + 1) % 7] for item in range(7)] + [[0, 2, 4, 6], [0, 1, 3]], [0] * 9)
    support = ring.restricted(np.arange(7), np.arange(7))
    assert OddSets(support, np.full(7, 0.5), Meter()).find(0) == {tuple(range(7)): 0}
    row = halved_row(ring, np.arange(7, dtype=np.int32), np.ones(9, np.uint8))
    assert np.bincount(row).tolist() == [1] * 7 + [2, 1]


def leak_of(items, options, values):
    return sum(value for option, value in zip(options, values, strict=True) if len(set(option) & set(items)) % 2)


@pytest.mark.parametrize("largest", [2, 5])
def test_the_cut_tree_finds_the_least_leak_of_a_matching_and_never_understates_one(largest):
    rng, violated = random.Random(largest), 0
    for _ in range(150):
        count = rng.randint(3, 9)
        options = [rng.sample(range(count), rng.randint(1, min(largest, count))) for _ in range(3 * count)]
        options += [[item] for item in range(count)]
        values = np.array([rng.choice([0.02, 0.2, 0.6, 1.4]) / largest for _ in options])
        found = CutTree(make_cover(count, options, [0] * len(options)), values, Meter()).odd_sets()
        assert all(len(items) % 2 and leak_of(items, options, values) <= found[items] + 1e-9 for items in found)
        odd_sets = (items for size in range(1, count + 1, 2) for items in itertools.combinations(range(count), size))
        if largest == 2 and (least := min(leak_of(items, options, values) for items in odd_sets)) < 0.95:
            assert min(found.values()) == pytest.approx(least)
        violated += bool(found)
    assert violated > 30


@pytest.mark.parametrize(("groups", "size"), [(4, 11), (8, 15)])
def test_odd_groups_behind_moats_need_no_tree(groups, size, monkeypatch):
    networkx = pytest.importorskip("networkx")
    sample = sweep.clusters(groups, size)
    ends = sample.items.reshape(-1, 2)
    g = networkx.Graph(
        [(*pair, {"weight": cost}) for pair, cost in zip(ends.tolist(), sample.costs.tolist(), strict=True)]
    )
    least = sum(g.edges[pair]["weight"] for pair in networkx.min_weight_matching(g))
    monkeypatch.setattr(Tree, "_next", None)
    cover = make_cover(groups * size, ends, sample.costs)
    assert cover.cost_of(solve_cover(cover, StageTable(ALONE), Meter()).chosen) == least


def graph_of(cover):
    sample = cover.graph()
    return build_graph(sample.n, sample.edges), sample.weights


@pytest.mark.parametrize("weighted", [False, True])
def test_a_ray_refutes_a_mutilated_board_under_any_weights(weighted):
    g, _ = graph_of(families.mutilated_board(20))
    result = wedgt.solve(g, np.random.default_rng(0).random(g.num_vertices()) if weighted else None)
    assert (result.status, result.lower_bound) == ("infeasible", None)
    assert result.method == "relaxation" or not weighted
    assert wedgt.count(g) == 0


@pytest.mark.parametrize(
    "weigh",
    [lambda cost: cost, lambda cost: cost * math.pi, lambda cost: cost * (2**44 + 1), lambda cost: cost + 2**50],
    ids=["small", "floats", "huge", "nearly equal"],
)
def test_all_sizes_of_weights_give_the_same_tiling(weigh):
    g, costs = graph_of(families.tiling("trominoes", 12, 12))
    result = wedgt.solve(g, np.where(costs, weigh(costs), 0))
    assert (result.status, costs[result.vertices].sum(), result.lower_bound) == ("optimal", 807, result.weight)


def test_the_local_search_comes_near_the_optimum_of_a_tiling():
    sample = families.tiling("trominoes", 12, 12)
    cover = make_cover(144, np.split(sample.items, sample.start[1:-1]), sample.costs)
    part = Job(cover, Meter()).part(0)
    part.offer(next(BitSearch(part.cover, Meter())))
    assert part.cutoff > 2000
    LocalSearch(part).run(10**8, Meter())
    assert sorted(part.cover.items_of(part.best)) == list(range(144))
    assert 807 <= part.cutoff < 1000


def test_rounding_any_multipliers_gives_a_valid_cut():
    rng, binding = np.random.default_rng(0), 0
    for cover, solutions, _ in covers(5, 300):
        program, is_live = Program(cover, Meter()), np.ones(cover.option_count, bool)
        for _ in range(4):  # later cuts are made from earlier ones too
            multipliers = rng.choice([1 / 2, -1 / 3, 2 / 3, 0, 1e30, math.nan, -1e-9, rng.random()], len(program.limit))
            if cut := rounded(program, multipliers, is_live):
                sums = [np.isin(cut.options, solution).sum() for solution in solutions]
                assert max(sums, default=0) <= cut.limit
                binding += 0 < cut.limit in sums
                program.with_cuts(Start(np.zeros((len(program.limit), 2), np.int64), NOTHING, NOTHING), [cut])
    assert binding > 100


def test_the_number_of_options_is_rounded_up():
    """Any three of 13 items, or fewer, are an option, so the relaxation takes 13/3 of them."""
    options = [option for size in (1, 2, 3) for option in itertools.combinations(range(13), size)]
    part = Job(make_cover(13, options, [1000 + sum(option) % 2 for option in options]), Meter()).part(0)
    method = Relaxation(part)
    with suppress(Exhausted):
        while method.tree is None and not part.is_settled:
            method.run(1, Meter())
    assert part.bound >= 5000
