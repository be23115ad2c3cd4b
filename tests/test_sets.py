"""Building, comparing and storing sets, and the calls that take the hull."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest

import inthull
from inthull import InputError, IntegerHull, PolyhedralSet, VerticesAndRays, integer_hulls

DATA = Path(__file__).parent / "data"
QUADRANT = PolyhedralSet("2x >= 1, y >= 0")
#: What each stored sample must open as, in every later release.
STORED = {
    "generators": PolyhedralSet.from_vertices(
        [["-7/3", 10**30, 0], [0, -1, 0]], [[1, 0, 0]], [[0, 0, 1]], coords=["a", "b c", "é"]
    ),
    "constraints": PolyhedralSet.from_inequalities([[-1, 0], [3, 0]], [2**64, 7], [[1, -2]], [1]),
    "empty": PolyhedralSet("0 < x < 1, y = 0").integer_hull(),
}


def test_the_forms_of_the_constructor():
    rays = [[1, 0], [0, 1]]
    for P in (
        PolyhedralSet([[0.5, 0]], rays, ["x", "y"]),
        PolyhedralSet(((x, 0) for x in (0.5, 1)), np.array(rays), coords=["x", "y"]),
        PolyhedralSet([[0.5, 0]], ["x", "y"], rays=rays),
        PolyhedralSet({"y >= 0", "x >= 0.5"}, ["x", "y"]),
        PolyhedralSet.from_inequalities(-np.eye(2), np.array([-0.5, 0]), coords=["x", "y"]),
    ):
        assert (P, P.coords) == (QUADRANT, ["x", "y"])
    assert PolyhedralSet([], ["x"]).lines.tolist() == [[1]]
    assert PolyhedralSet([], [], ["x"]).is_empty


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PolyhedralSet([[1, 0], [0, 1]], [1, 1]), "from_inequalities"),
        (lambda: PolyhedralSet(np.eye(2), np.ones(2)), "from_inequalities"),
        (lambda: PolyhedralSet(np.eye(2), np.ones((2, 1))), "from_inequalities"),
        (
            lambda: PolyhedralSet([[0, 0]], [[1, 2, 3]]),
            "rays have 3 numbers, but those of vertices",
        ),
        (lambda: PolyhedralSet([], [[1, 0]]), "need a vertex"),
        (lambda: PolyhedralSet([[0, 0]], ["x"]), "1 names, but the set has 2"),
        (lambda: PolyhedralSet([[0]], ["x"], coords=["y"]), "given twice"),
        (lambda: PolyhedralSet.from_inequalities([[1]], [1, 2]), "A has 1 rows, but b has 2"),
        (lambda: PolyhedralSet.from_inequalities([[1]], [1], [[1]]), "b_eq has 0"),
        (lambda: QUADRANT.integer_hull("fast"), 'unknown algorithm "fast"; choose one of "auto"'),
        (lambda: QUADRANT.integer_hull(None), "algorithm must be a name"),
        (lambda: QUADRANT.integer_hull(threads=0), "threads must be"),
        (lambda: QUADRANT.integer_hull(timeout=float("nan")), "timeout must be"),
        (lambda: QUADRANT.integer_hull(timeout="1"), "timeout must be"),
        (lambda: QUADRANT.integer_hull(progress=3), "progress must be"),
        (lambda: IntegerHull(QUADRANT, output="pair"), "output must be"),
        (lambda: IntegerHull([[0, 0]]), "must be a PolyhedralSet"),
        (lambda: [1, 2, 3] in QUADRANT, "expected 2 numbers"),
        (lambda: integer_hulls([QUADRANT, 3]), r"sets\[1\] must be a PolyhedralSet"),
    ],
)
def test_bad_calls(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_empty_set():
    E = STORED["empty"]
    assert (E.dimension, E.is_empty, E.is_bounded, E.relations) == (-1, True, True, ["0 <= -1"])
    assert [part.shape for part in (E.vertices, E.rays, E.lines, *E.equations)] == [(0, 2)] * 4 + [
        (0,)
    ]
    assert [part.tolist() for part in E.inequalities] == [[[0, 0]], [-1]]


def test_named_coordinates_are_aligned_by_name_or_refused():
    swapped = PolyhedralSet("2x >= 1, y >= 0", ["y", "x"])
    assert (swapped, hash(swapped)) == (QUADRANT, hash(QUADRANT))
    assert (QUADRANT & PolyhedralSet("x <= 1, y <= 0", ["y", "x"])).vertices.tolist() == [
        [0.5, 0],
        [1, 0],
    ]
    other = PolyhedralSet("2u >= 1, v >= 0")
    assert other != QUADRANT
    for operation in other.__le__, other.__and__, PolyhedralSet("x >= 0").__and__:
        with pytest.raises(InputError, match="coordinates"):
            operation(QUADRANT)


def test_inclusion_and_membership():
    H = QUADRANT.integer_hull()
    assert (H <= QUADRANT, H < QUADRANT, H >= QUADRANT, H < H) == (True, True, False, False)
    assert [point in QUADRANT for point in ([0.5, 0], ("1/3", 0), np.array([9, 9]))] == [
        True,
        False,
        True,
    ]


def test_maples_names():
    strip = PolyhedralSet("-1/2 <= x + y <= 3/2")
    V, R = IntegerHull(strip, output="verticesandrays")
    assert (V.tolist(), R.tolist(), R.dtype) == ([[0, 0], [0, 1]], [[1, -1], [-1, 1]], np.int64)
    assert PolyhedralSet(*VerticesAndRays(strip.IntegerHull("enumerate"))) == strip.integer_hull()


def test_a_batch_keeps_its_order_and_names_the_set_that_fails():
    sets = [PolyhedralSet(np.array([[0.5, 0], [n + 0.5, 0], [0, 3]])) for n in range(1, 20_000)]
    hulls = integer_hulls(iter(sets))
    assert [H.vertices[:, 0].max() for H in hulls] == list(range(1, 20_000))
    assert integer_hulls([]) == []
    sets[15_000] = sets[17_000] = PolyhedralSet("x + y + z >= 0")
    with pytest.raises(InputError, match=r"^sets\[15000\]"):
        integer_hulls(sets, "continued-fraction")


def test_sets_are_immutable_and_copyable():
    with pytest.raises(AttributeError):
        QUADRANT.vertices = []
    assert copy.deepcopy(QUADRANT) == QUADRANT


@pytest.mark.parametrize("name", STORED)
def test_version_1_samples_still_open(name):
    expected = STORED[name]
    stored = pickle.loads((DATA / f"v1-{name}.pickle").read_bytes())
    for P in stored, inthull.read(DATA / f"v1-{name}.json"), pickle.loads(pickle.dumps(expected)):
        assert (P, P.coords) == (expected, expected.coords)


def test_pickles_are_compact_and_versioned():
    points = np.array([(t, t * t) for t in range(1000)])
    assert len(pickle.dumps(PolyhedralSet(points))) < points.nbytes / 2
    restore, (version, coords, data) = QUADRANT.__reduce__()
    with pytest.raises(InputError, match="version 4; upgrade"):
        restore(4, coords, data)
    with pytest.raises(InputError, match="damaged"):
        restore(version, coords, data[:-1])
