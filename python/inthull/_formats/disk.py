"""Bytes in and out: the one place that decodes a file, and the one that replaces one."""

from __future__ import annotations

import importlib
import io
import os
import re
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from .. import _core
from .._errors import InputError

#: Each compression's suffix, its module in the standard library, and how its files start.
_COMPRESSIONS = {
    ".gz": ("gzip", rb"\x1f\x8b"),
    ".bz2": ("bz2", rb"BZh[1-9]1AY&SY"),
    ".xz": ("lzma", rb"\xfd7zXZ\x00"),
}
#: The bytes that are unpacked between two looks at the limits.
_STRETCH = 1 << 20


def unpacked_name(path: Path) -> str:
    return path.stem if path.suffix.lower() in _COMPRESSIONS else path.name


def _unpacked(data: bytes) -> bytes:
    """A small file can hold a huge one, so the memory limit is minded on the way."""
    module = next((name for name, start in _COMPRESSIONS.values() if re.match(start, data)), None)
    if module is None:
        return data
    parts: list[bytes] = []
    with importlib.import_module(module).open(io.BytesIO(data)) as file:
        while True:
            _core.ensure_fits(len(parts) * _STRETCH)
            try:
                parts.append(file.read(_STRETCH))
            except MemoryError:
                raise
            except Exception as error:  # Each module has its own kinds for damage.
                raise InputError(f"the compressed file is damaged: {error}") from None
            if not parts[-1]:
                return b"".join(parts)


def _write(file: BinaryIO, suffix: str, chunks: Iterable[bytes]) -> None:
    if suffix.lower() not in _COMPRESSIONS:
        file.writelines(chunks)
        return
    with importlib.import_module(_COMPRESSIONS[suffix.lower()][0]).open(file, "wb") as packer:
        for chunk in chunks:
            packer.write(chunk)


def decode(data: bytes) -> str:
    """The text of a file, with plain line ends and no byte-order mark. It may be compressed."""
    return _core.decode(_unpacked(data))


def replace(path: Path, chunks: Iterable[bytes]) -> None:
    """Write a file whole or not at all. An existing one keeps its permissions and links to it."""
    if path.exists() and not path.is_file():
        with path.open("wb") as device:
            device.writelines(chunks)
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".inthull-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            _write(file, path.suffix, chunks)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename == str(draft):
            raise type(error)(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        if draft.exists():
            draft.unlink()
