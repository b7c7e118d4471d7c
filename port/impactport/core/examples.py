"""The ready inputs in ``reference_outputs/*/inputs``, each listed in its folder's index."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from impactport.core.resources import REFERENCE_OUTPUTS
from impactport.errors import unknown


@dataclass(frozen=True)
class Example:
    path: Path
    about: str
    usage: str
    """The command that runs it, without the leading ``impactport``."""

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def command(self) -> str:
        return self.usage.split()[0]


def examples() -> list[Example]:
    return [
        Example(index.parent / "inputs" / entry["file"], entry["about"], entry["usage"])
        for index in sorted(REFERENCE_OUTPUTS.glob("*/examples.toml"))
        for entry in tomllib.loads(index.read_text(encoding="utf-8"))["example"]
    ]


def example(name: str) -> Example:
    """An example by its file name, by that name without the ending, or by its command."""
    by_name: dict[str, Example] = {}
    for each in examples():
        for alias in (each.name, each.path.stem, each.command):
            by_name.setdefault(alias, each)
    if name not in by_name:
        raise unknown("example", name, by_name)
    return by_name[name]
