"""A verification as tables."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import TypeVar, get_args

from impactport.formats.render import Table, plain
from impactport.verify.checking import CheckedValue, Verification
from impactport.verify.published import Status

STATUSES: tuple[Status, ...] = get_args(Status)
MEANINGS: dict[Status, str] = {
    "match": "rounds to the printed digits",
    "close": "within a stated tolerance, with a named cause",
    "fitted": "agrees, but an input that the report omits was fitted",
    "erratum": "the report's own code or other numbers contradict it",
    "unreproduced": "we get something else and cannot say why",
    "fail": "not the recorded status, or our own value has moved",
}
# Values that agree for one shared reason are counted once there are more of them than this.
_LISTED_AGREEING = 4

KeyT = TypeVar("KeyT", bound=Hashable)


def as_json(verification: Verification) -> dict[str, object]:
    totals = {status: verification.totals[status] for status in STATUSES}
    return {"passed": verification.passed, "totals": totals, "values": plain(verification.values)}


def flat_table(verification: Verification) -> Table:
    columns = ["id", "system", "source", "label", "printed", "computed", "status", "reason"]
    rows = [[getattr(value, column) for column in columns] for value in verification.values]
    return Table("", columns, rows)


def tables(verification: Verification, every_value: bool = False) -> list[Table]:
    """Counts by report table, then the values that need a reason, then the totals."""
    by_system = grouped(verification.values, lambda value: value.system)
    found = [_counts(system, values) for system, values in by_system.items()]
    shown = [value for value in verification.values if every_value or value.status != "match"]
    groups = grouped(shown, lambda value: (value.system, value.source, value.status, value.reason))
    for values in sorted(groups.values(), key=lambda values: values[0].status == "fail"):
        found.append(_group(values, every_value))
    return [*found, Table("", [], [], [totals_line(verification.values)])]


def totals_line(values: Sequence[CheckedValue]) -> str:
    counts = Counter(value.status for value in values)
    return f"{len(values)} values: " + ", ".join(f"{counts[each]} {each}" for each in STATUSES)


def like_printed(value: CheckedValue) -> str:
    """Our value in the report's notation, with one digit more."""
    if value.computed is None:
        return "none"
    _, digits, exponent = Decimal(value.printed).as_tuple()
    if "e" in value.printed.lower() or 0 < abs(value.computed) < 10.0 ** int(exponent):
        return f"{value.computed:.{len(digits)}e}"
    return f"{value.computed:.{1 - int(exponent)}f}"


def grouped(
    values: Iterable[CheckedValue], key: Callable[[CheckedValue], KeyT]
) -> dict[KeyT, list[CheckedValue]]:
    groups = defaultdict(list)
    for value in values:
        groups[key(value)].append(value)
    return groups


def _counts(system: str, values: Sequence[CheckedValue]) -> Table:
    rows = []
    for source, group in grouped(values, lambda value: value.source).items():
        counts = Counter(value.status for value in group)
        rows.append([source, len(group), *(counts[status] or None for status in STATUSES)])
    return Table("", [system, "values", *STATUSES], rows)


def _group(values: Sequence[CheckedValue], every_value: bool) -> Table:
    first = values[0]
    title = f"{first.system}, {first.source}: {len(values)} {first.status}"
    if first.reason:
        title += f" ({first.reason})"
    if not every_value and first.status in ("close", "fitted") and len(values) > _LISTED_AGREEING:
        return Table(title, [], [], ["(--all lists them)"])
    rows = [[value.label, value.printed, like_printed(value), value.ratio] for value in values]
    return Table(
        title, ["value", "printed", "ours", "ratio"], rows, number_formats={"ratio": ".4g"}
    )
