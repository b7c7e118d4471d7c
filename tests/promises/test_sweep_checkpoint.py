"""A sweep that release 1.0.0 left unfinished must resume in every later release.

The files in format-1/sweep are frozen: if this fails, mend the code and not them.
"""

import csv
import shutil
from pathlib import Path

from impactport.sweep import checkpoint

FROZEN = Path(__file__).parent / "format-1" / "sweep"


def read(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_a_format_1_checkpoint_resumes_with_its_rows_kept(impactport, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FROZEN, tmp_path / "study"))
    monkeypatch.setattr(checkpoint, "__version__", "99.0.0")
    # No run would write this label, so the rows that have it were kept and not computed again.
    saved = Path("out.csv.partial/rows.csv")
    saved.write_bytes(saved.read_bytes().replace(b"slow", b"kept"))
    before = read(saved)

    options = ["--vary", "angle_deg=0:30:3", "--corrected", "-o", "out.csv"]
    done = impactport("sweep", "holes", "base.toml", "cases.csv", *options)

    after = read(Path("out.csv"))
    assert [{key: row[key] for key in before[0]} for row in after[:10]] == before
    assert [row["shot"] for row in after[::3]] == ["kept", "bad", "middle", "fast"]
    assert float(after[-1]["hole_diameter_cm"]) > 0
    assert done.exit_code == 1
    assert "12 rows, 10 of them from the interrupted run; 3 failed" in done.stderr
    assert "the first 10 rows come from impactport 1.0.0" in done.stderr
    assert "3 of 9 rows, first line 2: 3.5 km/s is outside" in done.stderr
