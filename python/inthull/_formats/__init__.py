"""Reading and writing files. Each format has a module, and a row in ``FORMATS``.

A reader understands every word of its file, or refuses it with the place and the cause. Readers
and writers trade in the plain data of ``_description``.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .. import _core
from .._arrays import Array
from .._description import Description, Text, build, constraints_of, generators_of, rows_of
from .._errors import InputError, UnboundedError, at
from . import cdd, foreign, jsonfile, normaliz, relations, table
from .disk import decode, replace


class Format(NamedTuple):
    suffixes: tuple[str, ...]
    parse: Callable[[str], Description]
    render: Callable[[_core.Set], str]
    #: Whether a text can only be in this format, whatever its file is called.
    recognise: Callable[[str], bool] = lambda text: False


FORMATS = {
    "ine": Format(
        (".ine",), cdd.parse, lambda P: cdd.render_constraints(constraints_of(P)), cdd.recognise
    ),
    "ext": Format((".ext",), cdd.parse, lambda P: cdd.render_generators(generators_of(P))),
    "normaliz": Format(
        (".in",), normaliz.parse, lambda P: normaliz.render(constraints_of(P)), normaliz.recognise
    ),
    "relations": Format(
        (".txt", ".rel"),
        relations.parse,
        lambda P: relations.render(Text(P.relations(), P.coords())),
    ),
    "csv": Format((".csv",), table.parse, lambda P: table.render(_vertices(P), P.coords(), ",")),
    "tsv": Format((".tsv",), table.parse, lambda P: table.render(_vertices(P), P.coords(), "\t")),
    "json": Format(
        (".json",), jsonfile.parse, lambda P: jsonfile.render(rows_of(P)), jsonfile.recognise
    ),
}
_ALIASES = {"in": "normaliz", "txt": "relations", "cdd": "ine", "lrs": "ine"}
_CHOICES = ", ".join(FORMATS)


def _vertices(core: _core.Set) -> Array:
    if not core.is_bounded():
        raise UnboundedError("a table of vertices cannot hold an unbounded set; write ext or json")
    return generators_of(core).points


def _named(name: object) -> str:
    key = name.lower().removeprefix(".") if isinstance(name, str) else ""
    foreign.refuse_name(key)
    if _ALIASES.get(key, key) not in FORMATS:
        raise InputError(f"unknown format {name!r}; choose one of {_CHOICES}")
    return _ALIASES.get(key, key)


def _by_suffix(path: Path) -> str | None:
    return next((k for k, known in FORMATS.items() if path.suffix.lower() in known.suffixes), None)


def _guess(text: str, path: Path) -> Description:
    """Reads a text by what it can only be, then by its file's name, then by what it looks like."""
    for known in FORMATS.values():
        if known.recognise(text):
            return known.parse(text)
    foreign.refuse_content(text)
    name = _by_suffix(path)
    # Any text file may be called .txt, so only its content tells.
    if name and name != "relations":
        return FORMATS[name].parse(text)
    foreign.refuse_name(path.suffix.lower().removeprefix("."))
    if relations.resembles(text):
        return relations.parse(text)
    foreign.refuse_bare_matrix(text)
    if table.resembles(text):
        return table.parse(text, is_guess=True)
    raise InputError(f"the content does not show its format; give one of {_CHOICES}")


def parse(load: Callable[[], bytes], format: str | None, path: Path | None = None) -> _core.Set:
    """The set in the bytes of a file, which are let go as soon as can be. Errors name the file."""
    name = None if format is None else _named(format)

    def described(text: str) -> Description:
        if not text or text.isspace():
            raise InputError("the file is empty")
        return FORMATS[name].parse(text) if name else _guess(text, path or Path())

    with at(str(path or "the input")):
        return build(described(decode(load())))


def _path(path: object) -> Path:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"path must be a file name, not {type(path).__name__}")
    return Path(os.fsdecode(path))


def read(path: str | os.PathLike[str], format: str | None) -> _core.Set:
    return parse(_path(path).read_bytes, format, _path(path))


def choose(path: Path, format: str | None) -> str:
    """The format in which to write to ``path``."""
    name = _by_suffix(path) if format is None else _named(format)
    if name is None:
        raise InputError(f"the name {path.name!r} does not tell the format; give one of {_CHOICES}")
    return name


def write(core: _core.Set, path: str | os.PathLike[str], format: str | None) -> None:
    target = _path(path)
    replace(target, [FORMATS[choose(target, format)].render(core).encode()])
