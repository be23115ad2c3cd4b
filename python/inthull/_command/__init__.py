"""The ``inthull`` command. Results go to standard output, and an error is one line."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from .. import _core, _formats
from .._description import extended
from .._errors import InputError, InthullError
from .._formats import table
from .._formats.disk import replace
from .._formats.relations import SIGN
from .._limits import limits
from .._optional import require
from .._set import PolyhedralSet, _wrap
from . import arguments, readable


def _load(options: argparse.Namespace) -> PolyhedralSet:
    first, *others = options.input
    is_file = first == "-" or os.path.exists(first)  # noqa: PTH110 (a Path refuses long relations)
    if not is_file and all(SIGN.search(word) for word in options.input):
        coords = options.coords and [name.strip() for name in options.coords.split(",")]
        return PolyhedralSet([word.removeprefix(" ") for word in options.input], coords=coords)
    if others:
        raise InputError("give one file, or relations, each in quotes")
    if options.coords:
        raise InputError("--coords is for typed relations; a file has its own coordinates")
    if first == "-":
        return _wrap(_formats.parse(sys.stdin.buffer.read if sys.stdin else bytes, options.source))
    return _wrap(_formats.read(first, options.source))


def _set(options: argparse.Namespace, output: Path | None) -> Iterable[bytes]:
    by_classes, is_watched = getattr(options, "classes", False), sys.stderr and sys.stderr.isatty()
    if by_classes and options.to:
        raise InputError("--classes prints text to be read, so it does not go with --to")
    is_file = (options.to or output) and not by_classes
    format = _formats.choose(output or Path(), options.to) if is_file else None
    P = _load(options)
    if options.command == "hull":
        P = P.integer_hull(options.algorithm, progress=bool(is_watched))
    if format:
        return [_formats.FORMATS[format].render(P._set).encode()]
    return map(str.encode, readable.parts(P, by_classes, bool(is_watched)))


def _count(options: argparse.Namespace, output: Path | None) -> Iterable[bytes]:
    return [f"{_core.text(_load(options).count_integer_points())}\n".encode()]


def _points(options: argparse.Namespace, output: Path | None) -> Iterator[bytes]:
    format = options.to or ("tsv" if output and output.suffix.lower() == ".tsv" else "csv")
    if format not in ("csv", "tsv"):
        raise InputError(f"points are written as csv or tsv, not {format!r}")
    delimiter, P = "," if format == "csv" else "\t", _load(options)
    blocks = P.iter_integer_points()
    yield table.header_line(P.coords, delimiter).encode()
    line = delimiter.join(["%d"] * P.ambient_dimension) + "\n"
    for block in blocks:
        if block.dtype == object:
            yield table.row_lines(extended(block, 1), delimiter).encode()
        else:
            yield (line * len(block) % tuple(block.ravel().tolist())).encode()


def _plot(options: argparse.Namespace, output: Path | None) -> Iterable[bytes]:
    from .._plot import picture

    P = _load(options)
    if output or options.to:
        return [picture(P._set, options.to or (output or Path()).suffix[1:].lower() or "png", 150)]
    pyplot = require("matplotlib.pyplot", "plotting")
    if P.plot().figure.canvas.required_interactive_framework is None:
        raise InputError("there is no screen to show the picture on; add -o picture.png")
    pyplot.show()
    return []


def _run(options: argparse.Namespace) -> None:
    output = Path(options.output) if options.output not in (None, "-") else None
    command = {"count": _count, "points": _points, "plot": _plot}.get(options.command, _set)
    with limits(timeout=options.timeout, threads=options.threads, memory=options.memory):
        chunks = command(options, output)
        if output:
            replace(output, chunks)
        elif sys.stdout:
            for chunk in chunks:
                sys.stdout.buffer.write(chunk)
                sys.stdout.buffer.flush()
        else:
            raise BrokenPipeError


def _fail(message: object, status: int = 1) -> int:
    print(f"inthull: {message}", file=sys.stderr)
    return status


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        _run(arguments.parse(sys.argv[1:] if argv is None else argv))
    except (InthullError, ImportError) as error:
        return _fail(error)
    except OSError as error:
        if error.filename is not None:
            return _fail(f"{error.filename}: {error.strerror}")
        # Python flushes standard output once more on exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return _fail("the output was closed before all was written", 141)
        return _fail(error.strerror or error)
    except MemoryError:
        return _fail("out of memory")
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    return 0
