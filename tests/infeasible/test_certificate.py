"""Certificates: that they are found, that a referee's few lines accept them, and that wrong ones are rejected."""

import itertools
import json
import pickle
import random
from dataclasses import replace
from functools import partial

import networkx as nx
import numpy as np
import pytest

import wedgt
from tests.cli.running import EXAMPLES, HEXAGON, run
from tests.cover.covers import make_cover
from tests.methods.cases import AMPLE, SEARCH
from tests.methods.test_symmetry import cover_edges, numbered, odd, symmetric_graphs
from tests.oracle import all_solutions, small_graphs
from wedgt import Certificate, InputError, is_certificate, schedule
from wedgt.check.listing import ListingCheck
from wedgt.check.relation import domination
from wedgt.core.compat import build_graph
from wedgt.core.errors import VerificationError
from wedgt.core.runtime._meter import Meter
from wedgt.core.snapshot import Snapshot
from wedgt.cover.refutations import Insoluble
from wedgt.cover.stage import Stage, StageTable
from wedgt.infeasible.explanation import explain_result
from wedgt.interop.entry import snapshot_of
from wedgt.methods.algebra import congruences
from wedgt.methods.algebra.congruences import refuting_residues
from wedgt.methods.algebra.equations import Algebra
from wedgt.methods.relaxation.branch_and_cut import Relaxation
from wedgt.methods.symmetry.orbits import Quotients


def referee(n, edges, certificate):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    y, q = dict(zip(certificate.vertices.tolist(), certificate.multipliers.tolist(), strict=True)), certificate.modulus
    loads, total = [sum(y.get(u, 0) for u in {v, *graph[v]}) for v in graph], sum(y.values())
    return total % q != 0 and all(load % q == 0 for load in loads) if q else total > 0 >= max(loads)


def mutilated_board(side):
    board = nx.grid_2d_graph(side, side)
    board.remove_nodes_from([(0, 0), (side - 1, side - 1)])
    return cover_edges(list(board.edges))


@pytest.mark.parametrize(
    ("graph", "method", "stage"),
    [
        (numbered(nx.petersen_graph()), "counting", Algebra),
        (mutilated_board(12), "algebra", partial(Algebra, prime=3)),
        (mutilated_board(12), "relaxation", Relaxation),
        (odd(8), "quotient", Quotients),
    ],
)
def test_each_kind_of_proof_has_one(graph, method, stage, weak_start, monkeypatch):
    monkeypatch.setattr(schedule, "solving", lambda threads: StageTable([Stage(stage, AMPLE), SEARCH]))
    g = build_graph(*graph)
    assert wedgt.solve(g).method == method
    why = wedgt.explain(g, budget=10**5)
    proof = why.certificate
    assert is_certificate(g, proof) and referee(*graph, proof) and pickle.loads(pickle.dumps(why)) == why
    altered = proof.multipliers + (np.arange(len(proof.multipliers)) == 0) * (1 if proof.modulus else 10**10)
    assert not is_certificate(g, replace(proof, multipliers=altered))


@pytest.mark.parametrize("prime", [2, 3, 5, 7])
def test_residues_exist_exactly_if_the_equations_fail(prime):
    rng, outcomes = random.Random(prime), set()
    for _ in range(150):
        count = rng.randint(3, 7)
        options = [rng.sample(range(count), rng.randint(1, count)) for _ in range(rng.randint(1, 4))]
        rows = np.array([np.isin(np.arange(count), option) for option in options], int)
        tries = np.array(list(itertools.product(range(prime), repeat=len(options))))
        is_soluble = (tries @ rows % prime == 1).all(axis=1).any()
        found = refuting_residues(cover := make_cover(count, options, [0] * len(options)), prime, AMPLE, Meter())
        assert found is None if is_soluble else found.refutes(cover)
        outcomes.add(is_soluble)
    assert len(outcomes) == 2


def test_whatever_is_given_holds(weak_start):
    given = 0
    for n, edges in [*symmetric_graphs(5, 40), *(each[:2] for each in small_graphs()[::9])]:
        why = wedgt.explain(build_graph(n, edges))
        assert why.certificate is None or (referee(n, edges, why.certificate) and not all_solutions(n, edges))
        given += why.certificate is not None
    assert given > 5


def test_the_check_agrees_with_the_referee_and_never_refutes_a_solution():
    rng, accepted = random.Random(1), 0
    for n, edges, g in small_graphs()[1:53] * 30:
        values = np.array([rng.choice([1, 1, 1, 1, 0, -1, 2]) for _ in range(n)], object) * rng.choice(
            [1, 1, 2**64 + 1]
        )
        proof = Certificate(np.arange(n), values, rng.choice([None, 1, 2, 3, 3, 2**64]))
        holds = is_certificate(g, proof)
        assert holds == referee(n, edges, proof)
        assert not (holds and all_solutions(n, edges))
        accepted += holds
    assert accepted


def test_a_square_beside_a_long_path():
    edges = [(v, v + 1) for v in range(2999)] + [(3000 + v, 3000 + (v + 1) % 4) for v in range(4)]
    why = wedgt.explain(build_graph(3004, edges))
    assert why.vertices.tolist() == why.certificate.vertices.tolist() == [3000, 3001, 3002, 3003]


def test_forbidden_and_required_vertices_count():
    path, proof = build_graph(3, [(0, 1), (1, 2)]), Certificate([0, 1, 2], [1, -1, 1])
    assert not is_certificate(path, proof)
    assert is_certificate(path, proof, forbidden={1}) and is_certificate(path, proof, required={0})
    assert not is_certificate(path, proof, required={1})


