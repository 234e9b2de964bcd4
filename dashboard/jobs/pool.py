"""Warm worker processes. A solve keeps the interpreter busy, so each has a process to itself."""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, cast

WARM = 3  # a delay is answered by three jobs at once
MOST = max(16, 2 * (os.cpu_count() or 1))


class Worker:
    """The server's end of one worker process."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-m", "dashboard.jobs.worker"],
            cwd=Path(__file__).resolve().parents[2],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._orders = cast(IO[bytes], self.process.stdin)
        self._answers = cast(IO[bytes], self.process.stdout)

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def send(self, order: object) -> None:
        self._orders.write(pickle.dumps(order))
        self._orders.flush()

    def receive(self) -> tuple[str, Any]:
        return pickle.load(self._answers)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self._orders, self._answers):
            with suppress(OSError):
                stream.close()


class Pool:
    """Grows when all workers are busy, so that one planner's long solve never holds up another's."""

    def __init__(self, warm: int = WARM) -> None:
        self._warm = warm
        self._idle: deque[Worker] = deque()
        self._busy: set[Worker] = set()
        self._places = threading.Semaphore(MOST)
        self._lock = threading.Lock()

    @contextmanager
    def lease(self) -> Iterator[Worker]:
        """A worker for one task. If the block raises, the worker is replaced."""
        with self._places:
            with self._lock:
                while self._idle and not self._idle[-1].alive:
                    self._idle.pop().close()
                worker = self._idle.pop() if self._idle else Worker()
                self._busy.add(worker)
            try:
                yield worker
            except BaseException:
                worker.close()
                raise
            finally:
                self._release(worker)

    def _release(self, worker: Worker) -> None:
        with self._lock:
            self._busy.discard(worker)
            if worker.alive:
                self._idle.append(worker)
            while len(self._idle) > 2 * self._warm:
                self._idle.popleft().close()
            while len(self._idle) + len(self._busy) < self._warm:
                self._idle.appendleft(Worker())  # still loading, so the last to be chosen

    def close(self) -> None:
        with self._lock:
            self._warm = 0
            while self._idle:
                self._idle.pop().close()
            for worker in self._busy:
                worker.process.kill()
