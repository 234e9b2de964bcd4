"""The controls that describe a delay, and the rules of the comparison."""

import streamlit as st

from dashboard import session
from dashboard.panels import chart
from solver import Plan, Scenario, Vessel, limits
from solver.clock import spoken

_STOP_RULES = {"first": "The first depth that fits", "cheapest": "The cheapest depth"}


def controls(scenario: Scenario, plan: Plan, vessel: Vessel) -> None:
    question, vessels = session.work().question, scenario.by_id()
    by_eta = sorted(vessels, key=lambda name: vessels[name].eta_h)
    known = vessel.eta_h if question.now is None else question.now
    could_know = range(plan.by_id()[vessel.id].start_h, -1, -1)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Late vessel",
            format_func=lambda name: _option(scenario, vessels[name]),
            width=310,
            **session.bound("vessel", vessel.id, lambda name: session.ask(vessel=name), by_eta),
        )
        st.number_input(
            "Hours late",
            min_value=0,
            max_value=limits.HOURS,
            width=140,
            **session.bound("hours", question.hours, lambda hours: session.ask(hours=hours)),
        )
        st.selectbox(
            "Delay known at",
            format_func=lambda hour: spoken(scenario, hour) + (" (its ETA)" if hour == vessel.eta_h else ""),
            help="Nothing before this time can change. The earlier you know, the more can be done.",
            width=230,
            **session.bound(f"known_{vessel.id}", known, lambda hour: session.ask(now=hour), could_know),
        )
        with st.container(height=38, border=False, width="content", vertical_alignment="center"):
            st.toggle(
                "Same crane levers for both",
                help="Let full rescheduling use overload and reserve cranes too. No recovery can cost less than that.",
                **session.bound("same_levers", question.same_levers, lambda on: session.ask(same_levers=on)),
            )
        st.space("stretch")
        chart.orientation_switch()


def stop_rule() -> None:
    st.radio(
        "Layered adjustment stops at",
        format_func=_STOP_RULES.__getitem__,
        horizontal=True,
        **session.bound("rule", session.work().question.stop, lambda rule: session.ask(stop=rule), list(_STOP_RULES)),
    )


def _option(scenario: Scenario, vessel: Vessel) -> str:
    name = f"{vessel.name} ({vessel.id})" if vessel.name else vessel.label
    return f"{name} · ETA {spoken(scenario, vessel.eta_h)}"
