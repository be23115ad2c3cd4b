"""The less common kinds of number and container, brought to forms that the core reads itself."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

#: ``int64`` if every entry is an integer that fits; otherwise objects, ``int`` and ``Fraction``.
Array: TypeAlias = NDArray[Any]
Exact: TypeAlias = int | Fraction
#: An array, or any sequence of ints, fractions, decimals, floats and strings.
Vector: TypeAlias = Iterable[Any]
Table: TypeAlias = Iterable[Any]


def items(container: object, of: str) -> list[object]:
    """The items of an array or another iterable. NumPy's floats keep their own precision."""
    if isinstance(container, np.ma.MaskedArray) and np.ma.is_masked(container):
        raise InputError("the array has masked entries; fill them in or drop their rows")
    # The rows may come in any order, but the numbers of a row may not.
    unfit = (str, bytes, Mapping, Set) if of == "numbers" else (str, bytes, Mapping)
    if hasattr(container, "__array__"):
        container = np.asarray(container)
        if container.ndim > 0:
            return list(container)
    elif isinstance(container, Iterable) and not isinstance(container, unfit):
        return list(container)
    kind = "a single number" if isinstance(container, np.ndarray) else type(container).__name__
    raise InputError(f"expected a sequence of {of}, but found {kind}")


def number_parts(number: Any) -> tuple[int, int] | tuple[str, int, int, bool] | str | None:
    """A numerator and a denominator, a float's parts, text, or ``None`` for what is no number."""
    if isinstance(number, Decimal | np.floating):
        if not (number.is_finite() if isinstance(number, Decimal) else np.isfinite(number)):
            raise InputError(f"{number} is not a finite number")
        return str(number) if isinstance(number, Decimal) or number == 0 else _float_parts(number)
    if isinstance(number, np.bool_):
        return int(number), 1
    if isinstance(number, np.timedelta64):
        return None
    try:
        parts = (number.numerator, number.denominator)
    except AttributeError:
        parts = (number, 1)
    try:
        # In Sage the two are methods.
        above, below = (int(operator.index(x() if callable(x) else x)) for x in parts)
    except TypeError:
        return None
    return above, below


def _float_parts(number: np.floating[Any]) -> tuple[str, int, int, bool]:
    """Its shortest decimal, its mantissa and exponent, and whether it starts a binade."""
    precision = np.finfo(number.dtype)
    least = precision.minexp - precision.nmant
    exponent = max(int(np.frexp(number)[1]) - 1 - precision.nmant, least)
    mantissa = int(Fraction(*abs(number).as_integer_ratio()) / Fraction(2) ** exponent)
    shortest = np.format_float_scientific(number, unique=True, trim="-")
    return shortest, mantissa, exponent, mantissa == 1 << precision.nmant and exponent > least


def names(coords: object) -> list[str]:
    """The names in a sequence of strings or SymPy symbols."""
    if isinstance(coords, str | Set | Mapping) or not isinstance(coords, Iterable):
        found = type(coords).__name__
        raise InputError(f'coords must be a list of names, such as ["x", "y"], not {found}')
    listed = [name.name if getattr(name, "is_Symbol", False) else name for name in coords]
    for index, name in enumerate(listed):
        if not isinstance(name, str):
            raise InputError(f"coords[{index}] must be a name, not {type(name).__name__}")
    return listed
