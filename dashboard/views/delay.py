"""The Delay screen: one late vessel, and the ways to recover."""

import streamlit as st

from dashboard import answers, live, planning, session
from dashboard.panels import blocks, comparison_table, ladder, question, side_by_side, status, verdict
from solver import Plan, Scenario


def show() -> None:
    work = session.work()
    if work.pending:
        with st.container(horizontal=True, vertical_alignment="center"):
            blocks.notice("The plan is still being improved.", "Wait for it, or press Stop to use the best so far.")
            live.progress(planning.GROUP, "Improving")
    elif work.plan is None or not work.plan.calls:
        blocks.notice("There is no planned vessel to delay.", "Add the calls on the Plan screen, then re-plan.")
    else:
        with st.container():
            if work.out_of_date:
                _out_of_date()
            _compare(work.scenario, work.plan)


def _out_of_date() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        blocks.notice("Your latest edits are not in this plan yet.", tone="warn")
        status.replan_button("replan")
    status.entry_problems()
    status.planning_problems()


def _compare(scenario: Scenario, plan: Plan) -> None:
    vessels = scenario.by_id()
    if session.work().question.vessel not in vessels:
        session.ask(vessel=answers.tightest_call(scenario, plan, session.work().question.hours))
    work = session.work()
    if (work.question.now or 0) > plan.by_id()[str(work.question.vessel)].start_h:  # the plan has changed since
        session.ask(now=None)
        work = session.work()
    question.controls(scenario, plan, vessels[str(work.question.vessel)])
    found = answers.seek(scenario, plan, work.question, work.time_limit_s)
    verdict.show(found)
    with st.container():
        side_by_side.charts(found, plan)
        blocks.problems("This delay could not be worked out", found.problems)
    side_by_side.change_lists(found)
    figures, depths = st.columns((3, 2), gap="large")
    with figures:
        comparison_table.show(found, scenario.currency)
    with depths:
        ladder.show(found, scenario)
