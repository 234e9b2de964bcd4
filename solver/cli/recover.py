"""Repair a plan after a disruption, and compare strategies."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

import solver
from solver.cli import events, options
from solver.cli.output import print_json, warn
from solver.cli.running import watched
from solver.recovery.result import STRATEGIES


def configure(parser: ArgumentParser) -> None:
    options.add_scenario(parser)
    parser.add_argument("--baseline", metavar="PLAN", help="the plan to repair (default: plan the scenario first)")
    events.add_events(parser, "the disruption")
    parser.add_argument("--now", type=int, metavar="H", help="the hour it becomes known (default: as it takes effect)")
    parser.add_argument(
        "--strategies",
        type=_strategies,
        default="layered,reschedule",
        metavar="NAME,...",
        help=f"any of {', '.join(STRATEGIES)} (default: the first two)",
    )
    parser.add_argument(
        "--stop",
        choices=["first", "cheapest"],
        default="first",
        help="layered takes the first depth that fits (default) or the cheapest",
    )
    parser.add_argument("--depth", type=int, metavar="D", help="layered tries this depth alone")
    parser.add_argument("--max-moved", type=int, metavar="K", help="move at most this many vessels")
    options.add_time_limit(parser)


def run(args: Namespace) -> int:
    scenario = options.scenario_of(args)
    disruption = events.disruption_of(args, scenario)
    if disruption == solver.Disruption():
        raise solver.InputError("Say what went wrong, for example with --delay 9=3. --help lists the other events.")
    disruption = disruption.replace(now=args.now)
    disrupted = disruption.apply(scenario)  # before any solve, so that a mistyped id is refused at once
    if args.baseline is None:
        with watched("Planning the baseline") as stopped:
            baseline = solver.plan(scenario, time_limit=args.time_limit, should_stop=stopped)
    else:
        baseline = options.read(solver.load_plan, args.baseline)
    with watched("Recovering") as stopped:
        recovery = solver.recover(
            scenario,
            baseline,
            disruption,
            strategies=args.strategies,
            stop=args.stop,
            depth=args.depth,
            max_moved=args.max_moved,
            time_limit=args.time_limit,
            should_stop=stopped,
        )
    if args.json:
        print_json(solver.to_json(recovery))
    else:
        from solver.cli.tables import show_recovery

        show_recovery(disrupted, baseline, recovery)
    warn(*(f"No plan from {name}: {reason}" for name, reason in recovery.unavailable.items()))
    return 0


def _strategies(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(name.strip() for name in text.split(",")))
    for name in names:
        if name not in STRATEGIES:
            raise ArgumentTypeError(f"there is no strategy {name!r}; choose from {', '.join(STRATEGIES)}")
    return names
