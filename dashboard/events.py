"""A disruption's events in a planner's words. All of it is plain text."""

from solver import Closure, Disruption, Outage, Scenario
from solver.clock import spoken
from solver.wording import counted


def described(scenario: Scenario, disruption: Disruption) -> list[str]:
    """A sentence for each event. `scenario` is as it was before them."""
    labels = {vessel.id: vessel.label for vessel in scenario.vessels}

    def during(period: Closure | Outage) -> str:
        return f"from {spoken(scenario, period.start_h)} to {spoken(scenario, period.end_h)}"

    def out(outage: Outage) -> str:
        if outage.cranes >= scenario.terminal.cranes + scenario.terminal.reserve_cranes:
            return "All cranes stop"
        return f"{counted(outage.cranes, 'crane')} {'is' if outage.cranes == 1 else 'are'} out of service"

    return [
        *(
            f"{labels.get(name, name)} is " + (f"{abs(h)} h {'late' if h > 0 else 'early'}." if h else "on time.")
            for name, h in disruption.delays.items()
        ),
        *(
            f"{labels.get(name, name)} has {counted(abs(work), 'crane-hour')} {'less' if work < 0 else 'more'} work."
            for name, work in disruption.extra_work.items()
        ),
        *(f"{out(outage)} {during(outage)}." for outage in disruption.outages),
        *(f"The quay from {c.from_m:,g} to {c.to_m:,g} m is closed {during(c)}." for c in disruption.closures),
        *(f"{v.label} is a new call, arriving at {spoken(scenario, v.eta_h)}." for v in disruption.added),
        *(f"{labels.get(name, name)} is cancelled." for name in disruption.cancelled),
    ]
