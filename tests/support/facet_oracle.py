"""A modeller's questions on random small models, beside the whole hull and brute force."""

from fractions import Fraction

from inthull import Model, PolyhedralSet

from .model_oracle import dot, random_sample
from .oracle import joined, rows


def rank(vectors):
    work = [[Fraction(x) for x in row] for row in vectors]
    found = 0
    while work := [row for row in work if any(row)]:
        first, *work = work
        j = next(j for j, x in enumerate(first) if x)
        work = [
            [x - row[j] / first[j] * y for x, y in zip(row, first, strict=True)] for row in work
        ]
        found += 1
    return found


def check_verdict(sample, M, H, a, b):
    """Returns the kind of verdict."""
    verdict = M.check_inequality((a, b))
    points = rows(verdict.points)
    assert all(map(sample.counts, points))
    if H.is_empty:
        assert (*verdict[:4], points) == (True, None, -1, False, [])
        return "empty"
    is_endless = any(dot(a, r) > 0 for r in rows(H.rays)) or any(dot(a, v) for v in rows(H.lines))
    slack = None if is_endless else min(b - dot(a, v) for v in rows(H.vertices))
    if slack is None or slack < 0:
        assert verdict[:4] == (False, slack, None, False)
        assert len(points) == 1 and dot(a, points[0]) > b
        return "endless" if is_endless else "broken"
    face = H & PolyhedralSet.from_inequalities(None, None, [a], [b])
    is_facet = 0 <= face.dimension == H.dimension - 1
    assert verdict[:4] == (True, slack, face.dimension, is_facet)
    assert all(dot(a, x) == b for x in points)
    assert len(points) == rank([(*x, 1) for x in points]) == face.dimension + 1
    return "facet" if is_facet else "loose" if slack else "face"


def check_missing(M, H, rng):
    """The relations close the gap, none can be spared, and the columns' order does not matter."""
    missing = M.missing_relations()
    assert M.relaxation & PolyhedralSet(missing, M.coords) == H == M.tightened().relaxation
    assert M.tightened().missing_relations() == []
    assert len(missing) <= len(H.relations)
    assert all(PolyhedralSet([relation], M.coords).relations for relation in missing)
    coords = rng.sample(M.coords, len(M.coords))
    shuffled = Model(
        M.relaxation.project(coords), continuous=M.continuous, congruences=M.congruences
    )
    assert shuffled.missing_relations() == missing


def check_questions(rng):
    """Returns the kinds of verdict that it met."""
    sample = random_sample(rng)
    M = sample.model()
    H = M.integer_hull()
    assert M.integer_affine_hull() == H.affine_hull()
    onto = rng.sample(M.coords, rng.randint(1, sample.dimension))
    assert M.integer_affine_hull(onto=onto) == H.project(onto).affine_hull()
    facets = joined(*H.inequalities)
    assert sorted((*a.tolist(), b) for a, b in M.iter_facets()) == sorted(facets)
    check_missing(M, H, rng)
    known = [*facets, *joined(*H.equations), *sample.inequalities]
    tried = [(*(rng.randint(-2, 2) for _ in M.coords), rng.randint(-3, 9))]
    for _ in range(4 * bool(known)):
        parts = rng.choices(known, k=rng.choice((1, 1, 2)))
        *a, b = (Fraction(sum(column), 3) for column in zip(*parts, strict=True))
        tried.append((*a, b + rng.choice((0, 0, 0, 1, Fraction(-1, 7)))))
    return {check_verdict(sample, M, H, a, b) for *a, b in tried}
