"""Jobs: tasks under way, and a cache of those that ran to their end."""

import logging
import pickle
import threading
import time
from collections import OrderedDict
from contextlib import suppress
from typing import Any

from dashboard.jobs.pool import Pool, Worker
from dashboard.jobs.task import STOP, Task

CACHED = 256
STOP_GRACE_S = 5


class Job:
    """`value` is the best result so far, and final once `done`. `version` counts every piece of news."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.value: Any = None
        self.problems: tuple[str, ...] = ()
        self.stopped = False
        self.version = 0
        self._started = time.monotonic()
        self._finished = threading.Event()
        self._worker: Worker | None = None
        self._lock = threading.Lock()

    @property
    def done(self) -> bool:
        return self._finished.is_set()

    @property
    def seconds(self) -> float:
        """The time since it was submitted."""
        return time.monotonic() - self._started

    def wait(self, seconds: float) -> bool:
        return self._finished.wait(max(0, seconds))

    def stop(self) -> None:
        """End early and keep the best so far. A task that does not listen has its worker ended."""
        with self._lock:
            if self.done or self.stopped:
                return
            self.stopped = True
            if self._worker:
                with suppress(OSError):
                    self._worker.send(STOP)
                timer = threading.Timer(STOP_GRACE_S, self._kill)
                timer.daemon = True
                timer.start()

    def _kill(self) -> None:
        with self._lock:
            if self._worker:
                self._worker.process.kill()

    def run_on(self, worker: Worker) -> None:
        try:
            with self._lock:
                if self.stopped:
                    return
                self._worker = worker
                worker.send(self.task)
            kind = "progress"
            while kind == "progress":
                kind, content = worker.receive()
                if kind == "error":
                    self.problems = content
                else:
                    self.value = content
                    self.version += 1
        finally:
            with self._lock:
                self._worker = None

    def finish(self) -> None:
        self._finished.set()
        self.version += 1


class Runner:
    """One for the whole server. Browsers share finished results, but never a job: each can stop only its own."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._results: OrderedDict[str, Any] = OrderedDict()
        self._lock = threading.Lock()

    def submit(self, task: Task) -> Job:
        job = Job(task)
        with self._lock:
            if task.key in self._results:
                self._results.move_to_end(task.key)
                job.value = self._results[task.key]
                job.finish()
                return job
        threading.Thread(target=self._run, args=(job,), daemon=True).start()
        return job

    def _run(self, job: Job) -> None:
        try:
            self._attempt(job)
            if not (job.stopped or job.problems):
                with self._lock:
                    self._results[job.task.key] = job.value
                    if len(self._results) > CACHED:
                        self._results.popitem(last=False)
        except Exception as error:
            logging.exception("A job could not be run")
            job.problems = (f"The calculation could not be started ({type(error).__name__}). Your entries are kept.",)
        finally:
            job.finish()

    def _attempt(self, job: Job) -> None:
        """Run the job, and once more on another worker if the first one dies."""
        for _ in range(2):
            with suppress(EOFError, OSError, pickle.UnpicklingError), self._pool.lease() as worker:
                job.run_on(worker)
                return
        job.problems = ("The calculation was cut off twice, perhaps for lack of memory. Your entries are kept.",)
