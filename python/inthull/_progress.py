"""Progress reports: to a callable, or as one line on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeAlias

from . import _core
from ._errors import InputError

#: A shorter run shows no line, which would only flicker.
_QUIET_SECONDS = 0.3


class Progress(NamedTuple):
    """How far an integer hull, or the search for classes of facets, has come.

    Attributes
    ----------
    vertices : int
        Vertices found so far. A few may turn out to lie within a face.
    confirmed : int
        Facets found so far, or classes of them. Neither figure ever falls.
    open : int
        What is still to be examined: classes, points, or the parts of an intermediate polyhedron.
    """

    vertices: int
    confirmed: int
    open: int


Watcher: TypeAlias = bool | Callable[[Progress], object] | None
Observer: TypeAlias = Callable[[int, int, int], object]


class _Line:
    """Rewrites one line, once the work has proved long."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.started = time.monotonic()
        self.width = 0

    def show(self, vertices: int, confirmed: int, open_: int) -> None:
        elapsed = time.monotonic() - self.started
        if elapsed >= _QUIET_SECONDS:
            facets = f"{confirmed:,} {self.noun}, {open_:,} open"
            text = f"{vertices:,} vertices found, {facets}, {elapsed:.0f} s"
            print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)
            self.width = len(text)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)


@contextmanager
def _observing(progress: Watcher, noun: str) -> Iterator[Observer | None]:
    """The observer to give the core. A line says what the second figure counts by a ``noun``."""
    if callable(progress):
        latest = Progress(0, 0, 0)

        # Finding the facets may be a second call of the core, whose figures start afresh.
        def observer(vertices: int, confirmed: int, open_: int) -> object:
            nonlocal latest
            latest = Progress(max(vertices, latest[0]), max(confirmed, latest[1]), open_)
            return progress(latest)

        yield observer
    elif progress is True:
        line = _Line(noun)
        try:
            yield line.show
        finally:
            line.clear()
    elif progress is None or progress is False:
        yield None
    else:
        raise InputError(f"progress must be True, False, None or a callable, not {progress!r}")


@contextmanager
def watching(progress: Watcher) -> Iterator[tuple[Observer | None, list[_core.Set]]]:
    """The observer to give the core, and a list for its hulls, whose totals are reported last."""
    hulls: list[_core.Set] = []
    with _observing(progress, "facets confirmed") as observer:
        yield observer, hulls
    if callable(progress):
        vertices = sum(len(hull.vertices()) for hull in hulls)
        facets = sum(hull.count_facets(observer) for hull in hulls)
        progress(Progress(vertices, facets, 0))


@contextmanager
def watching_classes(
    progress: Watcher, P: _core.Set
) -> Iterator[tuple[Observer | None, list[Any]]]:
    """The same with a list for the classes of a set's facets."""
    classes: list[Any] = []
    with _observing(progress, "classes found") as observer:
        yield observer, classes
    if callable(progress):
        progress(Progress(len(P.vertices()), len(classes), 0))
