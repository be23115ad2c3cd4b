"""inthull's own JSON, format version 1. Numbers are strings, so any reader keeps them exact."""

from __future__ import annotations

import json
from typing import Any

from .. import _core
from .._errors import InputError, LimitError
from .._set import PolyhedralSet, _wrap
from .rows import texts
from .words import at, quoted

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


def _rows(record: dict[str, Any], key: str, width: int) -> list[list[str]]:
    rows = record.get(key)
    if rows is None:
        return []
    if not isinstance(rows, list):
        raise InputError(f"{key} must be a list of rows")
    for index, row in enumerate(rows):
        if (
            not isinstance(row, list)
            or len(row) != width
            or not all(isinstance(x, str) for x in row)
        ):
            raise InputError(f"{key}[{index}] must be a list of {width} numbers")
    return rows


def _whole(record: dict[str, Any], key: str) -> int:
    with at(key):
        value = _core.exact(record[key]) if isinstance(record.get(key), str) else None
    if not isinstance(value, int) or not 0 < value < 2**31:
        raise InputError(f"{key} must be a positive integer, below 2^31")
    return value


def parse(text: str) -> PolyhedralSet:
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
    has_generators, has_constraints = (
        any(record.get(key) is not None for key in keys) for keys in (_GENERATORS, _CONSTRAINTS)
    )
    if has_generators == has_constraints:
        raise InputError("give either vertices, rays and lines, or inequalities and equations")
    if has_generators:
        vertices, rays, lines = (_rows(record, key, dimension) for key in _GENERATORS)
        core = _core.Set.from_generators(vertices, rays, lines, dimension)
    else:
        both = [_rows(record, key, dimension + 1) for key in _CONSTRAINTS]
        A, A_eq = ([row[:-1] for row in rows] for rows in both)
        b, b_eq = ([row[-1] for row in rows] for rows in both)
        core = _core.Set.from_constraints(A, b, A_eq, b_eq, dimension)
    coords = record.get("coords")
    if coords is None:
        return _wrap(core)
    if not isinstance(coords, list) or any(type(name) is not str for name in coords):
        raise InputError("coords must be a list of names")
    return _wrap(core.with_coords(coords))


def render(P: PolyhedralSet) -> str:
    """The minimal form of the description that the set was made from."""
    if P._set.has_generators():
        tables = {key: getattr(P, key).tolist() for key in _GENERATORS}
    else:
        pairs = {
            key: zip(*(part.tolist() for part in getattr(P, key)), strict=True)
            for key in _CONSTRAINTS
        }
        tables = {key: [[*row, bound] for row, bound in rows] for key, rows in pairs.items()}
    coords = P.coords if P._set.is_named() else None
    head = {
        "format": "inthull",
        "version": _VERSION,
        "ambient_dimension": P.ambient_dimension,
        "coords": coords,
    }
    entries = [f'  "{key}": {json.dumps(value)}' for key, value in head.items()]
    for key, table in tables.items():
        body = ",".join(f"\n    {json.dumps(texts(row))}" for row in table)
        entries.append(f'  "{key}": [{body}\n  ]' if table else f'  "{key}": []')
    return "{\n" + ",\n".join(entries) + "\n}\n"
