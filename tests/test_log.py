"""The logger `inthull`, `--verbose`, and the counted work that they report."""

import logging
import re
import subprocess
import sys

import pytest

import models
from inthull import PolyhedralSet, limits
from support.generators import random_simplex

CONTEST = re.compile(r"[a-z ]+: ([^,;]+ did \d+ units of work( and withdrew)?(, |; ))+.+ won")
QUESTIONS = {
    "integer hull": lambda: random_simplex(3, 3).integer_hull(),
    "count": lambda: random_simplex(4, 3).count_integer_points(),
    "hull of images": lambda: models.lot_sizing([3, 4, 5]).integer_hull(),
    "optimum": lambda: models.matchings(7).build().integer_maximum(range(21)),
}


def lines_of(call, caplog):
    caplog.clear()
    with caplog.at_level(logging.DEBUG, "inthull"), limits(threads=1):
        call()
    return caplog.messages


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_contest_is_logged_and_does_the_same_work_every_time(question, caplog):
    first, *others = (lines_of(QUESTIONS[question], caplog) for _ in range(3))
    assert any(line.startswith(question) and CONTEST.fullmatch(line) for line in first)
    assert others == [first, first]


def test_a_method_that_runs_alone_is_logged_only_if_that_is_wanted(caplog):
    triangle = PolyhedralSet("x, y >= 0, 2x + 3y <= 7")
    assert lines_of(triangle.integer_hull, caplog) == ["integer hull: auto in the plane ran alone"]
    caplog.clear()
    triangle.integer_hull()
    assert caplog.messages == []


def test_verbose_prints_the_log_beside_the_answer():
    command = [sys.executable, "-m", "inthull", "count", "x, y, z >= 0, x + y + z <= 3"]
    quiet, verbose = (
        subprocess.run(words, capture_output=True, text=True, check=True)
        for words in (command, [*command, "--verbose"])
    )
    assert (quiet.stdout, quiet.stderr) == (verbose.stdout, "") == ("20\n", "")
    assert CONTEST.fullmatch(verbose.stderr.splitlines()[-1].removeprefix("inthull: "))
