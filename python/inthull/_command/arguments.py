"""The command line's grammar and help."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import NoReturn

from .. import _core
from .._formats import FORMATS
from .._formats.relations import SIGN

_EXAMPLES = """\
examples:
  inthull hull "2x+5y<=64, 7x+5y>=20, 3x-6y<=-7"
  inthull hull knapsack.ine -o hull.ext
  inthull hull "0<=x<=3/2, 0<=y<=3/2, 0<=z<=3/2, x+y+z<=2" --classes
  inthull count "0 <= j <= i < 1000"
  inthull points polygon.csv --to tsv
  cat set.in | inthull convert - --to json
  inthull plot "x>=0, y>=0, 2x+3y<=13" -o picture.png
"""
_COMMANDS = {
    "hull": ("print the integer hull", list(FORMATS)),
    "count": ("print the number of integer points", []),
    "points": ("list the integer points in lexicographic order", ["csv", "tsv"]),
    "convert": ("print the set itself, minimal, or write it in another format", list(FORMATS)),
    "plot": ("draw the set and its integer hull, in dimension 2 or 3", ["png", "svg", "pdf"]),
}
_ALGORITHMS = (
    "auto, opposite-vertex, cutting-plane, enumerate, "
    "or in the plane continued-fraction or facet-shift"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"inthull: {message}; see '{self.prog} --help'\n")


def _parser() -> _Parser:
    layout = argparse.RawDescriptionHelpFormatter
    about = "Exact integer hulls of rational polyhedral sets."
    parser = _Parser(prog="inthull", description=about, epilog=_EXAMPLES, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"inthull {_core.VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (summary, formats) in _COMMANDS.items():
        examples = [line for line in _EXAMPLES.splitlines() if f"inthull {name} " in line]
        epilog = "\n".join(["examples:", *examples])
        sub = commands.add_parser(
            name, help=summary, description=summary, epilog=epilog, formatter_class=layout
        )
        sub.add_argument(
            "input", nargs="+", metavar="INPUT", help="a file, - for standard input, or relations"
        )
        sub.add_argument(
            "--from",
            dest="source",
            metavar="FORMAT",
            help="the input's format, if it is not recognised",
        )
        sub.add_argument(
            "--coords", metavar="x,y", help="the coordinates of typed relations, in order"
        )
        if formats:
            sub.add_argument("--to", metavar="FORMAT", help=", ".join(formats))
        sub.add_argument("-o", "--output", metavar="FILE", help="write here, whole or not at all")
        if name == "hull":
            sub.add_argument("--algorithm", default="auto", metavar="NAME", help=_ALGORITHMS)
            sub.add_argument(
                "--classes", action="store_true", help="print one facet of each symmetry class"
            )
            # An abbreviation of --coords, which --classes would make ambiguous.
            sub.add_argument("--c", dest="coords", help=argparse.SUPPRESS)
        sub.add_argument("--threads", type=int, metavar="N", help="all cores by default")
        sub.add_argument("--timeout", type=float, metavar="SECONDS", help="give up after this long")
        sub.add_argument(
            "--memory", type=int, metavar="BYTES", help="the limit for one result, 1 GiB by default"
        )
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    def is_relation(word: str) -> bool:
        is_option = re.match(r"--[a-z]{2,}=|-o=", word)
        return word.startswith("-") and not is_option and bool(SIGN.search(word))

    # With a space in front, a relation such as -x<=3 is not taken for an option.
    return _parser().parse_args([" " + word if is_relation(word) else word for word in arguments])
