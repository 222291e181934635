# cython: infer_types=True
"""Tree decompositions of a cover's incidence graph, by eliminating nodes of least degree."""

from typing import Any

import cython
import numpy as np
from cython.cimports.wedgt.core.runtime._meter import Meter
from cython.cimports.wedgt.core.structures._buckets import Buckets
from cython.cimports.wedgt.core.structures.arrays import Ints

from wedgt.core import settings
from wedgt.cover.problem import Cover
from wedgt.methods.treewidth.tree import EliminationTree

SCATTER = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)
SMALL_OPTION = cython.declare(cython.int, settings.SMALL_OPTION)


def eliminate(cover: Cover, max_width: cython.int, origin: int | None, meter: Meter) -> EliminationTree | None:
    """A decomposition of a connected cover, or None if this heuristic needs more than `max_width` (below 64).

    From an `origin` item it sweeps, by growing one region, which suits strips. Without one any node may go next, which
    suits trees. Takes O(max_width^2) time for each node.
    """
    assert max_width < 64
    graph = _EliminationGraph(cover, max_width, origin, meter)
    with cython.nogil:
        finished: cython.bint = graph.eliminate_all()
        if finished:
            graph.link_bags()
    if not finished:
        return None
    fields: list[Any] = [graph.order, graph.rank, graph.parent, graph.slot, graph.degree]
    return EliminationTree(*map(np.asarray, fields))


class _EliminationGraph:
    """Items are nodes 0.., and options follow. Eliminating a node makes a clique of its remaining neighbours."""

    def __init__(self, cover: Cover, max_width: cython.int, origin: int | None, meter: Meter) -> None:
        node_count = cover.item_count + cover.option_count
        self.meter, self.item_count = meter, cover.item_count
        self.order, self.rank, self.parent, self.first_arc = np.full((4, node_count), -1, np.int32)
        self.slot = np.zeros(node_count, np.uint8)
        self.degree = np.zeros(node_count, np.int32)
        self.bag = np.empty(64, np.int32)
        self.by_degree = Buckets(node_count, max_width, False)
        self.arc_target = self.next_arc = np.empty(0, np.int32)
        self.arc_count = 0
        self.make_room(4 * cover.size)
        option_start: Ints = cover.option_start
        option_items: Ints = cover.option_items
        self.eligible = np.full(node_count, origin is None, np.uint8)
        first: cython.int = origin or 0
        self.eligible[first] = True
        with cython.nogil:
            for option in range(option_start.shape[0] - 1):
                for entry in range(option_start[option], option_start[option + 1]):
                    self.connect(option_items[entry], self.item_count + option)
                meter.spend(8 * self.degree[self.item_count + option])
                if self.degree[self.item_count + option] <= SMALL_OPTION:
                    self.eligible[self.item_count + option] = True
            for node in range(self.order.shape[0]):
                self.file(node)

    def eliminate_all(self) -> cython.bint:
        for step in range(self.order.shape[0]):
            node = self.by_degree.least()
            if node < 0:
                return False
            self.order[step], self.rank[node] = node, step
            self.eliminate(node)
        return True

    def eliminate(self, node: cython.int) -> cython.int:
        self.by_degree.remove(node)
        size = self.collect_bag(node, self.rank[node])
        if self.arc_count + size * size > self.arc_target.shape[0]:
            self.make_room(2 * (self.arc_count + size * size))
        extends_region: cython.bint = node < self.item_count or size > SMALL_OPTION
        for index in range(size):
            neighbour = self.bag[index]
            self.degree[neighbour] -= 1
            self.eligible[neighbour] |= extends_region
            for earlier in range(index):
                self.connect(neighbour, self.bag[earlier])
        for index in range(size):
            self.file(self.bag[index])
        return self.meter.spend(20 + 3 * size * size)

    def collect_bag(self, node: cython.int, step: cython.int) -> cython.int:
        """The neighbours that outlive `step`."""
        size = 0
        arc = self.first_arc[node]
        while arc >= 0:
            if not 0 <= self.rank[self.arc_target[arc]] <= step:
                self.bag[size] = self.arc_target[arc]
                size += 1
            arc = self.next_arc[arc]
        return size

    def link_bags(self) -> cython.int:
        """Find parents and slots. A bag is a clique, so colouring from the root down needs only 64 colours."""
        for step in range(self.order.shape[0] - 1, -1, -1):
            node = self.order[step]
            taken: cython.ulonglong = 0
            for index in range(self.collect_bag(node, step)):
                later = self.bag[index]
                taken |= cython.cast(cython.ulonglong, 1) << self.slot[later]
                if self.parent[node] < 0 or self.rank[later] < self.rank[self.parent[node]]:
                    self.parent[node] = later
            while taken >> self.slot[node] & 1:
                self.slot[node] += 1
            self.meter.spend(4 * self.degree[node])
        return 0

    def file(self, node: cython.int) -> cython.int:
        return self.by_degree.put(node, self.degree[node]) if self.eligible[node] else 0

    def connect(self, left: cython.int, right: cython.int) -> cython.int:
        if self.is_new_edge(left, right):
            self.add_arc(left, right)
            self.add_arc(right, left)
        return 0

    def add_arc(self, source: cython.int, target: cython.int) -> cython.int:
        self.arc_target[self.arc_count], self.next_arc[self.arc_count] = target, self.first_arc[source]
        self.first_arc[source] = self.arc_count
        self.arc_count += 1
        self.degree[source] += 1
        return 0

    def is_new_edge(self, left: cython.int, right: cython.int) -> cython.bint:
        """Enter an edge in the hash set."""
        key = cython.cast(cython.longlong, max(left, right)) << 32 | min(left, right)
        last = self.edge_set.shape[0] - 1
        cell: cython.Py_ssize_t = (cython.cast(cython.ulonglong, key) * SCATTER >> 32) & last
        while self.edge_set[cell] and self.edge_set[cell] != key:
            cell = (cell + 1) & last
        if self.edge_set[cell]:
            return False
        self.edge_set[cell] = key
        return True

    def make_room(self, arcs: cython.longlong) -> cython.int:
        self.arc_target = np.concatenate([self.arc_target, np.empty(arcs - self.arc_target.shape[0], np.int32)])
        self.next_arc = np.concatenate([self.next_arc, np.empty(arcs - self.next_arc.shape[0], np.int32)])
        self.edge_set = np.full(2 ** cython.cast(object, arcs).bit_length(), 0, np.int64)
        for arc in range(0, self.arc_count, 2):
            if self.rank[self.arc_target[arc]] < 0 and self.rank[self.arc_target[arc + 1]] < 0:
                self.is_new_edge(self.arc_target[arc], self.arc_target[arc + 1])
                self.meter.spend(4)
        return 0
