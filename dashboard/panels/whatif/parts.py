"""Pieces that every study has: its controls, its finding with the batch's progress, and graphs to click."""

from collections.abc import Callable, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard import answers, session, studies
from dashboard.panels import blocks
from dashboard.studies import Points
from solver import Plan, Scenario, Vessel
from solver.clock import spoken
from solver.whatif.delays import still_to_berth
from solver.wording import counted

_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage"]],
    "toImageButtonOptions": {"filename": "what-if", "scale": 2},
}


def number(label: str, field: str, least: int, most: int, help: str | None = None, width: int = 150) -> None:
    """A whole-number field of the study settings."""
    value = getattr(session.work().whatif, field)
    mirror = session.bound(f"whatif_{field}", value, lambda new: studies.adjust(**{field: new}))
    st.number_input(label, least, most, help=help, width=width, **mirror)


def time_limit() -> None:
    st.space("stretch")
    number("Seconds per search", "seconds", 1, 600, "A search that needs longer is marked as not proven best.", 170)


def late_vessel(scenario: Scenario, plan: Plan) -> Vessel:
    """The choice that is shared with the Delay screen."""
    work = session.work()
    coming = {vessel.id: vessel for vessel in still_to_berth(scenario, plan, work.now)}
    if work.question.vessel not in coming:
        ahead = plan.replace(calls=[call for call in plan.calls if call.id in coming])
        session.ask(vessel=answers.tightest_call(scenario, ahead, work.question.hours))
    chosen = str(session.work().question.vessel)
    st.selectbox(
        "Late vessel",
        format_func=lambda name: f"{vessel_name(coming[name])} · ETA {spoken(scenario, coming[name].eta_h)}",
        width=310,
        **session.bound("whatif_vessel", chosen, lambda name: session.ask(vessel=name), list(coming)),
    )
    return coming[chosen]


def vessel_name(vessel: Vessel) -> str:
    return f"{vessel.name} ({vessel.id})" if vessel.name else vessel.label


def finding(points: Points, headline: str, remarks: Sequence[str], unproven: int = 0) -> None:
    """The study's answer, with all that qualifies it. An empty headline means that there is no answer yet."""
    work, remarks = session.work(), list(remarks) if headline else []
    if unproven:
        remarks.append(f"Not proven best in the time allowed: {counted(unproven, 'point')}.")
    if headline and work.plan and work.plan.status != "optimal":
        remarks.append("The current plan is not proven best, so a repair may also improve on it.")
    if headline and not points.complete:
        headline = f"So far: {headline}"
    waiting = "Solving…" if points.running else "Cancelled before there was an answer." if points.cancelled else ""
    with st.container():
        with st.container(horizontal=True, vertical_alignment="center"):
            if headline:
                blocks.notice(headline, " ".join(filter(None, remarks)))
            elif waiting:
                blocks.notice(waiting, "Points appear as they are solved.")
            else:
                blocks.notice("No repair was found.", tone="warn")
            studies.progress(points)
        blocks.problems("This could not be worked out", points.problems)


def plot(figure: go.Figure, key: str, on_point: Callable[..., None] | None = None) -> None:
    """`on_point` is called with the `customdata` of a point that is clicked."""

    def clicked() -> None:
        for point in st.session_state[key].selection.points[:1]:
            if on_point and (data := point.get("customdata")):
                on_point(*(data.values() if isinstance(data, dict) else data))

    listening: dict[str, Any] = {"on_select": clicked, "selection_mode": "points"} if on_point else {}
    st.plotly_chart(figure, key=key, theme=None, config=_CONFIG, **listening)


def open_delay(vessel: str, hours: int) -> None:
    session.ask(vessel=vessel, hours=int(hours))
    session.go_to("delay")
