"""The Plan screen: key figures, the berth chart and the vessel table."""

import streamlit as st

from dashboard import live, planning, session
from dashboard.charts.berth import plan_chart
from dashboard.panels import blocks, chart, downloads, files, key_figures, saving, settings, status, vessel_table
from dashboard.words import amount
from solver.clock import spoken
from solver.wording import counted

_TABLE_HELP = (
    "Double-click a cell to change it. Click under the last row to add a call. "
    "Tick a row and press Delete to remove it."
)


def show() -> None:
    _header()
    with st.container():  # one container whatever it holds, so that the table below is never rebuilt in mid-edit
        _plan()
    blocks.section("Vessels", _TABLE_HELP + (" Times round up to the hour." if session.work().scenario.start else ""))
    vessel_table.show()
    status.replan_button("replan_table")
    status.entry_problems()
    settings.other_rules()


def _header() -> None:
    scenario = session.work().scenario
    terminal = scenario.terminal
    facts = [
        counted(len(scenario.vessels), "call"),
        f"{amount(terminal.quay_m)} m quay",
        counted(terminal.cranes, "crane"),
    ]
    if terminal.crane_mode == "fixed":
        facts[-1] += ", fixed for each stay"
    if scenario.start:
        facts.append(f"from {spoken(scenario, 0)}")
    if standing := saving.standing():
        facts.append(standing)
    with st.container(horizontal=True, vertical_alignment="center"):
        blocks.title(scenario.name, " · ".join(facts), *status.badge())
        with st.container(width="content"):
            live.progress(planning.GROUP, "Improving")
        files.open_menu()
        saving.save_menu()
        downloads.plan_menu()
        status.replan_button("replan")


def _plan() -> None:
    work = session.work()
    status.planning_problems()
    if work.plan is None:
        with st.container(height=640, vertical_alignment="center", horizontal_alignment="center"):
            st.text("Drawing up the first plan…" if work.pending else "There is no plan yet. Press Re-plan.")
    elif not work.plan.calls:
        blocks.notice("The quay is empty.", "Add a call in the table below, then re-plan.")
    else:
        hours = max(call.end_h for call in work.plan.calls) - min(call.start_h for call in work.plan.calls)
        look = chart.look(1360, 570, turned_height_px=min(max(570, 9 * hours), 2000))
        key_figures.show(work.scenario, work.plan)
        with st.container(gap=None, key="stale_chart" if work.out_of_date else "fresh_chart"):
            with st.container(horizontal=True, vertical_alignment="center"):
                blocks.quiet("Click a vessel to see what a delay would do. Drag to zoom, double-click to zoom out.")
                chart.orientation_switch()
            chart.show(plan_chart(work.scenario, work.plan, look), "chart_plan", _delay)


def _delay(vessel: str) -> None:
    session.ask(vessel=vessel)
    session.go_to("delay")
