"""A printed program as a black box: a deck goes in on stdin and the legacy layout comes out."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple

_NUMBER = re.compile(r"([+-]?(?=\.?\d)(\d*)(?:\.(\d*))?)(?:[EeDd]([+-]?\d{1,3}))?")


class Reading(NamedTuple):
    """One labelled item of a program's output."""

    text: str
    value: float | None = None
    """None for words, and for NaN or overflow stars where a number should be."""
    step: float = 0.0
    """One unit of the last printed digit."""
    rounded: bool = True
    """False if ``value`` is the number that was computed, not the one that ``text`` spells."""

    @classmethod
    def of(cls, text: str, least_digits: int = 0) -> "Reading":
        """Read a printed item. ``least_digits`` restores the zeros that BASIC leaves off.

        >>> Reading.of("0.250D+02")
        Reading(text='0.250D+02', value=25.0, step=0.1, rounded=True)
        """
        number = _NUMBER.fullmatch(text)
        if not number or not math.isfinite(value := float(f"{number[1]}e{number[4] or 0}")):
            return cls(text)
        whole, decimals = number[2], number[3] or ""
        padding = max(0, least_digits - len((whole + decimals).lstrip("0")))
        return cls(text, value, float(f"1e{int(number[4] or 0) - len(decimals) - padding}"))


Readings = dict[str, Reading]
"""An output by label, in the order in which it is printed."""


class Listing(ABC):
    """What `regress` needs in order to drive a command in place of the original.

    A deck is the whole of standard input for one run. Methods that take one raise `InputError`
    if it is not valid.
    """

    suffix: str
    """The ending of a saved deck's file name."""
    default_count: int
    """Enough generated decks to reach every branch."""
    timeout_s: float = 10.0

    @abstractmethod
    def published(self) -> dict[str, str]:
        """The report's own decks, by name."""

    @abstractmethod
    def generated(self, count: int, seed: int) -> list[str]:
        """Decks that between them reach every branch. A larger count only adds to them."""

    @abstractmethod
    def branches(self, deck: str) -> Mapping[str, bool]:
        """Every named branch, and whether this deck takes it."""

    @abstractmethod
    def simpler(self, deck: str) -> Iterator[str]:
        """Decks one step nearer to a published one, the longest steps first."""

    @abstractmethod
    def read(self, output: str) -> Readings:
        """The results in an output, whatever prompts and banners surround them."""

    @abstractmethod
    def expected(self, deck: str) -> Readings:
        """What our port prints."""

    def unsound(self, deck: str) -> str | None:
        """Why the original's own output cannot be relied on for this deck, if it cannot."""
        return None

    @abstractmethod
    def noise(self, deck: str, expected: Readings) -> Mapping[str, float]:
        """By label, how far a sound build of the original can be from the exact value."""
