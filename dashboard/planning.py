"""Keeps the Work's plan in step with the search for it, whichever screen is open."""

from dashboard import live, session
from dashboard.jobs.task import Task
from solver import plan

GROUP = "plan"


def replan() -> None:
    scenario, _ = session.work().checked()
    if scenario:
        live.forget(GROUP)
        session.update(pending=scenario)
        session.ask(now=None)  # the hour known and the depths tried belong to the old plan


def advance() -> None:
    """Take over the best plan so far. Until there is one, the plan before it stays."""
    work = session.work()
    if work.pending is None:
        if live.running(GROUP):
            live.forget(GROUP)
        return
    job = live.follow(GROUP, {GROUP: Task(plan, work.pending, time_limit=work.time_limit_s)})[GROUP]
    if job.value is not None:
        session.update(scenario=work.pending, plan=job.value)
    if not live.running(GROUP):
        session.update(pending=None)


def problems() -> tuple[str, ...]:
    """Why the entries as they now stand could not be planned."""
    job = live.jobs(GROUP).get(GROUP)
    return job.problems if job and job.problems and job.task.args[0] == session.work().checked()[0] else ()
