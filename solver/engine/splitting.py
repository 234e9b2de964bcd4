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
from solver.engine.options import Flags, Options
from solver.engine.prices import Market
from solver.engine.problem import better
from solver.engine.sieve import sieve, sifted

_SLOTS_PER_JOB = float(os.environ.get("LEAF", 5))
_NODES = int(os.environ.get("NODES", 100))
_GAIN = float(os.environ.get("GAIN", 0.03))
_ROUNDS = int(os.environ.get("IT", 25))
_MOST_OPEN = 300


@dataclass(order=True)
class _Part:
    """`stalls` counts the splits in a row that gained little. After `patience` of them, HiGHS gets a short try."""

    bound: float
    number: int
    market: Market = field(compare=False)
    stalls: int = field(default=0, compare=False)
    patience: int = field(default=int(os.environ.get("PAT", 4)), compare=False)
    tried: bool = field(default=False, compare=False)


def search(root: Market, state: Progress, ceiling: float, budget: Budget, on_bound: Callable[[float], None]) -> bool:
    """Put the best plan of a market, if it scores `ceiling` or less, in `state`. False if time runs out first."""
    numbers, parts = count(), list[_Part]()

    def sieved(market: Market, options: Options, parent: _Part) -> list[_Part]:
        half = market.narrowed(options)
        half.stride = float(os.environ.get("ST", 0.15))
        if not (left := sieve(half, ceiling, budget, _ROUNDS, patience=1)):
            return []
        stalled = left.bound - market.bound < _GAIN * (ceiling - market.bound) and len(left.options) > 0.7 * len(market.options)
        return [_Part(max(parent.bound, left.bound), next(numbers), left, stalled * (parent.stalls + 1), parent.patience, parent.tried)]

    diving = sieved(root, root.options, _Part(state.bound, 0, root, stalls=-1))
    while diving or parts:
        part = diving.pop() if diving else heapq.heappop(parts)
        on_bound(min(part.bound, parts[0].bound if parts else part.bound, ceiling))
        if budget.spent:
            return False
        ceiling, market, options = min(ceiling, state.score - 1), part.market, part.market.options
        if os.environ.get("V") == "2": print("  node", round(market.bound, 1), ceiling, len(market.options), len(market.options.start), len(parts))
        if part.bound > ceiling + 0.5:
            continue
        small = len(options.start) <= _SLOTS_PER_JOB * len(options.problem.jobs)
        if small or len(parts) > _MOST_OPEN or not (sides := _sides(market)):
            if not _finish(market, state, ceiling, budget, nodes=None):
                return False
            continue
        if market.short_of_cranes and not part.tried:  # then the model's own bound is as good, and quicker to branch on
            if _finish(market, state, ceiling, budget, _NODES):
                continue
            part.tried = True
        halves = sorted(half for side in sides for half in sieved(market, options.keeping(side), part))
        if any(half.stalls >= part.patience + (len(halves) == 1) for half in halves):
            if _finish(market, state, ceiling, budget, _NODES * part.patience // 4):
                continue
            for half in halves:
                half.stalls, half.patience = 0, 2 * part.patience
        diving = halves[:1]
        for half in halves[1:]:
            heapq.heappush(parts, half)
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


def _finish(market: Market, state: Progress, ceiling: float, budget: Budget, nodes: int | None) -> bool:
    if (options := sifted(market, ceiling)) is None:
        return True
    from solver.engine.highs import minimise  # Pyomo takes longer to import than an easy plan takes to prove
    from solver.engine.model import Model

    model = Model(options)
    if model.impossible:
        return True
    answer = minimise(model.pyomo, budget, ceiling + 1, nodes)
    if answer.found and better(score := options.problem.score(stays := model.stays()), state.score):
        state.stays, state.score = stays, score
    return answer.proven
