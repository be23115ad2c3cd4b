"""Hulls of textbook models: against each other's methods, published counts and a solver."""

import logging
from math import comb

import numpy as np
import pytest
from scipy.optimize import linprog, milp

import formulations as f
import inthull
from inthull import PolyhedralSet

SMALL = [
    f.lot_sizing(4),
    f.lot_sizing(4, capacity=12),
    f.lot_sizing(3, batch=5),
    f.ramping(3),
    f.facilities(3, 2),
    f.fixed_charges(2, 2),
    f.chance(6, 2),
    f.storage(2),
    f.products(4, 5),
]
LARGER = [
    f.lot_sizing(7),
    f.lot_sizing(4, batch=5),
    f.ramping(5),
    f.facilities(4, 4),
    f.fixed_charges(3, 3),
    f.chance(11, 4),
    f.storage(4),
    f.products(7, 10),
]


def name(model):
    return model.name


def described(H):
    return [part.tolist() for part in (H.vertices, H.rays, *H.inequalities, *H.equations)]


@pytest.mark.parametrize("model", SMALL, ids=name)
def test_listing_the_slices_agrees_with_the_searches(model):
    M = model.shuffled(1).build()
    for onto in None, model.coords[::2]:
        expected = described(M.integer_hull("opposite-vertex", onto=onto))
        assert described(M.integer_hull(onto=onto)) == expected
        assert described(M.integer_hull("cutting-plane", onto=onto)) == expected


@pytest.mark.parametrize("model", LARGER, ids=name)
def test_the_facets_give_a_solvers_optima_in_any_order_on_any_threads(model):
    M = model.build()
    with inthull.limits(threads=1):
        H = M.integer_hull()
        expected = described(H)
    assert described(model.shuffled(2).build().integer_hull(onto=model.coords)) == expected
    (A, b), (E, e) = M.relaxation.inequalities, M.relaxation.equations
    rows = np.vstack([A, E]).astype(float), np.r_[b * 0 - np.inf, e], np.r_[b, e]
    whole = [x not in model.continuous for x in model.coords]
    facets = [x.astype(float) for x in (*H.inequalities, *H.equations)]
    for c in np.random.default_rng(0).normal(size=(8, len(whole))):
        c = np.abs(c) if len(H.rays) else c
        best = milp(c, integrality=whole, constraints=rows, options={"mip_rel_gap": 0}).fun
        assert linprog(c, *facets, bounds=(None, None)).fun == pytest.approx(best, abs=1e-4)
        assert (H.vertices.astype(float) @ c).min() == pytest.approx(best, abs=1e-4)


def test_perfect_matchings_have_edmonds_facets_and_come_back_from_them():
    H = f.perfect_matchings(10).shuffled(0).build().integer_hull()
    assert len(H.vertices) == 9 * 7 * 5 * 3
    assert len(H.inequalities[1]) == comb(10, 2) + comb(10, 3) + comb(10, 5) // 2
    H = f.perfect_matchings(8).build().integer_hull()
    again = PolyhedralSet.from_inequalities(*H.inequalities, *H.equations)
    assert again.vertices.tolist() == H.vertices.tolist()


def test_a_bipartite_graph_needs_no_cut():
    M = f.grid(4).shuffled(0).build()
    assert described(M.integer_hull())[2:] == described(M.relaxation)[2:]


def test_a_dwarfed_cube_is_converted_without_its_corners(caplog):
    # Avis, Bremner and Seidel (1997): the polyhedra on the way may have 2^d vertices.
    d = 30
    A = np.vstack([-np.eye(d, dtype=int), np.eye(d, dtype=int), np.full((1, d), 2)])
    with caplog.at_level(logging.DEBUG, "inthull"), inthull.limits(memory=10**8):
        P = PolyhedralSet.from_inequalities(A, [0] * d + [1] * d + [3])
        assert len(P.vertices) == d * d + 1
    assert any(message.startswith("facets: ") for message in caplog.messages)


@pytest.mark.parametrize("algorithm", ["auto", "cutting-plane"])
def test_progress_only_rises_and_ends_at_the_answer(algorithm):
    seen = []
    model = f.facilities(4, 5) if algorithm == "auto" else f.lot_sizing(7)
    H = model.build().integer_hull(algorithm, progress=seen.append)
    assert seen[-1] == (len(H.vertices), len(H.inequalities[1]), 0)
    for column in list(zip(*seen, strict=True))[:2]:
        assert list(column) == sorted(column)
