"""Turns a field's type hint into a function that checks a value and returns it in stored form.

Written by hand because importing pydantic takes as long as importing NumPy, and a whole run of
`impactport pistre3` has half a second.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from impactport.errors import InputError, quoted, unknown

Converter = Callable[[Any, Path], Any]
"""Takes a value, and the folder that a relative path in it starts from."""

Step = tuple[str | int, str]
"""A key or index on the way to a nested value, and how a message spells it."""


class NestedError(InputError):
    """An error inside a record, with the way to it, from which its line can be found."""

    steps: tuple[Step, ...] = ()


def within(step: Step, error: InputError) -> NestedError:
    if isinstance(error, NestedError):
        inner = error.steps
    else:
        inner = tuple((key, f".{key}") for key in (error.field or "").split(".") if key)
    steps = (step, *inner)
    field = "".join(spelt for _, spelt in steps).lstrip(".")
    nested = NestedError(error.cause, field=field, line=error.line, file=error.file)
    nested.steps = steps
    return nested


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """In ``Annotated``: limits on a number, or on the length of a text or a list."""

    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def tests(self) -> list[tuple[str, Callable[[Any, Any], Any], float]]:
        candidates = (
            ("greater than", operator.gt, self.above),
            ("at least", operator.ge, self.at_least),
            ("less than", operator.lt, self.below),
            ("at most", operator.le, self.at_most),
        )
        return [(words, test, bound) for words, test, bound in candidates if bound is not None]


def converter_for(hint: Any) -> Converter:
    """Handles numbers, text, flags, paths, literals, tuples, unions, records and ``Annotated``.

    ``Annotated`` takes `Bounds`, and functions that return a checked value in its stored form.
    """
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        convert = converter_for(arguments[0])
        for extra in arguments[1:]:
            convert = _then(convert, _bounded(extra) if isinstance(extra, Bounds) else extra)
        return convert
    if origin is Literal:
        return _choice(arguments)
    if origin is tuple:
        return _sequence(arguments)
    if origin in (Union, UnionType):
        return _either(arguments)
    if hint in _SCALARS:
        return _SCALARS[hint]
    record: Converter = hint.converted
    return record


def _number(value: Any, _: Path) -> float:
    if type(value) is not float:
        if _kind_of_value(value) != "a number":
            raise _not("a number", value)
        value = float(value) if abs(value) < 1e308 else math.inf
    if not math.isfinite(value):
        raise _not("a finite number", value)
    return float(value)


def _whole(value: Any, folder: Path) -> int:
    integer = type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))
    if not integer and not _number(value, folder).is_integer():
        raise _not("a whole number", value)
    return int(value)


def _of_kind(kind: str, stored: Callable[[Any, Path], Any]) -> Converter:
    def convert(value: Any, folder: Path) -> Any:
        if _kind_of_value(value) != kind:
            raise _not(kind, value)
        return stored(value, folder)

    return convert


_SCALARS: dict[type, Converter] = {
    float: _number,
    int: _whole,
    bool: _of_kind("true or false", lambda value, _: value),
    str: _of_kind("text", lambda value, _: str(value)),
    Path: _of_kind("text", lambda value, folder: folder / value),
}


def _then(convert: Converter, refine: Callable[[Any], Any]) -> Converter:
    return lambda value, folder: refine(convert(value, folder))


def _bounded(bounds: Bounds) -> Callable[[Any], Any]:
    tests = bounds.tests()

    def check(value: Any) -> Any:
        size = len(value) if isinstance(value, str | tuple) else value
        for words, test, bound in tests:
            if not test(size, bound):
                subject = "must" if size is value else "its length must"
                raise InputError(f"{subject} be {words} {bound:.12g}, not {quoted(size)}")
        return value

    return check


def _choice(choices: Sequence[Any]) -> Converter:
    by_folded = {str(choice).casefold(): choice for choice in choices}

    def convert(value: Any, _: Path) -> Any:
        try:
            return by_folded[str(value).strip().casefold()]
        except KeyError:
            raise unknown("value", value, map(str, choices)) from None

    return convert


def _sequence(arguments: Sequence[Any]) -> Converter:
    any_length = arguments[-1] is Ellipsis
    converters = [converter_for(hint) for hint in arguments if hint is not Ellipsis]

    def convert(values: Any, folder: Path) -> tuple[Any, ...]:
        if not any_length and len(values) != len(converters):
            raise InputError(f"must have {len(converters)} items, not {len(values)}")
        items = []
        for index, item in enumerate(values):
            try:
                items.append(converters[0 if any_length else index](item, folder))
            except InputError as error:
                name = item.get("name") if isinstance(item, Mapping) else None
                spelt = f" {quoted(name)}" if isinstance(name, str) else f"[{index + 1}]"
                raise within((index, spelt), error) from None
        return tuple(items)

    return _of_kind("a list", convert)


def _either(hints: Sequence[Any]) -> Converter:
    """Tells the members of a union apart by the kind of value, and records by their tag."""
    records = [hint for hint in hints if _kind_of_hint(hint) == "a table"]
    by_kind = {_kind_of_hint(hint): converter_for(hint) for hint in hints if hint is not NoneType}
    if len(records) > 1:
        by_kind["a table"] = _tagged(records)

    def convert(value: Any, folder: Path) -> Any:
        if value is None and NoneType in hints:
            return None
        chosen = by_kind.get(_kind_of_value(value))
        if chosen is None:
            raise _not(" or ".join(by_kind), value)
        return chosen(value, folder)

    return convert


def _tagged(records: Sequence[Any]) -> Converter:
    """The tag is the first ``Literal`` field that all the records have, such as ``shape``."""
    hints = [get_type_hints(record) for record in records]
    tag = next(key for key in hints[0] if all(get_origin(h.get(key)) is Literal for h in hints))
    by_tag = {
        value: record
        for record, hint in zip(records, hints, strict=True)
        for value in get_args(hint[tag])
    }
    choose = _choice(list(by_tag))

    def convert(value: Any, folder: Path) -> Any:
        given = value.get(tag) if isinstance(value, Mapping) else getattr(value, tag, None)
        if given is None:
            raise InputError(f"is required; one of: {', '.join(by_tag)}", field=tag)
        try:
            record = by_tag[choose(given, folder)]
        except InputError as error:
            raise error.at(field=tag) from None
        return record.converted(value, folder)

    return convert


def _kind_of_hint(hint: Any) -> str:
    origin = get_origin(hint)
    if origin is Annotated:
        return _kind_of_hint(get_args(hint)[0])
    if origin is Literal:
        return _kind_of_value(get_args(hint)[0])
    if hasattr(hint, "converted"):
        return "a table"
    return _KINDS.get(origin or hint, "nothing")


_KINDS: dict[type, str] = {
    bool: "true or false",
    float: "a number",
    int: "a number",
    str: "text",
    Path: "text",
    tuple: "a list",
    list: "a list",
    Real: "a number",
    Mapping: "a table",
}


def _kind_of_value(value: object) -> str:
    if exact := _KINDS.get(type(value)):
        return exact
    if hasattr(value, "converted"):
        return "a table"
    if getattr(value, "ndim", 0):
        return "a list"
    return next((kind for base, kind in _KINDS.items() if isinstance(value, base)), "nothing")


def _not(expected: str, value: object) -> InputError:
    return InputError(f"must be {expected}, not {quoted(value)}")
