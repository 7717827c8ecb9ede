"""The orbits of one command, in shares on an executor.

A share is the whole command with a range of its orbits. What happens to an orbit depends on that
orbit alone, so a share gives the same bits wherever and however often it runs.
"""

from __future__ import annotations

import uuid
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _dmap
from ._errors import ComputationError, InputError, warn
from ._progress import Watch

if TYPE_CHECKING:
    from ._model import Model

# A smaller share leaves vector lanes empty, and a larger one leaves workers idle at the end.
FEWEST_ORBITS = 64
MOST_ORBITS = 4096
USUAL_SHARES = 32
POLL = 0.1

# The jobs whose caller has left. Shares on threads of this process see that, and stop.
_abandoned: set[str] = set()


class Client(Protocol):
    """What Dask's `Client` has."""

    def get_executor(self) -> Any: ...


Workers: TypeAlias = Executor | Client


def executor_of(workers: Workers) -> Executor:
    executor: Executor = workers.get_executor() if hasattr(workers, "get_executor") else workers
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise InputError(
            f"`executor` is a concurrent.futures.Executor or Dask's Client, not {workers!r}"
        )
    return executor


@dataclass(frozen=True)
class Job:
    """All that a worker needs."""

    model: Model
    words: Sequence[str]
    threads: int | None
    version: str = _dmap.VERSION
    key: str = field(default_factory=lambda: uuid.uuid4().hex)


def run_share(job: Job, first: int, end: int) -> bytes:
    if job.version != _dmap.VERSION:
        raise ComputationError(f"a worker has dmap {_dmap.VERSION}, and the caller {job.version}")

    def watch(*_: object) -> None:
        if job.key in _abandoned:
            raise ComputationError("the caller has left")

    return job.model._system.share(job.words, (first, end), job.threads, watch)


def gather(executor: Executor, job: Job, watch: Watch, count: int) -> bytes:
    """The outcomes of `count` orbits, in order."""
    size = min(max(-(-count // USUAL_SHARES), FEWEST_ORBITS), MOST_ORBITS)
    shares = {first: min(first + size, count) for first in range(0, count, size)}
    pending: dict[Future[bytes], int] = {}
    outcomes: dict[int, bytes] = {}
    try:
        try:
            for first, end in shares.items():
                pending[executor.submit(run_share, job, first, end)] = first
        except BrokenExecutor:
            pass
        while pending:
            for future in wait(pending, POLL, FIRST_COMPLETED).done:
                first = pending.pop(future)
                if not is_lost(future.exception()):
                    outcomes[first] = future.result()
            watch(sum(shares[first] - first for first in outcomes), count, "orbits")
    except BaseException:
        _abandoned.add(job.key)
        for future in pending:
            future.cancel()
        raise
    if lost := [first for first in shares if first not in outcomes]:
        warn([f"workers were lost, so {len(lost)} of {len(shares)} shares run in this process"])
        for first in lost:
            outcomes[first] = run_share(job, first, shares[first])
            watch(sum(shares[first] - first for first in outcomes), count, "orbits")
    return b"".join(outcomes[first] for first in shares)


def is_lost(error: BaseException | None) -> bool:
    """A process pool does not outlive a worker. Dask tries others, and then gives up like this."""
    return isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker"
