"""Reading and writing files. This module chooses the format; each format has a module."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .._errors import InputError
from .._set import PolyhedralSet
from . import cdd, jsonfile, normaliz, relations, table
from .disk import decode, replace
from .words import at


class Format(NamedTuple):
    parse: Callable[[str], PolyhedralSet]
    render: Callable[[PolyhedralSet], str]
    suffixes: tuple[str, ...]


FORMATS = {
    "ine": Format(cdd.parse, cdd.render_constraints, (".ine",)),
    "ext": Format(cdd.parse, cdd.render_generators, (".ext",)),
    "normaliz": Format(normaliz.parse, normaliz.render, (".in",)),
    "relations": Format(relations.parse, relations.render, (".txt", ".rel")),
    "csv": Format(table.parse, lambda P: table.render(P, ","), (".csv",)),
    "tsv": Format(table.parse, lambda P: table.render(P, "\t"), (".tsv",)),
    "json": Format(jsonfile.parse, jsonfile.render, (".json",)),
}
_ALIASES = {"in": "normaliz", "txt": "relations", "cdd": "ine", "lrs": "ine"}
_CHOICES = ", ".join(FORMATS)


def _named(name: object) -> str:
    key = name.lower().removeprefix(".") if isinstance(name, str) else ""
    if _ALIASES.get(key, key) not in FORMATS:
        raise InputError(f"unknown format {name!r}; choose one of {_CHOICES}")
    return _ALIASES.get(key, key)


def _by_suffix(path: Path) -> str | None:
    return next((k for k, known in FORMATS.items() if path.suffix.lower() in known.suffixes), None)


def _by_content(text: str) -> str | None:
    """The format that the text can only be, if there is one."""
    if re.match(r'\s*\{\s*"', text):
        return "json"
    if cdd.recognise(text):
        return "ine"
    if re.search(r"(?:^|\*/)[ \t]*amb_space\s+(?:\d|auto)", text, re.MULTILINE):
        return "normaliz"
    return None


def parse(data: bytes, format: str | None, path: Path | None = None) -> PolyhedralSet:
    """The set in the bytes of a file. Errors name the file."""
    name = None if format is None else _named(format)
    with at(str(path or "the input")):
        text = decode(data)
        if not text.strip():
            raise InputError("the file is empty")
        name = name or _by_content(text) or _by_suffix(path or Path())
        # Any text file may be called .txt, so only its content tells.
        if name is None or (name == "relations" and format is None):
            name = "relations" if relations.recognise(text) else "csv"
        return FORMATS[name].parse(text)


def _path(path: object) -> Path:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"path must be a file name, not {type(path).__name__}")
    return Path(os.fsdecode(path))


def read(path: str | os.PathLike[str], format: str | None) -> PolyhedralSet:
    return parse(_path(path).read_bytes(), format, _path(path))


def choose(path: Path, format: str | None) -> str:
    """The format in which to write to ``path``."""
    name = _by_suffix(path) if format is None else _named(format)
    if name is None:
        raise InputError(f"the name {path.name!r} does not tell the format; give one of {_CHOICES}")
    return name


def write(P: PolyhedralSet, path: str | os.PathLike[str], format: str | None) -> None:
    target = _path(path)
    replace(target, [FORMATS[choose(target, format)].render(P).encode()])
