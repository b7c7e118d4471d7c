import os
import threading

import pytest

from impactport import InputError
from impactport.formats.tables import open_table

EXPECTED = ["depth_in", "load_lb"]
CLEAN = "region,depth_in,load_lb\nкрыло,0.25,1200\nb c,1.125,\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
VALUES = [("крыло", 0.25, 1200), ("b c", 1.125, None)]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "cases.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def values(path, **options):
    with open_table(path, EXPECTED, **options) as table:
        region, depth, load = map(table.index, ["region", *EXPECTED])
        rows = list(table.rows())
        assert [row.fault for row in rows] == [""] * len(rows)
        number = table.numbers.number
        return [
            (cells[region], number(cells[depth]), number(cells[load]) if cells[load] else None)
            for _, cells, _ in rows
        ]


def rows(path):
    with open_table(path, EXPECTED) as table:
        return list(table.rows())


FORMS = {
    "clean": CLEAN,
    "semicolons and decimal commas": SEMICOLONS,
    "Russian Excel": SEMICOLONS.replace("\n", "\r\n").encode("cp1251"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "bars": CLEAN.replace(",", "|"),
    "quoted decimal commas": 'region,depth_in,load_lb\nкрыло,"0,25",1200\nb c,"1,125",\n',
    "spaces": CLEAN.replace(",", " , "),
    "capitals and words": CLEAN.replace("region,depth_in,load_lb", "REGION,Depth (in),Load LB"),
    "title": '"Wing" study, March; draft, 2, 3, 4\n,,\n\n' + CLEAN,
    "separator line": "sep=;\n" + SEMICOLONS,
    "group names": "Details,Values,\n" + CLEAN,
    "units": CLEAN.replace("lb\n", "lb\n-,in,lbf\n"),
    "blank rows and remarks": CLEAN.replace("\nb", "\n\n,,\n   \n# later\nb") + ",,\n",
    "margins": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "code fence": f"```csv\n{CLEAN}```\n",
    "DOS end": CLEAN + "\x1a",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_of_saving_gives_the_same_values(saved, form):
    assert values(saved(FORMS[form])) == VALUES


def test_rows_carry_their_line_in_the_file(saved):
    found = rows(saved('Title\n\nnote,depth_in\n-,in\n"two\nlines",1\n\nlast,2\n'))
    assert [(row.line, row.cells) for row in found] == [
        (5, ["two\nlines", "1"]),
        (8, ["last", "2"]),
    ]


def test_units_come_from_their_row_or_the_heading(saved):
    with open_table(saved("depth_in,load_lb [kip]\nmm,\n1,2\n"), EXPECTED) as table:
        assert (table.unit(0), table.unit(1), table.units_line) == ("mm", "kip", 2)


def test_a_bad_first_row_is_not_mistaken_for_units(saved):
    assert rows(saved("region,depth_in\nm,thick\n"))[0].cells == ["m", "thick"]


def test_a_lone_column_of_decimal_commas_is_not_split(saved):
    assert [row.cells for row in rows(saved("depth_in\n0,5\n1,25\n"))] == [["0,5"], ["1,25"]]


def test_a_column_with_data_and_no_heading_is_kept(saved):
    with open_table(saved(",depth_in\n0,0.5\n"), EXPECTED) as table:
        assert table.columns == ["column 1", "depth_in"]


def test_semicolons_alone_do_not_settle_a_doubtful_number(saved):
    path = saved("region;depth_in;load_lb\na;1;2.725\n")
    with pytest.raises(InputError, match=r"could be 2\.725 or 2725"):
        values(path)
    assert values(path, decimal="comma") == [("a", 1, 2725)]


def test_a_column_that_is_not_read_is_no_evidence_of_the_mark(saved):
    assert values(saved('region,depth_in,load_lb\n"1,2",1.125,3\n')) == [("1,2", 1.125, 3)]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("a,0,25,1200,note", "'note' has no heading"),
        ("a,1200", "has 2 cells, but the header has 4"),
        ("Total,3,4,", "row of totals"),
        ("a,1,2", ""),
    ],
)
def test_a_row_whose_cells_may_be_misplaced_is_marked(saved, row, fault):
    (found,) = rows(saved(f"region,depth_in,load_lb,remark\n{row}\n"))
    assert fault in found.fault
    assert bool(fault) == bool(found.fault)
    assert len(found.cells) == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "cases.csv: is empty"),
        ('depth_in,note\n1,ok\n2,"open\n3,lost\n', "line 3: .* quotation marks do not pair"),
        ("region,depth_in,Depth_In,load_lb\n", "line 1: has two columns called 'depth_in'"),
        ("depth_in" + ",x" * 2000, "limit of 2000 columns"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as xlsx or CSV"),
        (b"PK\x03\x04 cut short", "not a readable xlsx workbook"),
    ],
    ids=range(6),
)
def test_a_table_that_cannot_be_trusted_is_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        path = saved(content)
        rows(path)
        values(path)


def test_a_pipe_can_be_read_twice(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[CLEAN.encode()], daemon=True).start()
    assert values(pipe) == VALUES
