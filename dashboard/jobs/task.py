"""A function call that can be sent to a worker."""

import hashlib
from collections.abc import Callable
from typing import Any

STOP = "stop"


class Task:
    """`function` must be importable, and take the keywords `on_progress` and `should_stop` as the solver's do.

    The arguments must pickle, and their `repr` must tell them apart: it is the key of the cache.
    """

    def __init__(self, function: Callable[..., Any], *args: Any, **keywords: Any) -> None:
        self.function, self.args, self.keywords = function, args, keywords
        call = (function.__module__, function.__qualname__, args, sorted(keywords.items()))
        self.key = hashlib.sha256(ascii(call).encode()).hexdigest()

    def run(self, on_progress: Callable[[Any], None], should_stop: Callable[[], bool]) -> Any:
        return self.function(*self.args, **self.keywords, on_progress=on_progress, should_stop=should_stop)
