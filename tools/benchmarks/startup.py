"""Time to an answer, whole process."""

import sys
from collections.abc import Iterator

from impactport.core.examples import example
from tools.benchmarks.harness import IMPACTPORT, Baseline, Measurement, whole_process


def measurements() -> Iterator[Measurement]:
    deck = example("pistre3.inp").path
    numpy_alone = whole_process([sys.executable, "-c", "import numpy"], repeats=7)
    yield Measurement(
        what="impactport pistre3 DECK",
        value=whole_process([*IMPACTPORT, "pistre3", deck], repeats=7).seconds,
        baseline=Baseline("Python importing NumPy", numpy_alone.seconds),
        under=0.5,
    )
    verify = whole_process([*IMPACTPORT, "verify"])
    yield Measurement(what="impactport verify", value=verify.seconds, under=10)
