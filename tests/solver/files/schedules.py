"""Invented schedules, and short ways to read them."""

import io

import pytest
from openpyxl import Workbook

from solver import InputError
from solver.files.reader import Choices, read_schedule
from tests.solver.small import scenario

LIKE = scenario(terminal={"quay_m": 1500, "section_m": 10, "cranes": 8})
HEADER = "Vessel;ETA;LOA;Moves\n"


def read(content, like=LIKE, **choices):
    return read_schedule(content.encode() if isinstance(content, str) else content, like, Choices(**choices))


def column(field, content, like=LIKE, **choices):
    return [getattr(vessel, field) for vessel in read(content, like, **choices).scenario.vessels]


def said(result, kind):
    return "\n".join(note.text for note in result.notes if note.kind == kind)


def refused(content, like=LIKE, **choices):
    with pytest.raises(InputError) as caught:
        read(content, like, **choices)
    return caught.value


def book(**sheets):
    workbook, file = Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(file)
    return file.getvalue()
