"""The planar algorithms: every shape, large numbers, and the paper's figures."""

from fractions import Fraction
from math import cos, gcd, isqrt, pi, sin
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inthull import InputError, LimitError, PolyhedralSet, trace
from support import oracle

FAST = ["auto", "opposite-vertex", "continued-fraction"]
SECOND_TRIANGLE = PolyhedralSet([[-2.5, -0.2], [2.2, -0.7], [3.6, 3.9]])


def pairs(ring):
    return zip(ring, ring[1:] + ring[:1], strict=True)


def count_in_polygon(ring):
    """By floor sums in Python, edge by edge."""

    def floor_sum(n, m, a, b):
        total = 0
        while n > 0:
            (p, a), (q, b) = divmod(a, m), divmod(b, m)
            total += p * n * (n - 1) // 2 + q * n
            (n, b), m, a = divmod(a * n + b, m), a, m
        return total

    left, right = min(ring)[0], max(ring)[0]
    total = right // 1 + -left // 1 + 1
    for (x, y), (u, v) in pairs(ring):
        if x != u:
            first, end = (
                -(-min(x, u) // 1),
                right // 1 + 1 if right in (x, u) else -(-max(x, u) // 1),
            )
            sign, slope = 1 if u < x else -1, Fraction(v - y) / (u - x)
            height = y + slope * (first - x)
            m = slope.denominator * height.denominator
            total += floor_sum(end - first, m, int(sign * slope * m), int(sign * height * m))
    return total


def assert_proved_by_pick(P, algorithms=FAST):
    """A lattice polygon inside P with as many integer points as P is its integer hull."""
    H = P.integer_hull()
    ring = oracle.rows(H.vertices)
    twice_area = sum(p[0] * q[1] - p[1] * q[0] for p, q in pairs(ring))
    boundary = sum(gcd(p[0] - q[0], p[1] - q[1]) for p, q in pairs(ring))
    count = (twice_area + boundary) // 2 + bool(ring)
    assert count == count_in_polygon(oracle.rows(P.vertices)) == P.count_integer_points()
    assert H <= P
    assert oracle.rows(PolyhedralSet.from_vertices(ring, coords=P.coords).vertices) == ring
    for algorithm in algorithms:
        assert oracle.rows(P.integer_hull(algorithm).vertices) == ring


@pytest.mark.parametrize("algorithm", oracle.PLANAR)
@pytest.mark.parametrize(
    ("relations", "vertices", "rays", "lines"),
    [
        ("x >= 1, x <= 0", [], [], []),
        ("x = 1, y = 2", [(1, 2)], [], []),
        ("x = 1/2, y = 2", [], [], []),
        ("2x = 3y, 1 <= x <= 10", [(3, 2), (9, 6)], [], []),
        ("2x = 3y, x >= 1", [(3, 2)], [(3, 2)], []),
        ("2x + 3y = 1", [(2, -1)], [], [(3, -2)]),
        ("2x + 4y = 1", [], [], []),
        ("1/3 <= x <= 2/3", [], [], []),
        ("1/3 <= x <= 2/3, y >= 0", [], [], []),
        ("-1/2 <= x <= 3/2", [(0, 0), (1, 0)], [], [(0, 1)]),
        ("2y >= x, 2x >= y, 2x + 2y >= 1", [(1, 2), (1, 1), (2, 1)], [(1, 2), (2, 1)], []),
        (
            "y <= 1/2, 2x + y <= 5, -2x + y <= 5",
            [(3, -1), (2, 0), (-2, 0), (-3, -1)],
            [(-1, -2), (1, -2)],
            [],
        ),
        ("2y >= 1", [(0, 1)], [(0, 1)], [(1, 0)]),
        ("0 <= 1", [(0, 0)], [], [(1, 0), (0, 1)]),
    ],
)
def test_every_shape(algorithm, relations, vertices, rays, lines):
    H = PolyhedralSet(relations, ["x", "y"]).integer_hull(algorithm)
    assert oracle.described(H)[:3] == (vertices, rays, lines)
    assert H.vertices.shape[1] == H.rays.shape[1] == H.lines.shape[1] == 2


@pytest.mark.parametrize("bits", [14, 26, 27, 28, 29, 30, 31, 32, 59, 60, 61, 62, 63, 64, 127, 128])
@settings(max_examples=40)
@given(rng=st.integers(0, 2**32).map(Random))
def test_numbers_at_the_word_boundaries(bits, rng):
    top = 2**bits - 1

    def near(size):
        return rng.choice(
            (rng.randint(-size, size), size - rng.randrange(3), rng.randrange(3) - size)
        )

    shift, size, scale = rng.choice(
        [
            (0, top, 1),
            (0, top, 7),
            (0, top, top),
            (top, 20, 1),
            (-top, 2**27, 1),
            (top // 3, 2**28, 3),
        ]
    )
    points = [
        [shift + Fraction(near(size), scale) for _ in range(2)] for _ in range(rng.randint(3, 6))
    ]
    if rng.random() < 0.4:
        points[2:] = [[x + Fraction(rng.randint(-2, 2), scale) for x in points[1]]]
    P = PolyhedralSet(points)
    if P.dimension == 2:
        assert_proved_by_pick(P)
        assert PolyhedralSet.from_inequalities(*P.inequalities).integer_hull() == P.integer_hull()
    else:
        assert P.integer_hull() == P.integer_hull("opposite-vertex")


@pytest.mark.parametrize("digits", [3, 6, 9, 18, 40, 400])
@pytest.mark.parametrize("width", [1, 7, 40])
def test_needles(digits, width):
    size = 10**digits
    x, y = Fraction(1, 997), Fraction(5, 991)
    tip = (x + size, y + isqrt(7 * size * size) + Fraction(1, 3))
    assert_proved_by_pick(PolyhedralSet([(x, y), tip, (tip[0], tip[1] + Fraction(width, size))]))


@pytest.mark.parametrize(("count", "radius"), [(1_500, 3e4), (40_000, 1e7)])
def test_many_edges_in_any_order_on_any_number_of_threads(count, radius):
    turns = 2 * pi * np.arange(count) / count
    points = np.round(radius * np.column_stack([1.3 * np.cos(turns), np.sin(turns)]), 2)
    P = PolyhedralSet(points)
    assert_proved_by_pick(P)
    expected = P.integer_hull(threads=1).vertices
    shuffled = PolyhedralSet(np.random.default_rng(0).permutation(points))
    for Q in (
        shuffled,
        PolyhedralSet(points[::-1]),
        PolyhedralSet.from_inequalities(*P.inequalities),
    ):
        assert np.array_equal(Q.integer_hull(threads=2).vertices, expected)


def test_a_star_that_always_turns_left_is_not_taken_for_convex():
    star = [(round(9 * cos(4 * pi * k / 5)), round(9 * sin(4 * pi * k / 5))) for k in range(5)]
    assert oracle.rows(PolyhedralSet(np.array(star)).integer_hull().vertices) == oracle.ring(star)


@pytest.mark.parametrize("algorithm", ["facet-shift", "enumerate"])
def test_brute_force_refuses_what_it_could_never_finish(algorithm):
    P = PolyhedralSet([["1/3", 0], [10**30 + 7, 10**15], [10**14, f"{10**31}/7"]])
    with pytest.raises(LimitError, match='"auto"'):
        P.integer_hull(algorithm)


def test_enumerate_counts_the_edges_in_its_estimate():
    turns = 2 * pi * np.arange(20_000) / 20_000
    P = PolyhedralSet(np.round(1e7 * np.column_stack([np.cos(turns), np.sin(turns)]), 2))
    with pytest.raises(LimitError, match='"auto"'):
        P.integer_hull("enumerate")


def test_the_papers_second_triangle_round_by_round():
    first, second = steps = trace(SECOND_TRIANGLE)
    assert first.points.tolist() == [[-2, 0], [2, 0], [3, 3]]  # D, E and G
    assert second.points.tolist() == [[1, 2], [3, 2]]  # H and F
    assert (len(first.lines), len(first.regions)) == (3, 3)
    for a, b, c in first.lines.tolist():
        assert SECOND_TRIANGLE.integer_maximum([a, b]).value == c
    assert first.area == sum(PolyhedralSet(region).volume() for region in first.regions)
    baseline = trace(SECOND_TRIANGLE, "facet-shift")
    assert baseline[0].points.tolist() == [[-2, 0], [3, 2]]  # D and F
    assert baseline[1].points.tolist() == [[1, 2], [2, 0], [3, 3]]
    assert steps.brute_force_area < second.area < first.area < baseline.brute_force_area


@pytest.mark.parametrize("algorithm", ["opposite-vertex", "facet-shift"])
@given(rng=st.integers(0, 2**32).map(Random), bounded=st.booleans())
def test_a_trace_finds_every_vertex(algorithm, rng, bounded):
    P = oracle.random_sample(rng, 2, bounded).P
    found = [point for step in trace(P, algorithm) for point in oracle.rows(step.points)]
    assert len(found) == len(set(found))
    assert all(point in P for point in found)
    if P.dimension == 2 and not len(P.lines):
        assert set(oracle.rows(P.integer_hull().vertices)) <= set(found)


def test_what_cannot_be_traced():
    with pytest.raises(InputError, match="2 coordinates"):
        trace(PolyhedralSet("x >= 0"))
    with pytest.raises(InputError, match="no rounds"):
        trace(SECOND_TRIANGLE, "enumerate")
