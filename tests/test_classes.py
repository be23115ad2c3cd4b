"""Classes of facets: other groups, cones, checkpoints, executors and progress."""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import CancelledError, Executor, Future, ProcessPoolExecutor
from fractions import Fraction
from itertools import permutations, product
from pathlib import Path
from random import Random

import numpy as np
import pytest

import models
from inthull import InputError, LimitError, PolyhedralSet, TimeLimitError, UnboundedError, limits
from support import oracle

DATA = Path(__file__).parent / "data"
BENCHES = Path(__file__).parents[1] / "benches"


def classes(P, **options):
    return [(*a.tolist(), b, size) for a, b, size in P.facet_classes(**options)]


def listed(P, **options):
    """The classes of a twin whose facets are known first, which takes another way."""
    twin = pickle.loads(pickle.dumps(P))
    assert len(twin.inequalities) == 2
    return classes(twin, **options)


class Inline(Executor):
    """Runs each task at once, and counts them."""

    def __init__(self, change=lambda result: result):
        self.count, self.change = 0, change

    def submit(self, work, /, *arguments):
        self.count += 1
        (future := Future()).set_result(self.change(work(*arguments)))
        return future


def by_brute_force(P, group):
    """For a whole group of permutations of the coordinates."""
    generators = [(*v, 1) for v in oracle.rows(P.vertices)] + [(*r, 0) for r in oracle.rows(P.rays)]
    firsts, sizes = {}, Counter()
    for *a, b in oracle.joined(*P.inequalities):
        on = [g for g in generators if np.dot(a, g[:-1]) == b * g[-1]]
        orbit = frozenset(frozenset((*(g[i] for i in p), g[-1]) for g in on) for p in group)
        sizes[firsts.setdefault(orbit, (*a, b))] += 1
    return [(*row, size) for row, size in sizes.items()]


def symmetric_set(rng):
    """Flat, fractional and unbounded ones among them."""
    dimension = rng.randint(2, 6)
    shift = [*range(1, dimension), 0]
    moves = rng.choice([[shift], [shift, [1, 0, *range(2, dimension)]], [shift[::-1]]])

    def closed(values, count):
        rows = {tuple(rng.choice(values) for _ in range(dimension)) for _ in range(count)}
        while (more := rows | {tuple(x[i] for i in p) for x in rows for p in moves}) != rows:
            rows = more
        return sorted(rows)

    values = rng.choice([(0, 1), (0, 0, 1, 2 if dimension < 6 else 1), (0, Fraction(1, 2))])
    rays = [ray for ray in closed((0, 0, 1), rng.choice((0, 0, 1))) if any(ray)]
    return PolyhedralSet.from_vertices(closed(values, rng.randint(1, 3)), rays or None), moves


@pytest.mark.parametrize("seed", range(60))
def test_permutations_agree_with_brute_force(seed):
    P, moves = symmetric_set(Random(seed))
    vertices, rays = set(oracle.rows(P.vertices)), set(oracle.rows(P.rays))
    everything = [
        p
        for p in permutations(range(P.ambient_dimension))
        if all({tuple(x[i] for i in p) for x in rows} == rows for rows in (vertices, rays))
    ]
    cyclic = [tuple(range(P.ambient_dimension))]
    while (power := tuple(cyclic[-1][i] for i in moves[0])) != cyclic[0]:
        cyclic.append(power)
    for group, members in ("permutations", everything), (moves[:1], cyclic), ([], cyclic[:1]):
        found = classes(P, group=group, executor=Inline())
        assert found == by_brute_force(P, members) == classes(P, group=group)
    assert classes(P, executor=Inline()) == classes(P)


@pytest.mark.parametrize("group", ["affine", "permutations"])
@pytest.mark.parametrize(
    "build",
    [
        models.cut_vectors(7).build,
        models.bell(3, 3).build,
        lambda: PolyhedralSet(models.tours(7).build().integer_hull().vertices),
        lambda: models.cut_vectors(6).build().transform(np.diag([1, 2, 3] * 5)),
        lambda: models.cut_vectors(6).build().transform(oracle.unimodular(Random(1), 15, 2)),
    ],
)
def test_the_first_rows_are_those_of_the_whole_list(build, group):
    assert classes(build(), group=group) == listed(build(), group=group)


