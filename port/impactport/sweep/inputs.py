"""The rows of a sweep: those of its table, each with every point of its grid."""

import hashlib
import json
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path

from impactport.core.workers import chunked
from impactport.errors import InputError, quoted, unknown
from impactport.formats.tables import NumberStyle, Row, TableFile, name_key
from impactport.formats.tables.units import split_unit
from impactport.sweep.columns import Column, check_distinct, check_unit, column_for
from impactport.sweep.fields import Fields
from impactport.sweep.grid import Axis, Steps, axis, cell_of, combinations

MAX_ROWS = 10**9


@dataclass(frozen=True)
class Cases:
    columns: tuple[Column, ...] = ()
    table_rows: Callable[[], Iterable[Row]] = lambda: [Row(0, [])]
    """With no table, one row that changes nothing."""
    axes: tuple[Axis, ...] = ()
    numbers: NumberStyle = field(default_factory=NumberStyle)
    folder: Path = Path()
    """What the paths in cells are relative to."""
    file: str | None = None

    def rows(self) -> Iterator[Row]:
        if not self.axes:
            return iter(self.table_rows())
        return (
            Row(line, cells + point, fault)
            for line, cells, fault in self.table_rows()
            for point in combinations(self.axes)
        )

    def survey(self) -> tuple[int, str]:
        """The number of rows and a digest of them. Any fault of the whole table shows here."""
        names = [column.name for column in self.columns]
        grid = [astuple(each) if isinstance(each, Steps) else each for each in self.axes]
        # Stored checkpoints hold this digest, so it is made of plain values and must not change.
        marks = [self.numbers.decimal, self.numbers.stated]
        digest = hashlib.sha256(json.dumps([names, grid, marks]).encode())
        count = 0
        for chunk in chunked(self.table_rows(), 1000):
            count += len(chunk)
            digest.update(json.dumps([[row.line, row.cells] for row in chunk]).encode())
        count *= math.prod(map(len, self.axes))
        if not count:
            raise InputError(
                "has no rows of data", file=self.file, field=None if self.file else "cases"
            )
        if count > MAX_ROWS:
            raise InputError(f"makes {count:,} rows; the limit is {MAX_ROWS:,}", field="vary")
        return count, digest.hexdigest()

    def varied(self, vary: Mapping[str, str | Iterable[object]], fields: Fields) -> "Cases":
        """These cases, each at every combination of the values in ``vary``."""
        columns, axes = list(self.columns), []
        for name, values in vary.items():
            try:
                if not (found := fields.find(name)):
                    meant = fields.near_miss(name) or fields.nearest(name)
                    raise InputError(f"is not a field; did you mean {meant!r}? --fields lists all")
                columns.append(Column(*found))
                check_unit(columns[-1], split_unit(name)[1])
                check_distinct(columns)
                axes.append(axis(values))
            except InputError as error:
                raise InputError(error.cause, field=f"vary {quoted(name)}") from None
        if not any(column.field for column in columns):
            seen = ", ".join(quoted(column.name) for column in columns[:6])
            cause = f"no column is a field of the case (found {seen}); --fields lists them"
            raise InputError(
                cause if columns else "give a table of cases or --vary", file=self.file
            )
        return replace(self, columns=tuple(columns), axes=tuple(axes))


def from_table(table: TableFile, fields: Fields, keep: Collection[str]) -> Cases:
    try:
        columns = _columns(table.columns, fields, keep)
    except InputError as error:
        raise error.at(file=table.name, line=table.header_line) from None
    for column, unit in zip(columns, table.units, strict=True):
        try:
            check_unit(column, unit)
        except InputError as error:
            raise error.at(file=table.name, line=table.units_line) from None
    return Cases(columns, table.rows, (), table.numbers, Path(table.name).parent, table.name)


def from_mappings(
    cases: Iterable[Mapping[str, object]], fields: Fields, keep: Collection[str]
) -> Cases:
    mappings = list(cases) if isinstance(cases, Iterable) else [cases]
    if not all(isinstance(each, Mapping) for each in mappings):
        raise InputError("must be a table's path, or a dict for each row", field="cases")
    keys = list(dict.fromkeys(key for each in mappings for key in each))
    return Cases(
        _columns(list(map(str, keys)), fields, keep),
        lambda: (Row(0, [cell_of(each.get(key)) for key in keys]) for each in mappings),
    )


def _columns(headings: Sequence[str], fields: Fields, keep: Collection[str]) -> tuple[Column, ...]:
    for kept in keep:
        if name_key(kept) not in map(name_key, headings):
            raise unknown("column", kept, headings, field="keep")
    columns = tuple(column_for(heading, fields, keep) for heading in headings)
    check_distinct(columns)
    for column, heading in zip(columns, headings, strict=True):
        check_unit(column, split_unit(heading)[1])
    return columns
