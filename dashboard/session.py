"""One browser's Work, and the widgets that change it."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from dashboard.samples import samples
from dashboard.state import Work
from solver import Scenario


def work() -> Work:
    if "work" not in st.session_state:
        st.session_state.work = Work.of(next(iter(samples().values())))
    return st.session_state.work


def update(**fields: Any) -> None:
    """Every change to the work passes through here."""
    st.session_state.work = work().replace(**fields)


def edit(part: str | None = None, **fields: Any) -> None:
    """Change fields of the draft, or of its `terminal` or `costs` part."""
    draft = work().draft
    update(draft=draft | ({part: draft[part] | fields} if part else fields))


def ask(**fields: Any) -> None:
    """Change the Delay screen's question. The depths tried, and the hour known, belong to the old one."""
    question = work().question
    if fields.keys() & {"vessel", "hours", "now", "stop"}:
        fields = {"depth": None, "tried": ()} | fields
    if "vessel" in fields:
        fields = {"now": None} | fields
    update(question=question.replace(**fields))


def open_scenario(scenario: Scenario) -> None:
    """Start on another scenario. The work that it replaces is set aside, for `go_back`."""
    _switch_to(Work.of(scenario).replace(quay_across=work().quay_across, time_limit_s=work().time_limit_s))


def set_aside() -> Work | None:
    return st.session_state.get("set_aside")


def go_back() -> None:
    if earlier := set_aside():
        _switch_to(earlier)


def _switch_to(other: Work) -> None:
    st.session_state.set_aside = work()
    update(**dict(other))


def bound(name: str, value: Any, store: Callable[[Any], None], options: Sequence[Any] | None = None) -> dict[str, Any]:
    """Keywords for a widget that shows `value`, perhaps among `options`, and hands each change to `store`.

    Streamlit forgets a widget that is off screen, so the Work holds the value and the widget only mirrors it.
    A value changed from elsewhere gets a new widget: one set through the session state can miss the browser.
    """
    renewals = st.session_state.setdefault("renewals", Counter())
    if st.session_state.get(f"{name}_{renewals[name]}", value) != value:
        renewals[name] += 1
    key = f"{name}_{renewals[name]}"
    shown = {"value": value} if options is None else {"options": options, "index": options.index(value)}

    def changed() -> None:
        if st.session_state[key] != value:  # after an interrupted run Streamlit also calls for untouched widgets
            store(st.session_state[key])

    return shown | {"key": key, "on_change": changed}


def go_to(screen: str) -> None:
    """From a callback: open another screen."""
    st.session_state.go_to = screen
