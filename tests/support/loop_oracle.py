"""The steps of a modeller's loop on random small models, beside the whole hull and brute force."""

from fractions import Fraction
from itertools import combinations, product

from inthull import Model, PolyhedralSet

from .model_oracle import dot, random_sample
from .oracle import joined, rows


def violation(row, point):
    *a, b = row
    return Fraction(dot(a, point) - b) / max(map(abs, a)) if any(a) else float("inf")


def constraints(H):
    equations = joined(*H.equations)
    return [*joined(*H.inequalities), *equations, *(tuple(-x for x in row) for row in equations)]


def check_cuts(M, H, rng):
    """Vertices, midpoints and far points, each a little off. Returns the kinds of answer."""
    kinds, known = set(), [tuple(row) for row in constraints(H)]
    anchors = [*rows(H.vertices), *rows(M.relaxation.vertices), [9] * len(M.coords)]
    for _ in range(6):
        ends = rng.choices(anchors, k=rng.choice((1, 1, 2)))
        noise = rng.choice((0, Fraction(1, 10**13), Fraction(1, 10**6)))
        point = [
            Fraction(sum(x), len(ends)) + noise * rng.randint(-3, 3)
            for x in zip(*ends, strict=True)
        ]
        worst = max((violation(row, point) for row in known), default=0)
        for least in 0, Fraction(1, 10**6), Fraction(1, 2):
            cut = M.separating_facet(point, min_violation=least)
            if cut is not None:
                assert (*cut[0].tolist(), cut[1]) in known
                assert violation((*cut[0].tolist(), cut[1]), point) > least
            elif least == 0:
                assert point in H
            elif least < Fraction(1, 2):
                # These hulls have no corner sharp enough to hide a row that is violated this much.
                assert worst < 1000 * least
            kinds.add("cut" if cut else "near" if worst > 0 else "inside")
            # What the model has kept does not change the answer.
            twin = Model(
                PolyhedralSet(M.relaxation.relations, M.coords),
                continuous=M.continuous,
                congruences=M.congruences,
            )
            other = twin.separating_facet(point, min_violation=least)
            assert (cut and (*cut[0], cut[1])) == (other and (*other[0], other[1]))
    return kinds


def check_ideality(M, H):
    P, vertex = M.relaxation, M.fractional_vertex()
    assert M.is_ideal() == (vertex is None) == (P == H)
    if vertex is not None:
        tight = [row for row in constraints(P) if dot(row[:-1], vertex) == row[-1]]
        face = (
            P
            & PolyhedralSet.from_inequalities(
                None, None, [x[:-1] for x in tight], [x[-1] for x in tight], coords=M.coords
            )
            if tight
            else P
        )
        assert vertex in P and face.dimension == len(P.lines) and (face & H).is_empty
    assert M.tightened().is_ideal()
    return "ideal" if vertex is None else "fractional"


def check_any_optimum(M, H, rng):
    c = [rng.randint(-1, 1) for _ in M.coords]
    if H.is_bounded and not H.is_empty:
        value, point = M.integer_maximum(c, canonical=False)
        assert point in M and value == dot(c, point) == max(dot(c, v) for v in rows(H.vertices))


def check_fewest(M, H):
    """Returns whether some facet could be spared."""
    A, b = M.fewest_inequalities()
    chosen, facets = joined(A, b), joined(*H.inequalities)
    assert set(chosen) <= set(facets) and len(set(chosen)) == len(chosen)
    ranges = [range(min(x), max(x) + 1) for x in zip(*rows(H.vertices), strict=True)]
    space = H.affine_hull()
    outside = [p for p in product(*ranges) if p in space and p not in H]

    def excludes_all(some):
        return all(any(dot(row[:-1], p) > row[-1] for row in some) for p in outside)

    assert excludes_all(chosen)
    if chosen and len(facets) <= 14:
        assert not any(map(excludes_all, combinations(facets, len(chosen) - 1)))
    return len(chosen) < len(facets)


def check_loop(rng):
    """Returns the kinds of answer that it met."""
    M = random_sample(rng).model()
    H = M.integer_hull()
    check_any_optimum(M, H, rng)
    kinds = {check_ideality(M, H), *check_cuts(M, H, rng)}
    if H.is_bounded and not H.is_empty:
        facets = [x for x in M.missing_relations() if " = " not in x]
        classes = M.missing_classes()
        assert sum(size for _, size in classes) == len(facets)
        assert {relation for relation, _ in classes} <= set(facets)
        if not M.continuous and check_fewest(M, H):
            kinds.add("spared")
    return kinds
