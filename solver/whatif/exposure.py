"""Every vessel against delay hours: which ETAs the plan depends on."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from solver.disruption import Disruption
from solver.errors import InputError
from solver.plans import Plan
from solver.recovery.strategies import recover
from solver.scenario import Scenario
from solver.whatif.batch import Batch
from solver.whatif.delays import Effect, delay, holds_up_to, still_to_berth

Cells = Mapping[tuple[str, int], Effect]


class Slack(NamedTuple):
    """The delay that a vessel absorbs. It is `exact` if one hour more is known to move another vessel."""

    hours: int
    exact: bool


def exposure(
    scenario: Scenario,
    baseline: Plan,
    most_hours: int,
    *,
    past_h: int = 0,
    stop: str = "first",
    time_limit: float = 30,
    batch: Batch | None = None,
) -> Cells:
    """What layered adjustment comes to, by (vessel, hours), with each vessel in turn 1 to `most_hours` late.

    Short delays go first, so that a batch which is cancelled has covered every vessel.
    """
    vessels = still_to_berth(scenario, baseline, past_h)
    points = {
        (vessel.id, hours): partial(_cell, scenario, baseline, delay(vessel, hours, past_h), stop, time_limit)
        for hours in range(1, most_hours + 1)
        for vessel in vessels
    }
    return (batch or Batch()).run(points)


def absorbs(cells: Cells, vessel: str, most_hours: int) -> Slack:
    """The longest delay up to which layered adjustment moves no other vessel."""
    row = {hours: cells.get((vessel, hours)) for hours in range(1, most_hours + 1)}
    hours = holds_up_to((hours, bool(cell and not cell.others)) for hours, cell in row.items()) or 0
    return Slack(hours, row.get(hours + 1) is not None)


def _cell(
    scenario: Scenario, baseline: Plan, event: Disruption, stop: str, time_limit: float, should_stop: Callable[[], bool]
) -> Effect:
    recovery = recover(
        scenario, baseline, event, strategies=("layered",), stop=stop, time_limit=time_limit, should_stop=should_stop
    )
    if effect := Effect.of(baseline, recovery, "layered"):
        return effect
    raise InputError(recovery.unavailable["layered"])
