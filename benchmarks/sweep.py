"""An endless supply of instances, so that there is no list to tune on. `benchmarks.tournament` runs them.

`draw(number)` gives a name, a task and a problem. The number picks a family in turn, and seeds its size, its weights
and a relabelling. For the task "closest" every weight is 0, so only the number dominated is asked for.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import combinations, product

import numpy as np
from numpy.random import RandomState
from scipy import sparse, spatial

from benchmarks import covers, families
from benchmarks.covers import DOMINO, TROMINOES, ExactCover, Problem, relabelled
from benchmarks.families import Ints, Sample, pairs
from benchmarks.symmetric import permutation_edges, shift_edges, steiner

Families = Mapping[str, tuple[str, Callable[[RandomState], Problem]]]


def between(rng: RandomState, low: int, high: int) -> int:
    """A size, uniform in its logarithm."""
    return round(low * (high / low) ** rng.rand())


def graph(n: int, parts: list[Ints]) -> Sample:
    """With unit weights, and without loops and repeats."""
    edges = np.sort(np.concatenate(parts))
    keys = np.unique((edges[:, 0] * n + edges[:, 1])[edges[:, 0] != edges[:, 1]])
    return Sample(n, pairs(keys // n, keys % n), np.ones(n, np.int64))


def plain(sample: Sample) -> Sample:
    return graph(sample.n, [sample.edges])


# Graphs


def abelian(shape: tuple[int, ...], steps: object) -> Sample:
    return graph(int(np.prod(shape)), shift_edges(shape, steps))


def king_torus(*shape: int) -> Sample:
    return abelian(shape, [step for step in product((-1, 0, 1), repeat=len(shape)) if any(step)])


def circulant(rng: RandomState, low: int = 60, high: int = 6000) -> Sample:
    steps = rng.randint(2, 6)
    n = (2 * steps + 1) * (between(rng, low, high) // (2 * steps + 1))
    residues = np.arange(1, steps + 1) if rng.rand() < 0.6 else rng.randint(0, 2 * steps + 1, steps)
    return abelian((n,), (residues + (2 * steps + 1) * rng.randint(0, n, steps))[:, None] % n)


def cayley(rng: RandomState) -> Sample:
    """Of a symmetric group, with a few random involutions that need not generate it."""
    k, moves = rng.randint(5, 8), []
    for _ in range(rng.randint(3, 6)):
        move, swaps = np.arange(k), rng.permutation(k)[: 2 * rng.randint(1, k // 2 + 1)].reshape(-1, 2)
        move[swaps] = swaps[:, ::-1]
        moves.append(move)
    edges = permutation_edges(k, moves)
    return graph(len(edges[0]), edges)


def regular(rng: RandomState, degree: int, n: int) -> Sample:
    return plain(families.random_regular(degree, n, rng.randint(10**6)))


def lift(rng: RandomState, low: int, high: int) -> Sample:
    degree = rng.randint(3, 7)
    n = (degree + 1) * (between(rng, low, high) // (degree + 1))
    return plain(families.clique_lift(degree, n, rng.randint(10**6)))


def planted(rng: RandomState) -> Sample:
    n = between(rng, 200, 20_000)
    return plain(families.planted(n, int(n * rng.uniform(1.5, 4)), rng.randint(10**6)))


def petersen(rng: RandomState) -> Sample:
    """A generalised Petersen graph. It has a code if its step is odd."""
    ring = np.arange(n := 4 * between(rng, 20, 2000))
    step = rng.randint(2, n // 2) | (rng.rand() < 0.7)
    return graph(2 * n, [pairs(ring, (ring + 1) % n), pairs(ring, n + ring), pairs(n + ring, n + (ring + step) % n)])


def road(n: int, seed: int = 0) -> Sample:
    """Like a road map: a Euclidean spanning tree, and a fifth of the short Delaunay edges."""
    rng = RandomState(seed)
    places = rng.rand(n, 2)
    corners = spatial.Delaunay(places).simplices
    edges = graph(n, [pairs(corners, np.roll(corners, 1, axis=1))]).edges
    length = np.linalg.norm(places[edges[:, 0]] - places[edges[:, 1]], axis=1)
    tree = sparse.csgraph.minimum_spanning_tree(sparse.coo_matrix((length, edges.T), (n, n))).tocoo()
    return graph(n, [pairs(tree.row, tree.col), edges[(rng.rand(len(edges)) < 0.2) & (length < 6 / n**0.5)]])


def geometric(rng: RandomState, n: int) -> Sample:
    places = spatial.KDTree(rng.rand(n, 2))
    return graph(n, [places.query_pairs((rng.uniform(4, 9) / np.pi / n) ** 0.5, output_type="ndarray")])


def scale_free(rng: RandomState, n: int) -> Sample:
    links, ends = rng.randint(2, 4), [0, 1]
    for v in range(2, n):
        for other in rng.randint(len(ends), size=links):
            ends += [v, ends[other]]
    return graph(n, [np.reshape(ends, (-1, 2))])


def grid(width: int, length: int) -> Sample:
    ids = np.arange(width * length).reshape(width, length)
    return graph(ids.size, [pairs(each[1:], each[:-1]) for each in (ids, ids.T)])


def collected(name: str) -> Sample:
    from graph_tool import collection

    g = collection.data[name]
    return graph(g.num_vertices(), [g.get_edges().astype(np.int64)])


# Exact covers


def holed(rng: RandomState, width: int, length: int, tiles: list[str]) -> ExactCover:
    """A board with a few whole tiles cut out, each of them straight."""
    size, holes = len(tiles[0]), set()
    for _ in range(rng.randint(4)):
        x, y = 2 * rng.randint(1, max(2, width // 2 - 1)), size * rng.randint(length // size)
        holes |= {(x, y + i) for i in range(size)}
    return ExactCover.of(covers.tile_options(tiles, width, length, holes))


def triples(rng: RandomState, items: int) -> ExactCover:
    options = list(rng.permutation(items).reshape(-1, 3))
    options += [rng.choice(items, 3, False) for _ in range(int(items * rng.uniform(1, 3)))]
    return ExactCover.of(sorted({tuple(sorted(option)) for option in options}))


def routes(rng: RandomState) -> ExactCover:
    customers = between(rng, 25, 110)
    return ExactCover.of(covers.route_options(customers, customers * between(rng, 8, 30), rng.randint(10**6)))


def assignment(k: int) -> ExactCover:
    return ExactCover.of(list(product(range(k), range(k, 2 * k), range(2 * k, 3 * k))))


def translates(shape: tuple[int, int], cells: list[tuple[int, int]]) -> ExactCover:
    """Tilings of a torus by one tile that may not turn, as the variants of domination give them."""
    ids = np.arange(np.prod(shape)).reshape(shape)
    return ExactCover.of(np.stack([np.roll(ids, cell, (0, 1)).ravel() for cell in cells], axis=1))


def total_torus(rng: RandomState) -> ExactCover:
    return translates((4 * between(rng, 3, 24), 4 * between(rng, 3, 24)), [(0, 1), (1, 0), (0, -1), (-1, 0)])


def directed_torus(rng: RandomState) -> ExactCover:
    return translates((3 * between(rng, 4, 30), 3 * between(rng, 4, 30)), [(0, 0), (0, 1), (1, 0)])


def odd_groups(groups: int, size: int) -> ExactCover:
    """Perfect matchings of groups of an odd size, where a pair across two groups costs 1000."""
    ends = np.array(list(combinations(range(groups * size), 2)))
    return ExactCover.of(ends, 1000 * (np.ptp(ends // size, axis=1) > 0))


def free(cover: ExactCover) -> ExactCover:
    return cover._replace(costs=0 * cover.costs)


def latin_completion(rng: RandomState, order: int, holes: float) -> ExactCover:
    """A shuffled cyclic Latin square with this share of its cells emptied."""
    square = rng.permutation(order)[(rng.permutation(order)[:, None] + rng.permutation(order)) % order]
    given = np.where(rng.rand(order, order) < holes, -1, square)
    cells = [(x, y, z) for x, y in np.argwhere(given < 0) for z in range(order) if z not in {*given[x], *given[:, y]}]
    options = np.array([(x * order + y, (order + x) * order + z, (2 * order + y) * order + z) for x, y, z in cells])
    return ExactCover.of(np.unique(options, return_inverse=True)[1].reshape(-1, 3))


def crews(rng: RandomState) -> ExactCover:
    """An option is a duty: up to eight trips that follow each other closely. The duties of one roster are planted."""
    trips = between(rng, 40, 300)
    duties = {tuple(range(first, trips, trips // 5)) for first in range(trips // 5)}
    for _ in range(trips * between(rng, 5, 25)):
        duty = rng.randint(-10, trips) + np.cumsum(rng.randint(1, 10, rng.randint(2, 9)))
        duties.add(tuple(duty[(duty >= 0) & (duty < trips)]))
    return ExactCover.of(sorted(duties - {()}))


def triangle_factors(rng: RandomState) -> ExactCover:
    """Partitions of a random graph into triangles, of which one is planted."""
    n = 3 * between(rng, 10, 60)
    is_edge = np.triu(rng.rand(n, n) < (rng.uniform(8, 24) / n**2) ** (1 / 3), 1)
    is_edge |= np.triu(np.arange(n)[:, None] // 3 == np.arange(n) // 3, 1)
    return ExactCover.of(np.argwhere(is_edge[:, :, None] & is_edge[:, None] & is_edge))


def path_factors(rng: RandomState) -> ExactCover:
    """Partitions of a random regular graph into paths of three vertices."""
    sample = regular(rng, rng.randint(3, 5), 6 * between(rng, 5, 80))
    balls = enumerate(ExactCover.of_graph(sample).options_by_item())
    return ExactCover.of([(v, *ends) for v, ball in balls for ends in combinations(sorted(set(ball) - {v}), 2)])


def queens(n: int) -> ExactCover:
    """Each diagonal has an option of its own, for when no queen is on it."""
    squares = [(x, n + y, 2 * n + x + y, 5 * n - 2 + x - y) for x, y in product(range(n), repeat=2)]
    return ExactCover.of([*squares, *zip(range(2 * n, 6 * n - 2))])


def edge_colourings(rng: RandomState, most: int = 120) -> ExactCover:
    """Of a random cubic graph, with three colours."""
    n, edges, _ = regular(rng, 3, 2 * between(rng, 10, most // 2))
    choices = product(enumerate(edges.tolist()), range(3))
    return ExactCover.of([(3 * n + at, 3 * u + colour, 3 * v + colour) for (at, (u, v)), colour in choices])


def bin_packing(rng: RandomState) -> ExactCover:
    """An option is one parcel, or up to four that nearly fill a bin. Each bin costs 100."""
    sizes = rng.randint(200, 600, between(rng, 25, 90))
    loads = (load for count in (2, 3, 4) for load in combinations(range(len(sizes)), count))
    options = [*zip(range(len(sizes))), *(load for load in loads if 990 <= sum(sizes[at] for at in load) <= 1000)]
    return ExactCover.of(options, [100] * len(options))


def clique_partitions(rng: RandomState) -> ExactCover:
    """Of a random graph, into cliques of up to four vertices. Each costs 20."""
    n = between(rng, 20, 70)
    is_edge = rng.rand(n, n) < rng.uniform(0.2, 0.35)
    groups = (group for size in range(1, 5) for group in combinations(range(n), size))
    options = [group for group in groups if all(is_edge[pair] for pair in combinations(group, 2))]
    return ExactCover.of(options, [20] * len(options))


def sudoku(rng: RandomState, box: int, holes: float) -> ExactCover:
    """A patterned solution with this share of its cells emptied. Propagation is left to the solvers."""
    side = box * box
    options = [
        (x * side + y, (side + x) * side + z, (2 * side + y) * side + z, (3 * side + x - x % box + y // box) * side + z)
        for x, y in product(range(side), repeat=2)
        for z in (range(side) if rng.rand() < holes else [(x * box + x // box + y) % side])
    ]
    return ExactCover.of(options)


FAMILIES: Families = {
    "circulant": ("solve", circulant),
    "torus": ("solve", lambda rng: abelian((5 * between(rng, 2, 30), 5 * between(rng, 2, 30)), np.eye(2, dtype=int))),
    "king torus": ("solve", lambda rng: king_torus(*[3 * between(rng, 4, 28)] * 2)),
    "Cayley": ("solve", cayley),
    "regular": ("solve", lambda rng: regular(rng, rng.randint(3, 6), 60 * between(rng, 1, 60))),
    "lift": ("solve", lambda rng: lift(rng, 60, 4000)),
    "planted": ("solve", planted),
    "dominoes": ("solve", lambda rng: holed(rng, between(rng, 8, 80), 2 * between(rng, 4, 40), DOMINO)),
    "trominoes": ("solve", lambda rng: holed(rng, between(rng, 6, 16), 3 * between(rng, 2, 7), TROMINOES)),
    "triples": ("solve", lambda rng: triples(rng, 3 * between(rng, 12, 50))),
    "routes": ("solve", routes),
    "3D assignment": ("solve", lambda rng: assignment(between(rng, 8, 28))),
    "count circulant": ("count", lambda rng: circulant(rng, 40, 1000)),
    "count lift": ("count", lambda rng: lift(rng, 40, 600)),
    "count trominoes": ("count", lambda rng: holed(rng, rng.randint(5, 9), 3 * between(rng, 2, 5), TROMINOES)),
    "closest road": ("closest", lambda rng: road(between(rng, 200, 8000), rng.randint(10**6))),
    "closest geometric": ("closest", lambda rng: geometric(rng, between(rng, 200, 6000))),
    "closest scale-free": ("closest", lambda rng: scale_free(rng, between(rng, 100, 3000))),
    "closest grid": ("closest", lambda rng: grid(between(rng, 6, 30), between(rng, 6, 30))),
    "closest cubic": ("closest", lambda rng: regular(rng, 3, 2 * between(rng, 25, 110))),
}
MORE_FAMILIES: Families = {
    "total torus": ("solve", total_torus),
    "directed torus": ("solve", directed_torus),
    "Langford": ("solve", lambda rng: free(covers.langford(between(rng, 7, 28)))),
    "odd groups": ("solve", lambda rng: odd_groups(2 * rng.randint(1, 5), 2 * rng.randint(2, 9) + 1)),
    "matching": ("solve", lambda rng: free(covers.matching(2 * between(rng, 50, 2000), 6, rng.randint(10**6)))),
    "triple systems": ("solve", lambda rng: steiner(2, 3, rng.choice([7, 9, 11, 13, 15]))),
    "count king torus": ("count", lambda rng: king_torus(3 * between(rng, 2, 8), 3 * between(rng, 2, 8))),
    "count triples": ("count", lambda rng: triples(rng, 3 * between(rng, 10, 30))),
    "Latin completion": ("solve", lambda rng: latin_completion(rng, between(rng, 8, 22), rng.uniform(0.4, 0.65))),
    "triangle factors": ("solve", triangle_factors),
    "path factors": ("solve", path_factors),
    "count matchings": ("count", lambda rng: ExactCover.of(regular(rng, 3, 2 * between(rng, 15, 80)).edges)),
    "count queens": ("count", lambda rng: queens(rng.randint(7, 14))),
    "bin packing": ("solve", bin_packing),
}
# Nothing is tuned on these. Whoever does tune on one moves it to the table above, and adds a new one here.
HELD_OUT: Families = {
    "triangular torus": (
        "solve",
        lambda rng: abelian((7 * between(rng, 2, 16), 7 * between(rng, 2, 16)), [(0, 1), (1, 0), (1, 1)]),
    ),
    "Petersen": ("solve", petersen),
    "crews": ("solve", crews),
    "edge colourings": ("solve", edge_colourings),
    "clique partitions": ("solve", clique_partitions),
    "Sudoku": ("solve", lambda rng: sudoku(rng, 4, rng.uniform(0.5, 0.68))),
    "count Sudoku": ("count", lambda rng: sudoku(rng, 3, rng.uniform(0.62, 0.76))),
    "count edge colourings": ("count", lambda rng: edge_colourings(rng, 60)),
}
WEIGHTS: dict[str, Callable[[RandomState, int], Ints]] = {
    "equal": lambda rng, size: np.ones(size, np.int64),
    "1 or 2": lambda rng, size: rng.randint(1, 3, size),
    "1 to 100": lambda rng, size: rng.randint(1, 101, size),
    "1 to 10^6": lambda rng, size: rng.randint(1, 10**6, size),
}


def weighted(problem: Problem, kind: str, rng: RandomState) -> Problem:
    """A graph gets these weights, and a cover gets them on top of its costs."""
    if isinstance(problem, Sample):
        return problem._replace(weights=WEIGHTS[kind](rng, problem.n))
    return problem._replace(costs=problem.costs + WEIGHTS[kind](rng, len(problem.costs)))


def draw(number: int, kinds: Families = FAMILIES) -> tuple[str, str, Problem]:
    """The name, the task ("solve", "count" or "closest"), and a graph or a cover. `covers.as_sample` takes either."""
    rng, name = RandomState(number), list(kinds)[number % len(kinds)]
    task, make = kinds[name]
    problem = make(rng)
    if task == "solve":
        kind = list(WEIGHTS)[rng.randint(len(WEIGHTS))]
        name, problem = f"{name}, weights {kind}", weighted(problem, kind, rng)
    elif task == "closest":
        problem = problem._replace(weights=0 * problem.weights)
    shuffled = relabelled(problem, number) if isinstance(problem, Sample) else problem.shuffled(number)
    return f"{number}: {name}", task, shuffled


def kings(*shape: int) -> Problem:
    return weighted(king_torus(*shape), "1 to 100", RandomState(1))


def clusters(groups: int, size: int) -> Problem:
    return weighted(odd_groups(groups, size), "1 to 100", RandomState(0))


# Where fixed thresholds in a schedule, or a weak relaxation, can cost a factor of 100, and sizes beside those.
CLIFFS: dict[str, Callable[[], Problem]] = {
    "kings 39x39": partial(kings, 39, 39),
    "kings 54x54": partial(kings, 54, 54),
    "kings 18x150": partial(kings, 18, 150),
    "clusters 4x11": partial(clusters, 4, 11),
    "clusters 4x15": partial(clusters, 4, 15),
}
NEAR_CLIFFS: dict[str, Callable[[], Problem]] = {
    **{f"kings {side}x{side}": partial(kings, side, side) for side in (33, 36, 42, 51, 57, 60)},
    **{f"kings {width}x{length}": partial(kings, width, length) for width, length in [(15, 150), (21, 150)]},
    **{f"clusters {n}x{size}": partial(clusters, n, size) for n, size in [(4, 9), (4, 13), (4, 17), (6, 11), (8, 15)]},
}
NETWORKS: dict[str, Callable[[], Sample]] = {
    "road 100,000": lambda: road(100_000, 3),
    "geometric 50,000": lambda: geometric(RandomState(8), 50_000),
    "scale-free 50,000": lambda: scale_free(RandomState(8), 50_000),
    "grid 300x300": lambda: grid(300, 300),
    "cubic 50,000": lambda: plain(families.random_regular(3, 50_000, 3)),
    **{name: partial(collected, name) for name in ("power", "as-22july06", "cond-mat-2005", "email-Enron")},
}
