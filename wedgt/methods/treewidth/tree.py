"""A tree decomposition, in the form that an elimination order gives it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wedgt.core.structures.arrays import Bytes, Ints


@dataclass(frozen=True)
class EliminationTree:
    """Items are nodes 0.., and options follow. A node's bag is itself and `width[node]` of its ancestors.

    `order` lists children before parents, and `rank` is its inverse. The nodes of a bag have distinct slots
    below 64, so that one machine word holds a state of the bag.
    """

    order: Ints
    rank: Ints
    parent: Ints
    slot: Bytes
    width: Ints

    @cached_property
    def states(self) -> float:
        """The most that its tables could hold in all."""
        return float(np.exp2(self.width).sum())
