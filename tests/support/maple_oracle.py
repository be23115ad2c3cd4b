"""Brute force for the geometry behind Maple's commands."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
from scipy.spatial import ConvexHull

from inthull import PolyhedralSet, maple

from . import oracle


def _sample(rng, bounded=None):
    bounded = rng.random() < 0.7 if bounded is None else bounded
    return oracle.random_sample(rng, rng.randint(1, 4), bounded)


def _matrix(rng, rows, columns):
    return np.array([[rng.randint(-2, 2) for _ in range(columns)] for _ in range(rows)])


def check_positions(rng):
    """Each face is found from a point inside it, and no other subset passes for a face."""
    P = _sample(rng).P
    faces = [face for k in range(P.dimension + 1) for face in P.faces(k)]
    for face in rng.sample(faces, min(len(faces), 6)):
        inside = PolyhedralSet([face.interior_point()])
        assert maple.LocatePoint(inside.vertices[0], P) == face
        assert maple.IsFace(face, P) == (face != P)
        assert maple.IsInInterior(inside, P) == (face == P)
        assert maple.IsFace(inside, P) == (face.dimension == 0 < P.dimension)
    Q = P & oracle.random_sample(rng, P.ambient_dimension, rng.random() < 0.5).P
    assert maple.IsFace(Q, P) == (Q != P and Q in faces)
    assert maple.IsInInterior(Q, P) == all((Q & facet).is_empty for facet in P.facets())
    point = _matrix(rng, 1, P.ambient_dimension)[0]
    assert maple.LocatePoint(point, P).is_empty == (point not in P)


def check_measures(rng):
    """Each face is laid flat by floats, and measured by Qhull."""
    P = _sample(rng, bounded=True).P
    d, expected = rng.randint(1, P.ambient_dimension), 0
    for face in P.faces(d):
        corners = (face.vertices - face.vertices[0]).astype(float)
        flat = corners @ np.linalg.svd(corners)[2][:d].T
        expected += np.ptp(flat) if d == 1 else ConvexHull(flat).volume
    assert abs(maple.Volume(P, d) - expected) <= 1e-7 * expected


def check_images(rng):
    """A preimage by its points, and a projection by its right angles."""
    P = _sample(rng).P
    n = P.ambient_dimension
    M = _matrix(rng, n, rng.randint(1, 3))
    source = maple.LinearTransformation(P, M * Fraction(1, 2), transformtype="inverse")
    for y in _matrix(rng, 20, M.shape[1]):
        assert (y in source) == (M @ y * Fraction(1, 2) in P)
    normals, origin = _matrix(rng, rng.randint(1, n), n), _matrix(rng, 1, n)[0]
    space = PolyhedralSet.from_inequalities(None, None, normals, normals @ origin)
    if space.dimension < n:
        lines = None if P.is_empty else [*P.lines, *normals]
        across = PolyhedralSet.from_vertices(P.vertices, P.rays, lines)
        assert maple.Project(P, space.relations) == across & space


def check_lattices(rng):
    """The points of a lattice, by the minors that tell whether a vector is in it."""
    n = rng.randint(1, 3)

    def index(columns):
        """The rank, and the gcd of the minors of that size."""
        for size in range(n, 0, -1):
            picks = product(combinations(range(n), size), combinations(columns, size))
            minors = [round(np.linalg.det(np.array(c)[:, list(r)])) for r, c in picks]
            if any(minors):
                return size, np.gcd.reduce(minors)
        return 0, 1

    def draw():
        low = _matrix(rng, 1, n)[0]
        box = list(product(*(range(x - 2, x + rng.randint(-1, 2)) for x in low)))
        M, v = _matrix(rng, n, rng.randint(1, 3)), _matrix(rng, 1, n)[0]
        M = np.eye(n, dtype=int) if rng.random() < 0.4 else M
        own = index(list(M.T))
        points = [p for p in box if index([*M.T, p - v]) == own]
        Z = maple.ZPolyhedralSet(PolyhedralSet(box), lattice=maple.Lattice(M, v))
        assert oracle.rows(maple.EnumerateIntegerPoints(Z)) == points
        assert [p for p in box if maple.IsIntegerPointOf(Z, p)] == points
        assert maple.IsEmpty(Z) == (not points)
        return Z, set(points)

    (Z, points), *others = (draw() for _ in range(rng.randint(1, 5)))
    covered = set().union(*(own for _, own in others))
    assert maple.IsContained(Z, [other for other, _ in others]) == (points <= covered)


CHECKS = [check_positions, check_measures, check_images, check_lattices]
