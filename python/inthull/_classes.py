"""The arguments of ``facet_classes``: a group, a checkpoint, and an executor for the orbits."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable
from concurrent import futures
from functools import partial
from typing import Any, TypeAlias

from . import _core
from ._arrays import Array
from ._errors import InputError
from ._limits import limits
from ._progress import Watcher, watching_classes

Group: TypeAlias = str | Iterable[Iterable[int]]
#: While tasks run, the timeout is looked at this often, in seconds.
_POLL = 0.05


def group_of(group: object) -> bool | list[list[int]]:
    """Whether only permutations of the coordinates count, or some that generate the group."""
    if isinstance(group, str) and group in ("affine", "permutations"):
        return group == "permutations"
    if isinstance(group, str) or not isinstance(group, Iterable):
        choices = '"affine", "permutations" or a list of permutations'
        raise InputError(f"group must be {choices}, not {group!r}")
    generators = []
    for number, given in enumerate(group):
        try:
            indices = [operator.index(index) for index in given]
        except TypeError:
            message = f"group[{number}] must be a list of indices, such as [1, 0, 2]"
            raise InputError(message) from None
        # An index that is out of range stays so, and the core says which are needed.
        generators.append([x if 0 <= x < len(indices) else _core.MAX_DIMENSION for x in indices])
    return generators


def run_task(task: bytes) -> bytes:
    """What a worker does. The executor decides how many run at once, so each takes one thread."""
    with limits(threads=1):
        return _core.run_orbit_task(task)


def _run_all(executor: futures.Executor, tasks: list[bytes]) -> list[bytes]:
    pending: list[futures.Future[bytes]] = []
    try:
        pending.extend(executor.submit(run_task, task) for task in tasks)
        while (state := futures.wait(pending, _POLL, futures.FIRST_EXCEPTION)).not_done:
            _core.checkpoint()
            # A future that was cancelled outside its executor never counts as done for `wait`.
            for future in pending:
                if future.cancelled() or future in state.done:
                    future.result()
        return [future.result() for future in pending]
    finally:
        for future in pending:
            future.cancel()


def facet_classes(
    core: _core.Set, group: Group, checkpoint: Any, executor: Any, progress: Watcher
) -> list[tuple[Array, int, int]]:
    if not isinstance(checkpoint, str | os.PathLike | None):
        raise InputError(f"checkpoint must be a file's path, not {type(checkpoint).__name__}")
    if executor is not None and not isinstance(executor, futures.Executor):
        advice = "for a Dask client, pass client.get_executor()"
        found = type(executor).__name__
        raise InputError(f"executor must be a concurrent.futures.Executor, not {found}; {advice}")
    run_all = None if executor is None else partial(_run_all, executor)
    with watching_classes(progress, core) as (observer, classes):
        classes += _core.facet_classes(core, group_of(group), checkpoint, run_all, observer)
    return classes
