"""Text tables: which character separates the cells, and the cells line by line."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path

from impactport.errors import InputError
from impactport.formats.tables.grids import HEADER_SEARCH_LINES, Grid, Line, Recogniser, best_header
from impactport.formats.text import file_encoding, stream_lines

# A tab comes first, so that a lone column of decimal commas is not split.
_SEPARATORS = "\t,;|"


def delimited_grid(
    path: Path, name: str, recognised: Recogniser, encoding: str | None
) -> Grid | None:
    chosen = encoding or file_encoding(path, name)
    with closing(stream_lines(path, name, chosen)) as lines:
        top = list(islice(lines, 4 * HEADER_SEARCH_LINES))
    candidates = [
        (header, separator)
        for separator in _SEPARATORS
        if (header := best_header(_leniently(top, separator), recognised))
    ]
    if not candidates:
        return None
    header, separator = max(candidates, key=lambda candidate: candidate[0].score)

    def body() -> Iterator[Line]:
        with closing(stream_lines(path, name, chosen)) as lines:
            from_header = _cells(islice(lines, header.line - 1, None), separator, header.line)
            try:
                yield from islice(from_header, 1, None)
            except InputError as error:
                raise error.at(file=name) from None

    # Spreadsheets write semicolons where the comma is the decimal mark.
    return Grid(header, body, "" if separator == ";" else ".")


def _leniently(lines: Iterable[str], separator: str) -> Iterator[Line]:
    with suppress(InputError):
        yield from _cells(lines, separator, 1, strict=False)


def _cells(lines: Iterable[str], separator: str, first: int, strict: bool = True) -> Iterator[Line]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    number = first
    try:
        for cells in reader:
            yield number, list(map(str.strip, cells))
            number = first + reader.line_num
    except csv.Error as error:
        cause = f"a cell is too long, or its quotation marks do not pair up ({error})"
        raise InputError(cause, line=number) from None
