"""Sets and answers as text for people."""

from __future__ import annotations

from collections.abc import Iterator

from .. import _core
from .._arrays import Array, Exact
from .._errors import UnboundedError
from .._progress import watching
from .._set import PolyhedralSet


def _section(title: str, lines: list[str]) -> str:
    return "".join([f"{title}:\n", *(f"  {line}\n" for line in lines)]) if lines else ""


def _relation(a: Array, b: int, coords: list[str]) -> str:
    return PolyhedralSet.from_inequalities([a], [b], coords=coords).relations[0]


def _classes(P: PolyhedralSet) -> str:
    classes, lines = P.facet_classes(), []
    sizes = [size for _, _, size in classes]
    width = len(str(max(sizes, default=0)))
    for a, b, size in classes:
        lines.append(f"{size:{width}} like {_relation(a, b, P.coords)}")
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


def new_relations(relations: list[str], equations: int) -> str:
    """The equations come first."""
    parts = ("equations", relations[:equations]), ("inequalities", relations[equations:])
    text = "".join(_section(f"new {name} ({len(lines)})", lines) for name, lines in parts)
    return text or "nothing is missing\n"


def declarations(model: _core.Model) -> Iterator[str]:
    if continuous := model.continuous():
        yield f"continuous: {', '.join(continuous)}\n"
    yield _section("congruences", model.congruences())
    if objective := model.objective():
        yield ": ".join(objective) + "\n"


def optimum(model: _core.Model, value: Exact, point: Array) -> str:
    sense = "minimum" if (model.objective() or "")[0] == "minimize" else "maximum"
    pairs = zip(model.relaxation().coords(), point.tolist(), strict=True)
    return f"{sense}: {_core.text(value)}\n" + "".join(
        f"  {name} = {_core.text(x)}\n" for name, x in pairs
    )


def cut(model: _core.Model, facet: tuple[Array, int] | None) -> str:
    coords = model.relaxation().coords()
    return f"{_relation(*facet, coords)}\n" if facet else "the point is in the integer hull\n"
