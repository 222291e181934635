"""Methods that use the automorphisms of a part."""

import math
from contextlib import suppress
from functools import partial
from itertools import groupby, islice
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from wedgt.core import settings
from wedgt.core.runtime._meter import Meter
from wedgt.core.runtime.children import Overrun
from wedgt.core.runtime.progress import note
from wedgt.core.structures.arrays import Ints
from wedgt.cover.job import Part
from wedgt.cover.refutations import Exhausted, Fractional
from wedgt.cover.stage import Method
from wedgt.methods.algebra.congruences import suspect_primes
from wedgt.methods.counting.counts import walk_of
from wedgt.methods.symmetry.automorphisms import bliss_work, generators_of
from wedgt.methods.symmetry.group import Group
from wedgt.methods.symmetry.refinement import Colouring, Steps, finished
from wedgt.methods.symmetry.subgroups import Subgroups, refute_by_colours
from wedgt.methods.symmetry.tree import OrbitalNode, OrbitTree, images

# The generators for a part, by whether they keep its costs. The methods share them, since bliss is dear.
_found: WeakKeyDictionary[Part, dict[bool, list[Ints]]] = WeakKeyDictionary()


class Symmetric(Method):
    """A method in steps, on a meter of its own. It has nothing left to try when they end."""

    is_optional = resumes = True

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self.allowed = 0

    def run(self, budget: int, meter: Meter) -> None:
        if not self.allowed:
            self.meter, self.progress = meter, self.steps()
        self.allowed += max(budget, 1)
        for must_wait in self.progress:
            if must_wait or self.meter.work >= self.allowed or self.part.is_settled:
                return
        self.has_ended = True

    def steps(self) -> Steps[None]:
        raise NotImplementedError

    def colours(self, by_cost: bool) -> NDArray[Any]:
        return self.cover.multiplicity if self.part.job.wants_all else self.cover.cost * by_cost

    def group(self, by_cost: bool = False, colouring: Colouring | None = None) -> Steps[Group]:
        """On the options and then the items. It is trivial where colour refinement advises against asking."""
        cover, colours, known = self.cover, self.colours(by_cost), _found.setdefault(self.part, {})
        degree = cover.option_count + cover.item_count
        if by_cost not in known and degree <= settings.MAX_POINTS:
            colouring = colouring or (yield from Colouring.of(cover, colours, self.meter))
            if (yield from colouring.suggests_symmetry(self.meter)):
                yield from self._ask_bliss(colours, known, by_cost)
        return Group(degree, known.setdefault(by_cost, []), self.meter)

    def _ask_bliss(self, colours: NDArray[Any], known: dict[bool, list[Ints]], by_cost: bool) -> Steps[None]:
        """In each turn that can afford it, until it answers in time or another method has the answer."""
        while by_cost not in known:
            if (work := self.allowed - self.meter.work) >= bliss_work(self.cover.size):
                with suppress(Overrun):
                    known[by_cost] = generators_of(self.cover, colours, self.meter, work)
                    return
            yield True


class Quotients(Symmetric):
    """Refutes by the equations of a quotient, or finds a solution that a subgroup keeps. Failing proves nothing.

    Costs play no part, but a solution's images are solutions, and may be cheaper.
    """

    name = "quotient"

    def steps(self) -> Steps[None]:
        part, primes = self.part, suspect_primes(self.cover)
        colouring = yield from Colouring.of(self.cover, self.colours(False), self.meter)
        if part.best is None and (proof := (yield from refute_by_colours(colouring, primes, self.meter))):
            raise Fractional(proof.modulus)
        if colouring.share() > settings.QUOTIENT_SHARE or not (group := (yield from self.group(colouring=colouring))):
            return
        subgroups, attempts, lead = Subgroups(self.cover, group, self.meter), 0, 0
        while part.best is None:
            self.forecast = settings.SYMMETRIC_FORECAST * self.meter.work
            # `lead` is how much more work has gone into refuting than into finding.
            if lead <= 0:
                lead -= self.meter.work
                if proof := (yield from subgroups.refute(primes)):
                    raise Fractional(proof.modulus)
                lead += self.meter.work
            else:
                lead, attempts = lead + self.meter.work, attempts + 1
                part.offer((yield from subgroups.find(settings.QUOTIENT_WORK * math.isqrt(attempts))))
                lead -= self.meter.work
            yield None
        if part.is_weighted and not part.job.wants_all:
            for element in islice(group.random_elements(), settings.IMAGES):
                part.offer(np.sort(element[part.best]))


