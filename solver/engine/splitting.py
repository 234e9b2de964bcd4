"""Split a market in two, again and again, until each part is ruled out or small enough for HiGHS.

The two halves of a split share out one job's options, so together they still hold every plan.
"""

import heapq
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from solver.engine.budget import Budget
from solver.engine.incumbent import Progress
from solver.engine.options import Flags
from solver.engine.prices import Market
from solver.engine.problem import better
from solver.engine.sieve import sieve, sifted

_SLOTS_PER_JOB = float(os.environ.get("LEAF", 5))
_MOST_STALLS = int(os.environ.get("STALL", 2))
_ROUNDS = int(os.environ.get("IT", 25))
_MOST_OPEN = 300


@dataclass(order=True)
class _Part:
    bound: float
    number: int
    market: Market = field(compare=False)
    stalls: int = field(compare=False)


def search(root: Market, state: Progress, ceiling: float, budget: Budget, on_bound: Callable[[float], None]) -> bool:
    """Put the best plan of a market, if it scores `ceiling` or less, in `state`. False if time runs out first."""
    numbers, parts = count(), list[_Part]()
    if not (start := sieve(root.narrowed(root.options), ceiling, budget, _ROUNDS, patience=1)):
        return True
    part: _Part | None = _Part(start.bound, next(numbers), start, 0)
    while part or parts:
        part = part or heapq.heappop(parts)
        on_bound(min(part.bound, parts[0].bound if parts else part.bound, ceiling))
        if budget.spent:
            return False
        ceiling, halves = min(ceiling, state.score - 1), []
        market = part.market
        small = len(market.options.start) <= _SLOTS_PER_JOB * len(market.options.problem.jobs)
        if market.bound > ceiling + 0.5:
            pass
        elif small or part.stalls >= _MOST_STALLS or len(parts) > _MOST_OPEN or not (sides := _sides(market)):
            if not _finish(market, state, ceiling, budget):
                return False
        else:
            for side in sides:
                half = market.narrowed(market.options.keeping(side))
                if left := sieve(half, ceiling, budget, _ROUNDS, patience=1):
                    stalled = left.bound - market.bound < 0.03 * (ceiling - market.bound)
                    stalled = stalled and len(left.options) > 0.7 * len(market.options)
                    halves.append(_Part(max(part.bound, left.bound), next(numbers), left, stalled * (part.stalls + 1)))
        part, *others = sorted(halves) or [None]
        for other in others:
            heapq.heappush(parts, other)
        if os.environ.get("V") == "2": print("  node", round(market.bound, 1), ceiling, len(market.options), len(market.options.start), len(parts))
    return True


def _sides(market: Market) -> tuple[Flags, Flags] | None:
    """Split where a job has wavered most between rounds, measured in section-hours."""
    options, choices = market.options, np.array(market.choices, float)
    start, end, left, right = choices.mean(0)
    wavering = choices[:, :3].std(0) * np.array([right - left, right - left, end - start])
    for flat in np.argsort(-wavering.ravel(), kind="stable"):
        which, job = divmod(int(flat), len(start))
        own, low = options.job == job, market.boxes[which] <= (start, end, left)[which][job]
        if (own & low).any() and (own & ~low).any():
            return ~own | low, ~own | ~low
    return None


def _finish(market: Market, state: Progress, ceiling: float, budget: Budget) -> bool:
    if (options := sifted(market, ceiling)) is None:
        return True
    from solver.engine.highs import minimise  # Pyomo takes longer to import than an easy plan takes to prove
    from solver.engine.model import Model

    model = Model(options)
    if model.impossible:
        return True
    answer = minimise(model.pyomo, budget, ceiling + 1)
    if answer.found and better(score := options.problem.score(stays := model.stays()), state.score):
        state.stays, state.score = stays, score
    return answer.proven
