"""What the command says on standard error, a line at a time."""

from __future__ import annotations

import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import InputWarning


def note(message: str) -> None:
    if sys.stderr:
        print(f"inthull: {message}", file=sys.stderr)


@contextmanager
def showing_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_: note(f"warning: {message}")
        yield


class _Handler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


@contextmanager
def showing_the_log(is_wanted: bool) -> Iterator[None]:
    logger = logging.getLogger("inthull")
    handler = _Handler()
    level = logger.level
    if is_wanted:
        logger.setLevel(logging.DEBUG)
        logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def is_watched() -> bool:
    """Whether a person is likely to see a progress line."""
    return bool(sys.stderr and sys.stderr.isatty())
