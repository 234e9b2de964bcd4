"""Progress and Ctrl-C while a solve runs."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def watched() -> Iterator[dict[str, Any]]:
    """The hooks to pass to `plan` or `recover`.

    Ctrl-C asks the solve to stop, and is raised once it has: an exception thrown through HiGHS would leave Pyomo's
    capture of the console in place.
    """
    stop = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield {"should_stop": stop.is_set}
    finally:
        signal.signal(signal.SIGINT, before)
        if stop.is_set():
            raise KeyboardInterrupt
