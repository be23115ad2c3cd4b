"""Random small sets in dimensions 1 to 6, against brute force and under symmetries."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inthull import PolyhedralSet, _core
from support import oracle

seeds = st.integers(0, 2**32).map(Random)
dimensions = pytest.mark.parametrize("dimension", range(1, 7))


@dimensions
@given(rng=seeds, bounded=st.booleans())
def test_all_algorithms_agree_with_brute_force(dimension, rng, bounded):
    oracle.check_hull(oracle.random_sample(rng, dimension, bounded))


@dimensions
@given(rng=seeds)
def test_counting_listing_and_optimising_agree_with_brute_force(dimension, rng):
    oracle.check_points(oracle.random_sample(rng, dimension), rng)


@dimensions
@settings(max_examples=25)
@given(rng=seeds, bounded=st.booleans(), bits=st.sampled_from([2, 7, 15, 31, 63, 127]))
def test_the_hull_commutes_with_lattice_maps(dimension, rng, bounded, bits):
    oracle.check_invariance(oracle.random_sample(rng, dimension, bounded), rng, bits)


@dimensions
@settings(max_examples=50)
@given(rng=seeds, bounded=st.booleans())
def test_a_hull_is_its_own_hull_and_keeps_the_count(dimension, rng, bounded):
    P = oracle.random_sample(rng, dimension, bounded).P
    H = P.integer_hull()
    assert oracle.described(H.integer_hull()) == oracle.described(H)
    assert H <= P
    assert not bounded or H.count_integer_points() == P.count_integer_points()


@dimensions
@settings(max_examples=60)
@given(rng=seeds, bounded=st.booleans())
def test_descriptions_ignore_order_repeats_and_the_way_in(dimension, rng, bounded):
    P = oracle.random_sample(rng, dimension, bounded).P
    vertices, rays, lines, inequalities, equations = expected = oracle.described(P)

    def mixed(rows):
        return rng.sample(rows * 2, 2 * len(rows))

    sums = [
        tuple(map(sum, zip(*rng.choices(inequalities, k=2), strict=True))) for _ in inequalities
    ]
    hidden = equations + [tuple(-x for x in row) for row in equations]
    opposite = lines + [tuple(-3 * x for x in line) for line in lines]
    others = [
        oracle.from_rows(dimension, mixed(inequalities + sums + hidden)),
        PolyhedralSet.from_vertices(mixed(vertices), mixed(rays + opposite), coords=P.coords),
        PolyhedralSet(P.relations, P.coords),
        PolyhedralSet(*P.VerticesAndRays()),
    ]
    for Q in others:
        assert (Q.dimension, Q.is_bounded, Q.is_empty) == (P.dimension, P.is_bounded, P.is_empty)
        assert (Q == P, Q <= P, Q >= P, hash(Q)) == (True, True, True, hash(P))
        assert oracle.described(Q) == expected


@pytest.mark.parametrize("seed", [24, 35])
def test_an_unbounded_set_far_away_takes_about_the_work_of_one_nearby(seed):
    P = oracle.random_sample(Random(seed), 5, False).P
    far = PolyhedralSet.from_vertices(P.vertices, P.rays).translate([2**127 + 1] * 5)
    before = _core.work()
    hull = far.integer_hull(threads=1)
    assert _core.work() - before < 2e8
    assert hull == P.integer_hull().translate([2**127 + 1] * 5)
