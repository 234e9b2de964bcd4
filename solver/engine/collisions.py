"""Where stays that were planned apart cannot stand together."""

from collections import defaultdict

from solver.engine.problem import Job, Problem, Stays
from solver.engine.rail import number_gangs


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
    return _Fleet(problem, jobs, stays).settle()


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
    return found


class _Fleet:
    """Crane-hours as a flow from hours to jobs, with augmenting paths that lead a shortage to an hour with room."""

    def __init__(self, problem: Problem, jobs: list[Job], stays: Stays) -> None:
        self.problem, self.stays = problem, stays
        self.cranes = {job: dict(enumerate(stays[job.id].fleet, stays[job.id].start)) for job in jobs}
        self.reserve = {job: dict(enumerate(stays[job.id].reserve, stays[job.id].start)) for job in jobs}
        self.alongside: dict[int, list[Job]] = defaultdict(list)
        for job, hours in self.cranes.items():
            for hour in hours:
                self.alongside[hour].append(job)

    def settle(self) -> tuple[Stays, list[list[str]]]:
        collisions = []
        for hour, jobs in sorted(self.alongside.items()):
            if sum(self.reserve[job][hour] for job in jobs) > self.problem.reserve(hour):
                collisions.append([job.id for job in jobs if self.reserve[job][hour]])
            while self._room(hour) < 0:
                if stuck := self._relieve(hour):
                    collisions.append([job.id for short in stuck for job in self.alongside[short]])
                    break
        stays = {job.id: self.stays[job.id]._replace(fleet=tuple(c.values())) for job, c in self.cranes.items()}
        return stays, collisions

    def _room(self, hour: int) -> int:
        return self.problem.fleet(hour) - sum(self.cranes[job][hour] for job in self.alongside[hour])

    def _limits(self, job: Job, hour: int) -> tuple[int, int]:
        gang, spare = self.stays[job.id].gang, self.reserve[job][hour]
        least = 0 if hour in self.problem.outage_hours else gang or job.min_cranes
        return max(0, least - spare), (gang or job.max_cranes) - spare

    def _surplus(self, job: Job) -> bool:
        own, overload = sum(self.cranes[job].values()), self.stays[job.id].overload
        return own > overload and own + sum(self.reserve[job].values()) > self.problem.crane_hours(job, overload)

    def _relieve(self, short: int) -> list[int]:
        """Free one crane in an hour. If that cannot be done, return the full hours that stand in the way."""
        paths: dict[int, list[tuple[Job, int, int]]] = {short: []}
        queue = [short]
        for hour in queue:
            for job in self.alongside[hour]:
                if self.cranes[job][hour] <= self._limits(job, hour)[0]:
                    continue
                path = [*paths[hour], (job, hour, -1)]
                if self._surplus(job):
                    return self._shift(path)
                for other, cranes in self.cranes[job].items():
                    if other not in paths and cranes < self._limits(job, other)[1]:
                        paths[other] = [*path, (job, other, 1)]
                        if self._room(other) > 0:
                            return self._shift(paths[other])
                        queue.append(other)
        return queue

    def _shift(self, path: list[tuple[Job, int, int]]) -> list[int]:
        for job, hour, change in path:
            self.cranes[job][hour] += change
        return []
