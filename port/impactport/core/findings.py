"""A finding: one place where text, code and correct mathematics differ, and what that does."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from impactport.errors import InputError, unknown

CaseT = TypeVar("CaseT")

Kind = Literal["defect", "text", "limit"]
"""The program is wrong; report and program differ; a validity range goes unchecked."""

Fixes = frozenset[str]
"""The ids of the findings whose alternative behaviour is switched on."""

AS_PUBLISHED: Fixes = frozenset()

# Relative changes below this are the round-off of a different order of operations.
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Quantity:
    """A result that a user would act on, and the side on which an error in it is unsafe."""

    name: str
    value: float
    unsafe_if: Literal["high", "low"] | None
    """An allowable is unsafe if too high, a required thickness if too low."""


@dataclass(frozen=True)
class Effect:
    """What a finding does to one case. A value is None where there is no number to give."""

    quantity: str = ""
    before: float | None = None
    after: float | None = None
    unsafe: bool = False
    """Whether the published behaviour, ``before``, errs on the unsafe side."""
    note: str = ""

    @property
    def percent(self) -> float | None:
        if not self.before or self.after is None:
            return None
        return 100 * (self.after - self.before) / abs(self.before)

    def __str__(self) -> str:
        if self.before is None or self.after is None:
            return self.note
        change = f"{self.quantity} would be {self.after:.6g} instead of {self.before:.6g}"
        return f"{change}; {self.note}" if self.note else change


@dataclass(frozen=True, kw_only=True)
class Finding(Generic[CaseT]):
    id: str
    kind: Kind
    place: str
    summary: str
    alternative: str = ""
    """What ``--apply`` does instead; empty if there is nothing to switch to."""
    needs: tuple[str, ...] = ()
    """Findings that are applied with this one, because alone it would be unsafe."""
    misprint: bool = False
    """The alternative is the report's own slip, so differing from it is never called unsafe."""
    measure: Callable[[CaseT], Effect | None] | None = None
    """The effect on a case, or None for none. Left out, the alternative is run and compared."""
    warns: bool = True
    """Whether every run measures it in order to warn. False if it is slow or only informs."""

    def __post_init__(self) -> None:
        if not (self.alternative or self.measure):
            raise ValueError(f"{self.id} has no way to measure its effect")


def resolve_fixes(
    findings: Sequence[Finding[Any]], apply: Iterable[str] = (), corrected: bool = False
) -> Fixes:
    """The fixes that ``--apply`` and ``--corrected`` ask for, with all that those need."""
    by_id = {finding.id: finding for finding in findings}
    pending = [apply] if isinstance(apply, str) else list(apply)
    if corrected:
        pending += [each.id for each in findings if each.kind == "defect" and each.alternative]
    fixes: set[str] = set()
    while pending:
        wanted = pending.pop()
        if wanted not in by_id:
            raise unknown("finding", wanted, (each.id for each in findings), field="apply")
        if not by_id[wanted].alternative:
            raise InputError(f"{wanted} has no other behaviour to switch to", field="apply")
        fixes.add(wanted)
        pending += set(by_id[wanted].needs) - fixes
    return frozenset(fixes)


def changes(before: Iterable[Quantity], after: Iterable[Quantity]) -> list[Effect]:
    """Each quantity's change between two runs, in the order of the first."""
    new_values = {quantity.name: quantity.value for quantity in after}
    effects = []
    for old in before:
        new = new_values.get(old.name)
        unsafe = (
            new is not None
            and _relative_change(old.value, new) > _ROUND_OFF
            and old.unsafe_if == ("high" if old.value > new else "low")
        )
        effects.append(Effect(old.name, old.value, new, unsafe))
    return effects


def worst_change(before: Iterable[Quantity], after: Iterable[Quantity]) -> Effect | None:
    """The largest unsafe change, else the largest change, else None."""
    moved = [effect for effect in changes(before, after) if _size(effect) > _ROUND_OFF]
    return max(moved, key=lambda effect: (effect.unsafe, _size(effect)), default=None)


def _size(effect: Effect) -> float:
    if effect.before is None or effect.after is None:
        return 1.0
    return _relative_change(effect.before, effect.after)


def _relative_change(old: float, new: float) -> float:
    return abs(new - old) / max(abs(old), abs(new)) if old != new else 0.0
