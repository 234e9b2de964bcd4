"""The draft's vessels as a table, and the table's edits back as vessels."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import pandas as pd

from dashboard.fields import VESSEL
from solver import Scenario
from solver.clock import elapsed, moment

Row = dict[str, Any]
TEXTS = ("id", "name")
TIMES = ("eta_h", "due_h")


def to_frame(rows: Sequence[Row], clock: Scenario) -> pd.DataFrame:
    """`clock` is any scenario with the draft's start: where it has one, times are shown as dates."""
    columns = {}
    for field in VESSEL:
        values = [row.get(field) for row in rows]
        if field in TIMES and clock.start:
            dates = [None if hour is None else moment(clock, hour) for hour in values]
            columns[field] = pd.Series(dates, dtype="datetime64[s]")
        elif field in TEXTS:
            columns[field] = pd.Series([value or "" for value in values], dtype="string")
        else:
            columns[field] = pd.Series(values, dtype="float64")
    return pd.DataFrame(columns)


def with_edits(rows: Sequence[Row], edits: Mapping[str, Any], clock: Scenario) -> list[Row]:
    """Apply the record of edits that st.data_editor keeps. Fields that have no column stay with their vessel."""
    changed = {int(number): cells for number, cells in edits["edited_rows"].items()}
    kept = [row | _stored(changed.get(n, {}), clock) for n, row in enumerate(rows) if n not in edits["deleted_rows"]]
    added = [dict.fromkeys(VESSEL) | _stored(cells, clock) for cells in edits["added_rows"]]
    return kept + [row for row in added if any(value is not None for value in row.values())]


def _stored(cells: Row, clock: Scenario) -> Row:
    return {field: _value(field, cell, clock) for field, cell in cells.items() if field in VESSEL}


def _value(field: str, cell: Any, clock: Scenario) -> Any:
    if not isinstance(cell, str):
        return cell
    if field in TIMES and cell.strip():
        return math.ceil(elapsed(clock, datetime.fromisoformat(cell).replace(tzinfo=None)))
    return cell.strip() or None
