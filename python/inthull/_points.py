"""The questions about integer points, which a set and a model answer alike."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import _construct, _core
from ._arrays import Array, Exact, Vector
from ._errors import InputError
from ._limits import limits
from ._progress import Watcher, watching


class Optimum(NamedTuple):
    """The best value of an objective over the integer points, and a point that has it."""

    value: Exact
    point: Array


# Stored pickles of an optimum name it so.
Optimum.__module__ = "inthull._set"


def algorithm_name(algorithm: object) -> str:
    if not isinstance(algorithm, str):
        raise InputError(f'algorithm must be a name such as "auto", not {algorithm!r}')
    return algorithm


def _kept(onto: Iterable[str] | None) -> list[str] | None:
    return None if onto is None else _construct.names(onto, "onto")


def hull_of(
    model: _core.Model,
    algorithm: str,
    threads: int | None,
    timeout: float | None,
    progress: Watcher,
    onto: Iterable[str] | None,
) -> _core.Set:
    with limits(timeout=timeout, threads=threads), watching(progress) as (observer, hulls):
        hulls.append(model.integer_hull(algorithm_name(algorithm), observer, _kept(onto)))
    return hulls[0]


def _blocks(stream: _core.Stream) -> Iterator[Array]:
    """The first blocks are short, so that a thin set's first points do not wait for the rest."""
    size = 256
    while len(block := stream.take(size)):
        yield block
        size = min(4 * size, 65_535, 2**16 // block.shape[1])


class Points:
    """With ``onto``, a question is about the points' distinct images on those coordinates."""

    __slots__ = ()

    @abstractmethod
    def _as_model(self) -> _core.Model: ...

    def count_integer_points(
        self,
        *,
        onto: Iterable[str] | None = None,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> int:
        """The number of integer points, or of their images ``onto`` some coordinates.

        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet("0 <= j <= i < 10^9").count_integer_points()
        500000000500000000
        >>> PolyhedralSet("0 <= i < 10, 0 <= j < 10, k = 4i + 6j").count_integer_points(onto=["k"])
        44
        """
        with limits(timeout=timeout, threads=threads):
            return self._as_model().count_integer_points(_kept(onto))

    def integer_points(
        self, *, onto: Iterable[str] | None = None, timeout: float | None = None
    ) -> Array:
        """All the integer points, or their images, as one array in lexicographic order."""
        with limits(timeout=timeout):
            return self._as_model().integer_points(_kept(onto))

    def iter_integer_points(self, *, onto: Iterable[str] | None = None) -> Iterator[Array]:
        """The same as :meth:`integer_points`, as a stream of arrays of bounded size."""
        return _blocks(self._as_model().stream(_kept(onto)))

    def integer_point(self, *, timeout: float | None = None) -> Array | None:
        """One integer point, or ``None`` if there is none."""
        with limits(timeout=timeout):
            return self._as_model().integer_point()

    def integer_maximum(self, c: Vector | str, *, timeout: float | None = None) -> Optimum:
        """The largest value of ``c`` at an integer point, and the smallest point that has it.

        ``c`` is a vector or an expression. With no integer point this raises ``EmptyError``, and
        with no largest value ``UnboundedError``.

        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet("x >= 0, y >= 0, 7x + 5y <= 33").integer_maximum("3x + 2y")
        Optimum(value=14, point=array([4, 1]))
        """
        return self._best(c, False, timeout)

    def integer_minimum(self, c: Vector | str, *, timeout: float | None = None) -> Optimum:
        """The smallest value of ``c`` at an integer point. See :meth:`integer_maximum`."""
        return self._best(c, True, timeout)

    def _best(self, c: Vector | str, is_minimum: bool, timeout: float | None) -> Optimum:
        if timeout is None:
            model = self._as_model()
            return Optimum(*model.best(_construct.objective(c, model.relaxation()), is_minimum))
        with limits(timeout=timeout):
            return self._best(c, is_minimum, None)

    def separating_facet(
        self, point: Vector, *, timeout: float | None = None
    ) -> tuple[Array, int] | None:
        """``(a, b)`` with ``a @ point > b``, or ``None`` if the point is in the integer hull.

        ``a @ x <= b`` is a row of the hull's ``inequalities``, or one side of one of its equations.
        The hull is not built.

        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet("x >= 0, y >= 0, 2x + 2y <= 3").separating_facet([1.5, 0])
        (array([1, 1]), 1)
        """
        model = self._as_model()
        with limits(timeout=timeout):
            return model.separating_facet(_construct.vector(point, model.relaxation()))
