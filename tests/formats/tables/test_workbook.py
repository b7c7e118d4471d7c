import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

from impactport import ImpactportWarning, InputError
from impactport.formats.tables import open_table, workbook

HEADER = ["region", "depth_in"]


@pytest.fixture
def book():
    book = Workbook()
    book.active.title = "Cases"
    book.active.append(HEADER)
    return book


@pytest.fixture
def read(book, tmp_path):
    def saved_and_read(change_xml=None, **options):
        book.save(path := tmp_path / "cases.xlsx")
        if change_xml:
            with zipfile.ZipFile(path) as old:
                members = {name: old.read(name) for name in old.namelist()}
            with zipfile.ZipFile(path, "w") as new:
                for name, data in members.items():
                    new.writestr(name, data.replace(*change_xml))
        with open_table(path, ["depth_in"], **options) as table:
            assert table.columns == HEADER
            assert not any(row.fault for row in table.rows())
            return {row.line: row.cells for row in table.rows()}

    return saved_and_read


def test_a_table_is_found_below_a_title_and_behind_a_sheet_of_notes(book, read):
    sheet = book.active
    for row in (["-", "in"], [" a ", 1.125], [], ["b"]):
        sheet.append(row)
    sheet.move_range("A1:B5", rows=2, cols=1)
    sheet["A1"] = "Wing study"
    book.create_sheet("Read me", 0).append(["Exported", "on", "Monday"])
    assert read() == {5: ["a", "1.125"], 7: ["b", ""]}


def test_a_second_sheet_of_cases_is_pointed_out_and_can_be_chosen(book, read):
    book.active.append(["a", 1])
    other = book.create_sheet("Tail")
    other.append(HEADER)
    other.append(["t", 2])
    with pytest.warns(ImpactportWarning, match="read sheet 'Cases'; for 'Tail', give --sheet"):
        assert read() == {2: ["a", "1"]}
    assert read(sheet="tail") == {2: ["t", "2"]}
    with pytest.raises(InputError, match="unknown sheet 'Tails'; did you mean 'Tail'"):
        read(sheet="Tails")


def test_cells_read_as_they_look(book, read):
    book.active.append([datetime(2026, 3, 1), 0.47])
    book.active["B2"].number_format = "0%"
    book.active.append([True, "#DIV/0!"])
    assert read() == {2: ["2026-03-01", "47%"], 3: ["true", "#DIV/0!"]}


def test_a_merged_cell_holds_for_each_of_its_rows(book, read):
    for row in (["a", 0.5], ["b"], ["c"], ["d"]):
        book.active.append(row)
    book.active.merge_cells("B2:B4")
    assert [cells[1] for cells in read().values()] == ["0.5", "0.5", "0.5", ""]


def test_a_formula_gives_its_value_and_is_never_taken_for_a_blank(book, read):
    book.active.append(["a", "=1/4"])
    assert read() == {2: ["a", "#FORMULA-NEVER-CALCULATED"]}
    assert read(change_xml=(b"</f><v />", b"</f><v>0.25</v>")) == {2: ["a", "0.25"]}


def test_a_wrong_recorded_size_loses_no_row(book, read):
    book.active.append(["a", 1])
    assert read(change_xml=(b'ref="A1:B2"', b'ref="A1:A1"')) == {2: ["a", "1"]}


@pytest.mark.parametrize(
    ("limit", "message"),
    [("MAX_UNPACKED_MIB", "unpacks to more than"), ("MAX_SHEET_ROWS", "has more than 0 rows")],
)
def test_sizes_are_limited(read, monkeypatch, limit, message):
    monkeypatch.setattr(workbook, limit, 0)
    with pytest.raises(InputError, match=message):
        read()
