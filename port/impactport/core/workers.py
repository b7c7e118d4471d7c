"""One function over a stream of chunks: here, on local processes or on a Dask cluster."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

from impactport import __version__
from impactport.errors import InputError, UnavailableError

ChunkT = TypeVar("ChunkT")
AnswerT = TypeVar("AnswerT")

# A new process needs about half as long to start and import NumPy.
_WORTH_PROCESSES_S = 1.0
_CHUNKS_AHEAD_PER_WORKER = 3
_CONNECT_TIMEOUT_S = 10
_FIRST_WORKER_TIMEOUT_S = 300

# In a worker process: not empty once Ctrl-C has been pressed.
_interrupted: list[bool] = []


def chunked(items: Iterable[ChunkT], size: int) -> Iterator[list[ChunkT]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def ordered_map(
    function: Callable[[ChunkT], AnswerT],
    chunks: Iterable[ChunkT],
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> Generator[AnswerT, None, None]:
    """``map(function, chunks)``, reading only a few chunks a worker ahead of the answers.

    ``jobs`` is the number of local processes. None starts in this process, and spreads to all
    cores once the work has proved long enough. ``scheduler`` is the address of a running
    dask.distributed scheduler, which reruns the chunks of any worker that it loses.

    Function, chunks and answers must be picklable. An exception comes out at its chunk's turn;
    warnings do not travel. To stop early, close the generator.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"must be at least 1, not {jobs}", field="jobs")
    remaining = iter(chunks)
    if scheduler:
        yield from _on_cluster(function, remaining, scheduler)
        return
    if jobs is None:
        deadline = time.monotonic() + _WORTH_PROCESSES_S
        for chunk in remaining:
            yield function(chunk)
            if time.monotonic() > deadline:
                break
        jobs = usable_cores()
    first = list(islice(remaining, jobs))
    if len(first) > 1:
        yield from _on_processes(function, chain(first, remaining), len(first))
    else:
        yield from map(function, chain(first, remaining))


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _in_order(
    submit: Callable[[ChunkT], Any], chunks: Iterator[ChunkT], workers: Callable[[], int]
) -> Iterator[Any]:
    pending: deque[Any] = deque()
    while True:
        room = max(workers(), 1) * _CHUNKS_AHEAD_PER_WORKER - len(pending)
        pending.extend(map(submit, islice(chunks, max(room, 0))))
        if not pending:
            return
        yield pending.popleft().result()


def _on_processes(
    function: Callable[[ChunkT], AnswerT], chunks: Iterator[ChunkT], jobs: int
) -> Iterator[AnswerT]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    # Not fork: the progress bar, BLAS and Embree all have threads, whose locks a fork would copy.
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _prepare_worker)

    def submit(chunk: ChunkT) -> Any:
        # A process that this starts inherits the block, and so is safe while it starts up.
        _block_ctrl_c(True)
        try:
            return pool.submit(_unless_interrupted, function, chunk)
        finally:
            _block_ctrl_c(False)

    try:
        yield from _in_order(submit, chunks, lambda: jobs)
    except BrokenProcessPool:
        raise UnavailableError(
            "a worker process died. If memory ran out, use fewer jobs; a Python script that "
            'starts workers must do so under `if __name__ == "__main__":`'
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare_worker() -> None:
    """Leaves no worker behind after its parent is killed."""
    from multiprocessing import parent_process

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    signal.signal(signal.SIGINT, lambda *_: _interrupted.append(True))
    _block_ctrl_c(False)


def _unless_interrupted(function: Callable[[ChunkT], AnswerT], chunk: ChunkT) -> AnswerT:
    """Ctrl-C ends the work but not the worker, whose death mid-answer would hang the pool."""
    between_chunks = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        if _interrupted:
            raise KeyboardInterrupt
        return function(chunk)
    except KeyboardInterrupt:
        _interrupted.append(True)
        raise
    finally:
        signal.signal(signal.SIGINT, between_chunks)


def _block_ctrl_c(blocked: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if blocked else signal.SIG_UNBLOCK, [signal.SIGINT])


def _on_cluster(
    function: Callable[[ChunkT], AnswerT], chunks: Iterator[ChunkT], address: str
) -> Iterator[AnswerT]:
    from concurrent.futures import CancelledError

    try:
        import distributed
        from distributed.comm.core import CommClosedError
    except ImportError:
        raise UnavailableError(
            "--scheduler needs Dask: install the `dask` extra, or `pip install distributed`"
        ) from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {address}: {error}", field="scheduler") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_TIMEOUT_S)
            _require_same_version(client)
            yield from _in_order(
                lambda chunk: client.submit(_Task(function, chunk).run, pure=False),
                chunks,
                lambda: sum(client.nthreads().values()),
            )
        except (CancelledError, CommClosedError, TimeoutError, distributed.KilledWorker) as error:
            raise UnavailableError(f"the cluster at {address} did not finish: {error}") from None


def _require_same_version(client: Any) -> None:
    """Another version might give other results; none at all would give a traceback."""
    from importlib.metadata import version

    found = client.run(version, "impactport", on_error="return")
    try:
        found["the scheduler"] = client.run_on_scheduler(version, "impactport")
    except ImportError as error:
        found["the scheduler"] = error
    for machine, theirs in found.items():
        if theirs != __version__:
            has = theirs if isinstance(theirs, str) else "none"
            raise UnavailableError(f"{machine} needs impactport {__version__}, but has {has}")


class _Task:
    """Hides a chunk from Dask, which would search its lists and tuples for tasks of its own."""

    def __init__(self, function: Callable[[Any], Any], chunk: object) -> None:
        self.function = function
        self.chunk = chunk

    def run(self) -> Any:
        return self.function(self.chunk)
