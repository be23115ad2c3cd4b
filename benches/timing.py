"""Timing a call, alone or in a child that can be cut off, and printing Markdown tables."""

from __future__ import annotations

import multiprocessing
import resource
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from time import perf_counter
from typing import Any

_CHILD_MEMORY = 8 << 30


def best(work: Callable[[], Any], seconds: float = 0.5) -> tuple[float, Any]:
    """The shortest of the runs that fit in ``seconds``, of which there is at least one."""
    shortest, spent = float("inf"), 0.0
    while True:
        start = perf_counter()
        result = work()
        took = perf_counter() - start
        shortest, spent = min(shortest, took), spent + took
        if spent >= seconds:
            return shortest, result


def side_by_side(*works: Callable[[], Any], rounds: int = 5) -> list[float]:
    """The shortest time of each, with runs in turns so that a busy spell hits them alike."""
    times = [[best(work, 0.1)[0] for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def isolated(work: Callable[[], Any], patience: float) -> Any:
    """The result of ``work`` in a forked child, or the string ``"cut off"`` or ``"failed"``."""

    def child(sender: Connection) -> None:
        resource.setrlimit(resource.RLIMIT_AS, (_CHILD_MEMORY, _CHILD_MEMORY))
        try:
            sender.send(work())
        except Exception:
            sender.send("failed")

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(patience) else "cut off"
    except EOFError:
        return "failed"
    finally:
        process.kill()
        process.join()


def duration(seconds: float) -> str:
    unit, scale = (
        ("µs", 1e6) if seconds < 9.995e-4 else ("ms", 1e3) if seconds < 0.9995 else ("s", 1)
    )
    return f"{seconds * scale:.3g} {unit}"


def ratio(value: float) -> str:
    return f"{value:,.0f}" if value >= 20 else f"{value:.2g}" if value >= 2 else f"{value:.2f}"


def heading(*columns: str) -> None:
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def sections(names: Sequence[str], chosen: Sequence[str]) -> Sequence[str]:
    """The sections named on the command line, or all of them."""
    if unknown := set(chosen) - set(names):
        raise SystemExit(f"unknown section {unknown.pop()}; choose from {', '.join(names)}")
    return chosen or names
