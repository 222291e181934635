import signal

import pytest

from wedgt import schedule
from wedgt.core import settings
from wedgt.cover.stage import StageTable


@pytest.fixture(autouse=True, scope="session")
def heed_ctrl_c():
    """A shell starts its background jobs with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def large_graph_paths(monkeypatch):
    monkeypatch.setattr(settings, "SMALL_VERTICES", 0)


@pytest.fixture
def weak_start(large_graph_paths, monkeypatch):
    """No subset rule at the root and no first search, so that small inputs reach the later stages."""
    monkeypatch.setattr(settings, "SUBSET_WORK", -(10**9))
    monkeypatch.setattr(settings, "QUICK_WORK", -(10**9))


@pytest.fixture(params=range(len(schedule.COUNTING.stages)))
def first_stage(request, weak_start, monkeypatch):
    """Each stage of counting and of listing gets to go first."""
    first, counting, listing = request.param, schedule.COUNTING.stages, schedule.LISTING.stages
    monkeypatch.setattr(schedule, "COUNTING", StageTable(counting[first:] + counting))
    monkeypatch.setattr(schedule, "LISTING", StageTable(listing[first % len(listing) :]))
    return first
