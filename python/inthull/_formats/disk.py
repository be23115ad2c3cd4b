"""Bytes in and out: the one place that decodes a file, and the one that replaces one."""

from __future__ import annotations

import codecs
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

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_ARCHIVES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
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


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero bytes of its digits and separators.
    even = data[:4096:2].count(0)
    odd = data[1:4096:2].count(0)
    if 4 * max(even, odd) > min(len(data), 4096):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(data: bytes) -> str:
    """The text of a file, with plain line ends and no byte-order mark. It may be compressed."""
    data = _unpacked(data)
    if data.startswith(_ARCHIVES):
        raise InputError("this is a workbook or an archive, not text; save or unpack it as CSV")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            message = f"byte {error.start} is not valid {encoding}; save the file again as UTF-8"
            raise InputError(message) from None
        # Numbers are the same in every code page, so a wrong guess can only misspell a name.
        text = data.decode("cp1252", errors="replace")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: a zero byte shows that this is not a text file")
    return text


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
