"""PORTA's ``.ieq`` and ``.poi`` files. Like PORTA, the reader stops at ``END``."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from .. import _core
from .._arrays import Array, Exact
from .._description import Constraints, Generators, Rows, flipped, stacked
from .._errors import InputError, at, quoted, warn
from .words import check_dimension, check_entries, parse_rows, print_integers

_VECTORS = ("VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER")
_SECTIONS = ("INEQUALITIES_SECTION", "CONV_SECTION", "CONE_SECTION")
_KEYWORD = re.compile(rf"({'|'.join([*_VECTORS, *_SECTIONS, 'COMMENT', 'END'])})\b")
_DIMENSION = re.compile(r"DIM\s*=\s*([0-9]{1,9})")
_LABEL = re.compile(r"\(\s*[0-9]*\s*\)")
_COMPARISON = re.compile(r"(<=|=<|>=|=>|==|=)")
_TERM = re.compile(r"\s*([-+]?)\s*([0-9.]+(?:\s*/\s*[0-9]+)?)?(?:\s*x([0-9]{1,9}))?\s*")

#: PORTA reads each numerator and denominator into a C ``int``.
_LARGEST_NUMBER = 2**31 - 1
#: A number that may be past that. The digits of a variable, as in x12, are none.
_LONG_NUMBER = re.compile(r"(?<![x0-9])[0-9]{10,}")

#: Each line's number and its text.
_Lines = list[tuple[int, str]]


def recognise(text: str) -> bool:
    return "_SECTION" in text and bool(re.search(r"^[ \t]*DIM[ \t]*=", text, re.MULTILINE))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.replace("\u2212", "-").split("\n"), 1):
        if number % 1024 == 0:
            _core.checkpoint()
        # PORTA writes its own statistics after a hash sign.
        if code := line.partition("#")[0].strip():
            yield number, code


def _keyword(line: str, in_comment: bool) -> re.Match[str] | None:
    """In a comment, a keyword that words follow is only the start of a sentence."""
    found = _KEYWORD.match(line)
    return None if found and in_comment and re.search(r"[^\W\d_x]", line[found.end() :]) else found


def _sections(text: str) -> tuple[int, dict[str, _Lines]]:
    """The dimension, and the lines under each keyword."""
    dimension = 0
    keyword = ""
    sections = dict[str, _Lines]()
    lines = _lines(text)
    for number, line in lines:
        in_comment = keyword == "COMMENT"
        if found := _keyword(line, in_comment):
            keyword = found[1]
            line = line[found.end() :].strip()
            if keyword == "END":
                if not dimension:
                    raise InputError(f"line {number}: the file has no DIM = line")
                if in_comment and any(later in (*_SECTIONS, *_VECTORS) for _, later in lines):
                    raise InputError(f"line {number}: this END cuts the file short; reword it")
                return dimension, sections
            if keyword in _VECTORS and keyword in sections:
                raise InputError(f"line {number}: {keyword} is given twice")
            sections.setdefault(keyword, [])
        if not dimension and (found := _DIMENSION.fullmatch(line)):
            with at(f"line {number}"):
                dimension = check_dimension(int(found[1]))
                keyword = ""
        elif line and not keyword:
            expected = "a keyword such as CONV_SECTION" if dimension else "DIM = and the dimension"
            raise InputError(f"line {number}: expected {expected}, but found {quoted(line)}")
        elif line:
            label = _LABEL.match(line)
            sections[keyword].append((number, line[label.end() :] if label else line))
            if keyword == "INEQUALITIES_SECTION":
                with at(f"line {number}"):
                    check_entries(len(sections[keyword]) * dimension)
    raise InputError("the file ends without END")


def _matrix(lines: _Lines, width: int) -> Array:
    words = []
    for number, line in lines:
        row = re.sub(r"(?<=[-+/])\s+|\s+(?=/)", "", line).split()
        if len(row) != width:
            raise InputError(f"line {number}: expected {width} numbers, but found {len(row)}")
        words += row
    return parse_rows(words, width, lambda index: f"line {lines[index // width][0]}")


def _add_side(form: list[Exact], side: str, sign: int) -> None:
    position = 0
    dimension = len(form) - 1
    while position < len(side) or not position:
        term = _TERM.match(side, position)
        if not term or not (term[2] or term[3]) or (position and not term[1]):
            raise InputError(f"expected a term such as 2x1, but found {quoted(side[position:])}")
        if term[3] and not 1 <= int(term[3]) <= dimension:
            raise InputError(f"x{term[3]} is not one of x1 to x{dimension}")
        factor = _core.exact("".join((term[2] or "1").split()))
        form[int(term[3] or 0) - 1] += -sign * factor if term[1] == "-" else sign * factor
        position = term.end()


def _constraints(dimension: int, sections: dict[str, _Lines]) -> Constraints:
    blocks: tuple[list[Array], list[Array]] = [], []
    for number, line in sections["INEQUALITIES_SECTION"]:
        with at(f"line {number}"):
            parts = _COMPARISON.split(line)
            if len(parts) != 3:
                raise InputError(f"expected one of <=, >= and ==, but found {quoted(line)}")
            form: list[Exact] = [0] * (dimension + 1)
            sign = -1 if "<" in parts[1] else 1
            _add_side(form, parts[0], sign)
            _add_side(form, parts[2], -sign)
            row = _core.parse_rows([_core.text(x) if x else "0" for x in form], dimension + 1)
            blocks[parts[1] in ("=", "==")].append(row)
    for keyword, sign in ("LOWER_BOUNDS", 1), ("UPPER_BOUNDS", -1):
        if keyword in sections:
            *ends, denominator = _vector(sections, keyword, dimension).tolist()
            axes = np.eye(dimension, dtype=object) * denominator
            rows = sign * np.column_stack([axes, -np.array(ends, object)])
            blocks[0].append(np.column_stack([rows, np.full(dimension, denominator, object)]))
    return Constraints(*(stacked(dimension + 2, part) for part in blocks))


def _vector(sections: dict[str, _Lines], keyword: str, dimension: int) -> Array:
    lines = sections[keyword]
    if not lines:
        raise InputError(f"{keyword} must be followed by {dimension} numbers")
    row: Array = _matrix([(lines[0][0], " ".join(line for _, line in lines))], dimension)[0]
    return row


def parse(text: str) -> Rows:
    dimension, sections = _sections(text)
    for keyword in {"VALID", "ELIMINATION_ORDER"} & sections.keys():
        _vector(sections, keyword, dimension)
    given = [keyword for keyword in _SECTIONS if keyword in sections]
    if given == ["INEQUALITIES_SECTION"]:
        return Rows(
            dimension, constraints=_constraints(dimension, sections), have_denominators=True
        )
    if not given or "INEQUALITIES_SECTION" in given:
        raise InputError("give either INEQUALITIES_SECTION, or CONV_SECTION and CONE_SECTION")
    if any(keyword.endswith("BOUNDS") for keyword in sections):
        raise InputError("LOWER_BOUNDS and UPPER_BOUNDS go only with INEQUALITIES_SECTION")
    points, rays = (_matrix(sections.get(keyword, []), dimension) for keyword in _SECTIONS[1:])
    if len(rays) and not len(points):
        points = np.eye(1, dimension + 1, dimension, np.int64)
    return Rows(dimension, generators=Generators(points, rays, stacked(dimension + 1)))


def _numbered(lines: list[str]) -> list[str]:
    return [f"({number:3}) {line}" for number, line in enumerate(lines, 1)]


def _relation(row: str, comparison: str) -> str:
    *factors, bound = row.split()
    signed = (x if x[0] == "-" else "+" + x for x in factors)
    terms = (f"{x[0] if x[1:] == '1' else x}x{i}" for i, x in enumerate(signed, 1) if x != "+0")
    return f"{''.join(terms) or '0x1'} {comparison} {bound}"


def _file(lines: list[str]) -> str:
    text = "\n".join([*lines, "END", ""])
    for number in _LONG_NUMBER.finditer(text):
        if len(number[0]) > 10 or int(number[0]) > _LARGEST_NUMBER:
            warn(
                f"the file holds the number {quoted(number[0])}, and PORTA wraps any past 32 bits; "
                "inthull reads it back rightly, but give other programs ine or ext"
            )
            break
    return text


def render_constraints(constraints: Constraints, point: Array | None) -> str:
    """PORTA needs a valid ``point`` to convert the file, unless the origin is one."""
    inequalities, equations = map(flipped, constraints)
    lines = [f"DIM = {equations.shape[1] - 1}", ""]
    if point is not None:
        lines += ["VALID", " ".join(map(_core.text, point.tolist())), ""]
    relations = [_relation(row, "==") for row in print_integers(-equations)]
    relations += [_relation(row, "<=") for row in print_integers(inequalities)]
    return _file([*lines, "INEQUALITIES_SECTION", *_numbered(relations), ""])


def render_generators(generators: Generators) -> str:
    points, rays, both_ways = generators
    if not len(points):
        warn(
            "the set is empty, and PORTA takes an empty CONV_SECTION as the origin; inthull reads "
            "the file back rightly, but give PORTA the format ieq"
        )
    lines = [f"DIM = {points.shape[1] - 1}", ""]
    if len(directions := np.concatenate([rays, both_ways, -both_ways])):
        lines += ["CONE_SECTION", *_numbered(print_integers(directions[:, :-1])), ""]
    lines += ["CONV_SECTION", *_numbered(_core.print_rows(points, " ")), ""]
    return _file(lines)
