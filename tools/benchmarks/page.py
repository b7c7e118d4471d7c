"""Measurements as tables, and the generated parts of docs/performance.md."""

import os
import platform
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from pathlib import Path

from impactport.formats.render import Cell, Table
from tools.benchmarks.harness import Measurement

PAGE = Path(__file__).resolve().parents[2] / "docs" / "performance.md"

_COLUMNS = ("measured", "ours", "baseline", "ratio", "target", "met")
_GENERATED = re.compile(r"<!-- generated: (\w+) -->\n(.*?)<!-- end -->\n", re.DOTALL)
_START, _END = "<!-- tools/benchmark --write -->\n", "<!-- end of generated figures -->\n"


def table(title: str, measurements: Iterable[Measurement]) -> Table:
    return Table(title, _COLUMNS, [_row(each) for each in measurements])


def _row(each: Measurement) -> list[Cell]:
    baseline = ratio = target = ""
    if each.baseline:
        baseline = f"{_amount(each.baseline.value, each.unit)}, {each.baseline.name}"
        share = each.value / each.baseline.value
        faster = each.unit == "s" and share < 1 and not each.times_baseline
        ratio = f"{_digits(1 / share)} times faster" if faster else f"{_digits(share)} times"
    if each.under:
        target = f"under {_amount(each.under, each.unit)}"
    elif each.times_faster:
        target = f"{each.times_faster:g} times faster"
    elif each.times_baseline:
        target = f"at most {each.times_baseline:g} times"
    return [each.what, _amount(each.value, each.unit), baseline, ratio, target, each.met]


def _amount(value: float, unit: str) -> str:
    if unit == "s" and value < 0.1:
        value, unit = (value * 1e3, "ms") if value >= 1e-3 else (value * 1e6, "µs")
    return f"{_digits(value)} {unit}"


def _digits(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.10g}"


def machine() -> str:
    processor = platform.processor()
    if (cpuinfo := Path("/proc/cpuinfo")).exists():
        named = re.search(r"model name\s*: (.*)", cpuinfo.read_text())
        processor = named[1] if named else processor
    tools = [f"Python {platform.python_version()}", f"NumPy {version('numpy')}"]
    if shutil.which("gfortran"):
        release = subprocess.check_output(["gfortran", "-dumpfullversion"], text=True)
        tools.append(f"gfortran {release.strip()}")
    hardware = f"{processor} ({platform.machine()}), {os.cpu_count()} cores, {platform.system()}"
    return f"Measured on {hardware}; {', '.join(tools)}."


def rewritten(page: str, sections: Mapping[str, str]) -> str:
    """The page with these generated sections in place of the old ones, and the others kept."""
    before, rest = page.split(_START)
    generated, after = rest.split(_END)
    merged = dict(_GENERATED.findall(generated)) | dict(sections)
    blocks = [f"<!-- generated: {name} -->\n{text}<!-- end -->\n" for name, text in merged.items()]
    return "\n".join([before + _START, *blocks, _END + after])
