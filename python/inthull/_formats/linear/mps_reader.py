"""Reading MPS, free or fixed. Where readers differ on a default, this one follows HiGHS."""

from __future__ import annotations

import math
import re

from ... import _core
from ..._description import SparseModel
from ..._errors import InputError, at, quoted
from .mps_lines import ONE_VALUE, REFUSED, ROWS, Card, FixedCard, FreeCard, spelt_with_e
from .program import Bound, Program, Row, bound_of

_SEMI = {"SC": "semi-continuous", "SI": "semi-integer"}
#: CPLEX appends a quadratic part after ``ENDATA``. Any other text there is a comment.
_MORE_DATA = re.compile(rf"({'|'.join([*REFUSED, *ROWS, 'COLUMNS', 'RANGES'])})\b|(RHS|BOUNDS)\s*$")
#: PuLP 4 writes the costs of a maximum negated, under the comment that PuLP 3 puts over the true
#: ones. Its numbers tell it apart, since their exponents have no plus sign or leading zero.
_NEGATED_BY_PULP = re.compile(r"\*SENSE:Maximize\n.*?\d\.\d{12}e(\d|-\d\b)", re.DOTALL)


def recognise(text: str) -> bool:
    start = r"(?:[ \t]*(?:\*.*)?\n)*(?:NAME|ROWS|OBJSENSE?)\b"
    columns = r"^COLUMNS(?:[ \t]+\S+)?[ \t]*$"
    return bool(re.match(start, text, re.I) and re.search(columns, text, re.I | re.M))


