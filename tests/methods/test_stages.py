"""Each stage alone against brute force. Small graphs never reach the late ones, so the early ones are disabled."""

import random
from dataclasses import replace
from functools import partial

import pytest

from tests.methods.cases import AMPLE, COMPLETE_STAGES, PARTIAL_STAGES, SEARCH, cases, named, solve_by
from tests.oracle import assert_right, random_weights, small_graphs
from wedgt import schedule
from wedgt.classes.stages import lifted_classes
from wedgt.core import settings
from wedgt.cover.stage import Stage
from wedgt.graphs.covers import ClassSolvers, FirstFit
from wedgt.methods.learning.clause_learning import Learning

GRAPH_STAGES = [
    Stage(FirstFit, suits=lambda part: not part.is_weighted),
    Stage(partial(ClassSolvers, solvers=lifted_classes), AMPLE),
]

pytestmark = pytest.mark.usefixtures("weak_start")


@pytest.mark.parametrize("stage", COMPLETE_STAGES, ids=named)
def test_stage_alone(stage):
    rng = random.Random(1)
    atlas = [(n, edges, g, random_weights(n, rng)) for n, edges, g in small_graphs()]
    decided = 0
    for n, edges, g, weights in [*atlas, *cases(2, 400)]:
        result = solve_by([stage], g, weights)
        assert_right(result, n, edges, weights)
        decided += result.method not in ("propagation", "counting")
    assert decided > 400


@pytest.mark.parametrize("stage", PARTIAL_STAGES + GRAPH_STAGES, ids=named)
def test_partial_stage_claims_only_what_is_true(stage):
    decided = 0
    for n, edges, g, weights in cases(4, 400):
        result = solve_by([stage, SEARCH], g, weights)
        assert_right(result, n, edges, weights)
        decided += result.method not in ("search", "propagation", "counting")
    assert decided > 5


def test_methods_for_graphs_on_parts_that_were_narrowed():
    narrowed = 0
    for n, edges, g, weights in cases(8, 600):
        result = solve_by([Stage(Learning, AMPLE), *GRAPH_STAGES, SEARCH], g, weights)
        assert_right(result, n, edges, weights)
        narrowed += "clause learning+class solvers" in result.method
    assert narrowed > 5


@pytest.mark.parametrize("budget", [1, 30, 300, 3000])
def test_tiny_budgets_change_no_answer(budget, monkeypatch):
    for name in ("SERIAL_WORK", "SLICE_PASSES", "WALK_PASSES", "WALK_WORK"):
        monkeypatch.setattr(settings, name, 0)
    stages = [replace(stage, work=budget, passes=0) for stage in schedule.solving(1).stages]
    for n, edges, g, weights in cases(budget, 200):
        assert_right(solve_by(stages, g, weights), n, edges, weights)


def test_the_lift_in_auto_decides_when_no_other_stage_does():
    """Its first budgets are too small, so this needs them to grow."""
    rows = [row for row in schedule.solving(1).stages if row.name == "lift"]
    stages, lifted = [replace(row, work=1, passes=0) for row in rows], 0
    for n, edges, g, weights in cases(5, 100):
        assert_right(result := solve_by(stages, g, weights), n, edges, weights)
        lifted += result.method == "class solvers"
    assert lifted > 30
