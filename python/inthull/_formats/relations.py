"""Relations as text. A comment ``# coords: x, y`` fixes the coordinates and their order."""

from __future__ import annotations

import json
import re

from .._description import Text
from .._errors import InputError
from .words import line_at

#: What only the text of a set has: a comparison, or the start of isl's or Maple's lists.
SIGN = re.compile(r"[<>=≤≥⩽⩾≠]|^\s*[\[{]\s*\w*\[")
_COORDS = re.compile(r"^[ \t]*#[ \t]*coords[ \t]*:(.*)$", re.MULTILINE | re.IGNORECASE)
#: Words with no operator among them, which cannot be a broken part of a relation.
_TITLE = re.compile(r"[^\W\d](?:[^<>=≤≥⩽⩾≠+*^\[{`\u2212\n-]|(?<=[^\W\d]{2})-(?=\w\w))*")


def resembles(text: str) -> bool:
    """Whether the text is relations rather than a table, whose last line is only numbers."""
    if "#" in text and _COORDS.search(text):
        return True
    code = (re.sub(r"#.*", "", text) if "#" in text else text).rstrip(" \t\n]};")
    is_bracketed = re.match(r"\s*[\[{]", code) and SIGN.search(code)
    return bool(is_bracketed or SIGN.search(re.sub(r'"[^"]*"', "", code.rpartition("\n")[2])))


def _coords(text: str) -> list[str] | None:
    match = _COORDS.search(text)
    if not match:
        return None
    if not match[1].lstrip().startswith('"'):
        return [name.strip() for name in match[1].split(",")]
    names = re.findall(r'"(?:[^"\\]|\\.)*"', match[1])
    try:
        return [json.loads(name) for name in names]
    except ValueError:
        line = line_at(text, match.start())
        raise InputError(f"line {line}: a quoted name in coords is not a JSON string") from None


def parse(text: str) -> Text:
    lines = text.split("\n")
    first = next((i for i, line in enumerate(lines) if line.partition("#")[0].strip()), 0)
    # A title is a first line of plain words. One word might be a variable that lost its relation.
    words = lines[first].partition("#")[0].strip()
    if _TITLE.fullmatch(words) and (len(words.split()) > 1 or words.endswith(":")):
        lines[first] = ""
    return Text(["\n".join(lines)], _coords(text))


def render(text: Text) -> str:
    names = text.coords or []
    if any("," in name or name.startswith('"') for name in names):
        names = [json.dumps(name, ensure_ascii=False) for name in names]
    return "\n".join([f"# coords: {', '.join(names)}", *text.relations, ""])
