"""Stand-ins for `map` that keep the order: on this machine's cores, or on a Dask cluster."""

import hashlib
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ... import checker
from ...checker.errors import InputError
from .turns import alone

BLOCKS_A_TASK, CONNECT_SECONDS, WORKER_SECONDS = 16, 10, 120


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_order(futures: Iterator[Any], window: Callable[[], int], wait: Callable[[Any], Any]) -> Iterator[Any]:
    pending: deque[Any] = deque()
    try:
        for future in futures:
            pending.append(future)
            if len(pending) >= window():
                yield wait(pending.popleft())
        while pending:
            yield wait(pending.popleft())
    finally:
        for future in pending:
            future.cancel()


@contextmanager
def threads(jobs: int) -> Iterator[Callable[..., Iterator[Any]]]:
    """A `map` for many calls. Threads serve, since both the screen and NumPy release the interpreter's lock."""

    def run(function: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        futures = (pool.submit(function, task) for task in tasks)
        return _in_order(futures, lambda: 4 * jobs, lambda future: future.result())

    pool = ThreadPoolExecutor(jobs)
    try:
        yield map if jobs == 1 else run
    finally:
        pool.shutdown(cancel_futures=True)


def thread_map(function: Callable[[Any], Any], tasks: Iterable[Any], jobs: int) -> Iterator[Any]:
    with threads(jobs) as run:
        yield from run(function, tasks)


def checker_digest() -> str:
    sources = sorted(Path(checker.__file__).parent.rglob("*.py"))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in sources).encode()).hexdigest()


@dataclass
class _Batch:
    """Some tasks in one parcel, which Dask does not look into."""

    function: Callable[[Any], Any]
    tasks: list[Any]
    digest: str

    def __call__(self) -> list[Any]:
        if checker_digest() != self.digest:
            raise InputError("a worker has another release of exactcg; install the same one on every machine")
        return [self.function(task) for task in self.tasks]


def cluster_map(function: Callable[[Any], Any], tasks: Iterable[Any], scheduler: str) -> Iterator[Any]:
    """Each worker screens and checks its blocks. Dask gives the blocks of a lost worker to another."""
    try:
        with alone():
            from distributed import Client, KilledWorker
            from distributed.client import FutureCancelledError
    except ImportError:
        raise InputError("a scheduler needs Dask: install exactcg with its `cluster` extra") from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {scheduler}: {error}") from None

    def wait(future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=WORKER_SECONDS)
            except TimeoutError:
                if not client.nthreads():
                    raise InputError(f"the Dask scheduler at {scheduler} has no workers") from None

    with client:
        stream, digest = iter(tasks), checker_digest()
        batches = iter(lambda: list(islice(stream, BLOCKS_A_TASK)), [])
        futures = (client.submit(_Batch(function, batch, digest), pure=False) for batch in batches)
        try:
            for results in _in_order(futures, lambda: 2 + 2 * sum(client.nthreads().values()), wait):
                yield from results
        except (OSError, ImportError, KilledWorker, FutureCancelledError) as error:
            raise InputError(f"the Dask cluster at {scheduler} failed: {error}") from None
