import csv
import io
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from impactport.formats.render import Table, render_csv, render_json, render_markdown, render_text

WALLS = Table(
    "Walls",
    ["name", "hull_cm", "safe"],
    [["aft", 0.123456789, True], ["fore", None, False]],
    notes=["A note."],
    number_formats={"hull_cm": ".3f"},
)


def test_text_rounds_and_aligns():
    assert render_text([WALLS]).splitlines() == [
        "Walls",
        "name      hull_cm  safe",
        "------  ---------  ------",
        "aft         0.123  yes",
        "fore               no",
        "A note.",
    ]


def test_csv_keeps_every_digit():
    assert render_csv(WALLS) == "name,hull_cm,safe\naft,0.123456789,True\nfore,,False\n"


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1"])
def test_text_cannot_become_a_formula(text):
    written = render_csv(Table("", [text], [[text]]))
    assert list(csv.reader(io.StringIO(written))) == [[f"'{text}"]] * 2


def test_negative_numbers_stay_numbers():
    assert render_csv(Table("", ["a", "b"], [[-1.5, "-2e-3"]])).endswith("-1.5,-2e-3\n")


def test_text_cannot_become_markup_or_a_terminal_command():
    table = Table("", ["part_name"], [["<b>|*x*\n\x1b[2J"]])
    assert r"\<b\>\|\*x\*  \[2J" in render_markdown([table])
    assert "part_name" in render_markdown([table])
    assert "\x1b" not in render_text([table])


def test_json_holds_plain_values_and_never_nan():
    @dataclass
    class Result:
        curve: object
        file: Path
        fixes: frozenset

    result = Result(np.arange(2.0), Path("a.stl"), frozenset("ba"))
    expected = {"curve": [0.0, 1.0], "file": "a.stl", "fixes": ["a", "b"]}
    assert json.loads(render_json(result)) == expected
    with pytest.raises(ValueError, match="not JSON compliant"):
        render_json([float("nan")])


def test_a_carriage_return_cannot_start_a_row():
    assert render_csv(Table("", ["a"], [["x\r=1+1"]])) == 'a\n"x\n=1+1"\n'
