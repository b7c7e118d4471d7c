"""Every field of a case that a column can set, and which of them a heading means."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import cache, cached_property
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from impactport.errors import InputError, quoted
from impactport.formats.records import Record
from impactport.formats.tables.units import name_key, split_unit, unit_in_name

Route = tuple[str | int, ...]
"""Attribute names and list indices, from the case down to one value."""

Spelling = tuple[str, ...]

_NEAR = 0.8
# Alone, this heading labels the row. It does not rename something deep in the case.
_LABEL = "name"

_hints: Callable[[Any], dict[str, Any]] = cache(get_type_hints)


@dataclasses.dataclass(frozen=True)
class Field:
    route: Route
    name: str
    """The dotted path, as it is spelt in files."""
    types: frozenset[type]
    """What it accepts, of float, int, bool, str, Path, tuple, Record and NoneType."""
    unit: str
    value: Any = dataclasses.field(compare=False)
    """In the base case."""


class Fields:
    """The fields of one base case, by their paths and by the ends of their paths."""

    def __init__(self, base: Record) -> None:
        self.all: list[Field] = []
        self._by_path: dict[str, dict[Route, Field]] = defaultdict(dict)
        self._by_ending: dict[str, dict[Route, Field]] = defaultdict(dict)
        self._spelt: dict[str, str] = {}
        for field, spellings in _inside(type(base), base, (), [()]):
            self.all.append(field)
            for spelling in spellings:
                for start, first in enumerate(spelling):
                    if start == 0 or not (first.isdigit() or spelling[start:] == (_LABEL,)):
                        name = ".".join(spelling[start:])
                        self._spelt.setdefault(key := name_key(name), name)
                        (self._by_ending if start else self._by_path)[key][field.route] = field

    def recognises(self, heading: str) -> bool:
        return self._key(heading) is not None

    def find(self, heading: str) -> tuple[str, Field] | None:
        """The field that a heading names, with the heading in its proper spelling."""
        key = self._key(heading)
        if key is None:
            return None
        found = list((self._by_path.get(key) or self._by_ending[key]).values())
        if len(found) > 1:
            choices = ", ".join(field.name for field in found[:4]) + " and others" * (
                len(found) > 4
            )
            raise InputError(f"{quoted(heading)} could mean {len(found)} fields: {choices}")
        return self._spelt[key], found[0]

    def near_miss(self, heading: str) -> str | None:
        """The field that a heading probably tried to name."""
        key = name_key(heading)
        if key == _LABEL:
            return None
        if close := get_close_matches(key, self._spelt, n=1, cutoff=_NEAR):
            return self._spelt[close[0]]
        stem = _without_unit(name_key(split_unit(heading)[0]))
        for known, known_stem in self._stems.items():
            # The unit is missing or another one, or the name's first words are missing.
            if stem == known_stem or (known != known_stem and known_stem.endswith(f"_{stem}")):
                return self._spelt[known]
        first, dot, _ = heading.partition(".")
        if dot and name_key(first) in self._by_path:
            inside = [known for known in self._by_path if known.startswith(name_key(first))]
            return self._spelt[get_close_matches(key, inside, n=1, cutoff=0)[0]]
        return None

    def nearest(self, heading: str) -> str:
        return self._spelt[get_close_matches(name_key(heading), self._spelt, n=1, cutoff=0)[0]]

    def _key(self, heading: str) -> str | None:
        keys = name_key(heading), name_key(split_unit(heading)[0])
        return next((key for key in keys if key in self._spelt), None)

    @cached_property
    def _stems(self) -> dict[str, str]:
        return {key: _without_unit(key) for key in sorted(self._spelt, key=len)}


def _without_unit(key: str) -> str:
    return key.removesuffix(f"_{unit_in_name(key)}")


def _inside(
    record: type[Any], value: Record | None, route: Route, spellings: list[Spelling]
) -> Iterator[tuple[Field, list[Spelling]]]:
    for each in dataclasses.fields(record):
        names = dict.fromkeys([each.metadata.get("key", each.name), each.name])
        yield from _at(
            _hints(record)[each.name],
            getattr(value, each.name, None),
            (*route, each.name),
            [(*spelling, name) for spelling in spellings for name in names],
        )


def _at(
    hint: Any, value: Any, route: Route, spellings: list[Spelling]
) -> Iterator[tuple[Field, list[Spelling]]]:
    """The field here, then those inside it."""
    members = _members(hint)
    leaf = next(step for step in reversed(route) if isinstance(step, str))
    types = frozenset(map(_plain_type, members))
    yield Field(route, ".".join(spellings[0]), types, unit_in_name(leaf), value), spellings

    if isinstance(value, Record):
        yield from _inside(type(value), value, route, spellings)
    elif isinstance(value, tuple):
        item_hints = next(get_args(member) for member in members if get_origin(member) is tuple)
        for index, item in enumerate(value):
            names = filter(None, [str(index + 1), getattr(item, "name", None)])
            yield from _at(
                item_hints[0 if item_hints[-1] is Ellipsis else index],
                item,
                (*route, index),
                [(*spelling, name) for name in names for spelling in spellings],
            )
    else:
        # A table that the base case leaves out can be given whole by a row's columns.
        for member in members:
            if _plain_type(member) is Record:
                yield from _inside(member, None, route, spellings)


def _members(hint: Any) -> list[Any]:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return _members(arguments[0])
    if origin is Literal:
        return [type(choice) for choice in arguments]
    if origin in (Union, UnionType):
        return [member for each in arguments for member in _members(each)]
    return [hint]


def _plain_type(member: Any) -> type:
    plain: type = get_origin(member) or member
    return Record if issubclass(plain, Record) else plain
