"""Any file gives rows or one clean error, within a time and memory cap."""

import csv
import io
import math
import tracemalloc
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from impactport import InputError
from impactport.formats.tables import open_table

MEMORY_CAP = 50 * 2**20
EXPECTED = ["depth_in", "load_lb"]
PIECES = [
    *EXPECTED,
    *",;\t|\n\r\"'#. -e%()\0\x1a\ufeff",
    "\r\n",
    "in",
    "1",
    "234",
    "Ж",
    "²",
    "total",
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1251"]

pytestmark = pytest.mark.timeout(250)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "table"


@pytest.fixture(scope="module")
def workbook_members():
    book = Workbook()
    for row in (EXPECTED, [0.5, "=A2"], ["text", True], [3]):
        book.active.append(row)
    book.active.merge_cells("B3:B4")
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def read_within_cap(path, data):
    path.write_bytes(data)
    tracemalloc.start()
    try:
        with suppress(InputError), open_table(path, EXPECTED) as table:
            for row in table.rows():
                assert len(row.cells) == len(table.columns)
                for cell in row.cells:
                    with suppress(InputError):
                        assert math.isfinite(table.numbers.number(cell, "in"))
        assert tracemalloc.get_traced_memory()[1] < MEMORY_CAP
    finally:
        tracemalloc.stop()


@given(st.binary())
def test_any_bytes(path, data):
    read_within_cap(path, data)


@given(st.lists(st.sampled_from(PIECES), min_size=8), st.sampled_from(ENCODINGS), st.booleans())
def test_anything_that_is_nearly_a_table(path, pieces, encoding, headed):
    text = "depth_in,load_lb\n" * headed + "".join(pieces)
    read_within_cap(path, text.encode(encoding, errors="replace"))


@given(st.floats(0, 1), st.integers(0, 12), st.text('<>"/=AZ019.- vcrft', max_size=8))
def test_a_damaged_sheet(path, workbook_members, where, length, replacement):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, data in workbook_members.items():
            if name.endswith("sheet1.xml"):
                start = int(where * len(data))
                data = data[:start] + replacement.encode() + data[start + length :]
            archive.writestr(name, data)
    read_within_cap(path, saved.getvalue())


@pytest.mark.parametrize("piece", [",", '"', "1", "1,", "1 ", "(", "a ", "\n", "Ж;"])
@pytest.mark.parametrize("header", ["", "depth_in\n"])
def test_one_thing_repeated(path, header, piece):
    read_within_cap(path, (header + piece * 30_000).encode())


@given(
    st.lists(st.tuples(st.text(",;\t\"\n'é #x1"), st.floats(-1e9, 1e9)), min_size=1),
    st.sampled_from(",;\t"),
    st.sampled_from(["point", "comma"]),
    st.sampled_from(ENCODINGS[:3]),
)
def test_what_a_spreadsheet_writes_comes_back(path, rows, separator, decimal, encoding):
    mark = "." if decimal == "point" else ","
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=separator)
        writer.writerow(["note", "depth_in"])
        writer.writerows((note, repr(depth).replace(".", mark)) for note, depth in rows)
    with open_table(path, EXPECTED, decimal=decimal) as table:
        found = [(row.cells[0], table.numbers.number(row.cells[1])) for row in table.rows()]
    assert found == [(note.strip(), depth) for note, depth in rows]
