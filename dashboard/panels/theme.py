"""Redraws the page when the browser goes from light to dark or back, which Streamlit does not do for charts."""

from collections.abc import Callable
from typing import Any

import streamlit as st

_WATCH = """
export default function ({setTriggerValue}) {
  const app = document.querySelector('.stApp');
  let scheme = getComputedStyle(app).colorScheme;
  const observer = new MutationObserver(() => {
    const now = getComputedStyle(app).colorScheme;
    if (now !== scheme) setTriggerValue('scheme', scheme = now);
  });
  observer.observe(app, {attributeFilter: ['class']});
  return () => observer.disconnect();
}
"""


def follow() -> None:
    with st.container(key="theme_watch"):
        _component()(key="theme", on_scheme_change=lambda: None)


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component("theme_watch", js=_WATCH)
