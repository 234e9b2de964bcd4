"""The hours and positions that the model offers a job."""

import math
from bisect import bisect_right
from typing import NamedTuple

from solver.engine.problem import Job, Problem


class Window(NamedTuple):
    """No stay outside the window scores less than `outside`, which is infinite where none need be thought of."""

    last_start: int
    last_end: int
    first_position: int
    last_position: int
    outside: float = math.inf


def best_position(job: Job) -> int:
    return min(max(round(job.preferred), job.first_position), job.last_position)


def least_score(problem: Problem, job: Job) -> float:
    """What a job scores at least, whatever the others do."""

    def alone(position: int, start: int, hours: int) -> float:
        overload = problem.overload_for(job, job.max_cranes * hours)
        if overload > min(job.max_overload, job.max_cranes * hours):
            return math.inf
        return job.position_score(position) + job.time_score(start, start + hours) + problem.overload_rate * overload

    durations = range(problem.shortest(job, job.max_cranes), problem.shortest(job, job.max_cranes, False) + 1)
    least = min(alone(best_position(job), job.first_start, hours) for hours in durations)
    if job.was and job.was.start >= job.first_start:
        return min(least + 1, alone(job.was.position, job.was.start, len(job.was.fleet)))
    return least + (job.was is not None)


def longest(problem: Problem, job: Job, cranes: int, last_start: int) -> int:
    """The longest stay worth having with at least so many cranes.

    A vessel whose work is done can leave at no cost, unless leaving early would count as a move.
    """
    hours = problem.shortest(job, cranes, overloaded=False)
    for hour in sorted(problem.outage_hours):
        hours += job.first_start <= hour < last_start + hours
    return max(hours, len(job.was.fleet)) if job.was else hours


def window(problem: Problem, job: Job, allowance: float, reach: int) -> Window:
    """All stays that score at most `allowance` and berth within `reach` hours of the job's first chance."""
    first, hours, home = job.first_start, problem.shortest(job, job.max_cranes), best_position(job)
    at_home, on_time = job.position_score(home), job.time_score(first, first + hours)
    allowance = max(allowance, at_home + on_time) + 1e-3

    def from_hour(start: int) -> float:
        return at_home + job.time_score(start, start + hours)

    def until_hour(end: int) -> float:
        return at_home + job.time_score(max(first, end - most), end)

    def at(position: int) -> float:
        return on_time + job.position_score(position)

    latest = min(job.last_start, job.last_end - hours)
    last_start = first - 1 + bisect_right(range(first, min(latest, first + reach) + 1), allowance, key=from_hour)
    most = longest(problem, job, job.min_cranes, last_start)
    final = min(job.last_end, last_start + most)
    last_end = first - 1 + bisect_right(range(first, final + 1), allowance, key=until_hour)
    right = home - 1 + bisect_right(range(home, job.last_position + 1), allowance, key=at)
    left = home + 1 - bisect_right(range(home, job.first_position - 1, -1), allowance, key=at)
    outside = min(
        from_hour(last_start + 1) if last_start < latest else math.inf,
        until_hour(last_end + 1) if last_end < final else math.inf,
        at(right + 1) if right < job.last_position else math.inf,
        at(left - 1) if left > job.first_position else math.inf,
    )
    return Window(last_start, last_end, left, right, outside)
