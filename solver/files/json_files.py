"""Scenarios and plans as JSON."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from solver import limits
from solver.errors import InputError
from solver.plans import Plan
from solver.record import Record
from solver.scenario import Scenario

Source = str | PathLike[str] | bytes


def load_scenario(source: Source) -> Scenario:
    """Read a scenario from a path, or from a file's bytes."""
    return Scenario.parse(read_json(source))


def load_plan(source: Source) -> Plan:
    """Read a plan from a path, or from a file's bytes."""
    return Plan.parse(read_json(source))


def to_json(record: Record) -> str:
    """JSON text with one vessel or call on each line."""
    return _laid_out(record.to_dict(), "") + "\n"


def read_bytes(source: Source) -> bytes:
    """A file's content, refused where it is over the size limit."""
    if not isinstance(source, bytes):
        try:
            with Path(source).open("rb") as file:
                source = file.read(limits.FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot read {error.filename}: {error.strerror}.") from None
    if len(source) > limits.FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.FILE_BYTES // 2**20} MB.")
    return source


def read_json(source: Source) -> Any:
    """The data in a JSON file, in UTF-8, UTF-16 or UTF-32."""
    content = read_bytes(source)
    too_deep = InputError(f"The file nests deeper than the limit of {limits.NESTING} levels.")
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}."
        ) from None
    except UnicodeDecodeError:
        raise InputError("The file is not JSON text in UTF-8. Save it again as UTF-8.") from None
    except ValueError:
        raise InputError("The file holds a number with too many digits.") from None
    except RecursionError:
        raise too_deep from None
    level = [data]
    for _ in range(limits.NESTING):
        level = [v for x in level if isinstance(x, dict | list) for v in (x.values() if isinstance(x, dict) else x)]
    if level:
        raise too_deep
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(f"The field {name[:60]!r} is given twice in one object. Remove one.")
        fields[name] = value
    return fields


def _laid_out(data: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(data, list) and data and isinstance(data[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in data) + f"\n{indent}]"
    if isinstance(data, dict) and any(isinstance(part, dict) and "format" in part for part in (data, *data.values())):
        lines = (f"{inner}{json.dumps(name, ensure_ascii=False)}: {_laid_out(v, inner)}" for name, v in data.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return json.dumps(data, ensure_ascii=False)
