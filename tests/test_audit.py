"""Under INTHULL_AUDIT every method runs, and all must agree."""

import os
import subprocess
import sys
from pathlib import Path

import inthull

PROGRAM = """
from random import Random
from support import model_oracle, oracle

for seed in range(25):
    rng = Random(seed)
    model_oracle.check_model(rng)
    sample = oracle.random_sample(rng, 3 + seed % 3, True)
    oracle.check_hull(sample)
    oracle.check_points(sample, rng)
print("agreed")
"""


def test_random_sets_and_models_pass_the_audit():
    environment = {**os.environ, "INTHULL_AUDIT": "1"}
    command, folder = [sys.executable, "-c", PROGRAM], Path(__file__).parent
    assert subprocess.check_output(command, cwd=folder, env=environment, text=True) == "agreed\n"


#: Large enough for the audit to cut a method off in the state that it shares with another.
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


def test_an_internal_error_is_one_of_ours():
    assert inthull.InternalError.__bases__ == (inthull.InthullError,)
