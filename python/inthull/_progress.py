"""Progress reports: to a callable, or as one line on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from . import _core
from ._errors import InputError

_QUIET_SECONDS = 0.3


class Progress(NamedTuple):
    """How far an integer hull has come."""

    #: Vertices found so far. From inside, a few may turn out to lie within a face.
    vertices: int
    #: Facets found so far. Neither figure ever falls.
    confirmed: int
    #: What is still to be examined: points, or facets or vertices of a polyhedron on the way.
    open: int


Watcher: TypeAlias = bool | Callable[[Progress], object] | None
Observer: TypeAlias = Callable[[int, int, int], object]


class _Line:
    """Rewrites one line, once the work has proved long."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.width = 0

    def show(self, vertices: int, confirmed: int, open_: int) -> None:
        elapsed = time.monotonic() - self.started
        if elapsed >= _QUIET_SECONDS:
            facets = f"{confirmed:,} facets confirmed, {open_:,} open"
            text = f"{vertices:,} vertices found, {facets}, {elapsed:.0f} s"
            print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)
            self.width = len(text)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)


@contextmanager
def watching(progress: Watcher) -> Iterator[tuple[Observer | None, list[_core.Set]]]:
    """The observer to give the core, and a list for its hulls, whose totals are reported last."""
    hulls: list[_core.Set] = []
    if callable(progress):
        latest = Progress(0, 0, 0)

        # Finding the facets may be a second call of the core, whose figures start afresh.
        def observer(vertices: int, confirmed: int, open_: int) -> object:
            nonlocal latest
            latest = Progress(max(vertices, latest[0]), max(confirmed, latest[1]), open_)
            return progress(latest)

        yield observer, hulls
        vertices = sum(len(hull.vertices()) for hull in hulls)
        facets = sum(hull.count_facets(observer) for hull in hulls)
        progress(Progress(vertices, facets, 0))
    elif progress is True:
        line = _Line()
        try:
            yield line.show, hulls
        finally:
            line.clear()
    elif progress is None or progress is False:
        yield None, hulls
    else:
        raise InputError(f"progress must be True, False, None or a callable, not {progress!r}")