class _Reader:
    def __init__(self, form: type[Card]) -> None:
        self._form = form
        self._program = Program()
        #: Each row's type, and the row.
        self._rows: dict[str, tuple[str, Row]] = {}
        self._objective: str | None = None
        self._column = ""
        self._is_marked = False
        #: The integer columns that have had no bound, and so are binary.
        self._binary: set[str] = set()
        #: The bound that each side of a column has been given.
        self._bounds: dict[tuple[str, str], Bound] = {}
        self._values: dict[str, dict[str, Bound]] = {"RHS": {}, "RANGES": {}}
        self._sets: dict[str, str] = {}
        self.line = 0

    def read(self, text: str) -> SparseModel:
        section = ""
        for self.line, line in enumerate(text.split("\n"), 1):
            _core.checkpoint()
            with at(f"line {self.line}"):
                if section != "ENDATA":
                    section = self._read_card(section, self._form(line))
                elif _MORE_DATA.match(line):
                    kind = REFUSED.get(line.split()[0], "more data")
                    raise InputError(f"{kind} after ENDATA are not supported: {quoted(line)}")
        if section != "ENDATA":
            raise InputError(f"line {self.line}: the file ends without ENDATA")
        return self._finish(has_negated_costs=bool(_NEGATED_BY_PULP.match(text)))

    def _read_card(self, section: str, card: Card) -> str:
        """Returns the section that the next line is in."""
        if card.is_comment(section, self._rows):
            # PuLP says only here that the objective is to be maximised.
            if not section and card.text.strip().lower() == "*sense:maximize":
                self._program.is_minimum = False
            return section
        if heading := card.heading(section):
            if heading in ONE_VALUE and card.value():
                self._read_value(heading, card.value())
            return heading
        if section in REFUSED:
            raise InputError(f"{REFUSED[section]} ({section}) are not supported")
        if section in ONE_VALUE[1:]:
            self._read_value(section, card.text.strip())
        elif section in ROWS:
            self._read_row(card.fields(self._rows), section)
        elif section == "COLUMNS":
            self._read_column(card.fields(self._rows))
        elif section in self._values:
            self._read_sides(section, card.fields(self._rows))
        elif section == "BOUNDS":
            self._read_bound(card.fields(self._program.columns))
        else:
            found = quoted(card.text.strip())
            raise InputError(f"expected a section such as ROWS, but found {found}")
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

    def _read_row(self, fields: list[str], section: str) -> None:
        # Gurobi gives each of several objectives a priority, a weight and two tolerances.
        if len(fields) == 6 and fields[0].upper() == "N":
            raise InputError("several objectives are not supported")
        if section == "LAZYCONS" and fields[2:] in (["1"], ["2"], ["3"]):
            fields.pop()
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E") or not fields[1]:
            found = quoted(" ".join(fields))
            raise InputError(f"expected N, L, G or E and a name, but found {found}")
        kind = fields[0].upper()
        name = fields[1]
        if name in self._rows:
            raise InputError(f"the row {quoted(name)} is given twice")
        self._rows[name] = kind, Row(name)
        if kind != "N":
            self._program.rows.append(self._rows[name][1])

    def _pairs(self, fields: list[str]) -> list[tuple[Row, str]]:
        """Each row that is named, and the number after it."""
        if len(fields) not in (2, 4):
            raise InputError("expected a name, and then one or two rows with a number for each")
        for name in fields[::2]:
            if name not in self._rows:
                raise InputError(f"{quoted(name)} is not one of the rows")
        return [
            (self._rows[name][1], spelt_with_e(word))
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
        pairs = self._pairs(fields[1:])
        name = fields[0] or self._column
        if not name:
            raise InputError("the column has no name")
        if name != self._column and name in self._program.columns:
            raise InputError(
                f"the column {quoted(name)} is in two places, which some solvers take for two "
                "columns; put its lines together"
            )
        self._column = name
        column = self._program.column(name)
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
        has_value = kind in ("LO", "UP", "FX", "LI", "UI")
        columns = self._program.columns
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
        column = columns[rest[0]]
        value = bound_of(spelt_with_e(rest[1])) if rest[1:] else 0
        self._binary.discard(column.name)
        column.is_integer |= kind in ("LI", "UI", "BV")
        lowers = {"LO": value, "LI": value, "FX": value, "BV": 0, "FR": -math.inf, "MI": -math.inf}
        uppers = {"UP": value, "UI": value, "FX": value, "BV": 1, "FR": math.inf, "PL": math.inf}
        if kind in lowers:
            column.lower = self._only_bound(column.name, "lower", lowers[kind])
        if kind in uppers:
            column.upper = self._only_bound(column.name, "upper", uppers[kind])

    def _only_bound(self, name: str, side: str, value: Bound) -> Bound:
        if self._bounds.setdefault((name, side), value) != value:
            raise InputError(
                f"{quoted(name)} has two {side} bounds, of which some solvers keep the first and "
                "others the last; give only one"
            )
        return value

    def _finish(self, *, has_negated_costs: bool) -> SparseModel:
        program = self._program
        free = [name for name, (kind, _) in self._rows.items() if kind == "N"]
        if self._objective is not None and self._objective not in free:
            raise InputError(f"OBJNAME is {quoted(self._objective)}, which is no row of type N")
        for name in self._binary:
            program.columns[name].upper = 1
        for name, (kind, row) in self._rows.items():
            side = self._values["RHS"].get(name, 0)
            width = self._values["RANGES"].get(name)
            if kind != "N":
                row.lower, row.upper = _sides(kind, side, width)
            elif name == (self._objective or free[0]) and not isinstance(side, float):
                program.objective = row
                row.constant = -side
                if has_negated_costs:
                    row.terms = {name: -cost for name, cost in row.terms.items()}
        return program.described()


def _sides(kind: str, side: Bound, width: Bound | None) -> tuple[Bound, Bound]:
    """A range reaches from the right-hand side to the open side, or for an equation by its sign."""
    if width is None:
        width = 0 if kind == "E" else math.inf
    is_down = kind == "L" or (kind == "E" and width < 0)
    step = width if (width < 0) == is_down else -width
    # A float would round the other number, or overflow.
    far = step if isinstance(step, float) else side if isinstance(side, float) else side + step
    return (far, side) if is_down else (side, far)


def parse(text: str) -> SparseModel:
    """The fixed form is needed for card numbers, blank names and names with spaces.

    All of those fail in the free form."""
    free = _Reader(FreeCard)
    fixed = _Reader(FixedCard)
    try:
        return free.read(text)
    except InputError as error:
        try:
            return fixed.read(text)
        except InputError as other:
            raise (other if fixed.line > free.line else error) from None
