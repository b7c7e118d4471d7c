"""Seeded, mechanical changes of one token in a FORTRAN or BASIC listing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from random import Random
from typing import NamedTuple

_KINDS = {"constant": 4, "operator": 2, "condition": 2, "name": 2}
"""With their weights. Names are most of a listing, but a wrong one is the easiest slip to see."""

_TOKEN = re.compile(
    r"""(?P<skipped>"[^"]*"|'[^']*'|(?:GOTO|DO)\s*\d+|(?:WRITE|READ)\(.*?\)|TAB\(.*?\)|CALL\s+\w+)
      | (?P<condition>\.(?:GT|GE|LT|LE|EQ|NE|AND|OR)\.|[<>]=?|(?<=[\w$)])=(?=.*\b(?:THEN|GOTO)\ ))
      | (?P<name>[A-Z]\w*\$?)
      | (?P<constant>(?:\d+(?:\.(?![A-Z]{2})\d*)?|\.\d+)(?:[ED][+-]?\d+)?)
      | (?P<operator>\*\*|[-+*/^])""",
    re.VERBOSE,
)
_NOT_CODE = re.compile(
    r"\s*(?:\d+\s+)?(?:FORMAT|IMPLICIT|DIMENSION|COMMON|COMPLEX|CHARACTER|SUBROUTINE|FUNCTION"
    r"|DECLARE|REM|OPEN)\b"
)
_KEYWORDS = {"IF", "THEN", "END", "ENDIF", "CONTINUE", "RETURN", "STOP", "PRINT", "INPUT"}
_DRAWS_PER_TOKEN = 100
_NEARBY_LINES = 4
_LAST_FORTRAN_COLUMN = 72

_SWAPS = {
    "+": ("-",),
    "-": ("+",),
    "*": ("/", "+"),
    "/": ("*",),
    "**": ("*",),
    "^": ("*",),
    ".GT.": (".LT.", ".LT.", ".GE."),
    ".LT.": (".GT.", ".GT.", ".LE."),
    ".GE.": (".LE.", ".LE.", ".GT."),
    ".LE.": (".GE.", ".GE.", ".LT."),
    ".EQ.": (".NE.", ".GE.", ".LE."),
    ".NE.": (".EQ.", ".GT."),
    ".AND.": (".OR.",),
    ".OR.": (".AND.",),
    ">": ("<", "<", ">="),
    "<=": (">=", ">=", "<"),
    "=": ("<>", ">=", "<="),
    "AMIN1": ("AMAX1",),
    "COS": ("SIN",),
    "SIN": ("COS",),
    "DCOS": ("DSIN",),
    "DSIN": ("DCOS",),
    "EXP": ("LOG",),
    "LOG": ("EXP",),
    "ALOG": ("EXP",),
    "REAL": ("AIMAG",),
    "AIMAG": ("REAL",),
}


@dataclass(frozen=True)
class Mutant:
    line: int
    """In the file, from 1."""
    column: int
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.line}:{self.column} {self.old} to {self.new}"

    def applied_to(self, listing: str) -> str:
        lines = listing.split("\n")
        text, start = lines[self.line - 1], self.column - 1
        lines[self.line - 1] = text[:start] + self.new + text[start + len(self.old) :]
        return "\n".join(lines)


class _Token(NamedTuple):
    kind: str
    line: int
    column: int
    text: str
    subscripted: bool


def mutants(listing: str, seed: str) -> Iterator[Mutant]:
    """A stream without repeats. Text, formats, declarations and labels are left alone."""
    random, lines = Random(seed), listing.split("\n")
    tokens = list(_tokens(lines))
    by_kind = {kind: [token for token in tokens if token.kind == kind] for kind in _KINDS}
    seen = set()
    for _ in range(_DRAWS_PER_TOKEN * len(tokens)):
        (kind,) = random.choices(list(_KINDS), list(_KINDS.values()))
        token = random.choice(by_kind[kind])
        if not (options := _replacements(token, by_kind["name"])):
            continue
        mutant = Mutant(token.line, token.column, token.text, random.choice(options))
        width = len(lines[token.line - 1].rstrip()) + len(mutant.new) - len(mutant.old)
        if mutant not in seen and (_is_basic(lines) or width <= _LAST_FORTRAN_COLUMN):
            seen.add(mutant)
            yield mutant


def _is_basic(lines: list[str]) -> bool:
    return lines[0][:1].isdigit()


def _tokens(lines: list[str]) -> Iterator[_Token]:
    basic, is_code = _is_basic(lines), False
    for number, line in enumerate(lines, 1):
        if not basic and line[:1] in ("C", "c", "*", ""):
            continue
        if basic or not line[5:6].strip():
            is_code = not _NOT_CODE.match(line)
        start = line.find(" ") if basic else 6
        for found in _TOKEN.finditer(line, start) if is_code else ():
            kind, text = found.lastgroup or "", found[0]
            if kind != "skipped" and text not in _KEYWORDS and (basic or text != "="):
                yield _Token(kind, number, found.start() + 1, text, line[found.end() :][:1] == "(")


def _replacements(token: _Token, names: list[_Token]) -> list[str]:
    if token.text in _SWAPS:
        return list(_SWAPS[token.text])
    if token.kind == "constant":
        return _other_numbers(token.text)
    nearby = {
        other.text
        for other in names
        if abs(other.line - token.line) <= _NEARBY_LINES
        and other.subscripted == token.subscripted
        and other.text.endswith("$") == token.text.endswith("$")
    }
    return sorted(nearby - {token.text, *_SWAPS})


def _other_numbers(text: str) -> list[str]:
    """One more or less in the last digit that is written; for a real number, also 10% off."""
    digits, *exponent = re.split(r"([ED].*)", text)
    value = Decimal(digits)
    unit = Decimal(1).scaleb(int(value.as_tuple().exponent))
    others = [value + unit, value - unit]
    if "." in digits and value:
        others += [value * Decimal("1.1"), value * Decimal("0.9")]
    spelt = [f"{other:f}" for other in others if other >= 0]
    return [each + "." * ("." in digits and "." not in each) + "".join(exponent) for each in spelt]
