"""Finding the table in a file: its sheet, its header and its rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice, zip_longest
from typing import NamedTuple

from solver import limits
from solver.errors import InputError
from solver.files.json_files import read_bytes
from solver.files.reader import text, words, xlsx
from solver.files.reader.choices import Cell, Choices, Note, written
from solver.files.reader.fields import RATES
from solver.wording import listed

_TITLE_ROWS = 50
_SHEET_ROWS = 2**20  # a spreadsheet's own limit, empty rows included
_TOO_LONG = f"The table has more rows than the limit of {limits.TABLE_ROWS:,}. Split it."
_NOT_TABLES = {
    rb"\xd0\xcf\x11\xe0": "an old Excel file (XLS), or has a password",
    rb"%PDF": "a PDF document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)": "a web page or XML",
}


class Row(NamedTuple):
    """`width` counts the cells that the line had, and `surplus` those beyond the header's."""

    number: int
    cells: dict[str, Cell]
    width: int
    surplus: str


@dataclass(frozen=True)
class Table:
    """Each of `columns` has its own name. `headers` gives what the file calls it, which may be empty or repeated."""

    headers: dict[str, str]
    rows: list[Row]
    sheet: str | None
    sheets: tuple[str, ...]
    delimiter: str | None
    notes: tuple[Note, ...]

    @property
    def columns(self) -> list[str]:
        return list(self.headers)

    @property
    def is_export(self) -> bool:
        """Whether Berthwise wrote it, in which case every row is a call and every value is exact."""
        return {"preferred_m", "locked_position_m", *RATES} <= self.headers.keys()

    def column(self, name: str) -> str:
        for same in (str, words.tidy, words.key):
            if found := [column for column in self.headers if same(column) == same(name)]:
                return found[0]
        raise InputError(f"There is no column {name[:60]!r}. The columns are {listed(self.headers, 40)}.")

    def values(self, column: str) -> list[str]:
        """A column's different values, the commonest first."""
        counts = Counter(written(row.cells[column]) for row in self.rows)
        return [value for value, _ in counts.most_common() if value]


class _Header(NamedTuple):
    known: int
    filled: int
    ends: int
    cells: list[str]


def open_table(content: bytes, choices: Choices | None = None) -> Table:
    choices = choices or Choices()
    content = read_bytes(content)
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, content):
            raise InputError(f"The file is {kind}. Save the table as XLSX or CSV, with no password.")
    sources: dict[str, Callable[[], Iterator[list[Cell]]]]
    notes: list[Note] = []
    if is_book := content.startswith(b"PK\x03\x04"):
        book = xlsx.sheets(content)
        sources = {name: partial(xlsx.rows, sheet) for name, sheet in book.items()}
    else:
        decoded, notes = text.decode(content, choices.encoding)
        sources = {delimiter: partial(text.rows, decoded, delimiter) for delimiter in text.DELIMITERS}
    names = tuple(sources) if is_book else ()
    if is_book and choices.sheet:
        sources = {name: rows for name, rows in sources.items() if words.tidy(name) == words.tidy(choices.sheet)}
        if not sources:
            raise InputError(f"There is no sheet {choices.sheet[:60]!r}. The sheets are {listed(names, 20)}.")
    named = {words.key(name) for group in (*choices.columns.values(), choices.where) for name in group}
    headers = {name: header for name, rows in islice(sources.items(), 100) if (header := _header(rows(), named))}
    if not headers:
        raise InputError("The file is empty.")
    best = max(headers, key=lambda name: headers[name][: 1 if is_book and headers[name].known else 2])
    if is_book and len(sources) > 1:
        alike = [
            name for name, header in headers.items() if name != best and header.known >= max(2, headers[best].known - 1)
        ]
        others = f" Calls on {listed(alike)} were not." if alike else ""
        notes.append(Note("check" if alike else "read", f"The sheet {best!r} was read.{others}"))
    if is_book and xlsx.filled_rows(book[best]) > limits.TABLE_ROWS + _TITLE_ROWS:
        raise InputError(_TOO_LONG)
    columns, rows = _body(sources[best](), headers[best], is_book)
    return Table(columns, rows, best if is_book else None, names, None if is_book else best, tuple(notes))


