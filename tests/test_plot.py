"""Pictures."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from inthull import InputError, PolyhedralSet, trace

TRIANGLE = PolyhedralSet([[-2.5, -0.2], [2.2, -0.7], [3.6, 3.9]])


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def dots(ax):
    return [collection.get_offsets().tolist() for collection in ax.collections]


def test_the_set_the_lattice_and_the_hull():
    _, ax = plt.subplots()
    assert TRIANGLE.plot(ax) is ax
    lattice, inside, vertices = dots(ax)
    assert inside == TRIANGLE.integer_points().tolist()
    assert vertices == TRIANGLE.integer_hull().vertices.tolist()
    assert len(lattice) > len(inside)


@pytest.mark.parametrize("coords", [["x", "y"], ["x", "y", "z"]])
@pytest.mark.parametrize(
    "relations",
    [
        "x >= 1, x <= 0",
        "0 <= 1",
        "x = 1/2, y = 0",
        "2x = 3y, x >= 0",
        "1/3 <= x <= 2/3",
        "x >= 0, y >= 0, 3x + 7y <= 10^400",
        "10^30 <= x <= 10^30 + 5/2, 0 <= y <= 2",
    ],
)
def test_every_shape_can_be_drawn(relations, coords):
    P = PolyhedralSet(relations, coords)
    ax = P.plot()
    ax.figure.canvas.draw()
    assert np.isfinite([ax.get_xlim(), ax.get_ylim()]).all()
    assert ("unbounded" in ax.get_legend().get_texts()[0].get_text()) == (not P.is_bounded)


def test_a_huge_set_drops_the_lattice():
    assert dots(PolyhedralSet([[0, 0], [1000, 0], [0, 1000]]).plot()) == [
        [[0, 0], [1000, 0], [0, 1000]]
    ]


def test_a_name_is_never_markup():
    ax = PolyhedralSet([[0, 0]], [r"$\nonsense$", "<b>"]).plot()
    ax.figure.canvas.draw()
    assert (ax.get_xlabel(), ax.xaxis.label.get_parse_math()) == (r"$\nonsense$", False)


def test_a_trace_has_a_panel_for_each_round():
    titles = [ax.get_title() for ax in trace(TRIANGLE).plot().axes]
    assert titles == ["round 1: 3 new points", "round 2: 2 new points", "the integer hull"]


def test_a_notebook_shows_planar_sets_only():
    assert TRIANGLE._repr_png_().startswith(b"\x89PNG")
    assert (PolyhedralSet("x >= 0")._repr_png_(), plt.get_fignums()) == (None, [])


def test_the_wrong_axes():
    with pytest.raises(InputError, match="3d"):
        PolyhedralSet([[0, 0, 0]]).plot(plt.subplots()[1])
