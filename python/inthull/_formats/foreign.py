"""Formats that are recognised and not read, so that none is mistaken for one that is."""

from __future__ import annotations

import re
from typing import NoReturn

from .._errors import InputError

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


def refuse_content(text: str) -> None:
    ends = text if len(text) < 2 * _REACH else f"{text[:_REACH]}\n{text[-_REACH:]}"
    for title, signs in _SIGNS.items():
        if all(re.search(rf"^[ \t]*{sign}", ends, re.MULTILINE) for sign in signs):
            _refuse(title)