def _header(rows: Iterable[list[Cell]], named: set[str]) -> _Header | None:
    """The row, or pair of rows, that names the most fields. Failing that, the first full one."""
    top = [[written(cell) for cell in row[: limits.TABLE_COLUMNS]] for row in islice(rows, _TITLE_ROWS)]
    found = []
    for number, cells in enumerate(top, 1):
        if any(cells):
            found.append(_Header(_known(cells, named), sum(map(bool, cells)), number, cells))
            above = top[number - 2] if number > 1 else []
            if sum(map(bool, above)) > 1 and _is_second_line(above, cells):
                both = _stacked(above, cells)
                found.append(_Header(_known(both, named), sum(map(bool, both)), number, both))
    if not found:
        return None
    best = max(found, key=lambda header: header.known)
    if best.known < 2:
        fullest = max(header.filled for header in found)
        return next(header for header in found if header.filled >= 0.7 * fullest)
    same = (header for header in found if header.known == best.known and header.ends <= best.ends + 1)
    return max(same, key=lambda header: header.filled)


def _known(cells: list[str], named: set[str]) -> int:
    fields = {found.field for cell in cells if cell and (found := words.match(cell))}
    return len(fields) + sum(words.key(cell) in named for cell in cells if named and cell and not words.match(cell))


def _is_second_line(above: list[str], cells: list[str]) -> bool:
    """Whether a row holds the lower halves of headers, such as Date and Time under one merged ETA."""
    under_merged = any(cell and not upper for upper, cell in zip_longest(above, cells))
    return under_merged and not any(re.search(r"\d", cell) for cell in cells)


def _is_units(cells: list[Cell]) -> bool:
    """Whether a row only gives the units of the headers above it."""
    said = words.tokens(" ".join(map(written, cells)))
    others = [word for word in said if word not in words.UNITS and word not in words.QUALIFIERS]
    return len(others) < len(said) and all(word.isalpha() and len(word) < 3 for word in others)


def _stacked(above: list[str], below: list[str]) -> list[str]:
    both, group = [], ""
    for upper, lower in zip_longest(above, below, fillvalue=""):
        group = upper or (group if lower else "")
        whole = f"{group} {lower}".strip()
        both.append(lower if words.match(lower) and not words.match(whole) else whole)
    return both


def _body(lines: Iterable[list[Cell]], header: _Header, is_book: bool) -> tuple[dict[str, str], list[Row]]:
    if len(header.cells) >= limits.TABLE_COLUMNS and not is_book:
        raise InputError(f"The table reaches the limit of {limits.TABLE_COLUMNS} columns. Delete some.")
    kept: list[tuple[int, list[Cell]]] = []
    for number, cells in enumerate(lines, 1):
        if number > header.ends and cells.count(None) < len(cells):
            kept.append((number, cells[: limits.TABLE_COLUMNS]))
        if len(kept) > limits.TABLE_ROWS or number > _SHEET_ROWS:
            raise InputError(_TOO_LONG)
    units = [written(cell) for cell in kept.pop(0)[1]] if kept and _is_units(kept[0][1]) else []
    headers: dict[str, str] = {}
    for number, cell in enumerate(header.cells, 1):
        name = " ".join(cell.split())[: limits.TEXT] or f"Column {number}"
        while name in headers:
            name = f"{name} ({number})"
        unit = "".join(units[number - 1 : number])
        headers[name] = f"{cell} ({unit})" if words.QUALIFIERS & set(words.tokens(unit)) else cell
    width, again = len(headers), [words.key(cell) for cell in header.cells if cell][:3]
    return headers, [
        Row(
            number,
            dict(zip_longest(headers, cells[:width])),
            width if is_book else len(cells),
            "" if is_book else " ".join(map(written, cells[width:])).strip(),
        )
        for number, cells in kept
        if [words.key(written(cell)) for cell in islice(filter(None, cells), 3)] != again
    ]
