"""Among plans of equal cost, the one that a planner would draw.

With berthing hours and positions kept, and in this order: a vessel that has not moved keeps its planned cranes,
none stays after its work is done, none has needless cranes, and counts hold steady or fall rather than flicker.
"""

from collections.abc import Iterator

from solver.engine.board import Board
from solver.engine.budget import Budget
from solver.engine.problem import Job, Problem, Stay, Stays, chained


def tidy(problem: Problem, stays: Stays, budget: Budget | None = None) -> Stays:
    """Tidy each stay by itself. Given a budget, also let the jobs that share scarce cranes trade them."""
    stays, untidy = _one_by_one(problem, stays)
    if budget is None or problem.fixed_cranes or not untidy:
        return stays
    from solver.engine.steady import steady

    hours = {hour for job in untidy for hour in range(stays[job.id].start, stays[job.id].end)}
    involved = [job for job in problem.jobs if not hours.isdisjoint(range(stays[job.id].start, stays[job.id].end))]
    rest = problem.holding((job, stays[job.id]) for job in problem.jobs if job not in involved)
    for jobs in chained((stays[job.id].start, stays[job.id].end, job) for job in involved):
        if not budget.spent:
            stays |= steady(rest.only(jobs), stays, budget)
    return _one_by_one(problem, stays)[0]


def _one_by_one(problem: Problem, stays: Stays) -> tuple[Stays, list[Job]]:
    """The tidied stays, and the jobs that could not have the cranes they would have had alone."""
    board = Board(problem)
    for job in problem.jobs:
        board.put(job, _trimmed(problem, job, stays[job.id]))
    untidy = sorted(problem.jobs, key=lambda job: (job.moves(stays[job.id]), stays[job.id].start))
    while True:
        changed, waiting, untidy = False, untidy, []
        for job in waiting:
            stay = board.take(job)
            options = list(_wishes(problem, job, stay))
            neat = next((fit for wish in options if (fit := board.fitting(job, wish))), stay)
            board.put(job, neat)
            changed |= neat != stay
            if not options or neat != options[0]:
                untidy.append(job)
        if not changed:
            return board.stays, untidy


def _stays_put(job: Job, stay: Stay) -> bool:
    return job.was is not None and not job.moves(stay)


def _wishes(problem: Problem, job: Job, stay: Stay) -> Iterator[Stay]:
    """Neat ways to work the same stay that cost no more, the best first."""
    if job.was and _stays_put(job, stay) and problem.job_score(job, job.was) <= problem.job_score(job, stay):
        yield job.was
    most, need = stay.gang or job.max_cranes, problem.crane_hours(job, stay.overload)
    shortest = len(stay.fleet) if _stays_put(job, stay) else max(not job.alongside, -(-need // most))
    for hours in range(shortest, len(stay.fleet) + 1):
        fleet = (most,) * hours if stay.gang else _level(max(need, job.min_cranes * hours), hours, job)
        yield stay._replace(fleet=fleet, reserve=(0,) * hours)


def _level(crane_hours: int, hours: int, job: Job) -> tuple[int, ...]:
    """Counts that add up to `crane_hours` and drop once at most, as late as they can."""
    if not hours:
        return ()
    peak = -(-crane_hours // hours)
    excess = peak * hours - crane_hours
    drop = max((n for n in range(1, peak - job.min_cranes + 1) if excess % n == 0), default=1)
    return (peak,) * (hours - excess // drop) + (peak - drop,) * (excess // drop)


def _trimmed(problem: Problem, job: Job, stay: Stay) -> Stay:
    """The stay without the hours and cranes that its work does not need."""
    if stay == job.was:
        return stay
    fleet, reserve = list(stay.fleet), list(stay.reserve)
    overload = min(stay.overload, problem.overload_for(job, sum(fleet) + sum(reserve)))
    need = problem.crane_hours(job, overload)

    def can_spare(own: int, spare: int) -> bool:
        return sum(fleet) - own >= overload and sum(fleet) + sum(reserve) - own - spare >= need

    while not _stays_put(job, stay) and len(fleet) > (not job.alongside) and can_spare(fleet[-1], reserve[-1]):
        del fleet[-1], reserve[-1]
    for cranes, step in () if stay.gang else ((reserve, (0, 1)), (fleet, (1, 0))):
        for index in reversed(range(len(fleet))):
            least = problem.least_cranes(job, stay.start + index)
            while cranes[index] and fleet[index] + reserve[index] > least and can_spare(*step):
                cranes[index] -= 1
    return stay._replace(fleet=tuple(fleet), reserve=tuple(reserve), overload=overload)
