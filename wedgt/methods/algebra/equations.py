"""A solution satisfies Ax = 1 modulo every prime, which often leaves few candidates or none."""

import logging
from contextlib import suppress

import numpy as np

from wedgt.core import settings
from wedgt.core.errors import BudgetSpent
from wedgt.core.runtime._meter import Meter
from wedgt.cover.job import Part
from wedgt.cover.problem import Cover
from wedgt.cover.refutations import Insoluble
from wedgt.cover.stage import Method
from wedgt.methods.algebra._affine import AffineSearch
from wedgt.methods.algebra._dense import Echelon
from wedgt.methods.algebra._field import Field
from wedgt.methods.algebra._peeling import Peeling

logger = logging.getLogger("wedgt")


class Algebra(Method):
    """Walks through the solutions modulo a prime. If they are too many, rules out the options that are in none."""

    name = "algebra"
    is_optional = True

    def __init__(self, part: Part, prime: int = 2, max_dimension: int = settings.MAX_DIMENSION) -> None:
        super().__init__(part)
        self.prime, self.max_dimension = prime, max_dimension

    def run(self, budget: int, meter: Meter) -> None:
        # Equations with too many solutions to walk can still have none, unless the part has one.
        if self.part.best is not None and self.cover.option_count - self.cover.item_count > self.max_dimension:
            self.has_ended = True
            return
        try:
            space = solve_equations(self.cover, self.prime, self.max_dimension, budget, meter)
        except BudgetSpent as stop:
            self.forecast, self.has_ended = next(iter(stop.args), None), not stop.args
            return
        self.forecast = None
        self.use(space, budget, meter)

    def use(self, space: AffineSearch, budget: int, meter: Meter) -> None:
        self.has_ended = True
        budget = min(budget, settings.WALK_WORK + settings.WALK_PASSES * self.cover.size)
        space.meter = meter.limited(budget)
        with suppress(BudgetSpent):
            for options in space:
                self.part.offer(options)
                if self.part.is_settled:
                    return
            raise Insoluble(self.prime, searched=True)
        self.probe(space, meter.limited(budget))

    def probe(self, space: AffineSearch, meter: Meter) -> None:
        """Rule out the options that `space` refutes before the meter runs out."""
        ruled_out = np.zeros(self.cover.option_count, bool)
        space.meter = meter
        with suppress(BudgetSpent):
            space.probe(ruled_out.view(np.uint8))
        self.part.rule_out(ruled_out)


def solve_equations(cover: Cover, prime: int, max_dimension: int, budget: int, meter: Meter) -> AffineSearch:
    """The solutions modulo `prime` of a one-part cover, in O(core^3 / 64) time after sparse elimination.

    Raises Insoluble if there are none, and BudgetSpent at once if they would be too many or too dear. If a
    larger budget would do, that carries it.
    """
    if cover.option_count - cover.item_count > settings.MAX_DIMENSION:
        raise BudgetSpent
    field = Field(prime)
    peeling, echelon = eliminated(cover, field, budget, meter)
    free = echelon.free_columns(columns := peeling.parameter_count + 1)
    core = peeling.leftover_count, peeling.parameter_count
    logger.debug("modulo %d: a core of %d by %d, dimension %d", prime, *core, len(free) - 1)
    if columns - 1 not in free:
        raise Insoluble(prime)
    if len(free) - 1 > max_dimension or field.words_for(len(free)) * cover.option_count > settings.MAX_DENSE_WORDS:
        raise BudgetSpent
    forms = peeling.forms(field, echelon.kernel(free), meter)
    return AffineSearch(cover, field, forms, len(free) - 1, meter)


def eliminated(cover: Cover, field: Field, budget: int, meter: Meter) -> tuple[Peeling, Echelon]:
    """Sparse elimination, and then dense elimination of what is left. BudgetSpent at once if that would be too dear."""
    peeling = Peeling(cover, meter)
    rows, words = peeling.leftover_count, field.words_for(peeling.parameter_count + 1)
    if rows * words > settings.MAX_DENSE_WORDS:
        raise BudgetSpent
    if (work := (field.lane_bits * rows * words + cover.size) * words // 3) > budget:
        raise BudgetSpent(work)
    return peeling, Echelon(field, peeling.dense_system(field, meter), meter)
