"""Prove the optimum by solving groups of jobs apart, and merging only those whose plans collide.

Leaving jobs out can only make a problem easier, so the groups' optima add up to a lower bound on the whole.
Once the groups' plans stand together with no collision, they reach that bound and are the optimum.
Nothing here depends on the clock or on another thread, so a proof ends in the same plan on every run.
"""

import math
import os, time
from collections.abc import Callable
from dataclasses import dataclass

from solver.engine.budget import Budget
from solver.engine.collisions import combine
from solver.engine.heuristic import anneal, construct
from solver.engine.incumbent import Incumbent, Progress
from solver.engine.problem import Job, Problem, Stays, better
from solver.engine.windows import least_score

_ROUNDS_PER_JOB = int(os.environ.get("R", 5))


@dataclass(eq=False)
class Group:
    """`others` bounds, for each job, the score of the rest of the group. `hint` is where its parts wanted to lie."""

    problem: Problem
    state: Progress
    others: dict[str, float]
    hint: Stays | None = None


def prove(problem: Problem, first: Stays | None, best: Incumbent, budget: Budget, pause: Callable[[], None]) -> Stays | None:
    """The optimum, or None where time ran out or `best.bound` has become infinite: then there is no plan."""
    return _Proof(problem, first, best, budget, pause).run()


class _Proof:
    def __init__(self, problem: Problem, first: Stays | None, best: Incumbent, budget: Budget, pause: Callable[[], None]) -> None:
        self.problem, self.first, self.best, self.budget = problem, first, best, budget
        self.pause = pause
        self.solved: list[Group] = []
        self.waiting = [self._single(job) for job in problem.jobs]

    def run(self) -> Stays | None:
        first_score = self.problem.score(self.first)
        while True:
            if (bound := self._publish()) == math.inf:
                return None
            if not better(bound, first_score):
                return self.first
            stays, collisions = combine(self.problem, self._stays(self.solved))
            if not collisions and not self.waiting:
                return stays
            if collisions:
                self._merge(collisions)
                continue
            size = min(len(group.problem.jobs) for group in self.waiting)
            if size > 4:
                self._offer()
            for group in [group for group in self.waiting if len(group.problem.jobs) <= size]:
                self._solve(group)
                if not group.state.proven or group.state.stays is None:
                    self._publish()
                    self._offer()
                    return None
                self.waiting.remove(group)
                self.solved.append(group)

    def _single(self, job: Job) -> Group:
        return Group(self.problem.only([job]), Progress(None, math.inf, least_score(self.problem, job)), {job.id: 0})

    def _stays(self, groups: list[Group]) -> Stays:
        return {name: stay for group in groups for name, stay in (group.state.stays or group.hint or {}).items()}

    def _publish(self) -> float:
        bound = sum(group.state.bound for group in (*self.solved, *self.waiting))
        self.best.raise_bound(bound)
        return bound

    def _offer(self) -> None:
        self.best.offer(construct(self.problem, (self.first or {}) | self._stays(self.solved + self.waiting)))

    def _merge(self, collisions: list[list[str]]) -> None:
        family = {job.id: parts for group in self.solved for parts in [[group]] for job in group.problem.jobs}
        for names in collisions:
            parts = list(dict.fromkeys(group for name in names for group in family[name]))
            family.update((job.id, parts) for group in parts for job in group.problem.jobs)
        merged = {id(parts): parts for parts in family.values() if len(parts) > 1}
        if not merged:
            raise RuntimeError("a group's plan collides with itself")
        for parts in merged.values():
            bound = sum(part.state.bound for part in parts)
            others = {name: bound - part.state.bound + rest for part in parts for name, rest in part.others.items()}
            problem = self.problem.only(job for part in parts for job in part.problem.jobs)
            self.waiting.append(Group(problem, Progress(None, math.inf, bound), others, self._stays(parts)))
        gone = {part for parts in merged.values() for part in parts}
        self.solved = [group for group in self.solved if group not in gone]

    def _solve(self, group: Group) -> None:
        if self.budget.spent:
            return
        t0 = time.process_time()
        problem, state, b0 = group.problem, group.state, group.state.bound
        starts = [{job.id: self.first[job.id] for job in problem.jobs}] if self.first else []
        stays = min((*starts, construct(problem, group.hint or {})), key=problem.score)
        if stays is not None and len(problem.jobs) > 1:
            stays = anneal(problem, stays, _ROUNDS_PER_JOB * len(problem.jobs) ** 2, self.budget, state.bound)
        state.stays, state.score = stays, problem.score(stays)
        t1, s0 = time.process_time(), state.score

        def on_step() -> None:
            nonlocal offered
            if len(problem.jobs) > 6 and better(state.score, offered):
                offered = state.score
                self._offer()
            self._publish()
            self.pause()

        offered = math.inf
        if not state.proven:
            from solver.engine.exact import solve_exactly

            solve_exactly(problem, state, group.others, self.budget, on_step)
        if os.environ.get("V") and len(problem.jobs) > 1:
            print(
                "group", len(problem.jobs), b0, s0, state.score, round(t1 - t0, 2), round(time.process_time() - t1, 2)
            )
