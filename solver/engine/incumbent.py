"""The best plan and the best bound so far, shared by the threads of one search."""

import math
import threading
from collections.abc import Callable

from solver.engine.problem import Problem, Stays, better, chained


class Incumbent:
    def __init__(self, problem: Problem, on_change: Callable[["Incumbent"], None]) -> None:
        self.problem, self.on_change = problem, on_change
        self.stays: Stays | None = None
        self.score = math.inf
        self.bound = 0.0
        self._lock = threading.RLock()

    def offer(self, stays: Stays | None) -> None:
        """Take from a valid plan each period in which it is better."""
        if stays is None:
            return
        with self._lock:
            for candidate in (splice(self.problem, self.stays, stays) if self.stays else stays, stays):
                if self.problem.allows_moves(candidate) and better(score := self.problem.score(candidate), self.score):
                    self.stays, self.score = candidate, score
                    self.on_change(self)

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            if bound > self.bound:
                self.bound = bound
                self.on_change(self)


def splice(problem: Problem, old: Stays, new: Stays) -> Stays:
    """The better of two valid plans in each period in which they differ.

    The periods share no hour, so in every hour the result is one of the two plans, and it is valid too.
    """
    pairs = [(job, old[job.id], new[job.id]) for job in problem.jobs if old[job.id] != new[job.id]]
    stays = dict(old)
    for jobs in chained((min(a.start, b.start), max(a.end, b.end), job) for job, a, b in pairs):
        part = problem.only(jobs)
        if better(part.score(new), part.score(old)):
            stays.update((job.id, new[job.id]) for job in jobs)
    return stays
