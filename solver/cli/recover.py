"""Repair a plan after a disruption, and compare strategies."""

from argparse import ArgumentParser, Namespace

import solver
from solver.cli import events, options
from solver.cli.output import print_json, warn
from solver.cli.running import watched


def configure(parser: ArgumentParser) -> None:
    options.add_scenario(parser)
    events.add_events(parser, "the disruption")
    options.add_repair(parser)
    parser.add_argument("--depth", type=int, metavar="D", help="layered tries this depth alone")
    options.add_time_limit(parser)


def run(args: Namespace) -> int:
    scenario = options.scenario_of(args)
    disruption = events.disruption_of(args, scenario)
    if disruption == solver.Disruption():
        raise solver.InputError("Say what went wrong, for example with --delay 9=3. --help lists the other events.")
    disruption = disruption.replace(now=args.now)
    disrupted = disruption.apply(scenario)  # before any solve, so that a mistyped id is refused at once
    baseline = options.baseline_of(args, scenario)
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
