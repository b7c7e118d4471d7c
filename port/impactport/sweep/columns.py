"""What each column of a sweep sets, and how a row's cells turn the base case into its own."""

import tomllib
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import NoneType
from typing import Any

from impactport.errors import InputError, quoted
from impactport.formats.field_types import within
from impactport.formats.records import Record
from impactport.formats.render import Cell
from impactport.formats.tables import NumberStyle, name_key, same_unit
from impactport.formats.tables.numbers import looks_numeric
from impactport.sweep.fields import Field, Fields

_UNSET = "unset"
_FLAGS = dict.fromkeys(["true", "yes", "1", "wahr", "vrai", "истина"], True) | dict.fromkeys(
    ["false", "no", "0", "falsch", "faux", "ложь"], False
)


@dataclass(frozen=True)
class Column:
    name: str
    field: Field | None = None
    """None for a column that only passes through to the output."""


def column_for(heading: str, fields: Fields, keep: Collection[str] = ()) -> Column:
    if name_key(heading) in map(name_key, keep):
        return Column(heading)
    way_out = f"To pass it through, give --keep {quoted(heading)}"
    try:
        if found := fields.find(heading):
            return Column(*found)
    except InputError as error:
        raise InputError(f"column {error.cause}. {way_out}") from None
    if meant := fields.near_miss(heading):
        cause = f"column {quoted(heading)} is not a field; did you mean {meant!r}? {way_out}"
        raise InputError(cause)
    return Column(heading)


def check_unit(column: Column, stated: str) -> None:
    if column.field and not same_unit(stated, column.field.unit):
        if column.field.unit:
            cause = f"is in {column.field.unit}, not {quoted(stated)}; units are not converted"
        else:
            cause = f"has no unit in its name to check {quoted(stated)} against; leave that out"
        raise InputError(cause, field=column.name)


def check_distinct(columns: Sequence[Column]) -> None:
    """No two columns may set the same value, or one a part of what the other sets."""
    routes = sorted(
        ((column.field.route, column.name) for column in columns if column.field),
        key=lambda pair: list(map(str, pair[0])),
    )
    for (route, name), (next_route, next_name) in pairwise(routes):
        if next_route[: len(route)] == route:
            raise InputError(f"{quoted(name)} and {quoted(next_name)} set the same field")


class _Changes(dict[Any, Any]):
    """New values for parts of a record or list, as opposed to a table that replaces it."""


class RowReader:
    """Makes each row's case. Built once a chunk, so that a row costs as little as possible."""

    def __init__(
        self, base: Record, columns: Sequence[Column], numbers: NumberStyle, folder: Path
    ) -> None:
        self._base = base
        self._setters = [
            (index, column.name, field.route[:-1], field.route[-1], _reader(field, numbers, folder))
            for index, column in enumerate(columns)
            if (field := column.field)
        ]
        self._nested = any(parents for _, _, parents, _, _ in self._setters)

    def read(self, cells: Sequence[str]) -> tuple[Record, list[Cell]]:
        """The case, and the cells for the output: numbers as they were understood."""
        changes = _Changes()
        shown: list[Cell] = list(cells)
        for index, name, parents, leaf, read in self._setters:
            if cell := cells[index]:
                try:
                    value = read(cell)
                except InputError as error:
                    raise error.at(field=name) from None
                target = changes
                for step in parents:
                    target = target.setdefault(step, _Changes())
                target[leaf] = value
                if isinstance(value, (float, int)):
                    shown[index] = value
        case = _changed(self._base, changes) if self._nested else self._base.replace(**changes)
        return case, shown


def _changed(old: Any, changes: _Changes) -> Any:
    new = {}
    for step, change in changes.items():
        if isinstance(change, _Changes):
            is_item = isinstance(step, int)
            try:
                change = _changed(old[step] if is_item else getattr(old, step, None), change)
            except InputError as error:
                raise within((step, f".{step + 1 if is_item else step}"), error) from None
        new[step] = change
    if isinstance(old, tuple):
        return tuple(new.get(index, item) for index, item in enumerate(old))
    return old.replace(**new) if isinstance(old, Record) else new


def _reader(field: Field, numbers: NumberStyle, folder: Path) -> Callable[[str], Any]:
    types = field.types - {NoneType}
    if types == {float}:
        read = partial(numbers.number, unit=field.unit)
    else:
        read = partial(_value, types, field.unit, numbers, folder)
    if NoneType in field.types:
        return lambda cell: None if cell.lower() == _UNSET else read(cell)
    return read


def _value(types: frozenset[type], unit: str, numbers: NumberStyle, folder: Path, cell: str) -> Any:
    """A cell as the kind of value that it looks like, among those that the field accepts."""
    if bool in types and cell.casefold() in _FLAGS:
        return _FLAGS[cell.casefold()]
    if (tuple in types and cell[0] == "[") or (Record in types and cell[0] == "{"):
        try:
            return tomllib.loads(f"value = {cell}")["value"]
        except (ValueError, RecursionError):
            if str not in types:
                raise InputError(f"{quoted(cell)} is not a TOML list or table") from None
    if (float in types or int in types) and (str not in types or looks_numeric(cell)):
        number = numbers.number(cell, unit)
        if float in types or not number.is_integer():
            return number
        # A long seed has more digits than a float keeps.
        return int(cell.lstrip("0") or 0) if cell.isdecimal() else int(number)
    if types == {tuple}:
        return [numbers.number(cell, unit) if looks_numeric(cell) else cell]
    return (folder / cell).absolute() if Path in types else cell
