"""Give the stages of a table turns on the parts of a job, until all are settled."""

import logging
import math
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from wedgt.core.errors import BudgetSpent
from wedgt.core.runtime._meter import Meter
from wedgt.core.runtime.progress import describe
from wedgt.core.runtime.threads import side_by_side
from wedgt.cover.job import Job, Part
from wedgt.cover.marks import SETTLED
from wedgt.cover.problem import Matrix
from wedgt.cover.refutations import Refutation
from wedgt.cover.shares import Account, next_account
from wedgt.cover.stage import StageTable

logger = logging.getLogger("wedgt")


class Driver:
    """Exact, since parts are independent and each stage is. Some stage must settle any part, given enough work.

    `opening` is a quick pass over all parts of a job. Budgets count work, so the same input takes the same way, unless
    bliss overruns. `deciders` collects the names of the methods that settled or narrowed a part.
    """

    def __init__(
        self, opening: Callable[[Job, Meter], None], table: StageTable, meter: Meter, threads: int = 1
    ) -> None:
        self.opening, self.table, self.meter, self.threads = opening, table, meter, threads
        self.deciders: list[str] = []

    def solve(self, job: Job) -> None:
        """Settle every part, or raise a Refutation."""
        self._open(job)
        if len(job.outcome) and (SETTLED in job.outcome or not any(job.open_parts())):
            self.deciders.append("search")
        self.finish(job)

    def finish(self, whole: Job | Part) -> None:
        """Parts take their turns side by side on `threads`. That is only for counting, where they share no cutoff."""
        while parts := list(whole.open_parts()):
            fewest = min(part.turns for part in parts)
            due = sorted((part for part in parts if part.turns == fewest), key=lambda part: part.cover.size)
            for part in due:
                part.threads = self.threads if len(due) == 1 else 1
            side_by_side(lambda part: self._take_turn(part) if part.is_open() else None, due, self.threads)

    def _open(self, job: Job) -> None:
        if job.presolved.parts:
            with logged("search", job.presolved.parts.cover, self.meter):
                self.opening(job, self.meter)

    def _take_turn(self, part: Part) -> None:
        part.accounts = part.accounts or [Account(stage, part) for stage in self.table.stages]
        part.turns += 1
        account = next_account(part.accounts, self.table.first_turns(part))
        name = account.begin().name
        try:
            self._run(account)
            if part.remainder and part.is_open():
                self._narrow(part)
        except Refutation as refutation:
            part.settle(refutation)
        if part.narrowed or not part.is_open():
            part.accounts = []
            if name not in self.deciders:
                self.deciders.append(name)

    def _run(self, account: Account) -> None:
        """An optional method that fails gets no more turns on its part. What it has shared so far still holds."""
        method = account.begin()
        describe(self.meter, method.name)
        try:
            with suppress(BudgetSpent):
                account.take_turn(self.meter)
        except (ChildProcessError, ImportError, MemoryError) as error:
            if not method.is_optional:
                raise
            warn_of_lost_stage(method.name, error)
            account.close()
        finally:
            logger.debug("%s", account)

    def _narrow(self, part: Part) -> None:
        assert part.remainder
        part.narrowed = job = Job(part.remainder, self.meter, part.job.wants_all, part)
        self._open(job)
        if part.cutoff < math.inf:
            job.share_cutoff(int(part.cutoff))


@contextmanager
def logged(stage: str, matrix: Matrix, meter: Meter) -> Iterator[None]:
    describe(meter, stage)
    started = time.perf_counter()
    try:
        yield
    finally:
        seconds = time.perf_counter() - started
        logger.debug("%s: %d items, %d options, %.4f s", stage, matrix.item_count, matrix.option_count, seconds)


def warn_of_lost_stage(stage: str, error: Exception) -> None:
    cause = "out of memory" if isinstance(error, MemoryError) else error
    warnings.warn(f"going on without the stage {stage!r}: {cause}", RuntimeWarning, stacklevel=1)
