"""The less common kinds of number and container, brought to forms that the core reads itself."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Iterable, Mapping, Set
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, LimitError

#: ``int64`` if every entry is an integer that fits; otherwise objects, ``int`` and ``Fraction``.
Array: TypeAlias = NDArray[Any]
Exact: TypeAlias = int | Fraction
#: An array, or any sequence of ints, fractions, decimals, floats and strings.
Vector: TypeAlias = Iterable[Any]
Table: TypeAlias = Iterable[Any]
#: Whether a float is what was most likely typed, or its exact value.
Floats: TypeAlias = Literal["typed", "binary"]

_DOUBLE_BITS = 53
#: A binary exponent somewhat past the limit on decimal ones, which is checked on the text.
_MOST_BITS = 40_000
#: Entries of a sparse matrix once it is dense: 1 GiB in the core.
_MOST_ENTRIES = 1 << 26


def _columns(frame: Any) -> list[Array]:
    """A data frame's columns, each in its own type. A common type could round large integers."""
    if hasattr(frame, "iloc"):
        return [np.asarray(frame.iloc[:, index]) for index in range(frame.shape[1])]
    return [np.asarray(frame[name]) for name in getattr(frame, "column_names", frame.columns)]


def plain(container: Any) -> Any:
    """A sparse matrix, a buffer or a data frame as an array or as rows. Anything else as it is."""
    if hasattr(container, "toarray") and hasattr(container, "nnz"):
        if math.prod(container.shape) > _MOST_ENTRIES:
            raise LimitError(f"a sparse matrix may have at most {_MOST_ENTRIES} entries when dense")
        return container.toarray()
    if isinstance(container, memoryview):
        return np.asarray(container)
    if hasattr(container, "__array__") and hasattr(container, "columns"):
        columns = _columns(container)
        if len({column.dtype for column in columns}) > 1 and len(container):
            return list(zip(*columns, strict=True))
        return np.column_stack(columns) if columns else np.asarray(container)
    return container


def items(container: object, of: str) -> list[object]:
    """The items of an array or another iterable. NumPy's floats keep their own precision."""
    if isinstance(container, np.ma.MaskedArray) and np.ma.is_masked(container):
        raise InputError("the array has masked entries; fill them in or drop their rows")
    # The rows may come in any order, but the numbers of a row may not.
    unfit = (str, bytes, Mapping, Set) if of == "numbers" else (str, bytes, Mapping)
    container = plain(container)
    if hasattr(container, "__array__"):
        container = np.asarray(container)
        if of == "numbers" and container.ndim == 2 and 1 in container.shape:
            return list(container.ravel())
        if container.ndim > 0:
            return list(container)
    elif isinstance(container, Iterable) and not isinstance(container, unfit):
        return list(container)
    kind = "a single number" if isinstance(container, np.ndarray) else type(container).__name__
    raise InputError(f"expected a sequence of {of}, but found {kind}")


def infinite_sign(number: Any) -> int:
    """1 or -1 for an infinity, of whichever library, and 0 for anything else."""
    if isinstance(number, Decimal):
        number = float(number) if number.is_infinite() else 0.0
    if isinstance(number, float | np.floating) or hasattr(number, "is_Number"):
        return int(number == math.inf) - int(number == -math.inf)
    return 0


def is_float(number: Any) -> bool:
    """Whether it is a binary float of NumPy or SymPy, in any precision."""
    return isinstance(number, np.floating) or bool(getattr(number, "is_Float", False))


def number_parts(
    number: Any, is_binary: bool
) -> tuple[int, int] | tuple[str, int, int, bool] | str | None:
    """A numerator and a denominator, a float's parts, text, or ``None`` for what is no number.

    With ``is_binary``, a float gives the numerator and the denominator of its exact value.
    """
    if isinstance(number, Decimal | np.floating):
        if not (number.is_finite() if isinstance(number, Decimal) else np.isfinite(number)):
            raise InputError(f"{number} is not a finite number")
        if isinstance(number, Decimal) or number == 0:
            return str(number)
        return number.as_integer_ratio() if is_binary else _float_parts(number)
    if getattr(number, "is_Float", False):
        if is_binary:
            return _sympy_float_value(number).as_integer_ratio()
        # A double is most likely one of Python's, which settles a tie between decimals its own way.
        is_double = number._prec == _DOUBLE_BITS and 0 < abs(float(number)) < math.inf
        return _float_parts(np.float64(number)) if is_double else _sympy_float_parts(number)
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


def _sympy_float_value(number: Any) -> Fraction:
    is_negative, mantissa, exponent, _ = number._mpf_
    if abs(exponent) > _MOST_BITS:
        raise LimitError(f"the exponent of {number} is past the limit")
    return int(-mantissa if is_negative else mantissa) * Fraction(2) ** int(exponent)


def _sympy_float_parts(number: Any) -> tuple[str, int, int, bool] | str:
    """As :func:`_float_parts`. One of more than double precision was typed as it prints."""
    is_negative, mantissa, exponent, length = number._mpf_
    precision = number._prec
    if precision > _DOUBLE_BITS or not mantissa:
        return str(number)
    above, below = map(Decimal, abs(_sympy_float_value(number)).as_integer_ratio())
    mantissa = int(mantissa) << precision - length
    exponent = int(exponent) - (precision - length)
    starts_binade = mantissa == 1 << precision - 1
    unit = Fraction(2) ** exponent
    low = (mantissa - Fraction(1, 2 + 2 * starts_binade)) * unit
    high = (mantissa + Fraction(1, 2)) * unit
    decimals = (Context(digits).divide(above, below) for digits in itertools.count(1))
    shortest = next(decimal for decimal in decimals if low < Fraction(decimal) < high)
    return f"{'-' * is_negative}{shortest:e}", mantissa, exponent, starts_binade
