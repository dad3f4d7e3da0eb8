"""Runs a function over many items, here or on a cluster. A worker's death costs at most the item that killed it."""

import multiprocessing
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from typing import Any, TypeVar

from bim_bridge.model import InputError, Problem

T = TypeVar("T")
R = TypeVar("R")
Failed = Callable[[T, str], R]

_DIED = "its worker died each time that it was tried; it may have crashed, been killed or run out of memory"
_TRIES = 2
_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.05


def on_processes(
    work: Callable[[T], R], items: Sequence[T], lost: Callable[[T], R], workers: int, failed: Failed[T, R] | None = None
) -> Iterator[R]:
    """Each worker is a pool of one, since a death breaks a whole pool and hides whose item caused it.

    ``failed`` answers for an item that its worker did not finish, given the cause; by default ``lost`` does.
    """
    waiting = [(item, 1) for item in reversed(items)]
    idle = [_worker() for _ in range(workers)]
    busy: dict[Future[R], tuple[ProcessPoolExecutor, T, int]] = {}
    try:
        while waiting or busy:
            while waiting and idle:
                pool, (item, attempt) = idle.pop(), waiting.pop()
                busy[_submit(pool, work, item)] = pool, item, attempt
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                pool, item, attempt = busy.pop(future)
                error = future.exception()
                died = isinstance(error, BrokenExecutor)
                idle.append(_worker() if died else pool)
                if died and attempt < _TRIES:
                    waiting.append((item, attempt + 1))
                elif error is None:
                    yield future.result()
                else:
                    yield failed(item, _DIED if died else fault(error)) if failed else lost(item)
    finally:
        for pool in (*idle, *(entry[0] for entry in busy.values())):
            pool.shutdown(wait=not busy, cancel_futures=True)


def fault(error: BaseException) -> str:
    return f"an internal error ({type(error).__name__}: {error})"


def _worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def _submit(pool: ProcessPoolExecutor, work: Callable[[T], R], item: T) -> Future[R]:
    try:
        return pool.submit(work, item)
    except BrokenExecutor as error:  # it died while idle
        failed: Future[R] = Future()
        failed.set_exception(error)
        return failed


def on_cluster(
    work: Callable[[T], R],
    items: Sequence[T],
    lost: Callable[[T], R],
    address: str,
    patience: float = 60.0,
    failed: Failed[T, R] | None = None,
) -> Iterator[R]:
    """The scheduler gives a dead worker's items to another, and gives up on one that kills several.

    All that is left is lost once the cluster has had no worker for ``patience`` seconds.
    """
    try:
        import distributed
    except ImportError:
        raise InputError(
            Problem(None, "--scheduler needs dask", "Install bim-bridge with its cluster extra.")
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=patience)
    except (OSError, ValueError, RuntimeError) as error:
        cause = f"no scheduler with a worker answers at {address} ({error})"
        raise InputError(Problem(None, cause, "Start one, or leave --scheduler out.")) from None
    with client:
        busy: dict[Any, T] = {}
        waiting, attended = deque(items), time.monotonic()
        while waiting or busy:
            threads = _threads(client)
            if threads:
                attended = time.monotonic()
            elif time.monotonic() - attended > patience:
                yield from map(lost, (*busy.values(), *waiting))
                return
            while waiting and len(busy) < 3 * threads:
                item = waiting.popleft()
                busy[client.submit(work, item, pure=False)] = item
            time.sleep(_POLL_SECONDS)
            for future in [future for future in busy if future.done()]:
                item = busy.pop(future)
                if future.status == "finished":
                    yield future.result()
                elif future.status == "error" and failed:
                    raised = future.exception()
                    yield failed(item, _DIED if isinstance(raised, distributed.KilledWorker) else fault(raised))
                else:
                    yield lost(item)


def _threads(client: Any) -> int:
    """The threads of all the workers; none if the scheduler has gone."""
    try:
        return sum(client.nthreads().values()) if client.status == "running" else 0
    except (OSError, RuntimeError):
        return 0
