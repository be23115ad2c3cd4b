"""Under INTHULL_AUDIT every method runs, and all must agree."""

import os
import re
import subprocess
import sys
from pathlib import Path

import inthull

TESTS = Path(__file__).parent
#: The methods of each question. The audit must have compared each of them with another.
METHODS = {
    "integer hull": ["cutting-plane", "enumerate", "opposite-vertex"],
    "hull of images": ["cutting-plane", "opposite-vertex", "slices"],
    "cuts at a vertex": ["integer hull", "parallelepiped"],
    "vertices": ["geometry", "irreducible points"],
    "facets": [
        "cutting planes",
        "double description",
        "gift wrapping",
        "orbit by orbit",
        "vertex by vertex",
    ],
    "minimal description": ["conversion", "linear programs"],
    "implicit equations": ["conversion", "linear programs"],
    "membership": ["facets", "linear programs"],
    "subset": ["facets of the outer set", "generators of the inner set"],
    "projection": ["elimination", "generators"],
    "count": [
        "Barvinok's cones",
        "dynamic programming",
        "geometry",
        "loop nest",
        "slices",
        "small nest",
    ],
    "list": ["loop nest", "small nest"],
    "count of images": ["listing", "witnesses"],
    "optimum": ["branch and bound", "dynamic programming", "lattice search"],
    "proof": ["branch and cut", "hyperplanes"],
    "fractional vertex": ["all vertices", "random objectives"],
    "Ehrhart series": ["Barvinok's cones", "interpolation", "pyramids"],
    "Hilbert basis": ["completion", "triangulation"],
    "integer decomposition": ["completion", "triangulation"],
    "volume": ["kinds of faces", "pyramids"],
}
SHOW_THE_LOG = """
import logging, sys
logging.basicConfig(level=logging.DEBUG, stream=sys.stdout, format="%(message)s")
"""


def compared_methods(program, audit="1"):
    """Runs a program, and gives each question and method whose answer the audit has compared."""
    paths = os.pathsep.join([str(TESTS.parent / "benches"), os.environ.get("PYTHONPATH", "")])
    environment = {**os.environ, "INTHULL_AUDIT": audit, "PYTHONPATH": paths}
    command = [sys.executable, "-c", SHOW_THE_LOG + program]
    log = subprocess.check_output(command, cwd=TESTS, env=environment, text=True)
    pairs = re.findall(r"^(.+): the audit finds that (.+) agrees with (.+)$", log, re.M)
    return {(question, method) for question, *methods in pairs for method in methods}


#: The audit multiplies the work, so only the quickest of the pinned inputs take part.
QUICK = """
import pinned
from inthull import PolyhedralSet, limits

with limits(threads=1):
    for name, figures in pinned.read_table().items():
        if figures.work < 4e6:
            pinned.CALLS[name]()
    P = PolyhedralSet("a, b, c, d, e, f >= 0; a, b, c, d, e, f <= 1; a + b + c + d + e + f <= 2.5")
    assert len(P.project(["a", "b", "c", "d"]).relations) == 9
    assert [1] * 5 in PolyhedralSet([[6 * (i == j) for j in range(5)] for i in range(6)])
"""


def test_the_audit_compares_every_method():
    wanted = {(question, method) for question, methods in METHODS.items() for method in methods}
    assert wanted - compared_methods(QUICK) == set()


RANDOM = """
from random import Random
from support import model_oracle, oracle

for seed in range(25):
    rng = Random(seed)
    model_oracle.check_model(rng)
    sample = oracle.random_sample(rng, 3 + seed % 3, True)
    oracle.check_hull(sample)
    oracle.check_points(sample, rng)
"""


def test_random_sets_and_models_pass_the_audit():
    questions = {question for question, _ in compared_methods(RANDOM)}
    assert questions >= {"integer hull", "hull of images", "count", "optimum"}


#: The sets are large enough for the audit to stop a method in state that it shares with another.
CLOUDS = """
from random import Random
import inthull

for seed in 13, 21, 23, 24:
    rng = Random(seed)
    points = [[rng.choice([0, 0, 1, 1, 2]) for _ in range(8)] for _ in range(50)]
    with inthull.limits(threads=1):
        A, b = inthull.PolyhedralSet(points).inequalities
    assert ((points @ A.T).max(axis=0) == b).all()
"""


def test_degenerate_conversions_pass_the_audit():
    environment = {**os.environ, "INTHULL_AUDIT": "1"}
    assert subprocess.run([sys.executable, "-c", CLOUDS], env=environment).returncode == 0


#: Floats miss that one objective is unbounded, so branch and bound stops at a good point.
BADLY_SCALED = """
from inthull import PolyhedralSet

A = [[-1, 141670994486089356411, -236118324143482260684], [0, -6, 1], [-1183241434820, 1, -1]]
P = PolyhedralSet.from_inequalities([*A, [0, 4, 1]], [4, 0, 0, 5])
assert [0, 0, 0] in P and [1, 1, 1] in P
assert P.separating_facet([0.5, 0.5, 0.5]) is None
"""


def test_a_good_point_agrees_with_an_unbounded_objective():
    assert ("optimum", "branch and bound") in compared_methods(BADLY_SCALED)


def test_nothing_is_compared_with_the_audit_off():
    assert compared_methods(QUICK, audit="0") == set()


def test_an_internal_error_is_one_of_ours():
    assert inthull.InternalError.__bases__ == (inthull.InthullError,)
