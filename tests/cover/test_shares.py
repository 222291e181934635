"""The shares of stages that do nothing but spend their budgets."""

import itertools
import math

import pytest

from benchmarks.alone import SHAPE_TESTS
from tests.cover.covers import make_cover
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Job
from wedgt.cover.shares import Account, NoStageLeft, next_account
from wedgt.cover.stage import Method, Stage

FIRST = 10**6


def stage(name, needs=math.inf, says=None, resumes=True, **keywords):
    """It ends once it has done `needs` work, in one turn unless it resumes. `says` maps what is left to a forecast."""

    class Spending(Method):
        done = 0

        def run(self, budget, meter):
            self.done *= resumes
            meter.limited().charge(spent := min(budget, needs - self.done))
            self.done += spent
            self.part.is_settled = self.done == needs
            self.forecast = says and says(needs - self.done * resumes)

    Spending.resumes = resumes
    return Stage(Spending, keywords.pop("work", FIRST), name=name, **keywords)


def ring_part(costs):
    return Job(make_cover(9, [[(v + step) % 9 for step in range(3)] for v in range(9)], costs), Meter()).part(0)


def played(*stages, first_turns=None):
    """The names in the order of their turns, and the work of each."""
    part = ring_part([0] * 9)
    accounts, order = [Account(each, part) for each in stages], []
    while not part.is_settled:
        (account := next_account(accounts, first_turns)).take_turn(Meter())
        order.append(account.stage.name)
    return order, {account.stage.name: account.work for account in accounts}


def test_shape_orders_only_the_first_turns():
    stages = [stage("late", 10**10), stage("once", once=True), stage("a"), stage("unsuited", suits=lambda part: False)]
    order, work = played(*stages, first_turns=["unsuited", "a", "once", "a"])
    assert order[:2] == ["a", "once"]
    assert (order.count("once"), order.count("unsuited")) == (1, 0)
    assert 0.5 < work["a"] / work["late"] < 2


def test_a_true_forecast_takes_most_of_the_work():
    _, work = played(stage("blind"), stage("hopeless", says=lambda left: left), stage("best", 10**9, lambda left: left))
    assert sum(work.values()) < 1.5 * work["best"]


@pytest.mark.parametrize("resumes", [True, False])
@pytest.mark.parametrize("needs", [10**7, 10**10, 10**14])
@pytest.mark.parametrize("says", [None, lambda left: math.inf])
def test_no_false_forecast_starves_a_stage(needs, resumes, says):
    """Nor does a first budget so large that the boaster seems to end sooner."""
    best = stage("best", needs, says, resumes, share=1 / 16)
    boaster, dear = stage("boaster", says=lambda left: 1), stage("dear", work=10**4 * FIRST, once=True, needs=2e10)
    _, work = played(boaster, dear, best, first_turns=["boaster", "dear"])
    assert work["boaster"] < 6 * needs / settings.LEAST_SHARE


def test_a_table_that_runs_out_says_so():
    with pytest.raises(NoStageLeft):
        played(stage("once", once=True))


@pytest.mark.parametrize("table", [schedule.solving(1), schedule.COUNTING, schedule.LISTING])
def test_each_row_has_a_name_of_its_own(table):
    assert len({row.name for row in table.stages} - {""}) == len(table.stages)


@pytest.mark.parametrize("table", [schedule.solving(1), schedule.COUNTING])
def test_shape_names_only_rows_and_shuts_none_out(table, monkeypatch):
    for costs in [0] * 9, [1, 2, 3] * 3:
        part, suited = ring_part(costs), set()
        for answers in itertools.product([False, True], repeat=len(SHAPE_TESTS)):
            for name, answer in zip(SHAPE_TESTS, answers, strict=True):
                monkeypatch.setattr(schedule, f"_is_{name}", lambda part, answer=answer: answer)
            assert set(table.first_turns(part)) <= {row.name for row in table.stages}
            suited.add(tuple(row.suits(part) for row in table.stages))
        assert len(suited) == 1
