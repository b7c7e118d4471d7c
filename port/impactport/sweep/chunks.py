"""What a worker does: one chunk of rows in, their lines of CSV out."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from impactport.core.findings import Fixes
from impactport.core.program import Program, Summary, require_finite
from impactport.errors import ImpactportError, InputError
from impactport.formats.records import Record
from impactport.formats.tables import NumberStyle, Row
from impactport.sweep.columns import Column, RowReader, as_text
from impactport.sweep.tally import Tally

Chunk = list[tuple[int, Row]]
"""Rows, each with its index in the whole sweep."""

Outcome = tuple[Summary | ImpactportError, Sequence[str]]
"""A row's results or its error, and its cautions."""

# With its cautions a row takes as long as several single runs.
_CHECKED_CHUNK_ROWS = 10


class Finished(NamedTuple):
    results: list[str]
    """The names of the result columns that these rows have."""
    text: str
    tally: Tally


@dataclass(frozen=True)
class Job:
    """All that a worker needs besides the rows."""

    program: Program[Any, Any]
    base: Record
    columns: tuple[Column, ...]
    numbers: NumberStyle
    folder: Path
    fixes: Fixes
    with_cautions: bool

    @property
    def chunk_rows(self) -> int:
        """Never depends on the workers, so neither can the last bit of any result."""
        batch_size = self.program.batch_size
        return min(batch_size, _CHECKED_CHUNK_ROWS) if self.with_cautions else batch_size

    @property
    def last_columns(self) -> list[str]:
        return ["cautions", "error"] if self.with_cautions else ["error"]

    def __call__(self, chunk: Chunk) -> Finished:
        lines, cases = self._read(chunk)
        outcomes = self._outcomes(cases)
        summaries = [answer for answer, _ in outcomes if isinstance(answer, dict)]
        results = list(dict.fromkeys(chain.from_iterable(summaries)))
        tally = Tally(rows=len(chunk))
        good = {}
        for (index, row), cells, (answer, cautions) in zip(chunk, lines, outcomes, strict=True):
            if isinstance(answer, ImpactportError):
                message = f"{_place(index, row)}: {answer}"
                tally.note_error(message)
                cells += [None] * (len(results) + self.with_cautions) + [as_text(message)]
                continue
            values = map(answer.get, results)
            cells += [as_text(value) if type(value) is str else value for value in values]
            if self.with_cautions:
                tally.note_cautions(_place(index, row), cautions)
                cells.append(as_text(" | ".join(cautions)))
            cells.append(None)
            good[index] = cells
        if not self.with_cautions:
            self._note_extremes(tally, good, results)
        return Finished(results, csv_text(lines), tally)

    def _read(self, chunk: Chunk) -> tuple[list[list[Any]], list[Record | ImpactportError]]:
        """Each row's cells as the output repeats them, and its case or what is wrong with it."""
        read = RowReader(self.base, self.columns, self.numbers, self.folder).read
        shown, cases = [], []
        for _, row in chunk:
            case: Record | ImpactportError
            try:
                if row.fault:
                    raise InputError(row.fault)
                case, cells = read(row.cells)
            except Exception as error:
                case, cells = _row_error(error), list(map(as_text, row.cells))
            shown.append(cells)
            cases.append(case)
        return shown, cases

    def _outcomes(self, cases: Sequence[Record | ImpactportError]) -> list[Outcome]:
        valid = [case for case in cases if isinstance(case, Record)]
        computed = iter(map(self._alone, valid) if self.with_cautions else self._together(valid))
        return [next(computed) if isinstance(case, Record) else (case, ()) for case in cases]

    def _alone(self, case: Record) -> Outcome:
        try:
            result = self.program.compute(case, self.fixes)
            summary = require_finite(self.program.summary(result))
            return summary, list(self.program.cautions(case, result, self.fixes))
        except Exception as error:
            return _row_error(error), ()

    def _together(self, cases: Sequence[Record]) -> list[Outcome]:
        try:
            answers = self.program.summaries(cases, self.fixes) if cases else []
        except Exception as error:
            if len(cases) == 1:
                return [(_row_error(error), ())]
            half = len(cases) // 2
            return self._together(cases[:half]) + self._together(cases[half:])
        return [(answer, ()) for answer in answers]

    def _note_extremes(self, tally: Tally, good: dict[int, list[Any]], results: list[str]) -> None:
        inputs = [f"input {at}" if column.field else "" for at, column in enumerate(self.columns)]
        indices = list(good)
        by_column = zip(*good.values(), strict=True)
        for name, values in zip(inputs + results, by_column, strict=False):
            if name:
                tally.note_extremes(name, values, indices)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _place(index: int, row: Row) -> str:
    return f"line {row.line}" if row.line else f"row {index + 1}"


def _row_error(error: Exception) -> ImpactportError:
    """Even a bug that one row meets must not cost the other rows."""
    if isinstance(error, ImpactportError):
        return error
    return ImpactportError(f"a bug in impactport stopped this row: {error!r}")
