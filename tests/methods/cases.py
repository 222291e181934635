"""Seeded graphs that brute force can check, and a way to run chosen stages on them."""

import random
from functools import partial

from tests.oracle import planted_edges, random_weights, relabelled
from wedgt.core.compat import build_graph
from wedgt.core.snapshot import Snapshot
from wedgt.cover.stage import Stage, StageTable
from wedgt.graphs.decide import decide, start_meter
from wedgt.graphs.solving import solve_in_stages
from wedgt.methods.algebra.equations import Algebra
from wedgt.methods.learning.clause_learning import Learning
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.search.branch_and_bound import Searching, Walking
from wedgt.methods.search.priced import PricedSearching
from wedgt.methods.treewidth.dynamic_program import TreeDecomposition

AMPLE = 10**9
SEARCH = Stage(Searching, AMPLE)
COMPLETE_STAGES = [
    Stage(partial(TreeDecomposition, max_width=63), AMPLE),
    *(Stage(partial(Algebra, prime=prime), AMPLE) for prime in (2, 3, 5, 7)),
    SEARCH,
    Stage(PricedSearching, AMPLE),
    Stage(Walking, AMPLE),
    Stage(Relaxation, AMPLE),
]
PARTIAL_STAGES = [Stage(Learning, AMPLE)]


def named(stage):
    method = getattr(stage, "method", stage)
    return getattr(method, "func", method).__name__


def solve_by(stages, g, weights):
    def method(instance, meter):
        return solve_in_stages(instance, StageTable(stages), meter)

    return decide(Snapshot(g, weights), "test", method, start_meter(None))


def cover_graph(rng):
    """A random exact-cover problem as a graph: each option has a leaf. It tends to have many solutions."""
    items = rng.randint(3, 9)
    options = [rng.sample(range(items), rng.randint(1, 3)) for _ in range(rng.randint(items, 12))]
    edges = [(items + 2 * index, item) for index, option in enumerate(options) for item in option]
    edges += [(items + 2 * index, items + 2 * index + 1) for index in range(len(options))]
    n = items + 2 * len(options)
    return n, relabelled(n, edges, rng)


def with_twins(n, edges, rng):
    for twin in range(n, n + 2):
        original = rng.randrange(twin)
        edges = [*edges, (original, twin), *((u + v - original, twin) for u, v in edges if original in (u, v))]
    return n + 2, edges


def cases(seed, count):
    """(n, edges, Graph, weights)."""
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(8, 26)
        n, edges = cover_graph(rng) if rng.random() < 0.4 else (n, planted_edges(n, rng))
        if rng.random() < 0.3:
            n, edges = with_twins(n, edges, rng)
        weights = rng.choice([random_weights(n, rng), [1] * n, [rng.randint(-9, 30) for _ in range(n)]])
        yield n, edges, build_graph(n, edges), weights
