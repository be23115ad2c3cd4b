"""Timeouts, Ctrl-C, progress, threads and processes.

The endless calls would take hours, so a test ends only if the interruption works.
`benches/interrupt.py` measures how soon it does.
"""

import _thread
import asyncio
import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import inthull
import models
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
    "cutting planes": lambda: HARD.integer_hull("cutting-plane"),
    "orbits": lambda: models.cuts(9).build().integer_hull().facet_classes(),
    "0/1 facets": lambda: models.cloud(25, 200, 1).build().inequalities,
    "programs": lambda: models.cloud(60, 3000, 30).build().vertices,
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


def test_asyncio_tasks_keep_their_own_limits():
    async def limited(delay):
        with limits(timeout=0):
            await asyncio.sleep(delay)
            with pytest.raises(TimeLimitError):
                still_works()

    async def free(delay):
        await asyncio.sleep(delay)
        return still_works()

    async def main():
        _, _, meanwhile = await asyncio.gather(limited(0.01), limited(0.02), free(0.005))
        with limits(timeout=0):
            outliving = asyncio.create_task(free(0))
        return meanwhile, await outliving, still_works()

    assert asyncio.run(main()) == (True, True, True)
    assert still_works()


def test_blocks_may_end_in_any_order():
    first, second = limits(timeout=0), limits(memory=10**9)
    first.__enter__()
    second.__enter__()
    with pytest.raises(TimeLimitError):
        still_works()
    for block in first, second:
        block.__exit__(None, None, None)
        assert still_works()


def test_a_count_in_300_variables_is_stopped():
    P = oracle.from_rows(
        300, [*((*a, 0) for *a, _ in oracle.box(300, 1) if min(a)), [1] * 300 + [10**6]]
    )
    with pytest.raises(TimeLimitError):
        P.count_integer_points(timeout=0.5)
    assert still_works()
