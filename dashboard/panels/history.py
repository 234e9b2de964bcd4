"""The log of the day, and the buttons that step back and forth through it."""

import streamlit as st

from dashboard import day, session


def buttons(key: str) -> None:
    """Undo and Redo, side by side. `key` tells one pair from another."""
    work = session.work()
    with st.container(horizontal=True, width="content", gap="xsmall"):
        st.button("Undo", key=f"undo_{key}", icon=":material/undo:", disabled=not work.undoable, on_click=day.undo)
        st.button("Redo", key=f"redo_{key}", icon=":material/redo:", disabled=not work.redoable, on_click=day.redo)
