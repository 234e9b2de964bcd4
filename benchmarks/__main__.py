"""Time, memory, cost and bound of first plans from 12 to 500 calls: `python -m benchmarks`.

Each plan is a whole run of the command line, start-up included. Run nothing else meanwhile.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from benchmarks.scenarios import random_scenario
from solver import to_json

RUNS = {12: 10, 30: 10, 50: 10, 120: 3, 300: 3, 500: 3}  # calls: seeds


class Run(NamedTuple):
    seconds: float
    megabytes: float
    cost: float
    bound: float
    proven: bool


def measure(calls: int, seed: int, time_limit: float) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenario.json")
        path.write_text(to_json(random_scenario(calls, seed)), encoding="utf-8")
        command = [sys.executable, "-m", "solver", "plan", str(path), "--json", "--time-limit", str(time_limit)]
        began = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout
            plan = json.load(process.stdout)
            megabytes = _peak_megabytes(process.pid)
        seconds = time.perf_counter() - began
    return Run(seconds, megabytes, plan["cost"], plan["bound"], plan["status"] == "optimal")


def _peak_megabytes(pid: int) -> float:
    if sys.platform == "win32":
        return float("nan")
    return os.wait4(pid, 0)[2].ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def row(calls: int, time_limit: float, runs: list[Run]) -> str:
    cost, bound = mean(run.cost for run in runs), mean(run.bound for run in runs)
    gap = max(1 - run.bound / run.cost if run.cost else 0 for run in runs)
    cells = (
        calls,
        f"{time_limit:g}",
        f"{sum(run.proven for run in runs)} of {len(runs)}",
        f"{mean(run.seconds for run in runs):.1f}",
        f"{max(run.seconds for run in runs):.1f}",
        f"{max(run.megabytes for run in runs):.0f}",
        f"{cost:,.0f}",
        f"{bound:,.0f}",
        f"{gap:.1%}",
    )
    return "| " + " | ".join(map(str, cells)) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--most-calls", type=int, default=max(RUNS))
    options = parser.parse_args()
    print("| Calls | Limit, s | Proven | Mean s | Most s | Most MB | Mean cost | Mean bound | Widest gap |")
    print("|---:" * 9 + "|")
    print(row(60, 1, [measure(60, seed, 1) for seed in range(1, 4)]), flush=True)
    results = {}
    for calls, seeds in RUNS.items():
        if calls <= options.most_calls:
            results[calls] = [measure(calls, seed, options.time_limit) for seed in range(1, seeds + 1)]
            print(row(calls, options.time_limit, results[calls]), flush=True)
    for calls, few in results.items():
        if many := results.get(10 * calls):
            seconds, memory = (mean(run[i] for run in many) / mean(run[i] for run in few) for i in (0, 1))
            print(f"\n{calls} to {10 * calls} calls: {seconds:.1f} times the time, {memory:.1f} times the memory.")


if __name__ == "__main__":
    main()
