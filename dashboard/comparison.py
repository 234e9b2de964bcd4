"""What each recovery adds to the plan that it replaces, and the verdict between two of them."""

from dataclasses import dataclass
from typing import Self

from dashboard.words import money
from solver import Plan, Recovery, Scenario, changes, figures
from solver.metrics import Changes, Figures
from solver.wording import counted, listed


@dataclass(frozen=True)
class Outcome:
    """One strategy's plan, measured against the baseline. `scenario` has the disruption applied."""

    strategy: str
    scenario: Scenario
    baseline: Plan
    recovery: Recovery
    plan: Plan
    before: Figures
    after: Figures
    changes: Changes

    @classmethod
    def of(cls, scenario: Scenario, baseline: Plan, recovery: Recovery | None, strategy: str) -> Self | None:
        """None while the strategy has no plan."""
        if recovery is None or strategy not in recovery.strategies:
            return None
        plan, disrupted = recovery.strategies[strategy], recovery.disruption.apply(scenario)
        before, after = figures(scenario, baseline), figures(disrupted, plan)
        return cls(strategy, disrupted, baseline, recovery, plan, before, after, changes(baseline, plan))

    @property
    def added_cost(self) -> float:
        return round(self.after.cost - self.before.cost, 2)

    def added(self, kind: str) -> float:
        return round(self.after.cost_by_kind[kind] - self.before.cost_by_kind[kind], 2)


def effect(outcome: Outcome) -> str:
    cost = outcome.added_cost
    return f"{'saves' if cost < 0 else 'adds'} {money(outcome.scenario, abs(cost))}" if cost else "adds no cost"


def verdict(layered: Outcome, rival: Outcome | None) -> str:
    """One sentence, whichever way it came out."""
    scenario, cost, moved = layered.scenario, layered.added_cost, len(layered.changes.moved)
    vessels = counted(moved, "vessel") if moved else "no vessel"
    ours = f"Layered adjustment {effect(layered)} and moves {vessels}"
    if rival is None:
        return f"{ours}."
    theirs, difference = len(rival.changes.moved), round(cost - rival.added_cost, 2)
    if not (cost or difference or moved or theirs):
        return "The plan absorbs this delay: no vessel moves and no cost is added."
    price = f"{money(scenario, abs(difference))} {'cheaper' if difference < 0 else 'dearer'} than"
    other = "full rescheduling" if rival.plan.status == "optimal" else "the best full rescheduling found"
    also = "also " if theirs == moved else ""
    return f"{ours}: {price if difference else 'the same cost as'} {other}, which {also}moves {theirs or 'none'}."


def why_cheaper(outcome: Outcome) -> str:
    """Why a delay made the plan cheaper, or nothing if it did not."""
    if outcome.added_cost >= 0:
        return ""
    extra_cranes = outcome.after.overload_hours or outcome.after.reserve_hours
    reasons = {
        "waiting": "there is less waiting, which counts from the new ETA",
        "lateness": f"{'extra crane work' if extra_cranes else 'the new order'} cures lateness that the plan had",
        "position": "vessels come closer to their preferred positions",
    }
    found = [reason for kind, reason in reasons.items() if outcome.added(kind) < 0]
    return f"The cost falls because {listed(found or ['less crane work is paid for'])}."
