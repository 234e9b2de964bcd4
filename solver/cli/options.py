"""Arguments that several commands share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from solver import InputError, Scenario, load_scenario

T = TypeVar("T")


def add_scenario(parser: ArgumentParser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO", help="a scenario as a JSON file")
    parser.add_argument("--crane-mode", choices=["hourly", "fixed"], help="use this in place of the scenario's mode")


def add_time_limit(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=float, default=30, metavar="S", help="seconds for one plan or one strategy (default 30)"
    )


def scenario_of(args: Namespace) -> Scenario:
    scenario = read(load_scenario, args.scenario)
    if args.crane_mode:
        return scenario.replace(terminal=scenario.terminal.replace(crane_mode=args.crane_mode))
    return scenario


def read(load: Callable[[str], T], path: str) -> T:
    """Load a file, and name it in any error."""
    with blaming(path):
        return load(path)


@contextmanager
def blaming(source: str) -> Iterator[None]:
    """Put the file or flag that the input came from in front of each of its problems."""
    try:
        yield
    except InputError as error:
        named = (text if text.startswith(f"Cannot read {source}") else f"{source}: {text}" for text in error.problems)
        raise InputError(*named) from None
