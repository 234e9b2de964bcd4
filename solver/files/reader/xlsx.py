"""Rows of cells from a workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any

from solver import limits
from solver.errors import InputError
from solver.files.reader.choices import Cell
from solver.files.reader.text import clean


def sheets(content: bytes) -> dict[str, Any]:
    """The visible sheets by name. None of their rows is read yet."""
    from openpyxl import load_workbook  # slow to import, and most tables are text

    with _damage():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
                raise InputError(f"Unpacked, the workbook is over the limit of {limits.UNPACKED_BYTES // 2**20} MB.")
            if any(part.file_size > limits.FILE_BYTES for part in archive.infolist() if "sheet" not in part.filename):
                raise InputError(
                    f"Unpacked, the workbook's texts or styles are over the limit of {limits.FILE_BYTES // 2**20} MB."
                )
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        return {sheet.title: sheet for sheet in book.worksheets if sheet.sheet_state == "visible"}


def filled_rows(sheet: Any) -> int:
    """A quick count from below, since reading a very long sheet only to refuse it takes many seconds."""
    with _damage(), sheet._get_source() as xml:
        return len(re.findall(rb"(?:[^>]</v>|</is>)</c>(?:<c [^<>]{0,60}/>){0,256}</row>", xml.read()))


def rows(sheet: Any) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # some programs state a wrong size
    with _damage():
        for cells in sheet.iter_rows():
            yield [None if cell.value is None else _cell(cell) for cell in cells[: limits.TABLE_COLUMNS]]


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).replace(microsecond=0)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, time):
        return value
    if isinstance(value, str | bool):
        return clean(str(value))
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return float(value)


@contextmanager
def _damage() -> Iterator[None]:
    """A damaged workbook makes openpyxl raise nearly any kind of error."""
    warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
    try:
        yield
    except InputError:
        raise
    except Exception:
        raise InputError("The file is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV.") from None
