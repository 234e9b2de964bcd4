"""Share scarce cranes steadily among stays whose place is settled. tidy.py gives the order of wishes."""

from collections import defaultdict
from itertools import pairwise

from pyomo.core import quicksum

from solver.engine.budget import Budget
from solver.engine.highs import minimise
from solver.engine.linear import Linear, Term, solved
from solver.engine.problem import Job, Problem, Stay, Stays

_RECRANED, _BELOW_MINIMUM, _HOUR, _CRANE, _RISE = 3000, 600, 300, 30, 8
_NODES = 30


def steady(problem: Problem, stays: Stays, budget: Budget) -> Stays:
    """New crane counts for the problem's jobs, with no more overload or reserve than they have; {} if none is found."""
    model = Linear()
    parts = {job: _Counts(model, problem, job, stays[job.id]) for job in problem.jobs}
    fleet, reserve = defaultdict(list), defaultdict(list)
    for part in parts.values():
        for hour, (own, spare) in enumerate(zip(part.fleet, part.reserve, strict=True), part.stay.start):
            fleet[hour].append(own)
            reserve[hour].append(spare)
    for hour in fleet:
        model.require(quicksum(fleet[hour]) <= problem.fleet(hour))
        model.require(quicksum(reserve[hour]) <= problem.reserve(hour))
    model.minimise(quicksum(part.score for part in parts.values()))
    answer = minimise(model.pyomo, budget, nodes=_NODES, gap=_RISE - 1)
    return {job.id: part.solution() for job, part in parts.items()} if answer.found else {}


class _Counts:
    def __init__(self, model: Linear, problem: Problem, job: Job, stay: Stay) -> None:
        self.stay, hours = stay, range(stay.start, stay.end)
        was = None if job.moves(stay) else job.was
        need = problem.crane_hours(job, stay.overload)
        certain = len(hours) if was else max(1, -(-need // job.max_cranes))
        self.there: list[Term] = [1 if index < certain else model.variable() for index in range(len(hours))]
        self.fleet = [model.variable(job.max_cranes) for _ in hours]
        self.reserve = [model.variable(problem.reserve(hour)) if any(stay.reserve) else 0 for hour in hours]
        cranes = [own + spare for own, spare in zip(self.fleet, self.reserve, strict=True)]
        self.score = _HOUR * quicksum(self.there) + _CRANE * quicksum(cranes)
        model.require(quicksum(cranes) >= need)
        model.require(quicksum(self.fleet) >= stay.overload)
        model.require(quicksum(self.reserve) <= sum(stay.reserve))
        for hour, count, there in zip(hours, cranes, self.there, strict=True):
            lacking = model.variable(job.min_cranes) if hour in problem.outage_hours else 0
            model.require(count + lacking >= job.min_cranes * there)
            model.require(count <= job.max_cranes * there)
            self.score += _BELOW_MINIMUM * lacking
        for sooner, later in pairwise(self.there):
            model.require(later <= sooner)
        for sooner, later in pairwise(cranes):
            rise = model.variable(job.max_cranes)
            model.require(rise >= later - sooner)
            self.score += _RISE * rise
        if cranes:
            self.score += cranes[0]
        if was and was.overload == stay.overload:
            changed = model.variable()
            for count, planned in zip(self.fleet + self.reserve, was.fleet + was.reserve, strict=True):
                model.require(count >= planned * (1 - changed))
                model.require(count <= planned + (job.max_cranes - planned) * changed)
            self.score += _RECRANED * changed

    def solution(self) -> Stay:
        hours = sum(map(solved, self.there))
        fleet, reserve = (tuple(map(solved, counts[:hours])) for counts in (self.fleet, self.reserve))
        return self.stay._replace(fleet=fleet, reserve=reserve)
