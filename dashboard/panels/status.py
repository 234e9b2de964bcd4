"""Whether the plan is up to date with the entries, and the button that makes it so."""

import streamlit as st

from dashboard import planning, session
from dashboard.panels import blocks
from dashboard.words import quality


def badge() -> tuple[str, blocks.Tone]:
    work = session.work()
    if work.checked()[1]:
        return "Out of date: some entries need correcting, see below", "warn"
    if work.out_of_date:
        return "Out of date: re-plan to include your edits", "warn"
    if work.plan is None or work.pending not in (None, work.scenario):
        return ("Planning…", "info") if work.pending else ("Not planned", "warn")
    return quality(work.scenario, work.plan), "good" if work.plan.status == "optimal" else "info"


def replan_button(key: str) -> None:
    """It is never disabled by a faulty entry, as the same click may be the one that commits the correction."""
    work = session.work()
    st.button(
        "Re-plan",
        key=key,
        icon=":material/refresh:",
        type="primary" if work.out_of_date or not (work.plan or work.pending) else "secondary",
        on_click=planning.replan,
    )


def entry_problems() -> None:
    blocks.problems("Correct these entries, then re-plan", session.work().checked()[1])


def planning_problems() -> None:
    blocks.problems("No new plan could be made", planning.problems())
