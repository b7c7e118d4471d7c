"""Reads a table of test shots, laid out as in the pyBLOSSUM compilation."""

from contextlib import suppress

from impactport.errors import InputError, quoted
from impactport.formats.tables import DecimalMark, Row, TableFile, open_table, same_unit
from impactport.formats.text import PathLike
from impactport.limits.inputs import Shot

MAX_SHOTS = 100_000

# Column: the field of `Shot` that it fills, and its unit.
MEASUREMENTS = {
    "proj_density": ("particle_density_g_cm3", "g/cm3"),
    "proj_diam": ("diameter_cm", "cm"),
    "angle": ("angle_deg", "deg"),
    "velocity": ("speed_km_s", "km/s"),
    "bumper_density": ("bumper_density_g_cm3", "g/cm3"),
    "bumper_thick": ("bumper_thickness_cm", "cm"),
    "standoff": ("spacing_cm", "cm"),
    "wall_density": ("wall_density_g_cm3", "g/cm3"),
    "wall_yield": ("wall_yield_ksi", "ksi"),
    "wall_thick": ("wall_thickness_cm", "cm"),
}
_COLUMN_OF = {field: column for column, (field, _) in MEASUREMENTS.items()}
_OUTCOMES = ("result", "perforated_class")
_PERFORATED = {"p": True, "np": False, "true": True, "false": False}


def read_shots(
    path: PathLike,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
) -> tuple[Shot, ...]:
    """Read CSV, TSV or xlsx. Other columns are ignored, and one bad row is an error."""
    expected = [*MEASUREMENTS, *_OUTCOMES]
    with open_table(path, expected, encoding=encoding, sheet=sheet, decimal=decimal) as table:
        places = _places(table)
        shots: list[Shot] = []
        for row in table.rows():
            try:
                if len(shots) == MAX_SHOTS:
                    raise InputError(f"more than the limit of {MAX_SHOTS:,} shots")
                shots.append(_shot(table, places, row))
            except InputError as error:
                column = _COLUMN_OF.get(error.field or "", error.field)
                place = {"field": column, "file": table.name}
                raise InputError(error.cause, line=row.line, **place) from None
        if not shots:
            raise InputError("has a header but no shots", file=table.name)
    return tuple(shots)


def _places(table: TableFile) -> dict[str, int]:
    found = {name: table.index(name) for name in (*MEASUREMENTS, *_OUTCOMES)}
    places = {name: index for name, index in found.items() if index is not None}
    missing = [name for name in MEASUREMENTS if name not in places]
    if places.keys().isdisjoint(_OUTCOMES):
        missing.append(" or ".join(_OUTCOMES))
    if missing:
        cause = f"has no column for: {', '.join(missing)}"
        raise InputError(cause, file=table.name, line=table.header_line)
    for name, (_, unit) in MEASUREMENTS.items():
        if not same_unit(stated := table.unit(places[name]), unit):
            line = table.units_line or table.header_line
            cause = f"must be in {unit}, not {quoted(stated)}"
            raise InputError(cause, file=table.name, line=line, field=name)
    return places


def _shot(table: TableFile, places: dict[str, int], row: Row) -> Shot:
    if row.fault:
        raise InputError(row.fault)
    numbers: dict[str, float] = {}
    outcomes = set()
    for column, index in places.items():
        try:
            if column in _OUTCOMES:
                outcomes.add(_outcome(table, row.cells[index]))
            else:
                field, unit = MEASUREMENTS[column]
                numbers[field] = table.numbers.number(row.cells[index], unit)
        except InputError as error:
            raise error.at(field=column) from None
    if len(outcomes) > 1:
        raise InputError(f"contradicts {_OUTCOMES[0]}", field=_OUTCOMES[1])
    return Shot.converted({**numbers, "perforated": outcomes.pop()})


def _outcome(table: TableFile, cell: str) -> bool:
    if cell.casefold() in _PERFORATED:
        return _PERFORATED[cell.casefold()]
    with suppress(InputError):
        if (number := table.numbers.number(cell, "")) in (0, 1):
            return number == 1
    raise InputError(f"must be P or 1 for perforated, or NP or 0, not {quoted(cell)}")
