"""wedgt with one row of its schedule alone, or without one row or one test of shape. The linear-time steps stay."""

from dataclasses import replace
from unittest.mock import patch

from benchmarks.solvers import Call
from wedgt import schedule
from wedgt.cover.shares import NoStageLeft
from wedgt.cover.stage import StageTable

SHAPE_TESTS = ["square", "regular", "wide", "large"]


def altered(table: StageTable, change: str) -> StageTable:
    """`change` is "only NAME" or "without NAME"."""
    mode, _, name = change.partition(" ")
    if mode == "without":
        return replace(table, stages=[row for row in table.stages if row.name != name])
    return StageTable([replace(row, suits=lambda part: True) for row in table.stages if row.name == name])


def changed(call: Call, change: str) -> Call:
    """It gives NotImplemented if the rows run out of things to try. No part passes a test of shape that is left out."""
    solving, counting = altered(schedule.solving(1), change), altered(schedule.COUNTING, change)
    tests = {f"_is_{name}": lambda part: False for name in SHAPE_TESTS if change == f"without {name}"}

    def changed_call() -> object:
        with patch.multiple(schedule, solving=lambda threads: solving, COUNTING=counting, **tests):
            try:
                return call()
            except NoStageLeft:
                return NotImplemented

    return changed_call
