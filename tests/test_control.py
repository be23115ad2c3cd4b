"""Timeouts, Ctrl-C, progress, threads and processes.

The endless calls would take hours, so a test ends only if the interruption works.
`benches/interrupt.py` measures how soon it does.
"""

import _thread
import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import inthull
import oracle
from inthull import PolyhedralSet, TimeLimitError, integer_hulls, limits
from test_space import random_simplex

HARD = random_simplex(7, 9)
CYCLIC = PolyhedralSet([[t**k for k in range(1, 21)] for t in range(80)])
UNIT_CUBE = [(*a, max(a)) for *a, _ in oracle.box(70, 1)]
#: A market split problem, after Cornuéjols and Dawande.
WEIGHTS = np.random.default_rng(0).integers(0, 100, (8, 70)).tolist()
ENDLESS = {
    "hull": HARD.integer_hull,
    "batch": lambda: integer_hulls([HARD] * 3),
    "count": HARD.count_integer_points,
    "vertices": lambda: oracle.from_rows(40, oracle.box(40, 1)).vertices,
    "inequalities": lambda: CYCLIC.inequalities,
    "volume": CYCLIC.volume,
    "triangulate": oracle.from_rows(13, oracle.box(13, 1)).triangulate,
    "stream": lambda: sum(map(len, HARD.iter_integer_points())),
    "point": lambda: oracle.from_rows(
        70, UNIT_CUBE, [(*w, sum(w) // 2) for w in WEIGHTS]
    ).integer_point(),
}


def still_works():
    return len(HARD.vertices) == 8 and len(random_simplex(3, 3).integer_hull().vertices) == 112


@pytest.mark.parametrize("name", ENDLESS)
def test_a_timeout_stops_every_long_operation(name):
    with pytest.raises(TimeLimitError), limits(timeout=0.1):
        ENDLESS[name]()
    assert still_works()


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_stops_every_long_operation(name):
    timer = threading.Timer(0.1, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        ENDLESS[name]()
    timer.join()
    assert still_works()


def test_the_timeout_argument_and_nested_limits():
    for call in HARD.integer_hull, HARD.count_integer_points, CYCLIC.volume:
        with pytest.raises(TimeoutError):
            call(timeout=0.02)
    with pytest.raises(TimeLimitError), limits(timeout=0.05):
        HARD.integer_hull(timeout=10**400)
    assert still_works()


def test_a_callable_gets_the_figures_and_may_stop_the_work():
    seen = []
    H = random_simplex(3, 3).integer_hull(progress=seen.append)
    assert seen[-1] == inthull.Progress(112, len(H.inequalities[1]), 0)

    def stop(figures):
        assert still_works()
        if figures.open:
            raise LookupError

    with pytest.raises(LookupError):
        HARD.integer_hull(progress=stop)


def test_python_threads_share_a_set_and_keep_their_own_limits():
    P = random_simplex(3, 5)

    def work(index):
        if index % 4 == 0:
            with pytest.raises(TimeLimitError):
                HARD.integer_hull(timeout=0.05)
        return oracle.described(P.integer_hull())

    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(work, range(18)))
    assert results == [oracle.described(P.integer_hull(threads=1))] * 18


@pytest.mark.parametrize(
    "method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_a_child_process_runs_a_parallel_job_after_its_parent(method):
    P = random_simplex(3, 6)
    expected = P.integer_hull()
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(PolyhedralSet.integer_hull, [P, P]).get(120) == [expected] * 2
