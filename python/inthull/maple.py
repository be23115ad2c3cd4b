"""The commands of Maple's PolyhedralSets package, under their own names.

>>> from inthull.maple import *
>>> P = PolyhedralSet(["2*x + 5*y <= 64", "7*x + 5*y >= 20", "3*x - 6*y <= -7"], ["x", "y"])
>>> NumberOfIntegerPoints(P), len(Vertices(IntegerHull(P)))
(114, 8)
"""

from collections.abc import Iterable

from ._arrays import Array, Exact, Table, Vector
from ._functions import convex_hull
from ._set import PolyhedralSet

__all__ = [
    "AffineHull",
    "CharacteristicCone",
    "ConvexHull",
    "Coordinates",
    "Dimension",
    "DualSet",
    "Edges",
    "EnumerateIntegerPoints",
    "Equal",
    "Faces",
    "Facets",
    "IntegerHull",
    "InteriorPoint",
    "IsBounded",
    "IsEmpty",
    "IsUniversalSet",
    "LinearTransformation",
    "LinearitySpace",
    "NumberOfIntegerPoints",
    "PolyhedralSet",
    "Project",
    "Relations",
    "SamplePoint",
    "SplitIntoSimplices",
    "Translate",
    "Vertices",
    "VerticesAndRays",
    "Volume",
]

IntegerHull = PolyhedralSet.IntegerHull
VerticesAndRays = PolyhedralSet.VerticesAndRays


def ConvexHull(*sets: PolyhedralSet | Iterable[PolyhedralSet]) -> PolyhedralSet:
    """The closed convex hull of sets, given one by one or as a list."""
    return convex_hull(
        *(P for item in sets for P in (item if isinstance(item, Iterable) else [item]))
    )


def NumberOfIntegerPoints(P: PolyhedralSet) -> int:
    """The number of integer points."""
    return P.count_integer_points()


def EnumerateIntegerPoints(P: PolyhedralSet) -> Array:
    """All the integer points, in lexicographic order."""
    return P.integer_points()


def SamplePoint(P: PolyhedralSet) -> Array | None:
    """One integer point, or ``None``."""
    return P.integer_point()


def Relations(P: PolyhedralSet) -> list[str]:
    """The minimal equations and inequalities, as text."""
    return P.relations


def Coordinates(P: PolyhedralSet) -> list[str]:
    """The names of the coordinates."""
    return P.coords


def Dimension(P: PolyhedralSet) -> int:
    """The dimension of the affine hull, which is -1 for the empty set."""
    return P.dimension


def IsEmpty(P: PolyhedralSet) -> bool:
    """Whether the set has no rational point."""
    return P.is_empty


def IsBounded(P: PolyhedralSet) -> bool:
    """Whether the set has no ray and no line."""
    return P.is_bounded


def IsUniversalSet(P: PolyhedralSet) -> bool:
    """Whether the set is the whole space."""
    return not P.relations


def Equal(P: PolyhedralSet, Q: PolyhedralSet) -> bool:
    """Whether the two hold the same points."""
    return P == Q


def Volume(P: PolyhedralSet) -> Exact:
    """The exact volume in the ambient dimension."""
    return P.volume()


def Faces(P: PolyhedralSet, dimension: int | None = None) -> list[PolyhedralSet]:
    """The faces of one dimension, by default the facets."""
    return P.facets() if dimension is None else P.faces(dimension)


def Facets(P: PolyhedralSet) -> list[PolyhedralSet]:
    """The faces of one dimension less than the set."""
    return P.facets()


def Edges(P: PolyhedralSet) -> list[PolyhedralSet]:
    """The faces of dimension 1."""
    return P.faces(1)


def Vertices(P: PolyhedralSet) -> list[PolyhedralSet]:
    """The faces of dimension 0, as sets. ``VerticesAndRays`` gives their coordinates."""
    return P.faces(0)


def Translate(P: PolyhedralSet, v: Vector) -> PolyhedralSet:
    """The set moved by ``v``."""
    return P.translate(v)


def LinearTransformation(P: PolyhedralSet, M: Table) -> PolyhedralSet:
    """The image under the matrix ``M``."""
    return P.transform(M)


def Project(P: PolyhedralSet, coords: Iterable[str]) -> PolyhedralSet:
    """The shadow on the named coordinates. The others are dropped."""
    return P.project(coords)


def AffineHull(P: PolyhedralSet) -> PolyhedralSet:
    """The smallest affine space that holds the set."""
    return P.affine_hull()


def CharacteristicCone(P: PolyhedralSet) -> PolyhedralSet:
    """The recession cone."""
    return P.recession_cone()


def LinearitySpace(P: PolyhedralSet) -> PolyhedralSet:
    """The span of the set's lines."""
    return P.lineality_space()


def InteriorPoint(P: PolyhedralSet) -> Array:
    """A point of the relative interior."""
    return P.interior_point()


def DualSet(P: PolyhedralSet) -> PolyhedralSet:
    """The polar set."""
    return P.dual()


def SplitIntoSimplices(P: PolyhedralSet) -> list[PolyhedralSet]:
    """Simplices that tile a bounded set."""
    return P.triangulate()
