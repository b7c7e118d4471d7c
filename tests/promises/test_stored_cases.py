"""What release 1.0.0 read or wrote must open in every later one.

The files in format-1 are frozen: if this fails, mend the code and not them.
"""

import shutil
from pathlib import Path

import pytest

from impactport import apollo, holes, limits, mtopka, noname, pistre, survive
from impactport.mtopka.shadows import Shadows

FROZEN = Path(__file__).parent / "format-1"
READERS = {
    "apollo": apollo,
    "holes": holes,
    "noname": noname,
    "pistre": pistre,
    "smallsat": mtopka,
    "station": survive,
    "umprim": mtopka,
    "wall": limits,
    "wing": pistre,
}


@pytest.mark.parametrize("path", sorted(FROZEN.glob("cases/*.toml")), ids=lambda path: path.name)
def test_a_format_1_case_opens_whole(path):
    """An unknown key is an error, so a case that opens has lost nothing."""
    [package] = [package for start, package in READERS.items() if path.name.startswith(start)]
    assert isinstance(package.read_case(path), package.Case)


def test_a_format_1_craft_checkpoint_resumes_without_tracing_again(tmp_path, monkeypatch):
    folder = shutil.copytree(FROZEN / "mtopka", tmp_path / "study")
    case = mtopka.read_case(folder / "craft.toml")
    afresh = mtopka.run(case)
    monkeypatch.delattr(Shadows, "open_points")
    resumed = mtopka.run(case, checkpoint=folder / "craft.checkpoint")
    assert resumed.penetrations == afresh.penetrations > 0
