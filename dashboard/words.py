"""Plans and their differences in a planner's words. All of it is plain text."""

import math

from solver import Call, Plan, Scenario
from solver.wording import counted, listed

STRATEGY_NAMES = {
    "layered": "Layered adjustment",
    "reschedule": "Full rescheduling",
    "reschedule_boosted": "Full rescheduling",
    "next_gap": "Next free gap",
    "push_back": "Push back",
}
COST_NAMES = {
    "position": "Off position",
    "waiting": "Waiting",
    "lateness": "Leaving late",
    "overload": "Overload",
    "reserve": "Reserve cranes",
}


def amount(value: float, *, signed: bool = False) -> str:
    """'1,200', '0.25', and with a sign '+1,200', '−300' or '0'."""
    digits = f"{abs(value):,.2f}".removesuffix(".00")
    return digits if digits == "0" else ("−" if value < 0 else "+" if signed else "") + digits


def money(scenario: Scenario, value: float, *, signed: bool = False) -> str:
    return f"{amount(value, signed=signed)} {scenario.currency}"


def quality(scenario: Scenario, plan: Plan) -> str:
    """How good a plan is proven to be. A recovery's is in money, as it is read beside its added cost."""
    where = "" if plan.depth is None else " at this depth"
    if plan.status == "optimal":
        return f"Best possible{where}"
    if not plan.bound or not 0 < plan.bound < plan.cost:
        return "Valid, not proven best"
    gap = plan.cost - plan.bound
    if plan.added_cost is None and gap <= plan.bound / 4:
        return f"Within {math.ceil(round(100 * gap / plan.bound, 6))}% of best possible"
    return f"Within {money(scenario, math.ceil(gap))} of best possible{where}"


def levers(scenario: Scenario, allowed: bool) -> str:
    """The crane levers that a side may use."""
    terminal = scenario.terminal
    some = [f"overload (+{terminal.overload_gain * 100:g}%)"] if terminal.overload_gain else []
    if terminal.reserve_cranes and terminal.crane_mode == "hourly":
        some.append(counted(terminal.reserve_cranes, "reserve crane"))
    return f"may use {listed(some)}" if allowed and some else "no overload or reserve cranes"


def change_list(scenario: Scenario, baseline: Plan, plan: Plan) -> list[str]:
    """One sentence for each vessel that moves or gets a lever, in order of berthing, then one for the rest."""
    old, vessels = baseline.by_id(), scenario.by_id()
    calls = sorted((call for call in plan.calls if call.id in old), key=lambda call: call.start_h)
    differences = [(call, _differences(old[call.id], call)) for call in calls]
    sentences = [f"{vessels[call.id].label} {listed(what)}." for call, what in differences if what]
    recraned = [vessels[c.id].label for c, what in differences if not what and c.counts != old[c.id].counts]
    if recraned:
        sentences.append(f"Only the crane counts change for {listed(recraned, len(recraned))}.")
    return sentences


def _differences(was: Call, call: Call) -> list[str]:
    berths, leaves = call.start_h - was.start_h, call.end_h - was.end_h
    parts = []
    if metres := call.position_m - was.position_m:
        parts.append(f"moves {abs(metres):,} m to the {call.position_m:,} m mark")
    if berths:
        parts.append(f"berths {_shift(berths)}")
    if leaves or parts:
        parts.append(f"leaves {_shift(leaves)}" if leaves else "still leaves as planned")
    extra = {"overload": (call.overload, was.overload), "reserve": (call.reserve, was.reserve)}
    if given := [f"{sum(now)} h of {lever}" for lever, (now, before) in extra.items() if any(now) and now != before]:
        parts.append(f"gets {' plus '.join(given)} crane work")
    return parts


def _shift(hours: int) -> str:
    return f"{abs(hours)} h {'later' if hours > 0 else 'earlier'}"
