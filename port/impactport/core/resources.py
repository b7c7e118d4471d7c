"""Where the shipped data, the user's listings and our build cache are."""

import os
from pathlib import Path

from impactport.errors import InputError

ORIGINALS_VARIABLE = "IMPACTPORT_ORIGINALS"

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the data inside the package; a checkout has it beside port/.
_DATA = _PACKAGE if (_PACKAGE / "reference_outputs").is_dir() else _PACKAGE.parents[1]
REFERENCE_OUTPUTS = _DATA / "reference_outputs"
LEGACY = _DATA / "legacy"


def find_originals(given: str | os.PathLike[str] | None = None) -> Path | None:
    """The folder of the user's own listings: the one given, else the environment's, else None."""
    folder = given or os.environ.get(ORIGINALS_VARIABLE)
    if not folder:
        return None
    if not Path(folder).is_dir():
        raise InputError(f"{folder} is not a folder", field="originals")
    return Path(folder).resolve()


def cache_folder() -> Path:
    """Where compiled Fortran is kept between runs."""
    if chosen := os.environ.get("IMPACTPORT_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "impactport"
