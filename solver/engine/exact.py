"""Solve one group of jobs to the proven optimum."""

import os
from collections.abc import Callable, Mapping

from solver.engine.budget import Budget
from solver.engine.incumbent import Progress
from solver.engine.options import Options, size
from solver.engine.prices import Market
from solver.engine.problem import Problem
from solver.engine.sieve import sieve
from solver.engine.splitting import search
from solver.engine.windows import dearest, horizon, window

_SMALL = int(os.environ.get("SMALL", 60_000))
_LARGEST = 12_000_000  # numbers in memory; a group beyond it keeps the plan and the bound that it has
_D0, _DG = float(os.environ.get("D0", 0.06)), float(os.environ.get("DG", 2))


def solve_exactly(
    problem: Problem, state: Progress, others: Mapping[str, float], budget: Budget, on_step: Callable[[], None]
) -> None:
    """Improve `state` until it is proven or time is up. `others` bounds, for each job, the score of all the rest.

    The search is for plans up to a ceiling, which rises until one is found or the best known plan is reached. Under a
    ceiling a job can score at most the ceiling less `others`, which leaves it a window of hours and positions.
    """
    latest = horizon(problem)
    most = dearest(problem, latest)
    hour = max(1, *(max(job.waiting_rate + job.late_rate, job.position_rate) for job in problem.jobs))

    def raise_bound(bound: float) -> None:
        state.bound = max(state.bound, min(bound, state.score)) if bound <= most else state.score
        on_step()

    while not state.proven and not budget.spent:
        highest = min(state.score - 1, most)
        for ceiling in (highest, min(highest, round(2 * state.bound + 2 * hour))):
            windows = {job.id: window(problem, job, ceiling - others[job.id], latest) for job in problem.jobs}
            if size(problem, windows) <= _SMALL:
                break
        if size(problem, windows) > _LARGEST:
            return
        options = Options.within(problem, windows)
        market = sieve(Market(options), ceiling, budget, rounds=40, patience=2) if options.complete else None
        if os.environ.get("V"): print("  root", len(problem.jobs), ceiling, size(problem, windows), market and (round(market.bound, 1), len(market.options), len(market.options.start), round(market.best.prices[:market.cells].sum()), round(market.best.prices[market.cells:-1] @ market.fleet)))
        if market:
            raise_bound(market.bound)
            margin = max(_D0 * state.bound, hour / 3, 1)
            while not state.proven and state.bound <= ceiling:
                low = round(state.bound + margin)
                low = ceiling if low + margin > min(ceiling, state.score) or state.stays is None else low
                if os.environ.get("V"): print("  try", low, state.score, round(budget.left, 2))
                if not search(market, state, low, budget, raise_bound):
                    return
                raise_bound(low + 1)
                margin = _D0 * state.bound if _DG == 1 else margin * _DG
        raise_bound(ceiling + 1)
