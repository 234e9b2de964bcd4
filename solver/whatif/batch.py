"""Many independent solves, with progress, cancelling and a memory of those that are finished."""

import hashlib
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from functools import partial
from typing import Any, TypeVar

from solver.errors import InputError
from solver.whatif.workers import ThisProcess, Workers

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

_LOOK_EVERY_S = 0.2
_ONE_AT_A_TIME = threading.Lock()  # a Dask worker may have several threads, whose solves would use up each other's time


class Batch:
    """A point is a `partial` that pickles and takes `should_stop`. Its `repr` is its name in `memory`.

    Another thread may read `found`, `refused` and `total` while the batch runs, and may call `cancel`.
    """

    def __init__(
        self,
        workers: Workers | None = None,
        *,
        memory: dict[bytes, Any] | None = None,
        on_point: Callable[["Batch"], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        self.workers = workers or ThisProcess()
        self.found: dict[Any, Any] = {}
        self.refused: dict[Any, tuple[str, ...]] = {}
        self.total, self.cancelled = 0, False
        self._memory = {} if memory is None else memory
        self._on_point, self._should_stop = on_point, should_stop

    @property
    def finished(self) -> int:
        return len(self.found) + len(self.refused)

    def cancel(self) -> None:
        """Drop the points that are under way or waiting. Those that are finished stay."""
        self.cancelled = True

    def run(self, points: Mapping[K, "partial[T]"]) -> dict[K, T]:
        """The results, in the order given. A point that raises InputError goes to `refused`, with its sentences.

        The executor is never handed more points than it has workers, so batches that share it take turns.
        """
        self.total += len(points)
        waiting, tried_twice = deque(points), set()
        running: dict[Future[T], tuple[K, bytes]] = {}
        with self.workers.stop_signal() as stopped:
            while (waiting or running) and not self._stopping():
                room = self.workers.count
                while waiting and len(running) < room:
                    key = waiting.popleft()
                    name = hashlib.sha256(ascii(points[key]).encode()).digest()
                    if (known := self._memory.get(name)) is None:
                        running[self.workers.executor().submit(_solve, points[key], stopped)] = key, name
                    else:
                        self.found[key] = known
                for future in wait(running, _LOOK_EVERY_S, FIRST_COMPLETED).done:
                    key, name = running.pop(future)
                    if isinstance(future.exception(), BrokenExecutor) and key not in tried_twice:
                        tried_twice.add(key)
                        waiting.appendleft(key)
                    else:
                        self._keep(key, name, future)
        for future in running:
            future.cancel()
        return {key: self.found[key] for key in points if key in self.found}

    def _stopping(self) -> bool:
        if self._should_stop and self._should_stop():
            self.cancel()
        return self.cancelled

    def _keep(self, key: Hashable, name: bytes, future: Future[Any]) -> None:
        try:
            self.found[key] = self._memory[name] = future.result()
        except InputError as error:
            self.refused[key] = error.problems
        if self._on_point:
            self._on_point(self)


def _solve(point: "partial[T]", stopped: Callable[[], bool]) -> T:
    """Runs on a worker. A search asks very often whether to stop, and asking may cross a network."""
    answer, asked = False, time.monotonic()

    def should_stop() -> bool:
        nonlocal answer, asked
        if not answer and time.monotonic() - asked > _LOOK_EVERY_S:
            answer, asked = stopped(), time.monotonic()
        return answer

    with _ONE_AT_A_TIME:
        return point(should_stop=should_stop)
