"""Random sets with parameters, whose formulas are compared with each slice by itself."""

from fractions import Fraction
from itertools import combinations, product

import islpy
import numpy as np

from . import oracle

HAS_BARVINOK = hasattr(islpy.Set, "card")
HUGE = 10**30
#: The variables stay within this, at the small values of the parameters.
REACH = 15
SMALL = {1: range(-9, 10), 2: range(-4, 5), 3: range(-2, 3)}


def random_rows(rng, variables, parameters, size):
    """Inequalities and equations `a..., b` in the variables and then the parameters."""

    def row(own, size):
        sides = [rng.choice((-1, 0, 0, 1, rng.randint(-size, size))) for _ in range(parameters)]
        return (*own, *sides, rng.randint(-2, 6))

    def normal():
        return [rng.randint(-size, size) for _ in range(variables)]

    rows = [row([x * rng.choice((1, 1, size)) for x in a], 1) for *a, _ in oracle.box(variables, 0)]
    rows += [row(normal(), size) for _ in range(rng.randint(0, 2))]
    if rng.random() < 0.2:
        *a, b = rng.choice(rows)
        rows.append((*(-x for x in a), rng.randint(0, size) - b))
    rows += [row([0] * variables, size)] * (rng.random() < 0.2)
    equations = [
        row(rng.choice((normal(), normal(), [0] * variables)), size)
        for _ in range(rng.choice((0, 0, 0, 1, 1, 2)))
    ]
    return rows, equations


def at(rows, values):
    """The rows in the variables alone."""
    cut = -1 - len(values)
    return [
        (*row[:cut], row[-1] - sum(x * p for x, p in zip(row[cut:], values, strict=False)))
        for row in rows
    ]


def check_count(rng):
    parameters = rng.randint(1, 3)
    variables = rng.randint(1, 2 if parameters == 3 else 3)
    rows, equations = random_rows(rng, variables, parameters, rng.choice((1, 2, 3, 5)))
    P = oracle.from_rows(variables + parameters, rows, equations)
    f = P.parametric_count(P.coords[variables:])
    for values in product(SMALL[parameters], repeat=parameters):
        inside = oracle.grid(variables, REACH)
        assert f(*values) == len(
            oracle.satisfying(inside, at(rows, values), at(equations, values))
        ), values
    domains = [domain for domain, _ in f.pieces]
    for a, b in combinations(domains[:12], 2):
        assert (a & b).integer_point() is None
    # Far along each domain's own directions, which may be walls, and anywhere else.
    far = [[rng.randint(-HUGE, HUGE) for _ in range(parameters)] for _ in range(3)]
    for domain in domains[:12]:
        steps = [
            step for step in (*domain.rays.tolist(), *domain.lines.tolist()) if rng.random() < 0.7
        ]
        point = domain.integer_point().astype(object)
        for step in steps:
            point += (HUGE + rng.randrange(60)) * np.array(step, object)
        far.append(point.tolist())
    for values in far:
        direct = oracle.from_rows(variables, at(rows, values), at(equations, values))
        assert f(*values) == direct.count_integer_points(), values
    if HAS_BARVINOK:
        kinds = islpy.dim_type
        theirs = (
            islpy.Set.from_basic_set(P.to_isl())
            .move_dims(kinds.param, 0, kinds.set, variables, parameters)
            .card()
        )
        for values in far:
            point = islpy.Point.zero(theirs.get_domain_space())
            for index, value in enumerate(values):
                point = point.set_coordinate_val(kinds.param, index, islpy.Val(str(value)))
            assert f(*values) == Fraction(str(theirs.eval(point))), values


def check_residue(P, h, b):
    """The parameter is the last coordinate."""
    V, D = (part.astype(object) for part in h.vertices(b))
    rows, equations = oracle.joined(*P.inequalities), oracle.joined(*P.equations)
    for k in 0, 1, 2, HUGE:
        value = [b + k * h.period]
        direct = oracle.from_rows(P.ambient_dimension - 1, at(rows, value), at(equations, value))
        expected = direct.integer_hull().vertices.tolist()
        assert sorted((V + k * D).tolist()) == sorted(expected)
        assert k or V.tolist() == expected


def check_hull(rng):
    variables = rng.choice((1, 2, 2, 2, 2))
    rows, equations = random_rows(rng, variables, 1, rng.choice((1, 3, 9, 40)))
    if variables == 2 and rng.random() < 0.5:
        shear = rng.randint(-5, 5)
        rows = [(x, y + shear * x, *rest) for x, y, *rest in rows]
    P = oracle.from_rows(variables + 1, rows, equations[:1])
    h = P.parametric_hull(P.coords[-1])
    for b in h.start, h.start + 1, h.start + rng.randrange(h.period), HUGE:
        check_residue(P, h, b)
