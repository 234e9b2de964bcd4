"""Studies under way: batches of solves that share the server's low-priority workers and its finished points."""

import logging
import os
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from solver import InputError
from solver.whatif.batch import Batch
from solver.whatif.workers import Cluster, Processes, Workers

DASK = "BERTHWISE_DASK"
REMEMBERED = 5000


class Study:
    """`call` is a function of `solver.whatif` with all but its `batch`. Points arrive in `batch.found`."""

    def __init__(self, call: "partial[Any]", batch: Batch) -> None:
        self.call, self.batch = call, batch
        self.problems: tuple[str, ...] = ()
        self.ended = threading.Event()

    def answers(self, call: "partial[Any]") -> bool:
        return (self.call.func, self.call.args, self.call.keywords) == (call.func, call.args, call.keywords)


class Studies:
    """One for the whole server. It solves on local processes, or on the Dask cluster that BERTHWISE_DASK names."""

    def __init__(self) -> None:
        self._workers: Workers | None = None
        self._memory: dict[bytes, Any] = {}
        self._lock = threading.Lock()

    def start(self, call: "partial[Any]", abandoned: Callable[[], bool]) -> Study:
        study = Study(call, Batch(memory=self._memory, should_stop=abandoned))
        threading.Thread(target=self._run, args=(study,), daemon=True).start()
        return study

    def warm_up(self) -> None:
        """Start the local processes, so that the first study does not wait for them."""
        if self._workers is None and not os.environ.get(DASK):
            self._ready().executor().submit(int)

    def _run(self, study: Study) -> None:
        try:
            study.batch.workers = self._ready()
            study.call(batch=study.batch)
        except InputError as error:
            study.problems = error.problems
        except Exception as error:
            logging.exception("A study failed")
            study.problems = (f"The calculation failed ({type(error).__name__}). The finished points are kept.",)
        finally:
            study.ended.set()

    def _ready(self) -> Workers:
        with self._lock:
            for oldest in list(self._memory)[:-REMEMBERED]:
                del self._memory[oldest]
            if self._workers is None or (isinstance(self._workers, Cluster) and not self._workers.connected):
                address = os.environ.get(DASK)
                self._workers = Cluster(address) if address else Processes(yielding=True)
            return self._workers
