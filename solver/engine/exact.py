"""Solve one group of jobs to the proven optimum."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from solver.engine.budget import Budget
from solver.engine.problem import Job, Problem, Stays, better
from solver.engine.windows import Window, window

_PATIENCE_H = int(os.environ.get("K", 8))
_REACH_H = 48


@dataclass
class Progress:
    """The best stays so far, and a lower bound on the score, which is infinite where there is no plan."""

    stays: Stays | None
    score: float
    bound: float

    @property
    def proven(self) -> bool:
        return not better(self.bound, self.score)


def solve_exactly(
    problem: Problem, state: Progress, others: Mapping[str, float], budget: Budget, on_change: Callable[[], None]
) -> None:
    """Improve `state` until it is proven or time is up. `others` bounds, for each job, the score of all the rest.

    A job can score at most the best plan's score less `others`, and no stay beyond that is offered. Short of that,
    a job first gets a small window and the choice to go outside it, using no quay and no cranes, for the least that
    any stay out there can cost. That is a relaxation, so its bound holds for the whole problem. An optimum in which
    nobody goes outside is therefore the true one; otherwise those who did get wider windows.
    """
    from solver.engine.highs import minimise
    from solver.engine.model import Model

    widening = {job.id: 1 for job in problem.jobs}

    def offered(job: Job) -> Window:
        most = state.score - 1 - others[job.id]
        usual = _PATIENCE_H * (job.waiting_rate + job.late_rate) + job.time_score(job.first_start, job.first_start)
        usual = max(usual, job.position_rate * job.width)
        if state.stays:
            usual = max(usual, 1.5 * problem.job_score(job, state.stays[job.id]))
        reach = _REACH_H + (max(0, state.stays[job.id].start - job.first_start) if state.stays else 0)
        found = window(problem, job, min(most, widening[job.id] * (usual + 1)), widening[job.id] * reach)
        return found._replace(outside=math.inf) if found.outside > most + 0.5 else found

    def take_solution() -> None:
        stays = model.stays()
        if len(stays) == len(problem.jobs) and better(score := problem.score(stays), state.score):
            state.stays, state.score = stays, score
            on_change()

    def take_bound(bound: float) -> None:
        if better(state.bound, bound):
            state.bound = bound
            on_change()

    while not state.proven and not budget.spent:
        model = Model(problem, {job.id: offered(job) for job in problem.jobs})
        if model.impossible:
            state.bound = state.score
            return
        answer = minimise(model.pyomo, budget, state.score, on_solution=take_solution, on_bound=take_bound)
        inside = model.stays() if answer.found else {}
        if answer.found:
            take_solution()
        take_bound(answer.bound)
        if not answer.proven:
            return
        if not answer.found or len(inside) == len(problem.jobs):
            state.bound = state.score
        for name in widening.keys() - inside.keys():
            widening[name] *= 2
