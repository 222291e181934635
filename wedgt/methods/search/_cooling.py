# cython: infer_types=True
"""Sinkhorn's matrix scaling with annealing, which finds nearly optimal prices far sooner than the simplex method."""

import math

import cython
import numpy as np
from cython.cimports.libc.math import exp, fabs, isfinite, log
from cython.cimports.wedgt.core.runtime._meter import Meter

from wedgt.core import settings
from wedgt.cover.job import Prices
from wedgt.cover.problem import Cover

ROUNDS = cython.declare(cython.int, 16)  # of fitting, before the weights are worked out afresh


class Cooling:
    """An option weighs exp(-reduced cost / temperature), and each price moves until its item's options weigh 1.

    As the temperature falls, the weights approach an optimum of the relaxation, and ever fewer options matter.
    Without costs the temperature changes nothing, and an option's weight is a guess at its chance to be chosen.
    """

    def __init__(self, cover: Cover) -> None:
        self.item_start, self.item_options, self.option_start, self.option_items = cover.sides
        self.cost = cover.cost
        shares = (cover.cost / np.diff(cover.option_start)).take(cover.item_options)
        self.price = np.minimum.reduceat(shares, cover.item_start[: cover.item_count])
        self.earlier, self.factor, self.push, self.gain = np.ones((4, cover.item_count))
        self.weight = np.zeros(cover.option_count)
        self.warm_start, self.warm = np.zeros(cover.item_count + 1, np.int32), np.empty(cover.size, np.int32)

    def cool(self, meter: Meter) -> Prices:
        """In a bounded number of passes. It ends early where the weights stay far from fitting."""
        self.temperature = scale = self._typical_reduced_cost()
        steps: cython.int = settings.COOLING_STEPS if np.any(self.cost) else 1
        most_rounds: cython.int = settings.SCALING_ROUNDS
        count: cython.double = self.price.shape[0]
        least_error: cython.double = min(settings.SCALING_ERROR * math.sqrt(count), settings.COLD_ERROR)
        hot_error: cython.double = settings.HOT_ERROR * count
        warmth: cython.double = settings.WARMTH
        crowding = log(self.warm.shape[0] / count)
        with cython.nogil:
            for step in range(steps):
                self.temperature /= 2
                self.tolerance = least_error + hot_error / (1 << step)
                self.coldest = warmth + crowding * (1 if step > 1 else 2)
                for item in range(self.price.shape[0]):
                    # The fitted prices are nearly linear in the temperature.
                    ahead = (self.price[item] - self.earlier[item]) / 2 if step > 1 else 0
                    self.earlier[item], self.push[item] = self.price[item], 1
                    self.price[item] += ahead
                self.age, self.error = 0, self.tolerance
                for _ in range(most_rounds // ROUNDS):
                    if self.error >= self.tolerance:
                        self._weigh(meter)
                        self._fit(meter)
                if not self.error < self.tolerance + 2 * hot_error:
                    break
        favoured = np.flatnonzero(np.asarray(self.weight) > 0.6).astype(np.int32)
        return Prices(np.asarray(self.price), scale, favoured)

    def _typical_reduced_cost(self) -> float:
        """The median of those in a sample that are above 0, or 1."""
        sample = sorted([self._reduced(option) for option in range(0, len(self.cost), len(self.cost) // 99 + 1)])
        sample = [each for each in sample if each > 1e-3]
        return sample[len(sample) // 2] if sample else 1.0

    def _reduced(self, option: cython.int) -> cython.double:
        reduced: cython.double = self.cost[option]
        for entry in range(self.option_start[option], self.option_start[option + 1]):
            reduced -= self.price[self.option_items[entry]]
        return reduced

    def _weigh(self, meter: Meter) -> cython.int:
        """Work out the weights afresh, and list for each item the options that are not far too light to matter."""
        for option in range(self.weight.shape[0]):
            coldness = self._reduced(option) / self.temperature
            self.weight[option] = exp(min(-coldness, 20)) if coldness < self.coldest else 0
        count: cython.int = 0
        for item in range(self.price.shape[0]):
            for entry in range(self.item_start[item], self.item_start[item + 1]):
                self.warm[count] = option = self.item_options[entry]
                count += self.weight[option] > 0
            self.warm_start[item + 1], self.factor[item] = count, 1
        return meter.spend(self.item_options.shape[0] + 2 * self.weight.shape[0] + 4 * self.price.shape[0])

    def _fit(self, meter: Meter) -> cython.int:
        """A round scales each item forth and back, and then gives it Nesterov's push, unless the last one misled."""
        count: cython.int = self.price.shape[0]
        for _ in range(ROUNDS):
            meter.spend(2 * self.warm_start[count] + 8 * count)
            error = agreement = 0.0
            for item in range(count):
                self.gain[item] = self._scale(item, 1 / self._total(item))
            for item in range(count - 1, -1, -1):
                total = self._total(item)
                error += fabs(total - 1)
                self.gain[item] *= self._scale(item, 1 / total)
                agreement += (self.gain[item] - 1) * (self.push[item] * self.gain[item] - 1)
            self.error, self.age = error, self.age + 1 if agreement > 0 else 0
            if error < self.tolerance:
                break
            momentum = min(self.age / (self.age + 1.0), 0.97)
            for item in range(count):
                move = min(max(self.push[item] * self.gain[item], 0.25), 4)
                push = 1 + momentum * (move - 1) if move > 1 else move / (move + momentum * (1 - move))
                self.push[item] = self._scale(item, push)
        for item in range(count):
            step = self.temperature * log(self.factor[item])
            self.price[item] += step if isfinite(step) else 0
        return 0

    def _total(self, item: cython.int) -> cython.double:
        """Its floor keeps the prices finite where the items cannot be covered."""
        total = 0.0
        for entry in range(self.warm_start[item], self.warm_start[item + 1]):
            total += self.weight[self.warm[entry]]
        return max(total, 0.05)

    def _scale(self, item: cython.int, factor: cython.double) -> cython.double:
        self.factor[item] *= factor
        for entry in range(self.warm_start[item], self.warm_start[item + 1]):
            self.weight[self.warm[entry]] *= factor
        return factor