@pytest.mark.parametrize(
    "fields", [([0], [0.5]), ([0, 1], [1]), ([0], [1], 0), ([0], [1], 1.5), ([7], [1]), ([0], None)]
)
def test_nonsense_is_an_input_error(fields):
    with pytest.raises(InputError):
        is_certificate(build_graph(2, []), Certificate(*fields))


@pytest.mark.parametrize(("variant", "radius"), [("closed", 1), ("closed", 3), ("total", 1), ("edge", 1)])
def test_the_checker_and_the_solver_agree_on_what_dominates(variant, radius):
    for n, edges, g in small_graphs()[:400:3]:
        if variant != "total" or len(set(np.ravel(edges))) == n:
            snapshot = snapshot_of(g, None, None, None, variant, radius)
            rows = snapshot.instance(Meter())
            pairs = zip(np.repeat(np.arange(snapshot.size), np.diff(rows.start)), rows.closed, strict=True)
            assert sorted(pairs) == list(zip(*domination(snapshot), strict=True))


@pytest.mark.parametrize("wrong", [[0], [0, 2], [0, 1, 3], [2, 5]])
def test_a_wrong_set_in_a_block_is_caught(wrong):
    check = ListingCheck(Snapshot(build_graph(*numbered(nx.cycle_graph(6))), None, {2}))
    block = np.tile(np.isin(np.arange(6), [0, 3])[:, None], 11)
    check(block)
    block[:, 9] = np.isin(np.arange(6), wrong)
    with pytest.raises(VerificationError):
        check(block)


def test_on_the_command_line(tmp_path):
    petersen, answer = EXAMPLES / "petersen.gr", tmp_path / "answer.json"
    assert "10 multipliers, modulo 4" in run("solve", petersen, "--explain")[1]
    record = run("solve", petersen, "--explain", "--json").record
    assert run("verify", petersen, "-", stdin=json.dumps(record))[0] == 0
    record["certificate"]["multipliers"][3] += 1
    assert run("verify", petersen, "-", stdin=json.dumps(record))[0] == 1
    answer.write_text(json.dumps({"certificate": {"vertices": [1, 2, 3, 4], "multipliers": [1] * 4, "modulus": 3}}))
    assert run("verify", "-", answer, stdin=HEXAGON)[0] == 1


def words_without_three_ones(length):
    words = [word for word in range(1 << length) if not word & word >> 1 & word >> 2]
    return numbered(
        nx.Graph((word, word ^ 1 << place) for word in words for place in range(length) if word >> place & 1)
    )


def test_equations_that_only_a_search_refutes_modulo_2_have_one():
    """The first has a sign condition. The equations of the others fail only modulo a higher power of a prime."""
    regular = [numbered(nx.random_regular_graph(degree, 120, seed)) for degree in (3, 4) for seed in range(4)]
    moduli = set()
    for graph in [words_without_three_ones(12), *regular]:
        certificate = after_a_search(*graph)
        assert referee(*graph, certificate)
        moduli.add(certificate.modulus)
    assert moduli - {2, 3, 5, 7} > {None}


def after_a_search(n, edges):
    searched = wedgt.Result(wedgt.Status.INFEASIBLE, _refutation=Insoluble(2, searched=True))
    return explain_result(Snapshot(build_graph(n, edges)), searched, Meter(), 0).certificate


@pytest.mark.parametrize("beside", [nx.empty_graph(0), nx.path_graph(5)])
@pytest.mark.parametrize(
    "make",
    [partial(nx.circulant_graph, 3564, [123, 377, 502, 891, 1265]), partial(nx.random_regular_graph, 10, 1100, 0)],
)
def test_large_graphs_that_fail_only_modulo_a_power_of_11_have_one(make, beside):
    """The first has a small quotient, and the second needs dense elimination. The path must not hide the prime."""
    graph = numbered(nx.disjoint_union(make(), beside))
    certificate = after_a_search(*graph)
    assert certificate.modulus % 11 == 0 and referee(*graph, certificate)


@pytest.mark.parametrize("prime", [2, 3, 11])
def test_elimination_in_blocks_agrees_with_the_plain_one(prime, monkeypatch):
    monkeypatch.setattr(congruences, "BLOCK", 2)
    rng, moduli = random.Random(prime), set()
    for _ in range(60):
        n = 2 * rng.randint(8, 14)
        graph = nx.random_regular_graph(rng.choice([3, 5, 8, 10]), n, rng.randrange(10**6))
        cover = make_cover(n, [[v, *graph[v]] for v in range(n)], [0] * n)
        rows = nx.to_numpy_array(graph, range(n), int) + np.eye(n, dtype=int)
        plain = congruences.refuting_row(rows, np.ones(n, int), prime, Meter())
        found = congruences.refuting_power(cover, prime, Meter())
        assert found is None if plain is None else found.refutes(cover)
        moduli.add(found and found.modulus)
    assert None in moduli and len(moduli) > 2


def test_the_refuted_component_is_found_among_larger_ones(weak_start, monkeypatch):
    monkeypatch.setattr(schedule, "solving", lambda threads: StageTable([Stage(Algebra, AMPLE), SEARCH]))
    parts = [nx.cycle_graph(300)] * 6 + [nx.random_regular_graph(10, 220, 1)]
    why = wedgt.explain(build_graph(*(graph := numbered(nx.disjoint_union_all(parts)))), budget=0)
    assert why.certificate.modulus % 11 == 0 and referee(*graph, why.certificate)
