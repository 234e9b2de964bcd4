"""Validation errors and short lists, in a planner's words."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pydantic import ValidationError

_DATE = "must be a real date and time, written like 2027-03-25T06:00"
_REMEDIES = {
    "missing": "is missing; give it a value",
    "extra_forbidden": "is not a field that Berthwise knows; check its spelling or remove it",
    "int_from_float": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_type": "must be a whole number",
    "float_parsing": "must be a number",
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "string_type": "must be text",
    "greater_than": "must be more than {gt:,.0f}",
    "greater_than_equal": "must be at least {ge:,.0f}",
    "less_than_equal": "must be at most {le:,.0f}",
    "string_too_long": "must be at most {max_length} characters long",
    "too_long": "may hold at most {max_length:,} entries",
    "literal_error": "must be {expected}",
    "model_type": "must be an object with named fields",
    "dict_type": "must be an object with named fields",
    "tuple_type": "must be a list",
    "datetime_type": _DATE,
    "datetime_parsing": _DATE,
    "datetime_from_date_parsing": _DATE,
    "string_too_short": "must not be empty",
    "string_unicode": "holds a broken character; type it again",
    "timezone_naive": "must be a local time with no offset, like 2027-03-25T06:00; put the zone's name in timezone",
}
_NAMED_LISTS = {"vessels": "Vessel", "calls": "Call", "added": "Added vessel"}


def listed(names: Iterable[object], most: int = 6) -> str:
    """'A, B and C', cut short after `most` names."""
    words = [str(name) for name in names]
    if len(words) > most:
        words[most:] = [f"{len(words) - most} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: float, noun: str) -> str:
    """'1 vessel', '3 vessels'."""
    return f"{number:,g} {noun}{'' if number == 1 else 's'}"


def explain(error: ValidationError, data: object) -> list[str]:
    """One sentence for each fault: the vessel, the field, the remedy and the value that was given."""
    faults = error.errors(include_url=False)
    faults = [fault for fault in faults if fault["loc"] == ("format",)] or faults
    sentences: list[str] = []
    for fault in faults:
        kind, value, context = fault["type"], fault["input"], fault.get("ctx", {})
        if kind == "value_error":
            remedy = str(context["error"])
        elif value is None and kind.endswith("_type") and fault["loc"]:
            remedy = _REMEDIES["missing"]
        else:
            remedy = _REMEDIES[kind].format(**context) if kind in _REMEDIES else f"is not valid: {fault['msg']}"
        if isinstance(value, str | int | float) and kind != "extra_forbidden":
            remedy += f" (got {ascii_safe(repr(value))[:60]})"
        place = _place(fault["loc"], data) or ("" if kind == "value_error" else "The content ")
        sentences += [f"{place}{line}." for line in remedy.split("\n")]
    return sentences


def ascii_safe(text: str) -> str:
    """Text that any stream can print: halves of surrogate pairs are spelt out."""
    return text.encode("utf-8", "backslashreplace").decode("utf-8")


def _place(path: Sequence[int | str], data: Any) -> str:
    owner = ""
    if len(path) > 1 and path[0] in _NAMED_LISTS and isinstance(path[1], int):
        entries = data[path[0]]
        entry = entries[path[1]] if isinstance(entries, Sequence) else None
        name = entry.get("id") if isinstance(entry, Mapping) else None
        usable = isinstance(name, str | int) and str(name).strip()
        owner = f"{_NAMED_LISTS[str(path[0])]} {str(name)[:60] if usable else f'in row {path[1] + 1}'}: "
        path = path[2:]
    field = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in path).lstrip(".")
    return ascii_safe(f"{owner}{field} " if field else owner)
