"""A count is the same on any number of threads."""

import itertools
import math
import threading
from functools import partial

import networkx as nx
import numpy as np
import pytest

import wedgt
from benchmarks import families
from tests.cover.covers import covers, make_cover
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.compat import build_graph
from wedgt.core.runtime._meter import Meter
from wedgt.cover.stage import Stage, StageTable
from wedgt.methods.counting import counts
from wedgt.methods.counting.branches import branches
from wedgt.methods.treewidth.dynamic_program import TreeDecomposition

pytestmark = pytest.mark.usefixtures("weak_start")


@pytest.fixture(params=["bitsets", "backtracker"])
def splits(request, monkeypatch):
    """Count by short turns of backtracking alone, and collect how many branches each split gives."""
    sizes = []

    def watched(*arguments):
        sizes.append(len(paths := branches(*arguments)))
        return paths

    monkeypatch.setattr(settings, "BITSET_WORDS", 10**9 if request.param == "bitsets" else 0)
    monkeypatch.setattr(settings, "BYTES_PER_THREAD", 1)
    monkeypatch.setattr(schedule, "COUNTING", StageTable([Stage(counts.CountByBacktracking, 5)]))
    monkeypatch.setattr(settings, "SERIAL_WORK", 0)
    monkeypatch.setattr(counts, "branches", watched)
    return sizes


@pytest.mark.parametrize("threads", [2, 5])
def test_branches_of_small_covers_against_brute_force(splits, threads):
    for cover, solutions, _ in covers(threads, 150, 11):
        assert schedule.count_covers(cover, Meter(), threads=threads) == len(solutions)
    assert len(splits) > 30


def test_more_solutions_than_branches(splits):
    pairs = list(itertools.combinations(range(12), 2))
    matchings = make_cover(12, pairs, [0] * len(pairs))
    assert {schedule.count_covers(matchings, Meter(), threads=threads) for threads in (1, 2, 3)} == {11 * 9 * 7 * 5 * 3}
    assert min(splits) >= 2 * settings.BRANCHES_PER_THREAD


def test_large_products_of_twins_in_branches(splits):
    for thirds, twins in [(21, 5), (22, 5), (31, 3), (40, 3)]:
        blown_up = nx.lexicographic_product(nx.cycle_graph(3 * thirds), nx.complete_graph(twins))
        assert wedgt.count(blown_up, threads=3) == 3 * twins**thirds
    assert splits


def union(samples):
    offsets = np.cumsum([0, *(sample.n for sample in samples)])
    return build_graph(offsets[-1], np.vstack([each.edges + at for each, at in zip(samples, offsets, strict=False)]))


def test_components_are_counted_side_by_side(first_stage):
    samples = [families.hypercube(7), families.torus(2), families.clique_lift(5, 120), families.circulant(90, [1])]
    assert wedgt.count(union(samples), threads=3) == 240 * 10 * 6 * 3
    assert wedgt.count(union([*samples, families.random_regular(3, 40, 1)]), threads=3) == 0


def test_a_time_limit_ends_all_threads(splits):
    before, endless = threading.active_count(), families.tromino_strip(6, 30)
    for g in union([endless]), union([endless] * 3):
        with pytest.raises(TimeoutError):
            wedgt.count(g, threads=3, time_limit=0.1)
        assert threading.active_count() == before


def test_the_number_of_threads_is_checked():
    with pytest.raises(wedgt.InputError, match="threads"):
        wedgt.count(nx.path_graph(3), threads=0)


@pytest.mark.parametrize("lengths", [[10, 11], [89, 90], [91, 92], [93, 300]])
def test_tables_count_beyond_a_machine_word(lengths, monkeypatch):
    """The domino tilings of a strip of width 2 are Fibonacci numbers, which pass 2**63 at length 92."""
    fibonacci = [1, 1]
    while len(fibonacci) <= max(lengths):
        fibonacci.append(fibonacci[-2] + fibonacci[-1])
    strips = nx.disjoint_union_all(map(nx.ladder_graph, lengths))
    dominoes = make_cover(len(strips), list(strips.edges), [0] * len(strips.edges))
    monkeypatch.setattr(schedule, "COUNTING", StageTable([Stage(partial(TreeDecomposition, max_width=12), 10**7)]))
    assert schedule.count_covers(dominoes, Meter(), threads=2) == math.prod(fibonacci[each] for each in lengths)
