"""Progress and Ctrl-C while a solve runs."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solver.cli.output import warn


@contextmanager
def watched(doing: str) -> Iterator[Callable[[], bool]]:
    """Tell a person at the terminal what is going on, and give the `should_stop` for `plan` or `recover`.

    Ctrl-C asks the solve to stop, and is raised once it has: an exception thrown through HiGHS would leave Pyomo's
    capture of the console in place.
    """
    if sys.stderr.isatty():
        warn(f"{doing} ... (Ctrl-C stops)")
    stop = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop.is_set
    finally:
        signal.signal(signal.SIGINT, before)
        if stop.is_set():
            raise KeyboardInterrupt
