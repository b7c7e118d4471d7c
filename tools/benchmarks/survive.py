"""Crew survivability."""

from collections.abc import Iterator

from impactport.core.examples import example
from tools.benchmarks.harness import IMPACTPORT, Measurement, whole_process


def measurements() -> Iterator[Measurement]:
    command = [*IMPACTPORT, "survive", str(example("survive").path), "--corrected", "--samples"]
    million = whole_process([*command, "1000000"])
    what = "A million penetrations of the two-module example, in two operations"
    yield Measurement(what=f"{what}, whole process", value=million.seconds, under=5)
    yield Measurement(what="The same, memory", value=million.peak_mb, unit="MB")