def test_published_classes():
    """After Deza and Laurent (1997), Sliwa (2003), and Collins and Gisin (2004)."""

    def counts(P, **options):
        sizes = [size for *_, size in classes(P, **options)]
        return len(sizes), sum(sizes)

    assert counts(models.bell(2, 2, 2).build()) == (46, 53_856)
    assert counts(models.bell(4, 3).build()) == (6, 12_480)
    cone = PolyhedralSet([[0] * 21], models.cut_vectors(7).points[1:])
    assert counts(cone, group="permutations") == (36, 38_780)


def test_an_orbit_too_long_to_list():
    cross = np.vstack([np.eye(70, dtype=int), -np.eye(70, dtype=int)])
    with limits(memory=1 << 26):
        assert classes(PolyhedralSet(cross)) == [(*[-1] * 70, 1, 2**70)]


def test_unbounded_sets():
    assert classes(PolyhedralSet("x >= 0")) == [(-1, 0, 1)]
    assert classes(PolyhedralSet("x, y >= 0, x + y >= 1")) == [(-1, -1, -1, 1), (-1, 0, 0, 2)]
    assert [size for *_, size in classes(PolyhedralSet("0 <= x <= 1, y >= 0"))] == [2, 1]
    with pytest.raises(UnboundedError, match="has lines"):
        PolyhedralSet("x >= y").facet_classes()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"group": "linear"}, "group must be"),
        ({"group": [0, 1, 2]}, r"group\[0\] must be a list of indices"),
        ({"group": [[1, 0, 2], [0, 0, 1]]}, r"group\[1\] must hold each of the indices 0 to 2"),
        ({"group": [[-1, 0, 1]]}, "each of the indices"),
        ({"group": [[1, 0]]}, "each of the indices"),
        ({"group": [[1, 0, 2], [2, 1, 0]]}, r"group\[1\] does not carry the set onto itself"),
        ({"checkpoint": 3}, "checkpoint must be"),
        ({"executor": map}, "executor must be"),
        ({"executor": Inline(lambda result: result[1:])}, "result is damaged"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        PolyhedralSet(list(product((0, 1), (0, 1), (0, 2)))).facet_classes(**options)


def test_a_checkpoint_is_for_one_set_and_one_group(tmp_path):
    P, path = models.cut_vectors(6).build(), tmp_path / "state"
    assert classes(P, checkpoint=path) == classes(P)
    assert [file.name for file in tmp_path.iterdir()] == ["state"]
    again = Inline()
    assert classes(PolyhedralSet(P.vertices[::-1]), checkpoint=path, executor=again) == classes(P)
    assert again.count == 0
    for other, group in (P.translate([1] * 15), "affine"), (P, "permutations"), (P, []):
        with pytest.raises(InputError, match="another set or another group"):
            other.facet_classes(group=group, checkpoint=path)
    for place in tmp_path, tmp_path / "no" / "folder":
        with pytest.raises(InputError, match="cannot be"):
            P.facet_classes(checkpoint=place)


def test_a_checkpoint_keeps_its_mode_and_its_neighbours(tmp_path):
    (path := tmp_path / "state").write_bytes((DATA / "v1-classes.checkpoint").read_bytes())
    path.chmod(0o640)
    taken = ["state.inthull-draft", f".inthull-draft-{os.getpid()}-0"]
    for name in taken:
        (tmp_path / name).write_text("another's")
    before = path.read_bytes()
    models.cut_vectors(7).build().facet_classes(checkpoint=path)
    assert path.read_bytes() != before and path.stat().st_mode & 0o777 == 0o640
    assert [(tmp_path / name).read_text() for name in taken] == ["another's"] * 2
    assert len(list(tmp_path.iterdir())) == 3


def test_an_executor_that_cancels_its_futures():
    class Cancelling(Executor):
        def submit(self, work, /, *arguments):
            (future := Future()).cancel()
            return future

    with pytest.raises(CancelledError), limits(timeout=20):
        models.cut_vectors(6).build().facet_classes(executor=Cancelling())


def test_a_damaged_checkpoint_is_refused_and_left_as_it_is(tmp_path):
    P, path = models.cut_vectors(5).build(), tmp_path / "state"
    P.facet_classes(checkpoint=path)
    whole = path.read_bytes()
    flipped = [whole[:i] + bytes([x ^ 1 << i % 8]) + whole[i + 1 :] for i, x in enumerate(whole)]
    for damaged in (*flipped, *(whole[:i] for i in range(1, len(whole))), whole + b"\0"):
        path.write_bytes(damaged)
        with pytest.raises(InputError, match="is damaged"):
            P.facet_classes(checkpoint=path)
        assert path.read_bytes() == damaged


def test_a_stored_checkpoint_goes_on(tmp_path):
    (path := tmp_path / "state").write_bytes((DATA / "v1-classes.checkpoint").read_bytes())
    P, resumed, afresh = models.cut_vectors(7).build(), Inline(), Inline()
    assert classes(P, checkpoint=path, executor=resumed) == classes(P, executor=afresh)
    assert resumed.count < afresh.count


def test_short_runs_add_up(tmp_path):
    P, timeout = models.bell(5, 3).build(), 0.02
    while True:
        try:
            with limits(timeout=timeout):
                found = classes(P, checkpoint=tmp_path / "state")
            break
        except TimeLimitError:
            timeout *= 1.3
    assert (timeout > 0.02, len(found), sum(size for *_, size in found)) == (True, 7, 71_340)


def test_a_killed_run_goes_on(tmp_path):
    """The child stops for good in its third task, once the file has some classes."""
    path, signpost = tmp_path / "state", tmp_path / "waiting"
    program = f"""
import time, pathlib, models
from concurrent.futures import ThreadPoolExecutor
from inthull import _classes
real, done = _classes.run_task, []
def slowly(task):
    time.sleep(0.5 * (len(done) < 2))
    if len(done) == 2:
        pathlib.Path({str(signpost)!r}).touch()
        time.sleep(600)
    done.append(task)
    return real(task)
_classes.run_task = slowly
P = models.cut_vectors(7).build()
P.facet_classes(checkpoint={str(path)!r}, executor=ThreadPoolExecutor(1))
"""
    with subprocess.Popen([sys.executable, "-c", program], cwd=BENCHES) as child:
        try:
            while not signpost.exists() and child.poll() is None:
                time.sleep(0.05)
        finally:
            child.kill()
    P, resumed, afresh = models.cut_vectors(7).build(), Inline(), Inline()
    assert classes(P, checkpoint=path, executor=resumed) == classes(P, executor=afresh)
    assert child.returncode != 0 and resumed.count < afresh.count


def test_a_pool_of_processes():
    P = models.bell(2, 2, 2).build()
    with ProcessPoolExecutor(2) as pool:
        assert classes(P, executor=pool) == classes(P)


def test_what_an_executor_raises_reaches_the_caller(tmp_path):
    def fail(_):
        raise ConnectionError("the cluster is gone")

    with pytest.raises(ConnectionError):
        models.cut_vectors(6).build().facet_classes(
            executor=Inline(fail), checkpoint=tmp_path / "s"
        )


def test_the_timeout_ends_the_wait_for_tasks():
    class Stuck(Executor):
        def submit(self, *_):
            self.future = Future()
            return self.future

    with limits(timeout=0.3), pytest.raises(TimeLimitError):
        models.cut_vectors(5).build().facet_classes(executor=(stuck := Stuck()))
    assert stuck.future.cancelled()


def test_a_dask_cluster_in_which_a_worker_dies(tmp_path):
    distributed = pytest.importorskip("distributed")
    mark, P = str(tmp_path / "died"), models.cut_vectors(7).build()

    def dying(work, task):
        """The first worker to get a task ends its own process."""
        try:
            os.close(os.open(mark, os.O_CREAT | os.O_EXCL))
        except FileExistsError:
            return work(task)
        return os.kill(os.getpid(), signal.SIGTERM if os.name == "nt" else signal.SIGKILL)

    class Mortal(Executor):
        def submit(self, work, /, task):
            return inner.submit(dying, work, task)

    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        inner = client.get_executor()
        assert classes(P, executor=Mortal()) == classes(P, executor=inner) == classes(P)
    assert Path(mark).exists()


def test_progress_counts_classes():
    def slowly(result):
        time.sleep(0.02)
        return result

    reports = []
    models.bell(2, 2, 2).build().facet_classes(progress=reports.append, executor=Inline(slowly))
    found = [report.confirmed for report in reports]
    assert (reports[-1], found) == ((64, 46, 0), sorted(found))
    assert any(0 < report.open <= report.confirmed for report in reports)
    assert all(report.open <= report.confirmed for report in reports)


def test_a_list_that_cannot_fit_is_refused_as_soon_as_its_orbits_show_that():
    with pytest.raises(LimitError, match="memory limit"):
        _ = oracle.from_rows(40, oracle.box(40, 1)).vertices
