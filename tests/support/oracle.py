"""Brute force that shares no code with inthull, and random small sets to try it on."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import comb, gcd

import numpy as np

from inthull import EmptyError, PolyhedralSet

PLANAR = [
    "auto",
    "opposite-vertex",
    "facet-shift",
    "continued-fraction",
    "enumerate",
    "cutting-plane",
]
GENERAL = ["auto", "opposite-vertex", "enumerate", "cutting-plane"]
REACH = {1: 20, 2: 14, 3: 6, 4: 3, 5: 2, 6: 1}


def algorithms(dimension):
    """Above dimension 4, facet-shift's recursion is too slow to be run on every sample."""
    return PLANAR if dimension <= 2 else GENERAL + ["facet-shift"] * (dimension <= 4)


def rows(array):
    return [tuple(row) for row in array.tolist()]


def joined(A, b):
    return [(*a, bound) for a, bound in zip(A.tolist(), b.tolist(), strict=True)]


def described(P):
    return (
        rows(P.vertices),
        rows(P.rays),
        rows(P.lines),
        joined(*P.inequalities),
        joined(*P.equations),
    )


def ring(points):
    """The strict convex hull in the plane, by gift wrapping."""
    points = sorted(set(points))
    hull = points[:1]
    while len(points) > 1:
        p, q = hull[-1], points[0] if points[0] != hull[-1] else points[1]
        for r in points:
            turn = (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
            is_farther = abs(r[0] - p[0]) + abs(r[1] - p[1]) > abs(q[0] - p[0]) + abs(q[1] - p[1])
            if turn < 0 or (turn == 0 and is_farther):
                q = r
        if q == hull[0]:
            break
        hull.append(q)
    return hull


def determinants(stack):
    """Of a stack of integer matrices, by Laplace's expansion."""
    size = stack.shape[1]

    @cache
    def minor(columns):
        row = size - len(columns)
        terms = (
            (-1) ** k * stack[:, row, j] * minor(columns[:k] + columns[k + 1 :])
            for k, j in enumerate(columns)
        )
        return sum(terms) if columns else np.ones(len(stack), np.int64)

    return minor(tuple(range(size)))


def facets(points):
    """Rows `a..., b` of the hull of full-dimensional integer points, from every subset of them."""
    dimension = points.shape[1]
    subsets = points[np.array(list(combinations(range(len(points)), dimension)))]
    edges = subsets[:, 1:] - subsets[:, :1]
    columns = [(-1) ** j * determinants(np.delete(edges, j, axis=2)) for j in range(dimension)]
    normals = np.stack(columns, axis=1)
    normals, anchors = np.vstack([normals, -normals]), np.vstack([subsets[:, 0]] * 2)
    bounds = (normals * anchors).sum(axis=1)
    kept = normals.any(axis=1) & (normals @ points.T <= bounds[:, None]).all(axis=1)
    found = rows(np.column_stack([normals, bounds])[kept])
    return {tuple(x // gcd(*row) for x in row) for row in found}


def rank(points):
    return np.linalg.matrix_rank(points - points[0]) if len(points) else -1


@cache
def grid(dimension, reach):
    return np.array(list(product(range(-reach, reach + 1), repeat=dimension)))


def satisfying(points, inequalities, equations=()):
    for *a, b in inequalities:
        points = points[points @ np.array(a) <= b]
    for *a, b in equations:
        points = points[points @ np.array(a) == b]
    return points


def from_rows(dimension, inequalities, equations=()):
    A, E = (np.array(part, object).reshape(-1, dimension + 1) for part in (inequalities, equations))
    return PolyhedralSet.from_inequalities(A[:, :-1], A[:, -1], E[:, :-1], E[:, -1])


def box(dimension, reach):
    return [
        (*(s * (i == j) for j in range(dimension)), reach)
        for i in range(dimension)
        for s in (1, -1)
    ]


@dataclass
class Sample:
    """A set, and its integer points within `REACH`."""

    P: PolyhedralSet
    points: np.ndarray
    is_within_reach: bool = True


def random_sample(rng, dimension, bounded=True):
    reach = REACH[dimension]

    def vector(size):
        return tuple(rng.randint(-size, size) for _ in range(dimension))

    if bounded and rng.random() < 0.4:
        scale = rng.choice((1, 2, 3, 7, 10))
        corners = np.array([vector(reach * scale) for _ in range(dimension + rng.randint(1, 4))])
        if rank(corners) == dimension:
            scaled = [(*(scale * x for x in a), b) for *a, b in facets(corners)]
            P = PolyhedralSet.from_vertices(
                [[Fraction(x, scale) for x in p] for p in rows(corners)]
            )
            return Sample(P, satisfying(grid(dimension, reach), scaled))
    # The hull of a cone grows fast with the dimension and the coefficients.
    size = rng.choice((1, 3, 9, 30) if bounded or dimension < 4 else (1, 2, 3))
    inequalities = [
        (*vector(size), rng.randint(-size, size * reach))
        for _ in range(rng.randint(0, dimension + 3))
    ]
    if inequalities and rng.random() < 0.3:
        *a, b = rng.choice(inequalities)
        inequalities.append((*(-x for x in a), rng.randint(0, size) - b))
    equations = [(*vector(3), rng.randint(-3, 3)) for _ in range(rng.choice((0, 0, 0, 0, 1, 2)))]
    if rng.random() < 0.1:
        # So many rows that a search takes them in on demand.
        normals = (vector(size) for _ in range(8 * dimension + 8))
        inequalities += [
            (*a, sum(map(abs, a)) * reach * 3 // 4) for a in normals if bounded or a[0] <= 0
        ]
    inequalities += box(dimension, reach) * bounded
    rng.shuffle(inequalities)
    points = satisfying(grid(dimension, reach), inequalities, equations)
    return Sample(from_rows(dimension, inequalities, equations), points, bounded)


def check_hull(sample):
    """Every algorithm gives the same hull, and brute force confirms it."""
    P, points = sample.P, sample.points
    dimension = P.ambient_dimension
    H = P.integer_hull()
    vertices, rays, lines, inequalities, equations = answer = described(H)
    for algorithm in (
        algorithms(dimension)[1:]
        if sample.is_within_reach or dimension < 3
        else ["opposite-vertex", "cutting-plane"]
    ):
        assert described(P.integer_hull(algorithm)) == answer, algorithm
    assert rows(satisfying(grid(dimension, REACH[dimension]), inequalities, equations)) == rows(
        points
    )
    assert all(v in P and all(isinstance(x, int) for x in v) for v in vertices)
    if not sample.is_within_reach:
        assert not vertices or (rays, lines) == (rows(P.rays), rows(P.lines))
        return
    assert dimension - len(equations) == rank(points) or not len(points)
    if dimension == 2:
        assert vertices == ring(rows(points))
        return
    assert vertices == sorted(set(vertices))
    for vertex in vertices:
        tight = [a for *a, b in inequalities if np.dot(a, vertex) == b]
        heights = points @ np.sum(tight or [[0] * dimension], axis=0)
        assert rows(points[heights == heights.max()]) == [vertex]
    if not equations and vertices and comb(len(vertices), dimension) < 20_000:
        assert set(inequalities) == facets(np.array(vertices))


def check_points(sample, rng):
    """Counting, listing and optimising a bounded set agree with brute force."""
    P, points = sample.P, sample.points
    assert P.count_integer_points() == len(points)
    assert rows(P.integer_points()) == rows(points)
    one = P.integer_point()
    assert one is None if not len(points) else tuple(one.tolist()) in rows(points)
    c = [rng.randint(-4, 4) for _ in range(P.ambient_dimension)]
    try:
        best = P.integer_maximum(c)
    except EmptyError:
        assert not len(points)
    else:
        assert (best.value, best.point.tolist()) == (
            (points @ c).max(),
            points[(points @ c).argmax()].tolist(),
        )


def unimodular(rng, dimension, bits):
    """A random matrix of determinant 1 or -1, with entries of some multiple of `bits` bits."""
    matrix = np.eye(dimension, dtype=object)
    for _ in range(2 * dimension - 2):
        i, j = rng.sample(range(dimension), 2)
        matrix[i] += rng.choice((-1, 1)) * rng.getrandbits(bits) * matrix[j]
    matrix[0] *= rng.choice((-1, 1))
    return matrix


def check_invariance(sample, rng, bits):
    """A change of lattice basis and an integer shift commute with the hull and keep the count."""
    P, dimension = sample.P, sample.P.ambient_dimension
    matrix = unimodular(rng, dimension, bits)
    shift = [rng.choice((-1, 1)) * rng.getrandbits(bits) for _ in range(dimension)]
    expected = P.integer_hull().transform(matrix).translate(shift)
    moved = P.transform(matrix).translate(shift)
    for Q in moved, PolyhedralSet.from_inequalities(*moved.inequalities, *moved.equations):
        for algorithm in "auto", "opposite-vertex", "cutting-plane":
            assert described(Q.integer_hull(algorithm)) == described(expected), algorithm
    if sample.is_within_reach:
        assert moved.count_integer_points() == len(sample.points)
        if len(sample.points) < 40:
            assert rows(moved.integer_points()) == sorted(
                rows(sample.points.astype(object) @ matrix.T + shift)
            )
