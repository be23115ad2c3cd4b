"""Formats that are recognised and not read, so that none is mistaken for one that is."""

from __future__ import annotations

import re
from typing import NoReturn

from .._errors import InputError

_NAMES = {
    "latte": "LattE",
    "latte-vrep": "LattE",
    "polylib": "PolyLib",
}
#: Each format shows itself by lines that start in all of these ways.
_SIGNS = {
    "lp_solve LP": (r"(?i:m(ax|in)(imi[sz]e)?)[ \t]*:[^<>=;]*;",),
    "Normaliz output (.out)": (r"embedding dimension = \d",),
}
#: The signs are looked for in this many characters at either end, which spares a long table.
_REACH = 1 << 20


def _refuse(title: str) -> NoReturn:
    advice = "give the .in file" if title.startswith("Normaliz") else "save it as MPS or CPLEX LP"
    raise InputError(f"the {title} format is not supported; {advice}")


def refuse_name(name: str) -> None:
    if name in _NAMES:
        _refuse(_NAMES[name])


def refuse_content(text: str) -> None:
    ends = text if len(text) < 2 * _REACH else f"{text[:_REACH]}\n{text[-_REACH:]}"
    for title, signs in _SIGNS.items():
        if all(re.search(rf"^[ \t]*{sign}", ends, re.MULTILINE) for sign in signs):
            _refuse(title)


def refuse_bare_matrix(text: str) -> None:
    """Refuses a row count and a column count, followed by just such a matrix."""
    head = re.match(r"(?:\s*#.*\n)*\s*([0-9]{1,9})[ \t]+([0-9]{1,9})[ \t]*(?:#.*)?\n", text)
    if not head:
        return
    body = re.sub(r"#.*", "", text[head.end() :])
    body = re.split(r"linearity|nonnegative", body, maxsplit=1)[0]
    entries = int(head[1]) * int(head[2])
    if entries and len(body.split(None, entries)) == entries:
        raise InputError(
            "the first row gives the size of the rest, as in the LattE and PolyLib formats, which "
            "are not supported; if it is a point of a table, give the format csv"
        )
