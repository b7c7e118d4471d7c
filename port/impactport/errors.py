"""What can go wrong, each as one sentence that a user can act on."""

from collections.abc import Iterable
from difflib import get_close_matches


class ImpactportError(Exception):
    """Base of the errors that the command line reports with exit status 2."""


class InputError(ImpactportError, ValueError):
    """Bad input, with as much of its place as is known."""

    def __init__(
        self,
        cause: str,
        *,
        field: str | None = None,
        line: int | None = None,
        file: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.field = field
        self.line = line
        self.file = file

    def at(
        self, *, field: str | None = None, line: int | None = None, file: str | None = None
    ) -> "InputError":
        """The same error, with the parts of its place that it lacked filled in."""
        return InputError(
            self.cause, field=self.field or field, line=self.line or line, file=self.file or file
        )

    def __str__(self) -> str:
        line = f"line {self.line}" if self.line else None
        place = ", ".join(filter(None, [self.file, line, self.field]))
        return f"{place}: {self.cause}" if place else self.cause


class LegacyError(ImpactportError):
    """The original would hang, crash or read past an array here; ``finding`` says why."""

    def __init__(self, finding: str, cause: str) -> None:
        super().__init__(finding, cause)
        self.finding = finding
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.cause} [{self.finding}]"


class UnavailableError(ImpactportError):
    """A compiler, listing or optional package is missing; the message says what to install."""


class ImpactportWarning(UserWarning):
    """The result stands, but outside a validity range, on the unsafe side or on a guess."""


def unknown(what: str, given: object, known: Iterable[str], field: str | None = None) -> InputError:
    """The error for a name that is not one of ``known``, with the nearest one if any is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(given).casefold(), by_folded, n=1, cutoff=0.7)
    if nearest:
        hint = f"did you mean {by_folded[nearest[0]]!r}?"
    else:
        hint = f"expected one of: {', '.join(by_folded.values())}"
    return InputError(f"unknown {what} {quoted(given)}; {hint}", field=field)


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as it appears in a message: on one line, and short."""
    text = repr(value)
    return text if len(text) <= limit else f"{text[: limit - 3]}..."
