"""The edges of a body in space. Those behind it are dashed, from wherever it is looked at."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from mpl_toolkits.mplot3d.art3d import Line3DCollection
from mpl_toolkits.mplot3d.proj3d import proj_transform

from .._arrays import Array

#: A hidden edge's opacity.
_FAINT = 0.55
#: Its dashes and gaps, in line widths.
_DASHES = (0, (3, 2.5))


class Edges(Line3DCollection):  # type: ignore[misc]
    """``facets`` are the polygons of a solid, or none for a flat body, which hides nothing."""

    def __init__(self, edges: list[Array], facets: list[Array], colour: str, **style: Any) -> None:
        super().__init__(edges, colors=colour, **style)
        self._colour = colour
        self._facets = facets
        holders: dict[tuple[float, ...], set[int]] = {}
        for index, corners in enumerate(facets):
            for corner in corners:
                holders.setdefault(tuple(corner), set()).add(index)
        self._sides = [
            sorted(set.intersection(*(holders.get(tuple(end), set()) for end in edge)))
            for edge in edges
        ]

    def _are_in_front(self) -> list[bool]:
        """Whether each facet has the rest of the body behind it. Depth grows away from the eye."""
        drawn = [np.array(proj_transform(*corners.T, self.axes.M)).T for corners in self._facets]
        centre = np.vstack(drawn).mean(axis=0)
        normals = (np.cross(own, np.roll(own, 1, axis=0)).sum(axis=0) for own in drawn)
        return [n[2] * (n @ (centre - own[0])) > 0 for n, own in zip(normals, drawn, strict=True)]

    def do_3d_projection(self) -> Any:
        if self._facets:
            front = self._are_in_front()
            # With no facet in front, one looks into an unbounded body through its clipped side.
            front = front if any(front) else [True] * len(front)
            seen = [not sides or any(front[side] for side in sides) for sides in self._sides]
            self.set_color([to_rgba(self._colour, 1 if is_seen else _FAINT) for is_seen in seen])
            self.set_linestyle(["solid" if is_seen else _DASHES for is_seen in seen])
        return super().do_3d_projection()
