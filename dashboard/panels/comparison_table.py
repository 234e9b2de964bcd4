"""Every strategy's figures in one table."""

from collections.abc import Callable

import streamlit as st

from dashboard import session
from dashboard.answers import BY_HAND, Answers
from dashboard.comparison import Outcome
from dashboard.panels import blocks
from dashboard.words import COST_NAMES, STRATEGY_NAMES, amount
from solver.recovery.result import WITH_LEVERS


def show(found: Answers, currency: str) -> None:
    strategies = ("layered", session.work().question.rival, *BY_HAND)
    sides = [found.outcomes.get(strategy) for strategy in strategies]

    def row(name: str, cell: Callable[[Outcome], str]) -> list[str]:
        return [name, *(cell(side) if side else "–" for side in sides)]

    def change(name: str, figure: str) -> list[str]:
        return row(name, lambda side: amount(getattr(side.after, figure) - getattr(side.before, figure), signed=True))

    def cost(kind: str) -> list[str]:
        return row(f"\u2003{COST_NAMES[kind]}", lambda side: amount(side.added(kind), signed=True))

    total, moved = f"Added cost ({currency})", "Vessels moved"
    blocks.section("The figures", "What each way of recovering adds to the plan before the delay.")
    blocks.table(
        [(STRATEGY_NAMES[name], _kind(name)) for name in strategies],
        [
            row(total, lambda side: amount(side.added_cost, signed=True)),
            *map(cost, COST_NAMES),
            row(moved, lambda side: str(len(side.changes.moved))),
            row("Vessels with only their cranes changed", lambda side: str(len(side.changes.recraned))),
            change("Added hours waited", "hours_waited"),
            change("Added hours late", "hours_late"),
            row("Metres shifted", lambda side: amount(side.changes.metres_shifted)),
            row("Overload crane-hours", lambda side: amount(side.after.overload_hours)),
            row("Reserve crane-hours", lambda side: amount(side.after.reserve_hours)),
            row("Time to solve", lambda side: "–" if side.plan.seconds is None else f"{side.plan.seconds:.2f} s"),
        ],
        strong=(total, moved),
    )
    st.caption(
        "**Next free gap** moves the late vessel alone. **Push back** keeps every vessel's position and order, and "
        "lets the delay run down the line. The **levers** are overload and reserve cranes. A vessel is **moved** if "
        "its position, berthing or departure changes. The late vessel keeps its due time, and its waiting counts "
        "from the new ETA."
    )
    for name in BY_HAND:
        if name in found.missing:
            blocks.quiet(f"{STRATEGY_NAMES[name]}: {found.missing[name]}")


def _kind(strategy: str) -> str:
    return "by hand" if strategy in BY_HAND else "with levers" if strategy in WITH_LEVERS else "no levers"
