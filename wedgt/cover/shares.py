"""What each stage has spent on a part, and whose turn is next. No choice here reads the clock."""

import time
from collections.abc import Callable, Sequence

from wedgt.core import settings
from wedgt.core.runtime._meter import UNLIMITED, Meter
from wedgt.cover.job import Part
from wedgt.cover.stage import Method, Stage


class FamilyMeter(Meter):  # type: ignore[misc,unused-ignore]
    """A meter that joins a family, as do all that are made from it, so that their work can be added up."""

    def __init__(self, deadline: float, limit: int, watcher: Callable[[], None] | None, family: list[Meter]) -> None:
        super().__init__(deadline, limit, watcher)
        self.family = family
        family.append(self)

    def limited(self, limit: int = UNLIMITED) -> Meter:
        self.poll()
        return FamilyMeter(self.deadline, limit, self.watcher, self.family)


class Account:
    """One stage on one part, with its totals. `budget` is that of its next turn."""

    def __init__(self, stage: Stage, part: Part) -> None:
        self.stage, self.part = stage, part
        self.budget = self.first_budget = max(stage.work + stage.passes * part.cover.size, 1)
        self.method: Method | None = None
        self.meters: list[Meter] = []
        self.turns, self.work, self.seconds, self.is_closed = 0, 0, 0.0, False
        self.forecast: float | None = None

    def __str__(self) -> str:
        cover, expected = self.part.cover, "" if self.forecast is None else f", expects {self.forecast:.2g} more"
        totals = f"{self.seconds:.4f} s and {self.work:.2g} work by turn {self.turns}{expected}"
        return f"{self.stage.name}: {cover.item_count} items, {cover.option_count} options, {totals}"

    def expected(self, unknown: float) -> float:
        """The work that it is taken to need, if a stage of which nothing is known is taken to need `unknown`."""
        guess = unknown / (self.stage.share if self.turns else settings.LATE_SHARE * self.stage.share)
        return guess if self.forecast is None else min(max(self.forecast, 1), settings.WORST_FORECAST * guess)

    def begin(self) -> Method:
        self.method = self.method or self.stage.method(self.part)
        return self.method

    def take_turn(self, meter: Meter) -> None:
        """A method that starts afresh gets a multiple of its last budget, and any other a share of its work so far."""
        method, started = self.begin(), time.perf_counter()
        meter.poll()
        try:
            if not method.has_ended:
                method.run(
                    max(int(self.budget / method.unit), 1),
                    FamilyMeter(meter.deadline, UNLIMITED, meter.watcher, self.meters),
                )
        finally:
            self.turns += 1
            self.work = int(method.unit * sum(each.work for each in self.meters)) + self.turns * settings.TURN_WORK
            self.seconds += time.perf_counter() - started
            budget = settings.TURN_SHARE * self.work if method.resumes else settings.RESTART_GROWTH * self.budget
            self.budget = min(max(int(budget), self.first_budget), UNLIMITED >> 8)
            self.forecast = None if method.forecast is None else method.unit * method.forecast
            if method.has_ended or self.stage.once:
                self.close()

    def close(self) -> None:
        """Take no more turns, and free whatever the method holds."""
        self.method, self.is_closed = None, True


def next_account(accounts: Sequence[Account], first_turns: Sequence[str] | None = None) -> Account:
    """The stages that open go first, unless one expects to end for about what the next of them would cost.

    After them each stage has a share, and the one that is furthest behind it goes next. The stage that expects to end
    soonest has a share of 1, and one that expects to take k times as long has 1/k, but no less than a fixed floor.
    So a stage that would settle the part alone with work W does so before any other has spent a fixed multiple of W.
    """
    rivals = [each for each in accounts if not each.is_closed and each.stage.suits(each.part)]
    if not rivals:
        raise NoStageLeft
    # Without a forecast, the longer a part has held out, the longer it is likely to.
    unknown = settings.BLIND_FORECAST * max(sum(each.work for each in accounts), 1)
    forecasts = {each: each.expected(unknown) for each in rivals}
    favourite = min(rivals, key=forecasts.__getitem__)
    openers = [each for each in rivals if not each.turns]
    if first_turns is not None:
        by_name = {each.stage.name: each for each in openers}
        openers = [by_name[name] for name in first_turns if name in by_name]
    if opener := next(iter(openers), None):
        most = settings.OPENING_PASSES * opener.part.cover.size + (0 if opener.stage.once else settings.OPENING_WORK)
        patience = settings.PATIENCE * min(opener.budget, most)
        is_near_end = favourite.forecast is not None and favourite.forecast + favourite.work / 3 < patience
        return favourite if is_near_end else opener

    def due(account: Account) -> float:
        share = max(forecasts[favourite] / forecasts[account], settings.LEAST_SHARE)
        return (account.work + account.budget / 2) / share

    return min(rivals, key=due)


class NoStageLeft(Exception):
    """The table has no stage that can settle the part."""
