"""What the words before ``begin`` and after ``end`` say.

Both tools take a keyword wherever it stands on a line, and any other word is a comment. They differ
in what else they take. cdd looks inside comments, goes by a word's start, and gives ``linearity``
the rest of its line. lrs skips only what follows a ``*``, and reads numbers across lines.

An option of just one tool is read if it is plainly written as one. Any other keyword that the two
take differently, or that both would miss, is refused if it changes the set.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from ... import _core
from ..._errors import InputError, quoted

_LINEARITY = r"linearity|equality|partial_enum"
#: Options that would make the rows mean something else.
_UNSUPPORTED = r"voronoi|strict_inequality|truncate"
_KEYWORD = re.compile(
    rf"(?<!\S)(?P<name>[HV][-_ \u2010-\u2015\u2212]?representation|hull|nonnegative|{_LINEARITY}"
    rf"|{_UNSUPPORTED})(?P<suffix>\S*)(?P<numbers>(?:[ \t,]+[-+]?\d[^\s,]*)*),?",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"(?<!\S)[*#%]")


@dataclass
class Options:
    has_generators: bool = False
    is_nonnegative: bool = False
    #: The rows that are equations or lines, from 1, each with the line that names it.
    linearity: list[tuple[int, int]] = field(default_factory=list)


class _Keyword(NamedTuple):
    line: int
    #: In lower case, and as it was written.
    name: str
    text: str
    numbers: list[str]
    #: The mark of the comment that holds it, if one does.
    comment: str
    is_after_end: bool
    #: Whether its line holds nothing but options and a comment.
    is_option: bool

    @property
    def is_spelt_right(self) -> bool:
        is_kind = self.name.endswith("representation")
        return self.text == (f"{self.name[0].upper()}-representation" if is_kind else self.name)

    def error(self, fault: str) -> InputError:
        return InputError(f"line {self.line}: {quoted(self.text)} {fault}")

    def ambiguity(self) -> InputError:
        """The error for a keyword that does not count for both tools as it does for a person."""
        if self.comment:
            fault = "is in a comment, but cdd or lrs would obey it; delete or reword it"
        elif not self.is_spelt_right:
            fault = "is not spelt as both cdd and lrs take it; correct or delete it"
        else:
            fault = "does not count for both cdd and lrs here; delete it, or "
            fault += "put it alone on a line before 'begin'"
        return self.error(fault)


def _keywords(text: str, first_line: int, *, is_after_end: bool) -> Iterator[_Keyword]:
    for number, line in enumerate(text.split("\n"), first_line):
        _core.checkpoint()
        mark = _COMMENT.search(line)
        code = line[: mark and mark.start()]
        is_option = not _KEYWORD.sub("", code).strip()
        for match in _KEYWORD.finditer(line):
            comment = mark[0] if mark and match.start() > mark.start() else ""
            yield _Keyword(
                line=number,
                name=match["name"].lower(),
                text=match["name"] + match["suffix"],
                numbers=match["numbers"].replace(",", " ").split(),
                comment=comment,
                is_after_end=is_after_end,
                is_option=is_option and not comment,
            )


def _has_generators(keywords: list[_Keyword]) -> bool:
    """The last plain statement decides, unless a doubtful one after it says otherwise."""
    stated = None
    doubts = list[_Keyword]()
    for word in keywords:
        if word.name.endswith("representation"):
            cdd_takes = word.text.startswith(("H-representation", "V-representation"))
            if word.is_spelt_right and not word.comment and not word.is_after_end:
                stated = word.name[0] == "v"
                doubts = []
            elif word.is_option or (cdd_takes and not word.is_after_end):
                doubts.append(word)
        elif word.name == "hull":
            cdd_takes = word.is_after_end and word.text.startswith("hull")
            lrs_takes = not word.is_after_end and word.is_spelt_right and word.comment != "*"
            if word.is_option and word.is_spelt_right and stated is None:
                stated = True
            elif word.is_option or cdd_takes or lrs_takes:
                doubts.append(word)
    for word in doubts:
        if (word.name == "hull" or word.name[0] == "v") != bool(stated):
            raise word.ambiguity()
    return bool(stated)


def _linearity(keywords: list[_Keyword]) -> list[tuple[int, int]]:
    found: list[tuple[int, int]] = []
    for word, following in zip_longest(keywords, keywords[1:]):
        # With no numbers after it, it is a word in a sentence.
        if not re.fullmatch(_LINEARITY, word.name) or not (word.numbers or word.is_option):
            continue
        if word.comment and not word.text.startswith(word.name):
            continue
        if word.comment or not word.is_spelt_right:
            raise word.ambiguity()
        if not all(re.fullmatch(r"[0-9]{1,18}", number) for number in word.numbers):
            raise word.error("must be followed by a count and that many row numbers")
        count, *rows = map(int, word.numbers or ["1"])
        if len(rows) != count:
            raise word.error(
                f"needs a count and that many rows on its line, but has {len(word.numbers)} numbers"
            )
        if following and following.line == word.line and not following.comment:
            raise word.error("hides the rest of its line from cdd; start a new line after it")
        if found and {row for row, _ in found} != set(rows):
            raise word.error("is given twice, and the tools forget one; list all the rows in one")
        found = [(row, word.line) for row in rows]
    return found


def _is_nonnegative(keywords: list[_Keyword], options: Options) -> bool:
    is_nonnegative = False
    for word in (word for word in keywords if word.name == "nonnegative"):
        lrs_takes = word.is_spelt_right and not word.is_after_end and word.comment != "*"
        if lrs_takes != word.is_option:
            raise word.ambiguity()
        if lrs_takes and options.has_generators:
            raise word.error("is not supported in a V-representation")
        if lrs_takes and options.linearity:
            raise word.error("makes lrs ignore linearity; write x >= 0 as rows instead")
        is_nonnegative |= lrs_takes
    return is_nonnegative


def read_options(before: tuple[str, int], after: tuple[str, int], width: int) -> Options:
    """The options in two texts, each given with its first line, around rows of ``width``."""
    keywords = [*_keywords(*before, is_after_end=False), *_keywords(*after, is_after_end=True)]
    for word in keywords:
        if re.fullmatch(_UNSUPPORTED, word.name) and word.is_option:
            raise word.error("is not supported")
    stray = re.match(r"(\s*)([-+.\d][-+./\deE \t]*)$", after[0], re.MULTILINE)
    if stray and len(stray[2].split()) == width:
        line = after[1] + stray[1].count("\n")
        raise InputError(f"line {line}: a row stands after 'end'; move it up, and count it")
    options = Options(_has_generators(keywords), linearity=_linearity(keywords))
    options.is_nonnegative = _is_nonnegative(keywords, options)
    return options
