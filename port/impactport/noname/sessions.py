"""Holding a whole dialogue with either engine."""

from contextlib import suppress
from dataclasses import dataclass

from impactport.core.findings import AS_PUBLISHED, Fixes
from impactport.errors import InputError
from impactport.formats.text import Source
from impactport.noname import literal
from impactport.noname.console import Console, Finished
from impactport.noname.dialogue import Dialogue
from impactport.noname.literal.variables import Precision
from impactport.noname.questions import BANNER
from impactport.noname.results import Run


@dataclass(frozen=True)
class Session:
    """A finished dialogue."""

    transcript: str
    runs: tuple[Run, ...]
    exchanges: tuple[tuple[str, str], ...]
    """Each question, by the name of its field or menu, and the answer that it got."""


def hold(console: Console, engine: str, fixes: Fixes, precision: Precision) -> None:
    """Run the dialogue until `end`, or until the answers run out after a result."""
    is_literal = engine == "literal" or precision == "single"
    if is_literal and fixes:
        cause = "the literal engine, which single precision needs too, keeps every defect"
        raise InputError(cause, field="apply")
    console.write(f"{BANNER}\n")
    with suppress(Finished):
        if is_literal:
            literal.run(console, precision)
        else:
            Dialogue(console, fixes).run()


def play(
    source: Source,
    engine: str = "literal",
    fixes: Fixes = AS_PUBLISHED,
    precision: Precision = "double",
) -> Session:
    """Play a file of answers, with no warnings."""
    written: list[str] = []
    console = Console(source.text.split("\n"), written.append, source.name)
    hold(console, engine, fixes, precision)
    return Session("".join(written), tuple(console.runs), tuple(console.exchanges))


def transcript(answers: str, engine: str = "literal") -> str:
    return play(Source(answers), engine).transcript
