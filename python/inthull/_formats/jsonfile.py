"""inthull's own JSON, format version 1. Numbers are strings, so any reader keeps them exact."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from .. import _core
from .._arrays import Array
from .._description import Constraints, Generators, Rows, extended
from .._errors import InputError, LimitError, at, quoted
from .words import parse_rows

_VERSION = 1
_GENERATORS = ("vertices", "rays", "lines")
_CONSTRAINTS = ("inequalities", "equations")
_KEYS = {"format", "version", "ambient_dimension", "coords", *_GENERATORS, *_CONSTRAINTS}


class _Numeral(str):
    """A bare JSON number, kept as it was written."""


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"the key {quoted(key)} is given twice")
        record[key] = value
    return record


def _load(text: str) -> Any:
    try:
        return json.loads(
            text,
            parse_int=_Numeral,
            parse_float=_Numeral,
            parse_constant=_Numeral,
            object_pairs_hook=_unique,
        )
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply") from None


def recognise(text: str) -> bool:
    return bool(re.match(r'\s*\{\s*"', text))


def _rows(record: dict[str, Any], key: str, width: int) -> Array:
    rows = [] if record.get(key) is None else record[key]
    if not isinstance(rows, list):
        raise InputError(f"{key} must be a list of rows")
    for index, row in enumerate(rows):
        if (
            not isinstance(row, list)
            or len(row) != width
            or not all(isinstance(x, str) for x in row)
        ):
            raise InputError(f"{key}[{index}] must be a list of {width} numbers")
    words = [word for row in rows for word in row]
    return parse_rows(words, width, lambda index: f"{key}[{index // width}][{index % width}]")


def _flipped(rows: Array) -> Array:
    """From ``a..., b`` for ``a @ x <= b`` to a constraint's row, and back."""
    return np.column_stack([-rows[:, :-1], rows[:, -1]])


def _whole(record: dict[str, Any], key: str) -> int:
    with at(key):
        value = _core.exact(record[key]) if isinstance(record.get(key), str) else None
    if not isinstance(value, int) or not 0 < value < 2**31:
        raise InputError(f"{key} must be a positive integer, below 2^31")
    return value


def parse(text: str) -> Rows:
    record = _load(text)
    if not isinstance(record, dict) or record.get("format") != "inthull":
        raise InputError('expected a JSON object with "format": "inthull"')
    if (version := _whole(record, "version")) != _VERSION:
        raise InputError(f"the file has format version {version}; upgrade inthull to open it")
    if unknown := sorted(record.keys() - _KEYS):
        raise InputError(
            f"unknown key {quoted(unknown[0])}; the keys are {', '.join(sorted(_KEYS))}"
        )
    dimension = _whole(record, "ambient_dimension")
    if dimension > _core.MAX_DIMENSION:
        raise LimitError(
            f"a set may have at most {_core.MAX_DIMENSION} coordinates, not {dimension}"
        )
    has_generators, has_constraints = (
        any(record.get(key) is not None for key in keys) for keys in (_GENERATORS, _CONSTRAINTS)
    )
    if has_generators == has_constraints:
        raise InputError("give either vertices, rays and lines, or inequalities and equations")
    coords = record.get("coords")
    if coords is not None and not (
        isinstance(coords, list) and all(type(x) is str for x in coords)
    ):
        raise InputError("coords must be a list of names")
    if has_generators:
        generators = Generators(*(_rows(record, key, dimension) for key in _GENERATORS))
        return Rows(dimension, generators=generators, coords=coords)
    both = (_flipped(_rows(record, key, dimension + 1)[:, :-1]) for key in _CONSTRAINTS)
    return Rows(dimension, constraints=Constraints(*both), coords=coords)


def render(rows: Rows) -> str:
    tables: dict[str, Array] = {}
    if rows.generators:
        points, *directions = rows.generators
        parts = points, *(extended(part[:, :-1], 1) for part in directions)
        tables.update(zip(_GENERATORS, parts, strict=True))
    if rows.constraints:
        inequalities, equations = map(_flipped, rows.constraints)
        tables.update(inequalities=extended(inequalities, 1), equations=extended(-equations, 1))
    head = {
        "format": "inthull",
        "version": _VERSION,
        "ambient_dimension": rows.dimension,
        "coords": rows.coords,
    }
    entries = [f'  "{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, table in tables.items():
        body = ",".join(f'\n    ["{row}"]' for row in _core.print_rows(table, '", "'))
        entries.append(f'  "{key}": [{body}\n  ]' if body else f'  "{key}": []')
    return "{\n" + ",\n".join(entries) + "\n}\n"
