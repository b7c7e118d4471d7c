"""What a benchmark yields, and the clocks and scales that it measures with."""

import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

IMPACTPORT = (sys.executable, "-m", "impactport")

# A child's peak memory counts its parent's at the fork, so a bare interpreter does the forking.
_LAUNCHER = """
import json, os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
seconds = time.perf_counter() - start
json.dump([seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss], sys.stdout)
sys.exit(os.waitstatus_to_exitcode(status))
"""
_MAXRSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Baseline(NamedTuple):
    name: str
    value: float


@dataclass(frozen=True, kw_only=True)
class Measurement:
    """One figure, for which less is better, with at most one of the three kinds of target."""

    what: str
    value: float
    unit: Literal["s", "MB"] = "s"
    baseline: Baseline | None = None
    """Measured in the same run, in the same unit."""
    under: float | None = None
    times_faster: float | None = None
    times_baseline: float | None = None
    """The most that the value may be, as a multiple of the baseline."""

    @property
    def limit(self) -> float | None:
        """The largest value that meets the target, if there is one."""
        if self.times_faster is None and self.times_baseline is None:
            return self.under
        if self.baseline is None:
            raise ValueError(f"{self.what}: a relative target needs a baseline")
        return self.baseline.value * (self.times_baseline or 1) / (self.times_faster or 1)

    @property
    def met(self) -> bool | None:
        return None if self.limit is None else self.value <= self.limit


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float


def best_of(work: Callable[[], object], repeats: int = 5, calls: int = 1) -> float:
    """Seconds a call in the quickest of several rounds, which is the least disturbed one."""
    best = math.inf
    for _ in range(repeats):
        start = time.perf_counter()
        for _ in range(calls):
            work()
        best = min(best, time.perf_counter() - start)
    return best / calls


def whole_process(
    command: Sequence[str | Path], *, stdin: bytes = b"", repeats: int = 3, one_core: bool = False
) -> Usage:
    """The quickest of several runs of a command, start-up included. It must exit 0."""
    runs = []
    for _ in range(repeats):
        finished = subprocess.run(
            [sys.executable, "-S", "-c", _LAUNCHER, *command],
            input=stdin,
            capture_output=True,
            env=_environment(one_core),
            preexec_fn=_keep_to_one_core if one_core else None,
        )
        if finished.returncode:
            raise RuntimeError(f"{command} failed:\n{finished.stderr.decode(errors='replace')}")
        seconds, cpu_seconds, peak = json.loads(finished.stdout)
        runs.append(Usage(seconds, cpu_seconds, peak / _MAXRSS_PER_MB))
    return min(runs)


def one_run(executable: Path, stdin: Path) -> None:
    """Run a program on a file with the least overhead, for `best_of` to time."""
    files = [
        (os.POSIX_SPAWN_OPEN, 0, str(stdin), os.O_RDONLY, 0),
        (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
    ]
    if os.waitpid(os.posix_spawn(executable, (executable,), {}, file_actions=files), 0)[1]:
        raise RuntimeError(f"{executable} failed on {stdin}")


def _environment(one_core: bool) -> dict[str, str]:
    environment = dict(os.environ) | (_ONE_THREAD if one_core else {})
    # An installed package has its bytecode cached; compiling it at every start is not our time.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return environment


def _keep_to_one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
