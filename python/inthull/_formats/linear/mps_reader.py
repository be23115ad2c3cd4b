"""Reading MPS, free or fixed. Where readers disagree, this one follows HiGHS."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from ... import _core
from ..._description import Declared
from ..._errors import InputError, at, quoted
from .program import Bound, Program, Row, bound_of

_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
}
_ROWS = ("ROWS", "LAZYCONS", "USERCUTS")
_ONE_VALUE = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
SECTIONS = (*_ONE_VALUE, *_ROWS, "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA", *_REFUSED)
_SEMI = {"SC": "semi-continuous", "SI": "semi-integer"}
#: The characters of each field in the fixed form. All between them are blank, and
#: from the 73rd on a card may have its number.
_FIELDS = (1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)


def recognise(text: str) -> bool:
    start = r"(?:[ \t]*(?:\*.*)?\n)*(?:NAME|ROWS|OBJSENSE?)\b"
    return bool(re.match(start, text, re.I) and re.search(r"^COLUMNS[ \t]*$", text, re.I | re.M))


def _free_fields(line: str) -> list[str]:
    words = line.split()
    # A dollar sign starts a comment where a row's name could stand.
    comment = next((i for i in range(2, len(words)) if words[i] == "$"), len(words))
    return words[:comment]


def _fixed_fields(line: str) -> list[str]:
    """The fields that are not blank, and the second, where a blank repeats the name above."""
    line = next((line[:start] for start in (14, 39) if line[start : start + 1] == "$"), line)
    gaps = zip(
        (0, *(end for _, end in _FIELDS)), (*(start for start, _ in _FIELDS), 72), strict=True
    )
    if any(line[start:end].strip() for start, end in gaps):
        raise InputError("the line does not keep to the columns of fixed MPS")
    fields = [line[start:end].strip() for start, end in _FIELDS]
    return [field for index, field in enumerate(fields) if field or index == 1]


def _number(word: str) -> str:
    """Fortran writes its exponents with a D."""
    return re.sub(r"(?<=[0-9.])[dD](?=[-+0-9])", "e", word)


class _Reader:
    def __init__(self, split: Callable[[str], list[str]]) -> None:
        self._split, self._program = split, Program()
        self._rows: dict[str, tuple[str, Row]] = {}
        self._objective: str | None = None
        self._column, self._is_marked = "", False
        #: The integer columns that have had no bound, and so are binary.
        self._binary: set[str] = set()
        self._values: dict[str, dict[str, Bound]] = {"RHS": {}, "RANGES": {}}
        self._sets: dict[str, str] = {}
        self.line = 0

    def read(self, text: str) -> Declared:
        section = ""
        for self.line, line in enumerate(text.split("\n"), 1):
            _core.checkpoint()
            with at(f"line {self.line}"):
                if section == "ENDATA" and line.strip() and line[0] != "*":
                    raise InputError(f"{quoted(line.strip())} stands after ENDATA")
                section = self._read_line(section, line)
        if section != "ENDATA":
            raise InputError(f"line {self.line}: the file ends without ENDATA")
        return self._finish()

    def _read_line(self, section: str, line: str) -> str:
        """Returns the section that the next line is in."""
        words = line.split(None, 1)
        if not words or words[0][0] == "*":
            # PuLP says only here that the objective is to be maximised.
            if not section and line.strip().lower() == "*sense:maximize":
                self._program.is_minimum = False
            return section
        heading = words[0].upper()
        is_alone = len(words) == 1 or (
            not line[0].isspace() and heading in (*_ONE_VALUE, *_REFUSED)
        )
        if (
            heading in SECTIONS
            and is_alone
            and (section != "COLUMNS" or heading not in _ONE_VALUE or len(line.split()) < 3)
        ):
            if len(words) > 1 and heading in _ONE_VALUE:
                self._read_value(heading, words[1].strip())
            return heading
        if section in _REFUSED:
            raise InputError(f"{_REFUSED[section]} ({section}) are not supported")
        if section in _ONE_VALUE[1:]:
            self._read_value(section, line.strip())
        elif section in _ROWS:
            self._read_row(self._split(line))
        elif section == "COLUMNS":
            self._read_column(self._split(line))
        elif section in self._values:
            self._read_sides(section, self._split(line))
        elif section == "BOUNDS":
            self._read_bound(self._split(line))
        else:
            raise InputError(f"expected a section such as ROWS, but found {quoted(line.strip())}")
        return section

    def _read_value(self, section: str, value: str) -> None:
        if section == "NAME":
            self._program.name = value
        elif section == "OBJNAME":
            self._objective = value
        elif re.fullmatch(r"M(AX|IN)(IMI[SZ]E)?", value.upper()):
            self._program.is_minimum = value.upper().startswith("MIN")
        else:
            raise InputError(f"expected MAX or MIN, but found {quoted(value)}")

    def _read_row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E") or not fields[1]:
            raise InputError(
                f"expected N, L, G or E and a name, but found {quoted(' '.join(fields))}"
            )
        kind, name = fields
        if name in self._rows:
            raise InputError(f"the row {quoted(name)} is given twice")
        self._rows[name] = kind.upper(), Row(name)

    def _pairs(self, fields: list[str]) -> list[tuple[Row, str]]:
        """Each row that is named, and the number after it."""
        if len(fields) not in (2, 4):
            raise InputError("expected a name, and then one or two rows with a number for each")
        for name in fields[::2]:
            if name not in self._rows:
                raise InputError(f"{quoted(name)} is not one of the rows")
        return [
            (self._rows[name][1], _number(word))
            for name, word in zip(fields[::2], fields[1::2], strict=True)
        ]

    def _read_column(self, fields: list[str]) -> None:
        if len(fields) == 3 and fields[1] == "'MARKER'":
            if fields[2] not in ("'INTORG'", "'INTEND'"):
                kind = (
                    "SOS constraints" if "SOS" in fields[2] else f"markers like {quoted(fields[2])}"
                )
                raise InputError(f"{kind} are not supported")
            self._is_marked = fields[2] == "'INTORG'"
            return
        if "'SOSORG'" in fields:
            raise InputError("SOS constraints are not supported")
        pairs, name = self._pairs(fields[1:]), fields[0] or self._column
        if not name:
            raise InputError("the column has no name")
        self._column, column = name, self._program.column(name)
        if self._is_marked:
            column.is_integer = True
            self._binary.add(name)
        for row, word in pairs:
            if name in row.terms:
                raise InputError(
                    f"{quoted(name)} is given twice in the row {quoted(row.name or '')}"
                )
            row.terms[name] = _core.exact(word)

    def _check_set(self, section: str, name: str) -> None:
        if name and self._sets.setdefault(section, name) != name:
            first = quoted(self._sets[section])
            raise InputError(f"{section} has the sets {first} and {quoted(name)}; keep only one")

    def _read_sides(self, section: str, fields: list[str]) -> None:
        self._check_set(section, fields.pop(0) if len(fields) % 2 else "")
        for row, word in self._pairs(fields):
            name = row.name or ""
            if name in self._values[section]:
                raise InputError(f"the row {quoted(name)} is given twice in {section}")
            is_free = self._rows[name][0] == "N"
            self._values[section][name] = _core.exact(word) if is_free else bound_of(word)

    def _read_bound(self, fields: list[str]) -> None:
        kind, *rest = fields[0].upper(), *fields[1:]
        if kind in _SEMI:
            raise InputError(f"{_SEMI[kind]} variables ({kind}) are not supported")
        has_value, columns = kind in ("LO", "UP", "FX", "LI", "UI"), self._program.columns
        if not has_value and kind not in ("FR", "MI", "PL", "BV"):
            raise InputError(f"expected a bound's type such as UP, but found {quoted(kind)}")
        # The set's name may be missing, and a type that needs no number may have one.
        if len(rest) == 3 or (
            len(rest) == 2 and not has_value and (rest[1] in columns or rest[0] not in columns)
        ):
            self._check_set("BOUNDS", rest.pop(0))
        if not 1 + has_value <= len(rest) <= 2:
            raise InputError(f"expected a set's name, a column and a number after {kind}")
        if rest[0] not in columns:
            raise InputError(f"{quoted(rest[0])} is not one of the columns")
        column, value = columns[rest[0]], bound_of(_number(rest[1])) if rest[1:] else 0
        self._binary.discard(column.name)
        column.is_integer |= kind in ("LI", "UI", "BV")
        lowers = {"LO": value, "LI": value, "FX": value, "BV": 0, "FR": -math.inf, "MI": -math.inf}
        uppers = {"UP": value, "UI": value, "FX": value, "BV": 1, "FR": math.inf, "PL": math.inf}
        column.lower, column.upper = lowers.get(kind, column.lower), uppers.get(kind, column.upper)

    def _finish(self) -> Declared:
        program, free = (
            self._program,
            [name for name, (kind, _) in self._rows.items() if kind == "N"],
        )
        if self._objective is not None and self._objective not in free:
            raise InputError(f"OBJNAME is {quoted(self._objective)}, which is no row of type N")
        for name in self._binary:
            program.columns[name].upper = 1
        for name, (kind, row) in self._rows.items():
            side, width = self._values["RHS"].get(name, 0), self._values["RANGES"].get(name)
            if kind != "N":
                row.lower, row.upper = _sides(kind, side, width)
                program.rows.append(row)
            elif name == (self._objective or free[0]) and not isinstance(side, float):
                program.objective, row.constant = row, -side
        return program.declared()


def _sides(kind: str, side: Bound, width: Bound | None) -> tuple[Bound, Bound]:
    """A range reaches from the right-hand side to the open side, or for an equation by its sign."""
    if width is None:
        width = 0 if kind == "E" else math.inf
    is_down = kind == "L" or (kind == "E" and width < 0)
    step = width if (width < 0) == is_down else -width
    # A float would round the other number, or overflow.
    far = step if isinstance(step, float) else side if isinstance(side, float) else side + step
    return (far, side) if is_down else (side, far)


def parse(text: str) -> Declared:
    """Only blank names and those with spaces need the fixed form, and they fail in the free."""
    free, fixed = _Reader(_free_fields), _Reader(_fixed_fields)
    try:
        return free.read(text)
    except InputError as error:
        try:
            return fixed.read(text)
        except InputError as other:
            raise (other if fixed.line > free.line else error) from None
