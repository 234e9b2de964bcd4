"""The editable table of vessels."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from dashboard import session
from dashboard.fields import VESSEL
from dashboard.vessel_rows import TEXTS, TIMES, Row, to_frame, with_edits
from solver import Scenario

_WHOLE = (*TIMES, "min_cranes", "max_cranes")
_ROW_PX, _MOST_ROWS = 35, 16


@dataclass
class _Grid:
    """The grid loses edits if its input changes, so it keeps the rows that it began with while it is on screen."""

    number: int
    clock: Scenario
    began_with: list[Row]
    shows: list[Row]

    @property
    def key(self) -> str:
        return f"vessels_{self.number}"


def show() -> None:
    work = session.work()
    rows, clock = work.draft["vessels"], work.pending or work.scenario
    grid = st.session_state.get("grid")
    if not grid or grid.key not in st.session_state or grid.shows is not rows or grid.clock.start != clock.start:
        grid = st.session_state.grid = _Grid(grid.number + 1 if grid else 0, clock, rows, rows)
    st.data_editor(
        to_frame(grid.began_with, grid.clock),
        key=grid.key,
        on_change=_store,
        args=(grid,),
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_PX,
        height="content" if len(grid.began_with) <= _MOST_ROWS else (_MOST_ROWS + 2) * _ROW_PX,
        column_config={name: _column(name, dated=clock.start is not None) for name in VESSEL},
    )


def _store(grid: _Grid) -> None:
    grid.shows = with_edits(grid.began_with, st.session_state[grid.key], grid.clock)
    session.edit(vessels=grid.shows)


def _column(name: str, dated: bool) -> Any:
    field = VESSEL[name]
    if name in TEXTS:
        return st.column_config.TextColumn(field.title, help=field.help, width=170 if name == "name" else 90)
    if name in TIMES and dated:
        hint = f"{field.help} Rounded up to the hour."
        return st.column_config.DatetimeColumn(field.title, help=hint, format="ddd D MMM, HH:mm", step=60, width=140)
    return st.column_config.NumberColumn(field.heading, help=field.help, step=1 if name in _WHOLE else None)