class Orbits(Symmetric):
    """Exact on any part with symmetry: it branches on orbits, and walks what is left when no symmetry is.

    If no automorphism keeps the costs, it takes those that ignore them, and prices every image of each solution.
    """

    name = "orbits"

    def steps(self) -> Steps[None]:
        part, count = self.part, self.cover.option_count
        is_weighted = part.is_weighted and not part.job.wants_all
        group = yield from self.group(is_weighted)
        self.needs_images, self.total = is_weighted and not group, 0
        if self.needs_images:
            group = yield from self.group()
        if not (group := group.on_first(count)):
            return
        visit = self._count if part.job.wants_all else self._search
        for must_wait in OrbitTree(self.cover, self.colours(not self.needs_images), visit, self.meter).explore(group):
            # A count has to go through a whole tree anyway, and the group only makes that smaller.
            self.forecast = self.meter.work if part.job.wants_all else None
            yield must_wait
        if not part.job.wants_all:
            raise Exhausted(self.name)
        part.settle_count(self.total, Exhausted(self.name))

    def _count(self, node: OrbitalNode, limit: int | None) -> Steps[bool]:
        found = 1
        if len(node.live):
            walk, found = walk_of(node.rest, self.meter), 0
            while True:
                walk.allow(limit or settings.SLICE_WORK)
                found += walk.count()
                if not walk.is_paused():
                    break
                if limit:
                    return False
                yield None
        twins = math.prod(self.cover.multiplicity[node.chosen].tolist())
        self.total += found * twins * math.prod(len(choice.options) for choice in node.path)
        note(self.meter, self.total, "solutions of a part")
        return True

    def _search(self, node: OrbitalNode, limit: int | None) -> Steps[bool]:
        walk, moves = walk_of(node.rest, self.meter) if len(node.live) else None, None
        while True:
            if walk:
                walk.allow(limit or settings.SLICE_WORK)
            solutions = list(walk) if walk else [node.live]
            self.meter.charge(400 * len(solutions))
            is_paused = walk and walk.is_paused()
            # A node that is to be branched on will meet its solutions again.
            if is_paused and limit:
                if solutions and not self.part.job.wants_all:
                    self.part.offer(np.sort(np.append(node.chosen, node.live[solutions[0]])))
                return False
            if solutions and moves is None:
                moves = [each.moves() for each in node.path if self.needs_images and len(each.options) > 1]
            for _, alike in groupby(solutions, len):
                rows = node.live[np.array(list(alike))]
                whole = np.hstack([np.tile(node.chosen, (len(rows), 1)), rows])
                for block in images(whole, moves or []):
                    self.meter.charge(10_000 + 3 * block.size)
                    self.use(block)
                    yield None
            if not is_paused:
                return True
            yield None

    def use(self, solutions: NDArray[Any]) -> None:
        self.part.offer(np.sort(solutions[self.cover.cost[solutions].sum(axis=1).argmin()]))


class WalkByOrbits(Orbits):
    """Lists a small part with much symmetry as the images of a few solutions."""

    def run(self, budget: int, meter: Meter) -> None:
        self.meter, self.allowed, self.needs_images = meter, budget, True
        colouring = finished(Colouring.of(self.cover, self.colours(False), meter))
        if colouring.share() <= settings.LISTING_SHARE and (group := finished(self.group(colouring=colouring))):
            self.part.walk, self.part.is_settled = partial(self._restart, group.on_first(self.cover.option_count)), True

    def _restart(self, group: Group) -> Any:
        tree = OrbitTree(self.cover, self.colours(False), self._search, self.meter)
        self.progress, self.waiting = tree.explore(group), np.zeros((0, 0), np.int64)
        return self

    def use(self, solutions: NDArray[Any]) -> None:
        self.waiting = solutions

    def fill(self, block: NDArray[np.uint8]) -> int:
        """As a Walk does."""
        found = 0
        while found < block.shape[1] and (len(self.waiting) or any(len(self.waiting) for _ in self.progress)):
            rows, self.waiting = np.split(self.waiting, [block.shape[1] - found])
            block[rows, found + np.arange(len(rows))[:, None]] = 1
            found += len(rows)
        return found
