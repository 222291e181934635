"""The class solvers as stages of `auto`. Different components may be decided by different solvers."""

from collections.abc import Iterable

from wedgt.classes.lift import MAX_K
from wedgt.classes.p4_p2_free import P4P2FreeSolver
from wedgt.classes.p5_free import P5FreeSolver
from wedgt.classes.p6_kp2_free import P6KP2FreeSolver
from wedgt.classes.p6_s122_free import P6S122FreeSolver
from wedgt.classes.reduction.reducer import GvReducer
from wedgt.classes.solver import ClassSolver
from wedgt.classes.two_p2_free import TwoP2FreeSolver
from wedgt.classes.two_p3_s122_free import TwoP3S122FreeSolver
from wedgt.core.instance import Instance
from wedgt.core.result import Answer
from wedgt.core.runtime._meter import Meter

_QUICK_SOLVERS = (P5FreeSolver(), P4P2FreeSolver(), P6S122FreeSolver(), TwoP3S122FreeSolver())


def linear_shortcuts(instance: Instance, meter: Meter) -> Answer | None:
    """Joins, solutions of two vertices and the 2P2-free solver, in O(n + m). None if a component is left over."""
    return _in_turn([TwoP2FreeSolver()], GvReducer._of(instance, meter, contract=False))


def lifted_classes(instance: Instance, meter: Meter) -> Answer | None:
    """Each O(δm) solver, the P6-free solver, and its lift. It decides every graph, or raises BudgetSpent.

    The lift adds edges to a P6 until there are no more, so one run tries k = 1, 2, ... in turn. On a (P6+kP2)-free
    graph it stops before the k-th, and the work is that of P6KP2FreeSolver(k), a polynomial for every fixed k.
    Each call starts afresh, so the budgets of successive calls must grow without a cap.
    """
    return _in_turn([*_QUICK_SOLVERS, _AnyK()], GvReducer._of(instance, meter, contract=True))


class _AnyK(P6KP2FreeSolver):
    name = "P6+kP2-free"

    def __init__(self) -> None:
        super().__init__(MAX_K)


def _in_turn(solvers: Iterable[ClassSolver], reducer: GvReducer) -> Answer | None:
    deciders = ["shortcuts"] if reducer._take_shortcuts() else []
    for solver in solvers:
        undecided = reducer._ledger.undecided_count
        solver._settle(reducer)
        if reducer._ledger.undecided_count < undecided:
            deciders.append(solver.name)
    return reducer._decision(", ".join(deciders) or "shortcuts")
