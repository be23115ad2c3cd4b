"""The questions about lattice polytopes and cones, and the class ``GeneratingFunction``."""

from __future__ import annotations

import math
from typing import Any

from . import _construct, _core, _storage
from ._arrays import Array, Exact, Table, Vector
from ._limits import limits
from ._neighbours import frames
from ._optional import require
from ._points import warn_if_rounded


class GeneratingFunction:
    """The sum of ``x^p`` over the integer points ``p`` of a set, as a short sum of fractions.

    :meth:`PolyhedralSet.generating_function` makes it. Call it with a rational value for each
    coordinate. The result is exact, even where single terms have a pole. At all ones, it is the
    number of points of a bounded set.

    Examples
    --------
    >>> from inthull import PolyhedralSet
    >>> f = PolyhedralSet("0 <= x <= 9").generating_function()
    >>> f(2), f(1), len(f.terms)
    (1023, 10, 2)
    """

    __slots__ = ("_function",)
    __module__ = "inthull"

    def __init__(self, core: _core.Set) -> None:
        self._function = _core.GeneratingFunction(core)

    @property
    def coords(self) -> list[str]:
        """The names of the variables, which are those of the set's coordinates."""
        return self._function.set().coords()

    @property
    def terms(self) -> list[tuple[int, Array, Array]]:
        """A triple ``(c, p, rays)`` for each fraction ``c * x^p / prod(1 - x^r for r in rays)``."""
        return self._function.terms()

    def __call__(self, /, *values: Exact | float | Vector, **named: Exact | float) -> Exact:
        point: Any = values
        if named:
            point = _construct.arguments(values, named, self.coords)
        elif len(values) == 1 and hasattr(values[0], "__len__") and not isinstance(values[0], str):
            point = values[0]
        return self._function.evaluate(_construct.vector(point, self._function.set()))

    def __repr__(self) -> str:
        return self._function.summary()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, _storage.encode(self._function.set())

    def to_sympy(self) -> Any:
        """The sum as a SymPy expression in symbols with the coordinates' names."""
        sympy = require("sympy", "to_sympy")
        symbols = [sympy.Symbol(name) for name in self.coords]

        def power(exponents: Array) -> Any:
            return sympy.Mul(*map(sympy.Pow, symbols, exponents.tolist()))

        return sympy.Add(
            *(c * power(p) / math.prod(1 - power(r) for r in rays) for c, p, rays in self.terms)
        )


def _unpickle(*stored: Any) -> GeneratingFunction:
    """Stored pickles name this function, so it keeps its module, its name and its arguments."""
    return GeneratingFunction(_storage.decode(*stored))


class LatticeQuestions:
    """The part of ``PolyhedralSet`` that is about lattice polytopes and cones."""

    __slots__ = ()
    _set: _core.Set

    def ehrhart_series(self, *, timeout: float | None = None) -> tuple[list[int], list[int]]:
        """The Ehrhart series of a bounded set, ``sum(numerator[k] z^k) / prod(1 - z^e)``.

        Parameters
        ----------
        timeout : float, optional
            The time limit, in seconds.

        Returns
        -------
        numerator : list of int
            For a lattice polytope it is the h*-vector.
        exponents : list of int
            There are ``dimension + 1``, and each is the vertices' common denominator.

        Raises
        ------
        LimitError
            If the numerator is too long to hold. :meth:`ehrhart` may still be short.

        Examples
        --------
        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet([[-1, -1], [2, -1], [-1, 2]]).ehrhart_series()
        ([1, 7, 1], [1, 1, 1])
        """
        with limits(timeout=timeout):
            numerator, exponents = warn_if_rounded(self._set).ehrhart_series()
        return numerator.tolist(), exponents.tolist()

    def lattice_volume(self, *, timeout: float | None = None) -> Exact:
        """The normalised volume, in the set's own affine space.

        A unimodular simplex of the lattice along that space has volume 1.

        Parameters
        ----------
        timeout : float, optional
            The time limit, in seconds.

        Examples
        --------
        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet([[0, 0], [6, 4]]).lattice_volume()
        2
        """
        with limits(timeout=timeout):
            return warn_if_rounded(self._set).lattice_volume()

    def incidence(self, points: Table | None = None, *, timeout: float | None = None) -> Array:
        """Which vertices and rays, or which of some other points, lie on which facets.

        Parameters
        ----------
        points : array-like, optional
            A row for each point, such as ``P.integer_points()``.
        timeout : float, optional
            The time limit, in seconds.

        Returns
        -------
        ndarray of bool
            A row for each of the ``inequalities``, and a column for each point. By default there is
            a column for each vertex and then each ray. An entry says whether equality holds.
        """
        if hasattr(points, "iloc"):
            [points] = frames.aligned_tables([points], self._set.coords())
        with limits(timeout=timeout):
            return self._set.incidence(_construct.listed(points))

    def edges(self, *, timeout: float | None = None) -> Array:
        """The pairs ``i < j`` of the indices of adjacent ``vertices``, as a sorted array.

        Parameters
        ----------
        timeout : float, optional
            The time limit, in seconds.

        Examples
        --------
        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet("0 <= x <= 1, 0 <= y <= 1").edges().tolist()
        [[0, 1], [0, 3], [1, 2], [2, 3]]
        """
        with limits(timeout=timeout):
            return self._set.edges()

    def hilbert_basis(self, *, timeout: float | None = None) -> Array:
        """The integer points of a pointed cone that are not sums of two others.

        Every integer point of the cone is a sum of them.

        Parameters
        ----------
        timeout : float, optional
            The time limit, in seconds.

        Returns
        -------
        ndarray
            A row for each point, in lexicographic order.

        Raises
        ------
        InputError
            If the set is not a cone with its apex at the origin.
        UnboundedError
            If the cone has a line.

        Examples
        --------
        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet("x, y, z >= 0, x + y = 2z").hilbert_basis().tolist()
        [[0, 2, 1], [1, 1, 1], [2, 0, 1]]
        """
        with limits(timeout=timeout):
            return _core.hilbert_basis(self._set)

    def has_idp(self, *, timeout: float | None = None) -> bool:
        """Whether a lattice polytope has the integer decomposition property.

        That is, whether each integer point of ``k * P`` is a sum of ``k`` integer points of ``P``.
        It stops at the first point that is not.

        Parameters
        ----------
        timeout : float, optional
            The time limit, in seconds.

        Raises
        ------
        InputError
            If a vertex is fractional.
        UnboundedError
            If the set is unbounded.

        Examples
        --------
        >>> from inthull import PolyhedralSet
        >>> PolyhedralSet([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 2]]).has_idp()
        False
        """
        with limits(timeout=timeout):
            return _core.has_idp(self._set)

    def generating_function(self, *, timeout: float | None = None) -> GeneratingFunction:
        """The sum of ``x^p`` over the integer points ``p``, as a short rational function.

        Parameters
        ----------
        timeout : float, optional
            The time limit, in seconds.

        Raises
        ------
        UnboundedError
            If the set has a line. Rays are allowed.
        """
        with limits(timeout=timeout):
            return GeneratingFunction(self._set)
