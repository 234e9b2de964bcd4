"""Where a batch is solved: a `concurrent.futures` executor, and a way to tell its solves to stop."""

import os
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Protocol

import loky  # unlike the standard pool, it neither forks a threaded server nor runs the main script again
import psutil

from solver.errors import InputError

_IDLE_S = 900  # after which a local process ends, and gives back its memory
_CONNECT_S = 10
_NICER = 5  # another solve gets three quarters of a core that they share; any more, and a busy computer stalls a batch


class Workers(Protocol):
    @property
    def count(self) -> int:
        """How many points can be solved at once."""

    def executor(self) -> Executor: ...

    def stop_signal(self) -> AbstractContextManager[Callable[[], bool]]:
        """A test that can be sent to a worker, and that turns true there once the block is left."""


class ThisProcess:
    """One point at a time, with no process to start."""

    count = 1

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)

    def executor(self) -> Executor:
        return self._thread

    @contextmanager
    def stop_signal(self) -> Iterator[Callable[[], bool]]:
        left = threading.Event()
        try:
            yield left.is_set
        finally:
            left.set()


class Processes:
    """One on each core of this computer.

    `yielding` ones run at low priority, so that any other solve goes first, and keep one spare for a second batch.
    """

    def __init__(self, count: int | None = None, *, yielding: bool = False) -> None:
        self.count: int = count or loky.cpu_count()
        settling = {"initializer": _settle_in, "initargs": (os.getpid(), yielding)}
        self._pool = partial(loky.get_reusable_executor, self.count + yielding, timeout=_IDLE_S, **settling)

    def executor(self) -> Executor:
        """The same one each time, or a new one after a process has died."""
        return self._pool()

    @contextmanager
    def stop_signal(self) -> Iterator[Callable[[], bool]]:
        with tempfile.TemporaryDirectory(prefix="berthwise-batch-") as folder:
            yield partial(_is_gone, Path(folder))


class Cluster:
    """An existing Dask cluster, whose workers have Berthwise installed."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('To use a Dask cluster, install the extra first: pip install ".[dask]".') from None
        try:
            self.client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address} ({error}). Check the address.") from None

    @property
    def connected(self) -> bool:
        return self.client.status == "running"

    @property
    def count(self) -> int:
        if not self.connected:
            raise InputError("The connection to the Dask cluster is lost. Check its scheduler, then try again.")
        if count := len(self.client.nthreads()):
            return count
        raise InputError("The Dask cluster has no workers. Start some, then try again.")

    def executor(self) -> Executor:
        return self.client.get_executor(pure=False)

    @contextmanager
    def stop_signal(self) -> Iterator[Callable[[], bool]]:
        from distributed import Event

        left = Event(client=self.client)
        try:
            yield partial(_is_set, left.name)
        finally:
            if self.connected:
                left.set()


def choose(address: str | None, count: int | None = None, *, points: int) -> Workers:
    """The cluster at `address`, or else `count` local processes: by default one a core, and no more than `points`."""
    if address:
        return Cluster(address)
    if count is not None and count < 1:
        raise InputError(f"The number of workers must be 1 or more (got {count}).")
    count = min(points, count or loky.cpu_count())
    return Processes(count) if count > 1 else ThisProcess()


def _is_gone(folder: Path) -> bool:
    return not folder.exists()


def _is_set(name: str) -> bool:
    from distributed import Event

    return Event(name).is_set()


def _settle_in(parent: int, yielding: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops the batch
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    if yielding:
        import_module("solver.engine.highs")  # now, so that a planner does not wait for it at low priority
        _lower_priority()


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its pool."""
    while psutil.pid_exists(parent):
        time.sleep(1)
    os._exit(0)


def _lower_priority() -> None:
    process = psutil.Process()
    process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if sys.platform == "win32" else min(19, process.nice() + _NICER))
