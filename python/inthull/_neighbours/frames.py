"""Labelled data, such as pandas' frames and series: where labels name coordinates, they decide."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from .._errors import InputError


def _labels(data: Any, axis: str) -> list[Hashable] | None:
    labels = getattr(data, axis, None)
    # A list has an ``index`` too, but as a method.
    return None if labels is None or callable(labels) else list(labels)


def _in_order(data: Any, labels: list[Hashable] | None, wanted: Sequence[Hashable]) -> Any:
    """The columns or entries in the wanted order. Labels that are no coordinates go by position."""
    if labels is None or labels == list(wanted) or len(labels) != len(wanted):
        return data
    if len(set(labels)) == len(labels) and set(labels) == set(wanted):
        return data[list(wanted)]
    for label, name in zip(labels, wanted, strict=True):
        if label != name and label in wanted:
            raise InputError(
                f"the label {label!r} stands in the place of {name!r}; reorder or rename the labels"
            )
    return data


def aligned_tables(tables: Sequence[Any], coords: list[str] | None) -> list[Any]:
    """Frames with their columns in the order of ``coords``, or else of the first frame."""
    labels = [_labels(table, "columns") for table in tables]
    first = next(filter(None, labels), None)
    if first is None:
        return list(tables)
    wanted = coords if coords and not set(coords).isdisjoint(first) else first
    aligned = [_in_order(table, own, wanted) for table, own in zip(tables, labels, strict=True)]
    if coords and wanted is first:
        return [_in_order(table, _labels(table, "columns"), coords) for table in aligned]
    return aligned


def aligned_vector(vector: Any, coords: list[str]) -> Any:
    return _in_order(vector, _labels(vector, "index"), coords)


def aligned_rows(table: Any, coords: list[str]) -> Any:
    """A frame with its rows in the order of ``coords``."""
    return aligned_tables([table.T], coords)[0].T if hasattr(table, "iloc") else table


def check_rows(matrix: Any, bounds: Any) -> None:
    """Refuses a frame and a series whose rows could be matched by label or by position."""
    ours = _labels(matrix, "index")
    theirs = _labels(bounds, "index")
    if ours and theirs and ours != theirs and set(ours) == set(theirs):
        raise InputError(
            "the matrix and its right-hand side have the same row labels in different orders; "
            "pass b.loc[A.index] to match them by label, or b.to_numpy() by position"
        )
