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


def test_an_internal_error_is_one_of_ours():
    assert inthull.InternalError.__bases__ == (inthull.InthullError,)
