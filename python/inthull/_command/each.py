"""The option ``--each``: one command on every polytope of a list, in order and on all cores."""

from __future__ import annotations

import argparse
import copy
import io
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias, cast

from .. import _core
from .._errors import InputError, InthullError, LimitError, at
from .._formats import lists, palp
from .._limits import limits
from . import hull, notes

Command: TypeAlias = Callable[[argparse.Namespace, Path | None], Iterable[bytes]]

#: The batches grow to this many polytopes. Sending one then costs far less than answering it.
_LARGEST_BATCH = 256
#: A batch is the polytopes so far divided by this, so the last is a small part of the whole job.
_BATCH_DIVISOR = 16
#: The batches that are under way for each process. More would only take memory.
_BATCHES_PER_PROCESS = 3
#: The time between two looks at the time limit, and between two reports of progress.
_POLL_SECONDS = 0.1


class _Answers(NamedTuple):
    """The output for the first polytopes of a batch, and the error that stopped it, if any."""

    parts: list[bytes]
    error: InthullError | None


def _answer(
    command: Command, options: argparse.Namespace, output: Path | None, batch: list[palp.Entry]
) -> _Answers:
    options = copy.copy(options)
    writes_palp = (
        options.command in ("hull", "convert") and hull.output_format(options, output) == "palp"
    )
    is_one_line = options.command == "count" or getattr(options, "series", False)
    # An empty line ends a result that may have several lines. A matrix of PALP's has its header.
    separator = b"" if writes_palp or is_one_line else b"\n"
    parts = []
    try:
        with limits(threads=1, memory=options.memory):
            for entry in batch:
                options.model = _core.Model(palp.polytope(entry))
                with at(palp.place(entry)):
                    parts.append(b"".join(command(options, output)) + separator)
    except InthullError as error:
        return _Answers(parts, error)
    return _Answers(parts, None)


def _batches(entries: Iterator[palp.Entry]) -> Iterator[list[palp.Entry] | InthullError]:
    """The first batches are small, so that a short list of hard polytopes is shared too."""
    batch: list[palp.Entry] = []
    try:
        for entry in entries:
            batch.append(entry)
            number, _, _ = entry
            if len(batch) >= min(number // _BATCH_DIVISOR, _LARGEST_BATCH):
                yield batch
                batch = []
    except InthullError as error:
        yield from (batch, error)
    else:
        yield batch


def _prepare_process() -> None:
    """Only the main process heeds Ctrl-C, and the others end when it does."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


def _result(future: Future[_Answers]) -> _Answers:
    while not wait([future], _POLL_SECONDS).done:
        _core.checkpoint()
    try:
        return future.result()
    except BrokenExecutor:
        raise LimitError("a process was ended, perhaps because memory ran out") from None


def _in_order(
    answer: Callable[[list[palp.Entry]], _Answers], entries: Iterator[palp.Entry], processes: int
) -> Generator[_Answers, None, None]:
    batches = _batches(entries)
    if processes == 1:
        yield from (answer(x) if isinstance(x, list) else _Answers([], x) for x in batches)
        return
    others = multiprocessing.active_children()
    pool = ProcessPoolExecutor(processes, initializer=_prepare_process)
    waiting = deque[Future[_Answers]]()
    error = None
    try:
        for batch in batches:
            if not isinstance(batch, list):
                error = batch
                break
            waiting.append(pool.submit(answer, batch))
            if len(waiting) >= _BATCHES_PER_PROCESS * processes:
                yield _result(waiting.popleft())
        while waiting:
            yield _result(waiting.popleft())
        yield _Answers([], error)
    finally:
        if waiting:
            for process in set(multiprocessing.active_children()) - set(others):
                process.kill()
        pool.shutdown(cancel_futures=True)


def _with_progress(batches: Iterable[_Answers], is_shown: bool) -> Iterator[bytes]:
    done, last_shown, line = 0, time.monotonic(), ""
    try:
        for parts, error in batches:
            yield b"".join(parts)
            if error:
                raise error
            _core.checkpoint()
            done += len(parts)
            if is_shown and time.monotonic() > last_shown + _POLL_SECONDS:
                last_shown, line = time.monotonic(), f"inthull: {done:,} polytopes done"
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
    finally:
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)


def _processes(options: argparse.Namespace) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, options.threads or sys.maxsize)


def run(command: Command, options: argparse.Namespace, output: Path | None) -> Iterator[bytes]:
    name, *others = options.input
    if others or options.coords:
        raise InputError("--each takes one file, or - for standard input, and no --coords")
    for option in "checkpoint", "proof", "stream":
        if getattr(options, option, None):
            raise InputError(f"--each does not go with --{option}")
    path = None if name == "-" else Path(name)
    with ExitStack() as stack:
        file = stack.enter_context(path.open("rb")) if path else sys.stdin.buffer
        found = lists.contents(cast(io.BufferedReader, file), path, options.source)
        if isinstance(found, _core.Model):
            options.model = found
            yield from command(options, output)
            return
        answers = _in_order(partial(_answer, command, options, output), found, _processes(options))
        # Results on the screen show the progress by themselves.
        is_shown = notes.is_watched() and bool(output or not sys.stdout.isatty())
        with closing(answers), at(str(path or "the input")):
            yield from _with_progress(answers, is_shown)
