"""Living beside other code, and without a library, a process, memory or threads."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import highspy
import pytest

import wedgt
from tests.cover.test_engine import assert_solves
from tests.methods.cases import AMPLE, SEARCH, solve_by
from tests.methods.test_symmetry import hamming
from tests.project import ROOT
from wedgt import schedule
from wedgt.core import settings
from wedgt.core.compat import build_graph
from wedgt.core.runtime import children
from wedgt.cover.stage import Stage, StageTable
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.relaxation.simplex import Simplex
from wedgt.methods.search.branch_and_bound import Searching
from wedgt.methods.symmetry.orbits import Orbits, Quotients
from wedgt.methods.treewidth.dynamic_program import TreeDecomposition

pytestmark = pytest.mark.usefixtures("weak_start")
RELAXATION = Stage(Relaxation, AMPLE)


def users_highs_runs(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVariable(0, 1, 1)
    return highs.run() == highspy.HighsStatus.kOk


def on_a_new_thread(test):
    """It has no scheduler yet."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(test).result()


def out_of_memory(*arguments):
    raise MemoryError


@pytest.mark.parametrize("large_rows", [0, 2000])
def test_the_users_highs_may_choose_its_threads_afterwards(large_rows, monkeypatch):
    def test():
        assert "relaxation" in assert_solves([RELAXATION], 1, 40)
        assert users_highs_runs(37)

    monkeypatch.setattr(settings, "LARGE_ROWS", large_rows)
    on_a_new_thread(test)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_users_scheduler_stays_and_does_not_hinder(threads, monkeypatch):
    def run(simplex, ceiling):
        endings.append((yield from real_run(simplex, ceiling)))
        return endings[-1]

    def test():
        assert users_highs_runs(threads)
        assert_solves([RELAXATION], 1, 40)
        assert not users_highs_runs(threads + 1)

    endings, real_run = [], Simplex.run
    monkeypatch.setattr(Simplex, "run", run)
    on_a_new_thread(test)
    assert "OPTIMAL" in {each.name for each in endings}


def test_a_solve_goes_on_without_highspy(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.warns(RuntimeWarning, match="without the stage 'relaxation': highspy cannot be imported.*OR-Tools"):
        assert "relaxation" not in assert_solves([RELAXATION, SEARCH], 1, 40)


def test_only_an_optional_stage_may_run_out_of_memory(monkeypatch):
    monkeypatch.setattr(TreeDecomposition, "run", out_of_memory)
    with pytest.warns(RuntimeWarning, match="'tree decomposition': out of memory"):
        assert_solves([Stage(partial(TreeDecomposition, max_width=12)), Stage(Searching, 1)], 1, 40)
    monkeypatch.setattr(Searching, "run", out_of_memory)
    with pytest.raises(MemoryError):
        assert_solves([SEARCH], 1, 40)


@pytest.mark.filterwarnings("ignore:going on without")
@pytest.mark.parametrize("executable", ["", "/bin/false"])
def test_only_classes_need_the_process_of_bliss(executable, monkeypatch):
    monkeypatch.setattr(children, "_idle", {})
    monkeypatch.setattr(sys, "executable", executable)
    monkeypatch.setattr(schedule, "COUNTING", StageTable([Stage(Orbits, AMPLE), *schedule.COUNTING.stages]))
    monkeypatch.setattr(schedule, "LISTING", StageTable(schedule.LISTING.stages[2:]))
    g = build_graph(*hamming(7, 2))
    with pytest.warns(RuntimeWarning, match="the process that runs igraph"):
        assert solve_by([Stage(Quotients, AMPLE), Stage(Orbits, AMPLE), SEARCH], g, None).weight == 16
        assert wedgt.count(g) == len(list(wedgt.solutions(g))) == 240
    with pytest.raises(ChildProcessError, match="igraph"):
        wedgt.count(g, up_to_symmetry=True)


@pytest.mark.filterwarnings("ignore:going on without")
@pytest.mark.parametrize("room", [0, 1])
def test_a_solve_does_without_threads_that_cannot_start(room, monkeypatch):
    def start(thread):
        if threading.active_count() >= before + room:
            refused.append(thread)
            raise RuntimeError("can't start new thread")
        real_start(thread)

    before, refused, real_start = threading.active_count(), [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", start)
    monkeypatch.setattr(settings, "LARGE_ROWS", 0)
    monkeypatch.setattr(settings, "SLICE_PASSES", 1)
    monkeypatch.setattr(settings, "SERIAL_WORK", 0)
    assert_solves([Stage(Relaxation, 1), Stage(partial(Searching, threads=4), 1)], 1, 40)
    g = build_graph(*hamming(7, 2))
    assert solve_by([Stage(partial(Searching, threads=4), 1000)], g, list(range(128))).weight == 8 * 127
    assert refused or room


def test_a_batch_without_threads_is_out_of_memory(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(MemoryError):
        list(wedgt.solve_many([ROOT / "examples/petersen.gr"], jobs=2))
