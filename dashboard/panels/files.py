"""Opening a sample or a scenario file, and downloading the work."""

import re

import streamlit as st

from dashboard import session
from dashboard.panels import blocks
from dashboard.samples import samples
from solver import InputError, load_scenario, to_json


def open_menu() -> None:
    with st.popover("Open", icon=":material/folder_open:", key="open_menu", on_change="rerun"):
        st.caption("Samples")
        for name in samples():
            st.button(name, width="stretch", on_click=_open_sample, args=(name,))
        key = f"upload_{st.session_state.get('uploads', 0)}"
        st.file_uploader("Or a scenario file", type="json", key=key, on_change=_open_file, args=(key,))
        blocks.problems(
            "That file could not be opened. Your work is unchanged.",
            st.session_state.get("upload_problems", ()) if st.session_state.get(key) else (),
            reword=False,
        )
        if earlier := session.set_aside():
            st.button("Go back to what was open before", icon=":material/undo:", width="stretch", on_click=_go_back)
            blocks.quiet(earlier.draft["name"])


def download_menu() -> None:
    work = session.work()
    scenario, _ = work.checked()
    stem = re.sub(r"\W+", "-", work.draft["name"]).strip("-").lower()[:60] or "berthwise"
    plan = work.plan if scenario == work.scenario else None
    with st.popover("Download", icon=":material/download:"):
        for label, record, name, hint in (
            ("Scenario (JSON)", scenario, f"{stem}.json", "Correct the faulty entries to download the scenario."),
            ("Plan (JSON)", plan, f"{stem}-plan.json", "Re-plan to download a plan for these entries."),
        ):
            text = to_json(record) if record else ""
            st.download_button(
                label, text, name, "application/json", on_click="ignore", disabled=not record, width="stretch"
            )
            if not record:
                st.caption(hint)


def _open_sample(name: str) -> None:
    session.open_scenario(samples()[name])
    st.session_state.open_menu = False


def _open_file(key: str) -> None:
    if file := st.session_state[key]:
        try:
            session.open_scenario(load_scenario(file.getvalue()))
        except InputError as error:
            st.session_state.upload_problems = error.problems
        else:
            st.session_state.uploads = st.session_state.get("uploads", 0) + 1  # a new key empties the uploader
            st.session_state.open_menu = False


def _go_back() -> None:
    session.go_back()
    st.session_state.open_menu = False
