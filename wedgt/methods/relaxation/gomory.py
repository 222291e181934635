"""Gomory's cuts, which round a row of the simplex tableau. They find gaps that no set of items shows by its parity."""

import numpy as np

from wedgt.core import settings
from wedgt.core.structures.arrays import Bools, Doubles
from wedgt.cover.problem import marked
from wedgt.methods.relaxation.program import Bound, Cut, Program

ONE = 1 << 20


def gomory_cuts(program: Program, bound: Bound) -> list[Cut]:
    """The violated ones among those for the number of chosen options, and for a few of the most fractional ones."""
    count, (options, values) = program.cover.option_count, bound.fractional()
    is_fractional_count = 0.01 < bound.values.sum() % 1 < 0.99
    sums = [np.ones(count, bool)] * int(is_fractional_count)
    sums += [
        marked(options[[at]], count) for at in np.argsort(abs(values - 0.5), kind="stable")[: settings.GOMORY_ROWS]
    ]
    is_live, cuts, in_solution = marked(bound.live, count), [], np.zeros(count)
    in_solution[bound.support] = bound.values
    for multipliers in map(program.multipliers, sums if bound.start is program.latest else []):
        for cut in rounded(program, multipliers, is_live), rounded(program, -multipliers, is_live):
            if cut and in_solution[cut.options].sum() > cut.limit + 0.05:
                cuts.append(cut)
    return cuts


def rounded(program: Program, multipliers: Doubles, is_live: Bools) -> Cut | None:
    """Chvátal's rounding, which holds for any multipliers, since it takes their fractions and works in integers.

    A solution meets each row at most `limit` times, so also their weighted sum, and with whole coefficients a whole
    number of times. None if the cut would be too long.
    """
    rows = program.rows
    program.meter.charge(50_000 + 3 * rows.size)
    weights = (np.nan_to_num(multipliers, posinf=0, neginf=0) % 1 * ONE + 2).astype(np.int64) % ONE
    times = np.add.reduceat(weights[rows.option_items], rows.option_start[:-1]) // ONE * is_live
    if times.sum() > settings.MAX_CUT_PASSES * program.cover.size:
        return None
    limit = sum(weight * most for weight, most in zip(weights.tolist(), program.limit.tolist(), strict=True)) // ONE
    return Cut(np.repeat(np.arange(len(times), dtype=np.int32), times), limit)
