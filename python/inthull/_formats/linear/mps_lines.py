"""One line of an MPS file, in the free form or the fixed: a comment, a heading, or fields."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Container

from ..._errors import InputError

#: The sections that must be empty, and what each would hold.
REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "NLCONS": "nonlinear constraints",
    "NLOBJ": "nonlinear objectives",
    "PWLOBJ": "piecewise-linear objectives",
    "SCENARIOS": "scenarios",
}
ROWS = ("ROWS", "LAZYCONS", "USERCUTS")
ONE_VALUE = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
#: The sections whose lines start with a name, which may be anything.
_NAMED = ("COLUMNS", "RHS", "RANGES")
SECTIONS = (*ONE_VALUE, *ROWS, *_NAMED, "BOUNDS", "ENDATA", *REFUSED)
#: The characters of each field in the fixed form. All between them are blank.
_FIELDS = (1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)
#: After so many characters, a card in the fixed form may have its number.
_CARD_WIDTH = 72
_NUMBER = re.compile(r"[-+\u2212]?([0-9]+\.?[0-9]*|\.[0-9]+)([de][-+]?[0-9]+)?", re.I)


def spelt_with_e(number: str) -> str:
    """Fortran writes its exponents with a D."""
    return re.sub(r"(?<=[0-9.])[dD](?=[-+0-9])", "e", number)


class Card(ABC):
    def __init__(self, text: str) -> None:
        self.text = text
        self._words = text.split()

    @abstractmethod
    def fields(self, names: Container[str]) -> list[str]:
        """The fields before any ``$`` comment. A word among the known ``names`` starts none."""

    def is_comment(self, section: str, rows: Container[str]) -> bool:
        """Solvers know a star only in the first column. Elsewhere it may also start a name."""
        words = self._words
        if not words or words[0][0] != "*":
            return not words
        if self.text[0] == "*" or section not in _NAMED or len(words) < 3:
            return True
        is_entry = _NUMBER.fullmatch(words[2]) and (words[1] in rows or words[0].strip("*"))
        return not (is_entry or words[1] == "'MARKER'")

    def heading(self, section: str) -> str | None:
        """The section that the line opens, if it is a heading where it stands."""
        heading, *rest = self._words[0].upper(), *self._words[1:]
        if heading not in SECTIONS or (rest and self.text[0].isspace()):
            return None
        if heading in ONE_VALUE:
            return None if section == "COLUMNS" and len(rest) > 1 else heading
        # In the free form a line of data need not be indented, and may start with any name.
        is_data = section in _NAMED and any(map(_NUMBER.fullmatch, rest))
        return heading if heading in REFUSED or (len(rest) < 2 and not is_data) else None

    def value(self) -> str:
        """What follows a heading."""
        return self.text.strip()[len(self._words[0]) :].strip()


class FreeCard(Card):
    def fields(self, names: Container[str]) -> list[str]:
        for index, word in enumerate(self._words):
            if index > 1 and word[0] == "$" and (word == "$" or word not in names):
                return self._words[:index]
        return list(self._words)


class FixedCard(Card):
    def __init__(self, text: str) -> None:
        super().__init__(text[:_CARD_WIDTH])

    def fields(self, names: Container[str]) -> list[str]:
        """Those that are not blank, and the second, where a blank repeats the name above."""
        line = self.text
        for start, end in _FIELDS[2], _FIELDS[4]:
            if line[start:].startswith("$") and line[start:end].strip() not in names:
                line = line[:start]
        ends = (0, *(end for _, end in _FIELDS))
        starts = (*(start for start, _ in _FIELDS), None)
        if any(line[end:start].strip() for end, start in zip(ends, starts, strict=True)):
            raise InputError("the line does not keep to the columns of fixed MPS")
        fields = [line[start:end].strip() for start, end in _FIELDS]
        return [field for index, field in enumerate(fields) if field or index == 1]
