"""The depths of layered adjustment: what each came to, and a button to try or view it."""

import streamlit as st

from dashboard import session
from dashboard.answers import Answers
from dashboard.panels import blocks, question
from dashboard.words import money
from solver import Scenario
from solver.recovery.result import Rung
from solver.wording import listed

_ROWS = 6


def view(depth: int) -> None:
    session.ask(depth=depth, tried=sorted({*session.work().question.tried, depth}))


def show(found: Answers, scenario: Scenario) -> None:
    layered, vessels = found.outcomes.get("layered"), scenario.by_id()
    on_view = layered.plan.depth if layered else session.work().question.depth
    blocks.section("The ladder", "Each depth lets one more layer of vessels change. All others keep their plan.")
    with st.container(key="ladder", gap="small", border=True, height="content" if len(found.layers) < _ROWS else 470):
        for depth, layer in enumerate(((), *found.layers)):
            rung = found.rungs.get(depth)
            who = f"Frees {listed((vessels[name].label for name in layer), 4)}" if layer else "Nothing may change"
            with st.container(horizontal=True, vertical_alignment="center"):
                blocks.side(f"Depth {depth}", _outcome(scenario, rung), who, "", "info")
                st.button(
                    "On view" if depth == on_view else "View" if rung and rung.added_cost is not None else "Try",
                    key=f"depth_{depth}",
                    width=90,
                    disabled=depth == on_view or bool(rung and rung.status == "infeasible"),
                    on_click=view,
                    args=(depth,),
                )
    question.stop_rule()


def _outcome(scenario: Scenario, rung: Rung | None) -> str:
    if rung is None:
        return "Not tried"
    if rung.added_cost is None:
        return "Does not fit" if rung.status == "infeasible" else "Not settled"
    moved = "" if rung.moved is None else f" · {rung.moved} moved"
    return money(scenario, rung.added_cost, signed=True) + moved + ("" if rung.status == "optimal" else " · unproven")
