"""The size of the browser's window, which Streamlit does not tell."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard import browser

_USUAL = (1440, 900)
_MEASURE = """
export default function ({data, setStateValue}) {
  let timer;
  const report = () => `${data}` === `${innerWidth},${innerHeight}` || setStateValue('size', [innerWidth, innerHeight]);
  const later = () => { clearTimeout(timer); timer = setTimeout(report, 200); };
  addEventListener('resize', later);
  report();
  return () => { clearTimeout(timer); removeEventListener('resize', later); };
}
"""


def size() -> tuple[int, int]:
    """The width and height in pixels. The page is drawn again when they change."""
    width, height = st.session_state.get("window", {}).get("size") or _USUAL
    if browser.present():
        with st.container(key="window_watch"):
            _component()(key="window", data=[width, height], on_size_change=lambda: None)
    return width, height


@st.cache_resource(show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component("window_size", js=_MEASURE)
