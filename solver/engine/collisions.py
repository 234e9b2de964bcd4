"""Where stays that were planned apart cannot stand together."""

from solver.engine.flow import CraneFlow
from solver.engine.problem import Job, Problem, Stays
from solver.engine.rail import number_gangs

_CROWD = 60  # so many at once are merged whole, not compared pair by pair


def combine(problem: Problem, stays: Stays) -> tuple[Stays, list[list[str]]]:
    """The stays with cranes handed round at no cost where that settles a shortage, and the sets of jobs that collide.

    With no collision left, the stays are a valid plan for the jobs that they cover.
    """
    jobs = [job for job in problem.jobs if job.id in stays]
    if collisions := _overlaps(jobs, stays):
        return stays, collisions
    if problem.max_moved is not None:
        moved = [job.id for job in jobs if job.moves(stays[job.id])]
        if len(moved) > problem.max_moved:
            return stays, [moved]
    if problem.fixed_cranes:
        stays, collisions = number_gangs(problem, stays)
        if collisions:
            return stays, collisions
    flow = CraneFlow(problem, stays)
    for hour in sorted(flow.alongside):
        short = [job for full in flow.settle(hour) for job in flow.alongside[full]]
        collisions += [[job.id for job in some] for some in (flow.on_reserve(hour), short) if some]
    return flow.stays(), collisions


def _overlaps(jobs: list[Job], stays: Stays) -> list[list[str]]:
    found: list[list[str]] = []
    alongside: list[Job] = []
    for job in sorted((job for job in jobs if stays[job.id].fleet), key=lambda job: stays[job.id].start):
        stay = stays[job.id]
        alongside = [other for other in alongside if stays[other.id].end > stay.start]
        found += [
            [other.id, job.id]
            for other in alongside
            if -job.width < stay.position - stays[other.id].position < other.width
        ]
        alongside.append(job)
        if len(alongside) > _CROWD and found:
            found.append([other.id for other in alongside])
            alongside = [job]
    return found
