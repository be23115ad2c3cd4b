"""Random small models, and brute force for them that shares no code with inthull."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product

import pytest

from inthull import EmptyError, Model, UnboundedError

from .oracle import box, described, from_rows, joined, rows

REACH = {1: 9, 2: 6, 3: 3, 4: 2, 5: 1}


def dot(a, x):
    return sum(p * q for p, q in zip(a, x, strict=False))


def solution(equations):
    """The one point with `a @ x == b` for each row `a..., b`, or None."""
    work = [[Fraction(x) for x in row] for row in equations]
    for i in range(len(work)):
        pivot = next((k for k in range(i, len(work)) if work[k][i]), None)
        if pivot is None:
            return None
        work[i], work[pivot] = work[pivot], work[i]
        work[i] = [x / work[i][i] for x in work[i]]
        for k in set(range(len(work))) - {i}:
            work[k] = [x - work[k][i] * y for x, y in zip(work[k], work[i], strict=True)]
    return [row[-1] for row in work]


@dataclass
class Sample:
    dimension: int
    inequalities: list
    equations: list
    continuous: list
    #: Rows `a..., b, m` for `a @ x = b mod m`.
    congruences: list
    is_boxed: bool

    def model(self):
        P = from_rows(self.dimension, self.inequalities, self.equations)
        texts = [
            " + ".join(f"({x})*{name}" for x, name in zip(a, P.coords, strict=True))
            + f" = {b} mod {m}"
            for *a, b, m in self.congruences
        ]
        return Model(P, continuous=[P.coords[j] for j in self.continuous], congruences=texts)

    def counts(self, x):
        return (
            all(x[j] % 1 == 0 for j in range(self.dimension) if j not in self.continuous)
            and all(dot(a, x) <= b for *a, b in self.inequalities)
            and all(dot(a, x) == b for *a, b in self.equations)
            and all((dot(a, x) - b) % m == 0 for *a, b, m in self.congruences)
        )

    def corners(self):
        """The vertices of every fibre within the box, in order."""
        reach, free = REACH[self.dimension], self.continuous
        planes = {*self.inequalities, *self.equations, *box(self.dimension, reach)}
        planes = [row for row in planes if any(row[j] for j in free)]
        ranges = [[0] if j in free else range(-reach, reach + 1) for j in range(self.dimension)]
        found = set()
        for base, chosen in product(product(*ranges), list(combinations(planes, len(free)))):
            point = list(base)
            values = solution([[*(a[j] for j in free), b - dot(a, base)] for *a, b in chosen])
            if values is not None:
                for j, x in zip(free, values, strict=True):
                    point[j] = x
                found.add(tuple(point))
        return sorted(filter(self.counts, found))


def random_sample(rng):
    dimension = rng.choices(range(1, 6), (1, 6, 8, 4, 1))[0]
    reach, is_boxed = REACH[dimension], rng.random() < 0.65
    size = rng.choice((1, 3, 9) if is_boxed or dimension < 4 else (1, 2))
    continuous = sorted(rng.sample(range(dimension), min(dimension, rng.choice((0, 0, 1, 1, 2)))))

    def row(size, bound):
        return (*(rng.randint(-size, size) for _ in range(dimension)), bound)

    inequalities = [
        row(size, rng.randint(-size, size * reach)) for _ in range(rng.randint(0, dimension + 2))
    ]
    if inequalities and rng.random() < 0.3:
        *a, b = rng.choice(inequalities)
        inequalities.append((*(-x for x in a), rng.randint(0, size) - b))
    sides = box(dimension, reach)
    inequalities += sides if is_boxed else rng.sample(sides, rng.randrange(2 * dimension))
    rng.shuffle(inequalities)
    equations = [row(3, rng.randint(-3, 3)) for _ in range(rng.choice((0, 0, 0, 1)))]
    congruences = [
        (*(x * (j not in continuous) for j, x in enumerate(row(3, 0)[:-1])), b, rng.randint(1, 4))
        for b in rng.sample(range(5), rng.choice((0, 0, 0, 1, 1, 2)))
    ]
    return Sample(dimension, inequalities, equations, continuous, congruences, is_boxed)


def check_hull(sample, M, corners, kept):
    """Each constraint holds on all the points and is tight at one, and the rays are right."""
    onto = [M.relaxation.coords[j] for j in kept]
    H = M.integer_hull(onto=onto)
    vertices, _, _, inequalities, equations = answer = described(H)
    for algorithm in "opposite-vertex", "cutting-plane":
        assert described(M.integer_hull(algorithm, onto=onto)) == answer, algorithm
    images = {tuple(x[j] for j in kept) for x in corners}
    sides = [*inequalities, *equations, *(tuple(-x for x in row) for row in equations)]
    assert all(dot(a, x) <= b for *a, b in sides for x in images)
    assert described(from_rows(len(kept), inequalities, equations)) == answer
    point = M.integer_point()
    assert point is None if not vertices else sample.counts(point.tolist())
    if sample.is_boxed:
        assert set(vertices) <= images
    elif vertices:
        assert H.recession_cone() == M.relaxation.recession_cone().project(onto)
        for vertex in vertices:
            tight = [a for *a, b in inequalities if dot(a, vertex) == b]
            c = [
                sum(a[kept.index(j)] for a in tight) if j in kept else 0 for j in range(len(point))
            ]
            best = M.integer_maximum(c).point.tolist()
            assert sample.counts(best)
            assert dot(c, best) == dot([c[j] for j in kept], vertex)
    return H


def check_optimum(sample, M, corners, H, c):
    if H.is_empty:
        with pytest.raises(EmptyError):
            M.integer_maximum(c)
    elif any(dot(c, ray) > 0 for ray in rows(H.rays)) or any(dot(c, v) for v in rows(H.lines)):
        with pytest.raises(UnboundedError):
            M.integer_maximum(c)
    else:
        value, point = M.integer_maximum(c)
        assert value == dot(c, point.tolist()) == max(dot(c, v) for v in rows(H.vertices))
        assert sample.counts(point.tolist())
        assert not sample.is_boxed or tuple(point) == max(corners, key=lambda x: dot(c, x))


def check_separation(M, H, point):
    inequalities, equations = joined(*H.inequalities), joined(*H.equations)
    sides = [*inequalities, *equations, *(tuple(-x for x in row) for row in equations)]
    broken = [(*a, b) for *a, b in sides if dot(a, point) > b]
    found = M.separating_facet(point)
    assert not broken if found is None else (*found[0].tolist(), found[1]) in broken


def check_images(sample, M, corners, kept, H):
    onto = [M.relaxation.coords[j] for j in kept]
    if not H.project(onto).is_bounded:
        for question in M.count_integer_points, M.integer_points:
            with pytest.raises(UnboundedError):
                question(onto=onto)
        return
    count = M.count_integer_points(onto=onto)
    if count > 3000:
        return
    images, listed = {tuple(x[j] for j in kept) for x in corners}, rows(M.integer_points(onto=onto))
    assert (listed, count) == (sorted(images | set(listed)), len(listed))
    assert not sample.is_boxed or count == len(images)
    for image in sorted(set(listed) - images)[:10]:
        axes = box(sample.dimension, 0)[::2]
        levels = [(*axes[j][:-1], x) for j, x in zip(kept, image, strict=True)]
        fibre = Sample(**{**vars(sample), "equations": [*sample.equations, *levels]})
        assert fibre.counts(fibre.model().integer_point().tolist())


def check_model(rng):
    """Hull, optimum, separation, count and list agree with brute force, with and without `onto`."""
    sample = random_sample(rng)
    M, corners, every = sample.model(), sample.corners(), list(range(sample.dimension))
    H = check_hull(sample, M, corners, every)
    check_hull(sample, M, corners, rng.sample(every, rng.randint(1, len(every))))
    check_optimum(sample, M, corners, H, [rng.randint(-3, 3) for _ in every])
    for point in [Fraction(rng.randint(-9, 9), 3) for _ in every], *rows(M.relaxation.vertices)[:3]:
        check_separation(M, H, point)
    if whole := [j for j in every if j not in sample.continuous]:
        for kept in whole, rng.sample(whole, rng.randint(1, len(whole))):
            check_images(sample, M, corners, kept, H)
