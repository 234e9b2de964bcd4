"""Improve a plan by solving the same model again for a few neighbouring jobs at a time."""

import math
import os
import random
from dataclasses import replace

from solver.engine.budget import Budget
from solver.engine.heuristic import anneal
from solver.engine.incumbent import Incumbent
from solver.engine.problem import Job, Problem, Stays, better
from solver.engine.windows import window


def improve(best: Incumbent, budget: Budget, seed: int = 0) -> None:
    """Offer better plans to `best` until the budget is spent."""
    from solver.engine.highs import minimise
    from solver.engine.model import Model

    problem, rng, size = best.problem, random.Random(seed), 6.0
    while not budget.spent and (stays := best.stays) is not None and better(best.bound, best.score):
        if rng.random() < float(os.environ.get("SA", 0.5)):
            part = _part(problem, stays, _neighbours(problem, stays, rng.randint(8, 20), rng), pin=False)
            own = {job.id: stays[job.id] for job in part.jobs}
            best.offer(stays | anneal(part, own, 150 * len(own), budget, seed=rng.getrandbits(32)))
            continue
        part = _part(problem, stays, _neighbours(problem, stays, round(size), rng), pin=True)
        windows = {}
        for job in part.jobs:
            allowance = problem.job_score(job, stays[job.id]) + 4 * (job.waiting_rate + job.late_rate)
            reach = stays[job.id].start - job.first_start + 12
            windows[job.id] = window(part, job, allowance, reach)._replace(outside=math.inf)
        model, turn = Model(part, windows), Budget.of(min(1.5, budget.left), budget.should_stop)
        if not model.impossible:
            if minimise(model.pyomo, turn, part.score(stays)).found:
                best.offer(stays | model.stays())
            size = min(max(3, size + (0.3 if turn.left > 1 else -0.7)), len(problem.jobs))


def _neighbours(problem: Problem, stays: Stays, count: int, rng: random.Random) -> list[Job]:
    """Jobs that lie near a dear one."""
    [centre] = rng.choices(problem.jobs, [problem.job_score(job, stays[job.id]) + 1e-9 for job in problem.jobs])
    hour = rng.uniform(centre.first_start, stays[centre.id].end)

    def distance(job: Job) -> float:
        stay = stays[job.id]
        return max(0, job.first_start - hour, hour - stay.end) + rng.random() * len(stay.fleet)

    return sorted(problem.jobs, key=distance)[:count]


def _part(problem: Problem, stays: Stays, free: list[Job], pin: bool) -> Problem:
    """The problem of the free jobs. With `pin`, jobs alongside with them keep their place and may trade cranes."""
    first, last = min(job.first_start for job in free), max(stays[job.id].end for job in free)
    rest = [job for job in problem.jobs if job not in free]
    near = [job for job in rest if pin and stays[job.id].start < last and stays[job.id].end > first][:12]
    part = problem.holding((job, stays[job.id]) for job in rest if job not in near)
    return replace(part, jobs=(*free, *(job.pinned(stays[job.id]) for job in near)))
