"""xlsx workbooks: which sheet holds the table, and its cells as text."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime, time
from itertools import repeat
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from impactport.errors import ImpactportWarning, InputError, quoted, unknown
from impactport.formats.tables.grids import MAX_COLUMNS, Grid, Line, Recogniser, best_header
from impactport.formats.tables.numbers import StoredNumber

MAX_SHEET_ROWS = 2**20
MAX_UNPACKED_MIB = 512

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb"[<:]f[ >]")
_UNCALCULATED = "#FORMULA-NEVER-CALCULATED"


def workbook_grid(path: Path, name: str, recognised: Recogniser, sheet: str | None) -> Grid | None:
    """The named sheet, or the first of those whose headers are recognised best."""
    with _opened(path, name) as book:
        titles = [each.title for each in book.worksheets if sheet or each.sheet_state == "visible"]
        if sheet:
            named = [title for title in titles if title.casefold() == sheet.casefold()]
            if not named:
                raise unknown("sheet", sheet, titles).at(file=name)
            titles = named
        headers = {
            title: header
            for title in titles
            if (header := best_header(_lines(book[title]), recognised))
        }
    if not headers:
        return None
    title = max(headers, key=lambda each: headers[each].score[0])
    if others := [each for each in headers if each != title and headers[each].score[0]]:
        message = f"{name}: read sheet {quoted(title)}; for {quoted(others[0])}, give --sheet"
        warnings.warn(message, ImpactportWarning, stacklevel=2)
    chosen = headers[title]
    return Grid(chosen, lambda: _body(path, name, title, chosen.line), omits_blanks=True)


@contextmanager
def _opened(path: Path, name: str, formulas: bool = False) -> Iterator[Any]:
    try:
        with path.open("rb") as file:
            with zipfile.ZipFile(file) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > MAX_UNPACKED_MIB * 2**20:
                raise InputError(f"unpacks to more than {MAX_UNPACKED_MIB} MiB; save it as CSV")
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # About styles and extensions that we never use.
                book = openpyxl.load_workbook(file, read_only=True, data_only=not formulas)
            with closing(book):
                yield book
    except InputError as error:
        raise error.at(file=name) from None
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        cause = f"not a readable xlsx workbook ({quoted(str(error))}); save it as xlsx or CSV"
        raise InputError(cause, file=name) from None


def _body(path: Path, name: str, title: str, header_line: int) -> Iterator[Line]:
    """The lines, with the cells that are only seemingly blank filled in."""
    with ExitStack() as stack:
        sheet = stack.enter_context(_opened(path, name))[title]
        has_formulas, merges = _survey(sheet)
        formula_rows: Iterator[Any] = repeat(())
        if has_formulas:
            formula_rows = _rows(stack.enter_context(_opened(path, name, formulas=True))[title])
        carried: dict[int, tuple[int, str]] = {}
        for (number, row), formulas in zip(enumerate(_rows(sheet), 1), formula_rows, strict=False):
            if number <= header_line:
                continue
            cells = _texts(row)
            for column, (cell, formula) in enumerate(zip(row, formulas, strict=False)):
                if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                    cells[column] = _UNCALCULATED
            cells += [""] * (max(carried, default=0) + 1 - len(cells))
            for column, (last_line, text) in list(carried.items()):
                if number <= last_line:
                    cells[column] = text
                else:
                    del carried[column]
            for column, last_line in merges.get(number, ()):
                if column < len(cells):
                    carried[column] = (last_line, cells[column])
            yield number, cells


def _survey(sheet: Any) -> tuple[bool, dict[int, list[tuple[int, int]]]]:
    """Whether there are formulas; and by first line, the column and last line of each merge.

    openpyxl does not tell either while it streams, and both come after the cells in the file.
    """
    has_formulas, ranges, tail = False, set(), b""
    with sheet._get_source() as source:
        while block := source.read(2**20):
            block, tail = tail + block, block[-64:]
            has_formulas = has_formulas or bool(_FORMULA.search(block))
            ranges.update(_MERGED.findall(block))
    merges: dict[int, list[tuple[int, int]]] = {}
    for cell_range in ranges:
        left, top, _, bottom = (edge or 1 for edge in range_boundaries(cell_range.decode()))
        merges.setdefault(top, []).append((left - 1, bottom))
    return has_formulas, merges


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs record a size smaller than the data.
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > MAX_SHEET_ROWS:
            raise InputError(f"has more than {MAX_SHEET_ROWS:,} rows")
        yield row[: MAX_COLUMNS + 1]


def _lines(sheet: Any) -> Iterator[Line]:
    return enumerate(map(_texts, _rows(sheet)), 1)


def _texts(row: Any) -> list[str]:
    return [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # 47% is stored as 0.47, which a field in per cent would misread.
        if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
            return StoredNumber(f"{100 * value:.15g}%")
        return StoredNumber(value)
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return str(value).strip()
