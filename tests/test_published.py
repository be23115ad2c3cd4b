"""Hulls from papers, manuals and public reports. Each record names its source."""

import json
from pathlib import Path

import pytest

from inthull import PolyhedralSet
from support import oracle

LINES = (Path(__file__).parent / "data" / "published.jsonl").read_text().splitlines()
RECORDS = {record["name"]: record for record in map(json.loads, LINES)}


def generated(record, dimension):
    parts = (record.get(key, []) for key in ("vertices", "rays", "lines"))
    return PolyhedralSet.from_vertices(*parts, coords=[f"x{i + 1}" for i in range(dimension)])


def given(name):
    record = RECORDS[name]
    if "vertices" in record:
        return generated(record, record["dim"])
    return oracle.from_rows(record["dim"], record.get("ineqs", []), record.get("eqs", []))


@pytest.mark.parametrize("algorithm", ["auto", "opposite-vertex"])
@pytest.mark.parametrize("name", RECORDS)
def test_hull(name, algorithm):
    expected = generated(RECORDS[name]["hull"], RECORDS[name]["dim"])
    H = given(name).integer_hull(algorithm)
    assert oracle.described(H) == oracle.described(expected)
    assert len(H.vertices) == len(RECORDS[name]["hull"]["vertices"])


@pytest.mark.parametrize(
    ("name", "count"),
    [("maple_triangle", 114), ("maple_tetrahedron", 450), ("sage_thin", 434), ("sage_38547", 224)],
)
def test_count_agrees_with_barvinok(name, count):
    assert given(name).count_integer_points() == len(given(name).integer_points()) == count
