"""Copies, pickles and hashes: what they keep, and what they do not compute."""

import copy
import pickle
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import pytest

from inthull import InputError, PolyhedralSet, limits
from support import oracle

COPIERS = [copy.copy, copy.deepcopy, lambda P: pickle.loads(pickle.dumps(P))]


def unit_cube(dimension):
    return [(*a, max(a)) for *a, _ in oracle.box(dimension, 1)]


@pytest.fixture(scope="module")
def knapsack_hull():
    """Its 8,192 vertices fit in the tests' memory limit, and its facets do not."""
    weights = [Random(i).randrange(10, 100) for i in range(14)]
    return oracle.from_rows(14, [*unit_cube(14), (*weights, sum(weights) // 2)]).integer_hull()


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copied_hull_knows_its_vertices(knapsack_hull, copier):
    twin = copier(knapsack_hull)
    assert repr(twin) == repr(knapsack_hull)
    with limits(memory=1000):
        assert np.array_equal(twin.vertices, knapsack_hull.vertices)


def test_a_moved_hull_knows_its_vertices(knapsack_hull):
    H, shift = knapsack_hull, np.arange(14)
    images = [
        (H.translate(shift), H.vertices + shift),
        (H.project(H.coords[::-1]), H.vertices[:, ::-1]),
        (H.transform(np.tri(14, dtype=int)), H.vertices.cumsum(axis=1)),
    ]
    for image, vertices in images:
        with limits(memory=1000):
            assert image.vertices.tolist() == sorted(vertices.tolist())


@pytest.mark.parametrize("seed", range(60))
def test_a_moved_hull_is_canonical(seed):
    rng = Random(seed)
    dimension = rng.randint(1, 3)
    H = oracle.random_sample(rng, dimension, seed % 2).P.integer_hull()
    shift = [f"{rng.randint(-9, 9)}/2" for _ in range(dimension)]
    matrix = [[rng.randint(-1, 1) for _ in range(dimension)] for _ in range(dimension + seed % 2)]
    plain = PolyhedralSet(H.relations, H.coords)
    for move in (lambda P: P.translate(shift)), (lambda P: P.transform(matrix)), COPIERS[2]:
        expected = move(plain)
        fresh = PolyhedralSet(expected.relations, expected.coords)
        assert oracle.described(move(H)) == oracle.described(fresh)


def test_the_version_2_sample_opens_and_damage_shows():
    H = pickle.loads((Path(__file__).parent / "data" / "v2-hull.pickle").read_bytes())
    assert repr(H) == "<PolyhedralSet in (x, y): 2 vertices, 2 rays>"
    assert (H.vertices.tolist(), H.rays.tolist()) == ([[1, 1], [2, 1]], [[1, 2], [2, 1]])
    restore, (version, coords, data) = H.__reduce__()
    with pytest.raises(InputError, match="damaged"):
        restore(version, coords, data[:4] + b"\x10" + data[5:])


def test_the_version_3_sample_opens_and_damage_shows():
    P = pickle.loads((Path(__file__).parent / "data" / "v3-terms.pickle").read_bytes())
    assert (P.ambient_dimension, P.dimension) == (600, 599)
    assert [1, 2**70] + [0] * 597 + [3] in P
    assert [2, 2**70] + [0] * 597 + [3] not in P
    restore, (version, coords, data) = P.__reduce__()
    assert version == 3
    with pytest.raises(InputError, match="damaged"):
        restore(version, coords, data[:5] + b"\x7f" + data[6:])


class Labelled(PolyhedralSet):
    __slots__ = ("__dict__", "__secret", "unit", "unset")

    def remember(self, secret):
        self.__secret = secret

    def recall(self):
        return self.__secret


class Forgetful(PolyhedralSet):
    def __getstate__(self):
        return self.kept

    def __setstate__(self, state):
        self.kept = state


@pytest.mark.parametrize("copier", COPIERS)
def test_a_subclass_keeps_its_type_and_attributes(copier):
    P = Labelled("0 <= x <= 1")
    P.notes, P.unit, P.itself = ["a"], "m", P
    P.remember(7)
    Q = copier(P)
    assert (type(Q), Q, Q.notes, Q.unit, Q.recall()) == (Labelled, P, ["a"], "m", 7)
    assert (Q.notes is P.notes) == (Q.itself is P) == (copier is copy.copy)
    assert Q.itself is P or Q.itself is Q
    assert not hasattr(Q, "unset")
    R = Forgetful("x = 1")
    R.kept, R.dropped = 1, 2
    assert vars(copier(R)) == {"kept": 1}


@pytest.mark.parametrize(
    "relations",
    ["{a}x + 997y <= {b}", "{a}x + 997y = {b}", "{a}x + 997y + z + s + t + u + v + w <= {b}"],
)
def test_sets_with_lines_have_different_hashes(relations):
    sets = [PolyhedralSet(relations.format(a=a, b=b)) for a, b in product(range(1, 41), range(50))]
    assert len(set(map(hash, sets))) == 2000


def test_a_hash_needs_neither_many_vertices_nor_many_facets():
    cubes = [oracle.from_rows(30, oracle.box(30, reach)) for reach in (1, 2)]
    cross = PolyhedralSet(np.vstack([np.eye(30), -np.eye(30)]))
    with limits(memory=10**6):
        assert len({hash(P) for P in (*cubes, cross)}) == 3


@pytest.mark.parametrize("seed", range(120))
def test_equal_sets_share_a_hash_in_any_description_and_order(seed):
    rng = Random(seed)
    dimension = rng.randint(1, 8)

    def rows(count):
        return [[rng.randint(-2, 2) for _ in range(dimension)] for _ in range(count)]

    names = [f"v{i}" for i in range(dimension)]
    generators = (
        rows(rng.randint(1, 10)),
        rows(rng.choice((0, 1, 3))),
        rows(rng.choice((0, 0, 1, 5))),
    )
    P = PolyhedralSet.from_vertices(*generators, coords=names)
    before = hash(P)
    Q = PolyhedralSet([*P.relations, "0 <= 1"], rng.sample(names, dimension))
    assert (hash(Q), hash(P), Q) == (before, before, P)
