"""A set as text for people."""

from __future__ import annotations

from collections.abc import Iterator

from .. import _core
from .._errors import UnboundedError
from .._progress import watching
from .._set import PolyhedralSet


def _section(title: str, lines: list[str]) -> str:
    return "".join([f"{title}:\n", *(f"  {line}\n" for line in lines)]) if lines else ""


def _classes(P: PolyhedralSet) -> str:
    classes, lines = P.facet_classes(), []
    sizes = [size for _, _, size in classes]
    width = len(str(max(sizes, default=0)))
    for a, b, size in classes:
        (relation,) = PolyhedralSet.from_inequalities([a], [b], coords=P.coords).relations
        lines.append(f"{size:{width}} like {relation}")
    count = "1 class" if len(classes) == 1 else f"{len(classes)} classes"
    return _section(f"inequalities ({sum(sizes)} in {count})", lines)


def parts(P: PolyhedralSet, by_classes: bool, shows_progress: bool) -> Iterator[str]:
    """The generators, and then the constraints, which may take much longer to find."""
    if P.is_empty:
        yield "empty\n"
        return
    if by_classes and not P.is_bounded:
        raise UnboundedError("the hull is unbounded, so its facets have no classes; drop --classes")
    text = f"coordinates: {', '.join(P.coords)}\n"
    for name, rows in ("vertices", P.vertices), ("rays", P.rays), ("lines", P.lines):
        lines = [f"({', '.join(map(_core.text, row))})" for row in rows.tolist()]
        text += _section(f"{name} ({len(lines)})", lines)
    yield text
    with watching(shows_progress) as (observer, _):
        P._set.count_facets(observer)
    count = len(P.equations[1])
    # The facets of a set that is printed by classes may be too many to spell out.
    relations = (P.affine_hull() if by_classes else P).relations
    yield _section(f"equations ({count})", relations[:count])
    facets = relations[count:]
    yield _classes(P) if by_classes else _section(f"inequalities ({len(facets)})", facets)
