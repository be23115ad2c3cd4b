"""The answers that depend on parameters: ``Formula`` and ``ParametricHull``."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

from . import _construct, _core, _notation, _storage
from ._arrays import Array, Exact
from ._neighbours import isl


class _Wrapper(Protocol):
    _set: _core.Set


#: ``PolyhedralSet``, whose module comes after this one.
_Domain = TypeVar("_Domain", bound=_Wrapper)

#: Any number would do. Most formulas differ at one that is neither tiny nor round.
_SAMPLE = 101


class Formula(Generic[_Domain]):
    """A function of integer parameters, from ``parametric_count``, ``sum`` or ``ehrhart``.

    It is a polynomial in the parameters and in floors of them on each of some sets, and 0
    elsewhere. It is immutable and picklable, and a call gives its exact value. ``+``, ``-`` and
    ``*`` take a number or another formula, whose parameters are matched by name. So does ``==``,
    which compares the values.

    Examples
    --------
    >>> from inthull import PolyhedralSet
    >>> f = PolyhedralSet("0 <= j <= i < n").parametric_count(["n"])
    >>> f(10), f(n=-3)
    (55, 0)
    >>> print(f)
    (n^2 + n)/2  if n >= 1
    0            otherwise
    """

    __slots__ = ("__weakref__", "_domain", "_formula")
    __module__ = "inthull"

    def __init__(self, core: _core.Formula, domain: type[_Domain]) -> None:
        self._formula = core
        self._domain = domain

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters, in the order in which a call takes them."""
        return self._formula.parameters()

    @property
    def pieces(self) -> list[tuple[_Domain, str]]:
        """A pair ``(domain, text)`` for each piece. No two domains share an integer point."""
        pieces = []
        for core, text in self._formula.pieces():
            domain = object.__new__(self._domain)
            domain._set = core
            pieces.append((domain, text))
        return pieces

    def __call__(self, /, *values: Any, **named: Any) -> Exact:
        if named:
            values = _construct.arguments(values, named, self.parameters)
        return self._formula.evaluate(values)

    def to_sympy(self) -> Any:
        """A SymPy ``Piecewise``, in plain symbols with the parameters' names."""
        return _notation.to_sympy(self._formula)

    def to_isl(self) -> Any:
        """An islpy ``PwQPolynomial`` in the same parameters."""
        return isl.quasi_polynomial_of(self._formula)

    def to_c(self, name: str = "count") -> str:
        """The source of a C function of the parameters, which uses only ``int64_t``.

        A comment in it says up to what size of the arguments it is exact. A parameter whose name
        C does not allow is called ``p1``, ``p2`` and so on, by its position.

        Parameters
        ----------
        name : str
            The function's name.

        Raises
        ------
        InputError
            If the formula has a value that is not an integer.
        LimitError
            If its coefficients are too large for 64 bits.

        Examples
        --------
        >>> from inthull import PolyhedralSet
        >>> print(PolyhedralSet("0 <= j <= i < n").parametric_count(["n"]).to_c("iterations"))
        #include <stdint.h>
        <BLANKLINE>
        /* Exact while the magnitude of each argument is at most 3037000499. */
        int64_t iterations(int64_t n) {
            if (n >= 1) {
                return (n*n + n) / 2;
            }
            return 0;
        }
        <BLANKLINE>
        """
        return self._formula.to_c(name)

    def to_python(self, name: str = "count") -> str:
        """The source of a Python function of the parameters. It is exact for any integers.

        The function needs no package. It returns a ``Fraction`` if the formula has values that are
        not integers.

        Parameters
        ----------
        name : str
            The function's name.
        """
        return self._formula.to_python(name)

    def _combined(
        self, other: Any, operation: Callable[[_core.Formula], _core.Formula]
    ) -> Formula[_Domain]:
        if isinstance(other, Formula):
            return Formula(operation(other._formula), self._domain)
        if isinstance(other, numbers.Number):
            return Formula(operation(self._formula.constant(other)), self._domain)
        return NotImplemented  # type: ignore[no-any-return]

    def __add__(self, other: Formula[_Domain] | Exact) -> Formula[_Domain]:
        return self._combined(other, self._formula.plus)

    def __sub__(self, other: Formula[_Domain] | Exact) -> Formula[_Domain]:
        return self._combined(other, self._formula.minus)

    def __rsub__(self, other: Exact) -> Formula[_Domain]:
        return self._combined(other, lambda first: first.minus(self._formula))

    def __mul__(self, other: Formula[_Domain] | Exact) -> Formula[_Domain]:
        return self._combined(other, self._formula.times)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Formula[_Domain]:
        return -1 * self

    def __str__(self) -> str:
        return self._formula.text()

    def __repr__(self) -> str:
        return self._formula.summary()

    def _repr_latex_(self) -> str | None:
        return _notation.latex(self._formula)

    def __eq__(self, other: object) -> bool:
        """Whether the values are the same everywhere. Parameters are matched by name."""
        if isinstance(other, Formula):
            return self._formula.equals(other._formula)
        if not isinstance(other, numbers.Number):
            return NotImplemented
        # The first test is Python's own, so no float is taken for a nearby fraction.
        value = self._sample()
        return bool(value == other) and self._formula.equals(self._formula.constant(value))

    def __hash__(self) -> int:
        return hash(self._sample())

    def _sample(self) -> Exact:
        """A value that equal formulas share, whatever their parameters are called."""
        return self._formula.evaluate([_SAMPLE] * len(self.parameters))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (*_storage.encode_formula(self._formula), self._domain)


class ParametricHull:
    """The integer hull of a polygon as a periodic function of one parameter.

    It comes from :meth:`PolyhedralSet.parametric_hull`.

    Examples
    --------
    >>> from inthull import PolyhedralSet
    >>> h = PolyhedralSet("x >= 0, y >= 0, 2x + 3y <= b").parametric_hull("b")
    >>> V, D = h.vertices(600)
    >>> h.period, V.tolist(), D.tolist()
    (6, [[0, 0], [300, 0], [0, 200]], [[0, 0], [3, 0], [0, 2]])
    """

    __slots__ = ("_hull", "_source")
    __module__ = "inthull"

    def __init__(self, core: _core.Set, parameter: str) -> None:
        self._hull = _core.ParametricHull(core, parameter)
        self._source = (core, parameter)

    @property
    def start(self) -> int:
        """The hull is periodic from this value of the parameter on. It need not be the smallest."""
        return self._hull.start()

    @property
    def period(self) -> int:
        """A period of the hull. It need not be the smallest period."""
        return self._hull.period()

    def vertices(self, b: int) -> tuple[Array, Array]:
        """The vertices of the hull at one value of the parameter, and how they move.

        Parameters
        ----------
        b : int
            The value, which is at least ``start``.

        Returns
        -------
        V, D : ndarray
            For every ``k >= 0``, the hull at ``b + k * period`` has just the vertices
            ``V + k * D``.
        """
        return self._hull.vertices(b)

    def __repr__(self) -> str:
        return self._hull.summary()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_hull, (*_storage.encode(self._source[0]), self._source[1])


# Stored pickles name these two functions, so they keep their module, names and arguments.


def _unpickle(version: int, parts: tuple[Any, ...], domain: type[_Domain]) -> Formula[_Domain]:
    return Formula(_storage.decode_formula(version, parts), domain)


def _unpickle_hull(
    version: int, coords: list[str] | None, data: bytes, name: str
) -> ParametricHull:
    return ParametricHull(_storage.decode(version, coords, data), name)
