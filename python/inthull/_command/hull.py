"""The command ``hull``: the hull, what a model lacks or needs of it, or a stream of facets."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from .. import _core, _formats
from .._arrays import Array
from .._classes import group_of
from .._description import Labels, declarations_of, declare
from .._errors import InputError
from .._points import hull_of
from .._set import PolyhedralSet, _wrap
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
    for other in "classes", "new", "stream":
        if options.fewest and getattr(options, other):
            raise InputError(f"--fewest does not go with --{other}")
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


def _with_rows(images: _core.Projection, rows: _core.Set) -> _core.Model:
    """The model's declarations about the images, over other rows."""
    unlabelled = replace(declarations_of(images.tightened()), labels=Labels(None, None, [], []))
    return declare(rows, unlabelled)


def _in_box(hull: PolyhedralSet, A: Array, b: Array) -> _core.Set:
    """Some rows, with the bounding box and the equations of a hull."""
    if not hull.is_empty:
        axes = np.eye(hull.ambient_dimension, dtype=int)
        A = np.vstack([A, axes, -axes])
        b = np.concatenate([b, hull.vertices.max(axis=0), -hull.vertices.min(axis=0)])
    return PolyhedralSet.from_inequalities(A, b, *hull.equations, coords=hull.coords)._set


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
    if options.fewest and not format:
        return [readable.fewest(_wrap(hull), *images.fewest_inequalities()).encode()]
    rows = images.missing_constraints() if options.new else hull
    if options.fewest:
        rows = _in_box(_wrap(hull), *images.fewest_inequalities())
    if format in ("lp", "mps") or (format == "json" and not is_plain(model)):
        tight = images.tightened() if rows is hull else _with_rows(images, rows)
        if model.objective() and not tight.objective():
            notes.note("the objective uses a variable that --onto hides, so it is left out")
        return [_formats.render(tight, format)]
    return written(rows, format, options)
