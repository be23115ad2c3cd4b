"""Pictures, with matplotlib. Geometry is clipped exactly, and only then rounded to floats."""

from __future__ import annotations

import importlib.util
import io
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._core import Set
from .._errors import InputError, InthullError
from .._limits import limits
from .._optional import require
from . import plane, space
from .window import Window

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: A notebook draws sets unasked, so it must not wait long for one.
_NOTEBOOK_SECONDS = 1
_NOTEBOOK_VERTICES = 5_000


def _figure(*, is_shown: bool, size: tuple[float, float] = (6.4, 5.2)) -> Any:
    if is_shown:
        return require("matplotlib.pyplot", "plotting").figure(figsize=size, layout="constrained")
    return require("matplotlib.figure", "plotting").Figure(figsize=size, layout="constrained")


def _axes(P: Set, *, is_shown: bool) -> Any:
    return _figure(is_shown=is_shown).add_subplot(
        projection="3d" if P.ambient_dimension() == 3 else None
    )


def plot_set(P: Set, ax: Axes | None, *, is_shown: bool = True) -> Axes:
    if P.ambient_dimension() not in (2, 3):
        count = P.ambient_dimension()
        raise InputError(f"a picture needs 2 or 3 coordinates, not {count}; project the set first")
    if ax is not None and (getattr(ax, "name", "") == "3d") != (P.ambient_dimension() == 3):
        needed = 'made with projection="3d"' if P.ambient_dimension() == 3 else "planar"
        raise InputError(f"for a set with {P.ambient_dimension()} coordinates, ax must be {needed}")
    hull = P.integer_hull("auto")
    axes: Axes = _axes(P, is_shown=is_shown) if ax is None else ax
    (plane if P.ambient_dimension() == 2 else space).draw_set(axes, P, hull, Window(P, hull))
    return axes


def picture(P: Set, format: str, dpi: int) -> bytes:
    """The bytes of an image file, made without a screen."""
    figure: Any = plot_set(P, None, is_shown=False).figure
    known = figure.canvas.get_supported_filetypes()
    if format not in known:
        raise InputError(f"unknown picture format {format!r}; choose png, svg or pdf")
    image = io.BytesIO()
    figure.savefig(image, format=format, dpi=dpi)
    return image.getvalue()


def notebook_picture(P: Set) -> bytes | None:
    if P.ambient_dimension() != 2 or importlib.util.find_spec("matplotlib") is None:
        return None
    require("matplotlib.figure", "plotting")
    try:
        with limits(timeout=_NOTEBOOK_SECONDS):
            size = len(P.vertices()) + len(P.integer_hull("auto").vertices())
        return picture(P, "png", 80) if size <= _NOTEBOOK_VERTICES else None
    except InthullError:
        return None


def plot_trace(P: Set, steps: Sequence[plane.Round], algorithm: str) -> Figure:
    hull = P.integer_hull("auto")
    window, panels = Window(P, hull), len(steps) + 1
    columns = min(panels, 3)
    rows = -(-panels // columns)
    figure: Figure = _figure(is_shown=True, size=(4.4 * columns, 4.2 * rows))
    for index in range(len(steps)):
        plane.draw_round(
            figure.add_subplot(rows, columns, index + 1), P, steps[: index + 1], window
        )
    last = figure.add_subplot(rows, columns, panels)
    plane.draw_set(last, P, hull, window)
    last.set_title("the integer hull")
    figure.suptitle(algorithm)
    return figure
