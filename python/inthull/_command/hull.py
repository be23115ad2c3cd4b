"""The command ``hull``: the whole hull, what a model lacks of it, or its facets as they come."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from .. import _core, _formats
from .._classes import group_of
from .._description import Labels, declarations_of, declare
from .._errors import InputError
from .._points import hull_of
from .._set import _wrap
from . import notes, readable, source


def output_format(options: argparse.Namespace, output: Path | None) -> str | None:
    return _formats.choose(output or Path(), options.to) if options.to or output else None


def is_plain(model: _core.Model) -> bool:
    return not (model.continuous() or model.congruences() or model.objective())


def check_options(options: argparse.Namespace, output: Path | None) -> None:
    if options.classes and options.to:
        raise InputError("--classes prints text to be read, so it does not go with --to")
    if (options.group or options.checkpoint) and not options.classes:
        raise InputError("--group and --checkpoint are for --classes; add that")
    if options.checkpoint and options.new:
        raise InputError("--new needs all the facets at once, so it does not go with --checkpoint")
    if options.group not in (None, "affine", "permutations"):
        raise InputError(f"--group must be affine or permutations, not {options.group!r}")
    if not options.stream:
        return
    if options.classes or options.algorithm != "auto":
        other = "--classes" if options.classes else "--algorithm"
        raise InputError(f"--stream finds one facet at a time, so it does not go with {other}")
    if (format := output_format(options, output)) not in (None, "relations"):
        raise InputError(f"--stream writes one relation to a line, which is not {format}")


def _stream(images: _core.Projection, only_new: bool) -> Iterator[bytes]:
    count = 0
    for relation in iter(images.text_stream(only_new).take, None):
        count += 1
        yield f"{relation}\n".encode()
    if only_new and not count:
        notes.note("nothing is missing")


def _ideal(images: _core.Projection, only_new: bool) -> _core.Model:
    """The model with the hull for its relaxation, or with only the rows that it lacked."""
    ideal = images.tightened()
    if not only_new:
        return ideal
    new = images.missing_constraints()
    return declare(new, replace(declarations_of(ideal), labels=Labels(None, None, [], [])))


def _group(options: argparse.Namespace) -> str:
    return options.group or "affine"


def written(hull: _core.Set, format: str | None, options: argparse.Namespace) -> Iterable[bytes]:
    if format:
        return [_formats.render(hull, format)]
    classes = {"group": _group(options), "checkpoint": options.checkpoint}
    parts = readable.parts(_wrap(hull), classes if options.classes else None, notes.is_watched())
    return map(str.encode, parts)


def run(options: argparse.Namespace, output: Path | None) -> Iterable[bytes]:
    check_options(options, output)
    format = None if options.classes else output_format(options, output)
    model = source.load(options, needs_integers=True)
    images = model.onto(source.names(options.onto))
    if options.stream:
        return _stream(images, options.new)
    hull = hull_of(images, options.algorithm, None, None, notes.is_watched())
    if options.new and options.classes:
        classes = images.missing_classes(group_of(_group(options)))
        return [readable.new_classes(images.missing_equations(), classes).encode()]
    if options.new and not format:
        equations = images.missing_equations()
        facets = images.missing_relations()[len(equations) :]
        return [readable.new_relations(equations, facets).encode()]
    if format in ("lp", "mps") or (format == "json" and not is_plain(model)):
        ideal = _ideal(images, options.new)
        if model.objective() and not ideal.objective():
            notes.note("the objective uses a variable that --onto hides, so it is left out")
        return [_formats.render(ideal, format)]
    rows = images.missing_constraints() if options.new else hull
    return written(rows, format, options)
