"""inthull's own JSON: version 1 for a set, and 2 for a model.

Numbers are strings, so any reader keeps them exact."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import Any

from .. import _core
from .._arrays import Array
from .._description import (
    Constraints,
    Declared,
    Generators,
    Labels,
    Objective,
    Rows,
    extended,
    flipped,
    stacked,
)
from .._errors import InputError, LimitError, at, quoted
from .words import check_dimension, parse_rows

_SET_VERSION = 1
_MODEL_VERSION = 2
_GENERATORS = ("vertices", "rays", "lines")
_CONSTRAINTS = ("inequalities", "equations")
_KEYS = {"format", "version", "ambient_dimension", "coords", *_GENERATORS, *_CONSTRAINTS}
_SENSES = ("maximize", "minimize")
_MODEL_KEYS = {"continuous", "congruences", "labels", *_SENSES}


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


def _whole(record: dict[str, Any], key: str) -> int:
    with at(key):
        value = _core.exact(record[key]) if isinstance(record.get(key), str) else None
    if not isinstance(value, int) or not 0 < value < 2**31:
        raise InputError(f"{key} must be a positive integer, below 2^31")
    return value


def _object(value: Any, keys: Iterable[str]) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError("expected an object")
    if unknown := sorted(value.keys() - set(keys)):
        known = ", ".join(sorted(keys))
        raise InputError(f"unknown key {quoted(unknown[0])}; the keys are {known}")
    return value


def _is_text(value: Any) -> bool:
    return type(value) is str and not re.search("[\ud800-\udfff]", value)


def _labels(value: Any) -> Labels:
    record = _object(value, Labels._fields)
    model = record.get("model")
    objective = record.get("objective")
    labels = Labels(model, objective, *(record.get(key, []) for key in _CONSTRAINTS))
    if not all(isinstance(part, list) for part in labels[2:]) or not all(
        name is None or _is_text(name) for name in (*labels[:2], *labels[2], *labels[3])
    ):
        raise InputError("each label must be a text or null, and those of rows must be in lists")
    return labels


def _declared(rows: Rows, value: Any) -> Declared:
    record = _object(value, _MODEL_KEYS)
    width = rows.dimension + 1
    continuous = record.get("continuous", [])
    if not isinstance(continuous, list) or not all(map(_is_text, continuous)):
        raise InputError("continuous must be a list of names")
    congruences = _rows(record, "congruences", width + 1)
    if (congruences[:, -1] != 1).any():
        raise InputError("congruences must be rows of integers")
    congruences[:, -3] *= -1
    objectives = [
        Objective(_rows({sense: [record[sense]]}, sense, width), sense == "minimize")
        for sense in _SENSES
        if record.get(sense) is not None
    ]
    if len(objectives) > 1:
        raise InputError("give only one of maximize and minimize")
    with at("labels"):
        labels = _labels(record.get("labels", {}))
    objective = objectives[0] if objectives else None
    return Declared(rows, continuous, congruences[:, :-1], objective=objective, labels=labels)


def parse(text: str) -> Rows | Declared:
    record = _load(text)
    if not isinstance(record, dict) or record.get("format") != "inthull":
        raise InputError('expected a JSON object with "format": "inthull"')
    if (version := _whole(record, "version")) > _MODEL_VERSION:
        raise InputError(f"the file has format version {version}; upgrade inthull to open it")
    rows = _set(_object(record, _KEYS if version == _SET_VERSION else {*_KEYS, "model"}))
    with at("model"):
        return rows if record.get("model") is None else _declared(rows, record["model"])


def _set(record: dict[str, Any]) -> Rows:
    dimension = check_dimension(_whole(record, "ambient_dimension"))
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
    below, level = (_rows(record, key, dimension + 1) for key in _CONSTRAINTS)
    below[:, :dimension] *= -1
    level[:, dimension] *= -1
    constraints = Constraints(below, level)
    return Rows(dimension, constraints=constraints, coords=coords, have_denominators=True)


def _table(key: str, table: Array, indent: str = "  ") -> str:
    body = ",".join(f'\n{indent}  ["{row}"]' for row in _core.print_rows(table, '", "'))
    return f'{indent}"{key}": [{body}\n{indent}]' if body else f'{indent}"{key}": []'


def _model(declared: Declared) -> str:
    congruences = declared.congruences
    congruences = (
        stacked(declared.rows.dimension + 2) if congruences is None else congruences.copy()
    )
    congruences[:, -2] *= -1
    entries = [
        f'    "continuous": {json.dumps(declared.continuous)}',
        _table("congruences", extended(congruences, 1), "    "),
    ]
    if declared.objective:
        (row,) = _core.print_rows(declared.objective.row, '", "')
        entries.append(f'    "{_SENSES[declared.objective.is_minimum]}": ["{row}"]')
    entries.append(f'    "labels": {json.dumps(declared.labels._asdict())}')
    return '  "model": {\n' + ",\n".join(entries) + "\n  }"


def render(subject: Rows | Declared) -> str:
    rows = subject.rows if isinstance(subject, Declared) else subject
    tables: dict[str, Array] = {}
    if rows.generators:
        points, *directions = rows.generators
        parts = points, *(extended(part[:, :-1], 1) for part in directions)
        tables.update(zip(_GENERATORS, parts, strict=True))
    if rows.constraints:
        inequalities, equations = map(flipped, rows.constraints)
        tables.update(inequalities=extended(inequalities, 1), equations=extended(-equations, 1))
    head = {
        "format": "inthull",
        "version": _MODEL_VERSION if isinstance(subject, Declared) else _SET_VERSION,
        "ambient_dimension": rows.dimension,
        "coords": rows.coords,
    }
    entries = [f'  "{key}": {json.dumps(value)}' for key, value in head.items()]
    entries += [_table(key, table) for key, table in tables.items()]
    entries += [_model(subject)] if isinstance(subject, Declared) else []
    return "{\n" + ",\n".join(entries) + "\n}\n"
