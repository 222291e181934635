"""A method, and its row in a schedule."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Part


class Method:
    """One way to work on one part. It keeps its own state from turn to turn, and shares results through the part."""

    name: ClassVar[str]
    is_optional: ClassVar[bool] = False  # then a part can do without it, if it lacks memory, a library or a process
    resumes: ClassVar[bool] = False  # then a turn goes on where the last one ended, and may be short
    unit: ClassVar[float] = 1  # how many times as long as usual a unit of its work takes, by measurement

    def __init__(self, part: Part) -> None:
        self.part, self.cover = part, part.cover
        self.has_ended = False  # it has nothing left to try
        self.forecast: float | None = None  # the work that it still needs to settle the part, if it can tell

    def run(self, budget: int, meter: Meter) -> None:
        """Do about `budget` work. It may end by raising BudgetSpent, or a Refutation of all below the cutoff."""
        raise NotImplementedError


def extrapolated(work: float, before: float, after: float) -> float:
    """The work that takes a distance from `after` to 0, if this much took it there from `before`."""
    return work * max(after, 0) / (before - after) if after < before < math.inf else math.inf


@dataclass(frozen=True)
class Stage:
    """A row of a schedule. Its first budget is `work`, and `passes` over the part.

    It takes turns while it `suits` what is known of the part, or only one if `once`. No test of shape belongs in that.
    `share` scales its share of the work while it has no forecast.
    """

    method: Callable[[Part], Method]
    work: int = 0
    passes: int = 0
    _: KW_ONLY
    name: str = ""
    suits: Callable[[Part], bool] = lambda part: True
    once: bool = False
    share: float = 1.0


@dataclass(frozen=True)
class StageTable:
    """`first_turns` names the stages that open on a part, in order. The others get their first turns by their shares.

    It is asked before each turn, and only the first mention of a stage counts. By default all open, as they are listed.
    """

    stages: Sequence[Stage]
    first_turns: Callable[[Part], Sequence[str] | None] = lambda part: None
